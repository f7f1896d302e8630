//! TSPLIB: the complete graph on points, or on an explicit matrix of distances.

use anyhow::{Context, Result, bail, ensure};
use entromatch::MAX_EDGES;

use super::vocabulary::cost_as_gain;
use crate::read::graph::Graph;
use crate::read::text::lines::{self, Lines};
use crate::read::text::number::{index, is_number, real, vertex_count};
use crate::read::text::row::{shown, words};
use crate::read::{Decimal, ReadOptions, Side};
use crate::scale::MAX_WEIGHT;

type Point = [f64; 3];
type Metric = fn(Point, Point) -> f64;

/// The key of a line such as `NAME : pr1002`, and the first word of its value.
fn entry(line: &[u8]) -> (&[u8], &[u8]) {
    let mut parts = line.splitn(2, |&byte| byte == b':');
    let [key, value] = [(); 2].map(|()| parts.next().unwrap_or_default());
    (key.trim_ascii(), words(value).next().unwrap_or_default())
}

/// Whether the text starts with one of TSPLIB's keys, and soon gives a `DIMENSION`.
pub(crate) fn recognises(sample: &[u8]) -> bool {
    let mut keys =
        lines::split(sample).map(|line| entry(line).0).filter(|key| !key.is_empty()).take(30).peekable();
    matches!(keys.peek().copied(), Some(b"NAME" | b"TYPE" | b"COMMENT" | b"DIMENSION"))
        && keys.any(|key| key == b"DIMENSION")
}

/// TSPLIB's rounding to the nearest whole number.
fn nearest(distance: f64) -> f64 {
    (distance + 0.5).floor()
}

fn gaps(p: Point, q: Point) -> Point {
    [0, 1, 2].map(|axis| (p[axis] - q[axis]).abs())
}

fn squared(p: Point, q: Point) -> f64 {
    gaps(p, q).iter().map(|gap| gap * gap).sum()
}

/// Kilometres between two latitudes and longitudes given as `DDD.MM`, with the format's own constants.
fn geographical(p: Point, q: Point) -> f64 {
    #[expect(clippy::approx_constant, reason = "the published distances depend on these digits")]
    const PI: f64 = 3.141592;
    const RADIUS: f64 = 6378.388;
    let radians = |angle: f64| PI * (angle.trunc() + 5.0 * angle.fract() / 3.0) / 180.0;
    let (p, q) = (p.map(radians), q.map(radians));
    let [across, apart, together] = [p[1] - q[1], p[0] - q[0], p[0] + q[0]].map(libm::cos);
    let cosine = 0.5 * ((1.0 + across) * apart - (1.0 - across) * together);
    (RADIUS * libm::acos(cosine.clamp(-1.0, 1.0)) + 1.0).trunc()
}

fn metric(kind: &[u8]) -> Result<Metric> {
    Ok(match kind {
        b"EUC_2D" | b"EUC_3D" => |p, q| nearest(squared(p, q).sqrt()),
        b"CEIL_2D" => |p, q| squared(p, q).sqrt().ceil(),
        b"MAN_2D" | b"MAN_3D" => |p, q| nearest(gaps(p, q).iter().sum()),
        b"MAX_2D" | b"MAX_3D" => |p, q| nearest(gaps(p, q).into_iter().fold(0.0, f64::max)),
        b"ATT" => |p, q| (squared(p, q) / 10.0).sqrt().ceil(),
        b"GEO" => geographical,
        _ => bail!("TSPLIB's EDGE_WEIGHT_TYPE {} is not read; give the distances as a matrix", shown(kind)),
    })
}

fn record(graph: &mut Graph, i: u64, j: u64, distance: f64, options: &ReadOptions) -> Result<()> {
    let (u, v) = (graph.names.numbered(Side::First, i)?, graph.names.numbered(Side::First, j)?);
    graph.record(u, v, distance, options)
}

