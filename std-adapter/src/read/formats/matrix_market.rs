//! Matrix Market: coordinate and array, every field and symmetry.

use anyhow::{Result, bail, ensure};

use crate::read::graph::{Declared, Graph};
use crate::read::names::Names;
use crate::read::names::keys::{Key, KeyMap};
use crate::read::text::lines::Lines;
use crate::read::text::number::{count, index, is_zero, vertex_count};
use crate::read::text::row::{is_remark, shown, words};
use crate::read::{Decimal, ReadOptions, Side};
use crate::scale::MAX_WEIGHT;

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    /// Symmetric or Hermitian: the lower triangle is stored.
    Mirrored,
    /// Each entry stands for itself and its negative, and the diagonal is not stored.
    Skew,
}

struct Banner {
    coordinate: bool,
    /// How many numbers make up an entry.
    parts: usize,
    symmetry: Symmetry,
}

pub(crate) fn is_banner(line: &[u8]) -> bool {
    let first = words(line).next().unwrap_or_default();
    [&b"%%MatrixMarket"[..], b"%MatrixMarket"].iter().any(|banner| first.eq_ignore_ascii_case(banner))
}

fn banner(line: &[u8]) -> Result<Banner> {
    let lower = line.to_ascii_lowercase();
    let terms: Vec<_> = words(&lower).collect();
    let (true, &[_, b"matrix", layout, field, symmetry, ..]) = (is_banner(line), &terms[..]) else {
        bail!(
            "expected a banner such as `%%MatrixMarket matrix coordinate real general`; add it or see --format"
        );
    };
    let coordinate = match layout {
        b"coordinate" => true,
        b"array" => false,
        _ => bail!("the layout {} is unknown; write coordinate or array", shown(layout)),
    };
    let parts = match field {
        b"pattern" if coordinate => 0,
        b"real" | b"double" | b"integer" | b"unsigned-integer" => 1,
        b"complex" => 2,
        _ => bail!(
            "the field {} does not fit; write real, integer, complex or (not for arrays) pattern",
            shown(field)
        ),
    };
    let symmetry = match symmetry {
        b"general" => Symmetry::General,
        b"symmetric" | b"hermitian" => Symmetry::Mirrored,
        b"skew-symmetric" => Symmetry::Skew,
        _ => bail!(
            "the symmetry {} is unknown; write general, symmetric, skew-symmetric or hermitian",
            shown(symmetry)
        ),
    };
    Ok(Banner { coordinate, parts, symmetry })
}

/// The rows or the columns, where they are vertices apart.
struct Axis(Side, &'static str, KeyMap);

impl Axis {
    fn vertex(&mut self, names: &mut Names, number: u64) -> Result<u32> {
        let Self(side, prefix, known) = self;
        if let Some(vertex) = known.get(Key::number(number)) {
            return Ok(vertex);
        }
        let vertex = names.vertex_on(*side, format!("{prefix}{number}").as_bytes())?;
        known.insert(Key::number(number), vertex);
        Ok(vertex)
    }
}

pub(crate) fn read(lines: &mut Lines, options: &ReadOptions, graph: &mut Graph) -> Result<()> {
    lines.advance_past(b"")?;
    let Banner { coordinate, parts, symmetry } = banner(lines.line())?;
    ensure!(lines.advance_past(b"%")?, "the file ends before the line that gives the matrix's size");
    let mut size = words(lines.line());
    let (height, width) = (vertex_count(size.next(), "rows")?, vertex_count(size.next(), "columns")?);
    ensure!(height == width || symmetry == Symmetry::General, "only a square matrix can have a symmetry");
    let entries = match symmetry {
        _ if coordinate => count(size.next(), "entries", entromatch::MAX_EDGES.into())?,
        Symmetry::General => height * width,
        Symmetry::Mirrored => height * (height + 1) / 2,
        Symmetry::Skew => height * height.saturating_sub(1) / 2,
    };
    ensure!(size.next().is_none(), "the size line has too many numbers; correct it or the banner");
    drop(size);
    let apart = height != width || options.bipartite;
    let axes = [(Side::First, "r", height), (Side::Second, "c", width)];
    if apart {
        graph.declared =
            axes.map(|(side, prefix, count)| Declared { side, prefix, numbers: 1..count + 1 }).into();
        graph.read_as = "a matrix whose rows r1, r2, ... pair with its columns c1, c2, ...".into();
    } else {
        graph.declare(height);
        graph.read_as = "a matrix whose row i and column i are the vertex i".into();
    }

    let first_row = |column: u64| match symmetry {
        Symmetry::General => 1,
        Symmetry::Mirrored => column,
        Symmetry::Skew => column + 1,
    };
    let [mut rows, mut columns] = axes.map(|(side, prefix, _)| Axis(side, prefix, KeyMap::default()));
    let (mut row, mut column) = (first_row(1), 1);
    for done in 0..entries {
        ensure!(
            lines.advance_past(b"%")?,
            "the file ends after {done} of {entries} entries; is it cut short?"
        );
        let mut fields = words(lines.line());
        if coordinate {
            (row, column) = (index(fields.next(), "row", height)?, index(fields.next(), "column", width)?);
        }
        let mut part = || options.read_weight(fields.next().unwrap_or_default(), Decimal::Point);
        let value = match parts {
            0 => 1.0,
            1 => part()?,
            _ => part()?.hypot(part()?),
        };
        ensure!(
            value <= MAX_WEIGHT || options.rule.forbids(value),
            "the modulus is past the limit of {MAX_WEIGHT:e}; use a larger unit"
        );
        ensure!(
            fields.next().is_none_or(|extra| is_remark(extra, b"%")),
            "the entry has more numbers than the banner allows; correct either"
        );
        // An array spells out its zeros, and they are no edges even where weights are ignored.
        let absent = !coordinate && options.unweighted && words(lines.line()).all(is_zero);
        let mirrored = apart && symmetry != Symmetry::General && row != column;
        for &(row, column) in &[(row, column), (column, row)][..=usize::from(mirrored)] {
            let (u, v) = if apart {
                (rows.vertex(&mut graph.names, row)?, columns.vertex(&mut graph.names, column)?)
            } else {
                (graph.names.numbered(Side::First, row)?, graph.names.numbered(Side::First, column)?)
            };
            if absent {
                graph.left_out.not_positive += 1;
            } else {
                graph.record(u, v, if symmetry == Symmetry::Skew { value.abs() } else { value }, options)?;
            }
        }
        (row, column) = if row < height { (row + 1, column) } else { (first_row(column + 1), column + 1) };
    }
    ensure!(
        !lines.advance_past(b"%")?,
        "there are more than the {entries} entries declared; correct the size line"
    );
    Ok(())
}
