//! KONECT: an edge list below `% sym|asym|bip KIND`, and perhaps `% EDGES LEFT RIGHT`.
//!
//! In the kind `dynamic`, the third field is `+1` where an edge comes and `-1` where it goes.

use anyhow::{Result, bail, ensure};
use entromatch::MAX_EDGES;
use hashbrown::HashSet;

use super::table;
use crate::read::graph::{Declared, Graph};
use crate::read::text::lines::{self, Lines};
use crate::read::text::number::{count, real, vertex_count, whole};
use crate::read::text::row::{shown, words};
use crate::read::{Decimal, Format, ReadOptions, Side};

#[derive(Clone, Copy, Default)]
pub(crate) struct Banner {
    directed: bool,
    pub(crate) bipartite: bool,
    pub(crate) dynamic: bool,
}

/// An edge that comes or goes.
pub(crate) struct Event {
    pub(crate) u: u32,
    pub(crate) v: u32,
    pub(crate) comes: bool,
}

impl Banner {
    pub(crate) fn of(line: &[u8]) -> Option<Self> {
        let terms: Vec<_> = words(line.trim_ascii_start().strip_prefix(b"%")?).take(3).collect();
        let [shape @ (b"sym" | b"asym" | b"bip"), kind] = terms[..] else { return None };
        Some(Self { directed: shape == b"asym", bipartite: shape == b"bip", dynamic: kind == b"dynamic" })
    }

    /// Reads the line of counts if `line` is one, and returns the number of records that it declares.
    fn counts(self, line: &[u8], graph: &mut Graph) -> Result<Option<u64>> {
        let numbers: Vec<_> = words(line.strip_prefix(b"%").unwrap_or_default()).take(4).collect();
        if !matches!(numbers.len(), 1 | 3) || numbers.iter().any(|field| whole(field).is_none()) {
            return Ok(None);
        }
        if let (true, &[_, left, right]) = (self.bipartite, &numbers[..]) {
            for (side, field) in [(Side::First, left), (Side::Second, right)] {
                graph.declared.push(Declared {
                    side,
                    prefix: "",
                    numbers: 1..vertex_count(Some(field), "vertices")? + 1,
                });
            }
        }
        count(Some(numbers[0]), "edges", MAX_EDGES.into()).map(Some)
    }

    /// Reads the lines after the banner of a dynamic file, and returns what they do to the undirected graph in
    /// order of time.
    pub(crate) fn events(self, lines: &mut Lines, graph: &mut Graph) -> Result<Vec<Event>> {
        if self.bipartite {
            graph.names.part_sides();
        }
        let (mut timed, mut declared, mut time) = (Vec::new(), None, f64::NEG_INFINITY);
        while lines.advance_past(b"")? {
            let mut fields = words(lines.line());
            if lines.line().trim_ascii_start().starts_with(b"%") {
                if declared.is_none() && timed.is_empty() {
                    declared = self.counts(lines.line(), graph)?;
                }
                continue;
            }
            let [Some(u), Some(v), Some(sign), when, None] = [(); 5].map(|()| fields.next()) else {
                bail!("expected two vertices, +1 or -1, and perhaps a time; correct or remove the line");
            };
            ensure!(
                matches!(sign, b"+1" | b"1" | b"-1"),
                "an edge comes with +1 and goes with -1, not {}",
                shown(sign)
            );
            time = when.map_or(Ok(time), |when| real(when, Decimal::Point, "time"))?;
            let (u, v) = (graph.names.vertex(u)?, graph.names.vertex_on(Side::Second, v)?);
            timed.push((time, Event { u, v, comes: sign != b"-1" }));
        }
        check_count(timed.len() as u64, declared)?;
        timed.sort_by(|a, b| a.0.total_cmp(&b.0));
        // In a directed file, a pair is an edge for as long as either of its arcs is there.
        let mut live = HashSet::new();
        let changes_graph = |&Event { u, v, comes }: &Event| {
            let arc = if self.directed { (u, v) } else { (u.min(v), u.max(v)) };
            (if comes { live.insert(arc) } else { live.remove(&arc) })
                && (u == v || !live.contains(&(arc.1, arc.0)))
        };
        graph.read_as = "KONECT's edges that come and go, every weight 1".into();
        Ok(timed.into_iter().map(|(_, event)| event).filter(changes_graph).collect())
    }
}

fn check_count(records: u64, declared: Option<u64>) -> Result<()> {
    let declared = declared.unwrap_or(0);
    ensure!(
        records >= declared,
        "the file ends after {records} of {declared} edges; is it cut short? If not, correct its second line"
    );
    Ok(())
}

/// The banner that `sample` starts with.
pub(crate) fn banner(sample: &[u8]) -> Option<Banner> {
    Banner::of(lines::split(sample).find(|line| !line.trim_ascii().is_empty())?)
}

pub(crate) fn read(lines: &mut Lines, options: &ReadOptions, graph: &mut Graph) -> Result<()> {
    let banner = banner(lines.sample()).unwrap_or_default();
    if banner.dynamic {
        let events = banner.events(lines, graph)?;
        let mut settled = HashSet::new();
        let last =
            events.iter().rev().filter(|event| settled.insert((event.u.min(event.v), event.u.max(event.v))));
        let live: Vec<_> = last.filter(|event| event.comes).collect();
        return live.into_iter().try_for_each(|event| graph.record(event.u, event.v, 1.0, options));
    }
    if banner.bipartite {
        graph.names.part_sides();
    }
    let second = lines::split(lines.sample()).filter(|line| !line.trim_ascii().is_empty()).nth(1);
    let declared = banner.counts(second.unwrap_or_default(), graph)?;
    // The format says what each row and column is, so nothing is guessed.
    let columns = if options.columns.is_empty() {
        table::first_columns(lines.sample())
    } else {
        options.columns.clone()
    };
    table::read(lines, Some(Format::Edges), &ReadOptions { columns, ..options.clone() }, graph)?;
    check_count(graph.record_count(), declared)
}