fn read_points(
    lines: &mut Lines,
    count: u64,
    kind: &[u8],
    options: &ReadOptions,
    graph: &mut Graph,
) -> Result<()> {
    let (metric, axes) = (metric(kind)?, if kind.ends_with(b"3D") { 3 } else { 2 });
    let mut points = vec![None; count as usize];
    for done in 0..count {
        let is_point = lines.advance_past(b"")? && words(lines.line()).next().is_some_and(is_number);
        ensure!(is_point, "the file ends after {done} of {count} points; is it cut short?");
        let mut fields = words(lines.line());
        let (at, mut point) = (index(fields.next(), "point", count)?, [0.0; 3]);
        for coordinate in &mut point[..axes] {
            *coordinate = real(fields.next().unwrap_or_default(), Decimal::Point, "coordinate")?;
        }
        ensure!(
            fields.next().is_none(),
            "the point has more than {axes} coordinates; correct it or EDGE_WEIGHT_TYPE"
        );
        ensure!(
            points[at as usize - 1].replace(point).is_none(),
            "the point {at} is given twice; renumber one"
        );
    }
    let points: Vec<Point> = points.into_iter().flatten().collect();
    let pairs = (count * count.saturating_sub(1) / 2) as usize;
    ensure!(
        graph.edges.try_reserve_exact(pairs + 1).is_ok(),
        "there is no memory for the {pairs} pairs of {count} points"
    );
    for (i, &p) in (1..).zip(&points) {
        for (j, &q) in (i + 1..).zip(&points[i as usize..]) {
            let distance = metric(p, q);
            ensure!(distance <= MAX_WEIGHT, "the points {i} and {j} are too far apart; use a larger unit");
            record(graph, i, j, distance, options)?;
        }
    }
    Ok(())
}

fn read_explicit(
    lines: &mut Lines,
    count: u64,
    layout: &[u8],
    options: &ReadOptions,
    graph: &mut Graph,
) -> Result<()> {
    // One triangle by columns is the other by rows.
    let columns: fn(u64, u64) -> std::ops::Range<u64> = match layout {
        b"FULL_MATRIX" => |_, n| 1..n + 1,
        b"UPPER_ROW" | b"LOWER_COL" => |row, n| row + 1..n + 1,
        b"LOWER_ROW" | b"UPPER_COL" => |row, _| 1..row,
        b"UPPER_DIAG_ROW" | b"LOWER_DIAG_COL" => |row, n| row..n + 1,
        b"LOWER_DIAG_ROW" | b"UPPER_DIAG_COL" => |row, _| 1..row + 1,
        _ => bail!("TSPLIB's EDGE_WEIGHT_FORMAT {} is unknown; correct it", shown(layout)),
    };
    let mut places =
        (1..=count).flat_map(|row| columns(row, count).map(move |column| (row, column))).peekable();
    while let Some(&(row, _)) = places.peek() {
        let has_numbers = lines.advance_past(b"")? && words(lines.line()).next().is_some_and(is_number);
        ensure!(has_numbers, "the distances end in row {row} of {count}; is the file cut short?");
        for field in words(lines.line()) {
            let (row, column) =
                places.next().context("there are more distances than DIMENSION allows; correct it")?;
            if row != column {
                record(
                    graph,
                    row.min(column),
                    row.max(column),
                    options.read_weight(field, Decimal::Point)?,
                    options,
                )?;
            }
        }
    }
    Ok(())
}

pub(crate) fn read(lines: &mut Lines, options: &ReadOptions, graph: &mut Graph) -> Result<()> {
    ensure!(!options.bipartite, "TSPLIB has one set of points; drop --bipartite");
    let (mut count, mut kind, mut layout) = (None, Vec::new(), Vec::new());
    let explicit = loop {
        ensure!(lines.advance_past(b"")?, "the file ends before its points or distances; is it cut short?");
        match entry(lines.line()) {
            (b"DIMENSION", value) => count = Some(vertex_count(Some(value), "points")?),
            (b"EDGE_WEIGHT_TYPE", value) => kind = value.to_vec(),
            (b"EDGE_WEIGHT_FORMAT", value) => layout = value.to_vec(),
            (b"TYPE", problem @ (b"HCP" | b"SOP" | b"TOUR")) => {
                bail!("TSPLIB's type {} is not read; export an edge list", shown(problem))
            }
            (b"EDGE_DATA_SECTION", _) => bail!("TSPLIB's EDGE_DATA_SECTION is not read; export an edge list"),
            (b"NODE_COORD_SECTION", _) if kind != b"EXPLICIT" => break false,
            (b"EDGE_WEIGHT_SECTION", _) => break true,
            _ => {}
        }
    };
    let count = count.context("DIMENSION must come before this line; add it")?;
    ensure!(
        count * count.saturating_sub(1) / 2 < MAX_EDGES.into(),
        "{count} points make more pairs than the limit of {MAX_EDGES} edges; list each point's near neighbours instead"
    );
    graph.declare(count);
    if explicit {
        read_explicit(lines, count, &layout, options, graph)?;
    } else {
        read_points(lines, count, &kind, options, graph)?;
    }
    let has_more = lines.advance_past(b"")? && words(lines.line()).next().is_some_and(is_number);
    ensure!(!has_more, "there are more lines of numbers than DIMENSION allows; correct it");
    graph.read_as = format!(
        "TSPLIB, weight the {} distance of each pair",
        if explicit { "given".into() } else { String::from_utf8_lossy(&kind) }
    );
    graph.notes.extend(cost_as_gain(b"distance", options.rule).filter(|_| !options.unweighted));
    Ok(())
}
