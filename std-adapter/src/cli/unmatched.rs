//! Who is in no pair.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;

use super::text;
use crate::read::{Graph, Side};
use crate::scaled::Scaled;

/// The summary names so many of a side.
const LISTED: usize = 20;
/// A header may declare far more vertices than its file holds bytes. So many of those are named.
const MAX_UNMENTIONED: usize = 1 << 20;

#[derive(Serialize)]
pub(super) struct Unmatched<'a> {
    #[serde(rename = "unmatched")]
    names: Vec<Cow<'a, str>>,
    /// In a bipartite graph, how many of the names are of the first side. They come first.
    #[serde(rename = "unmatched_on_first_side", skip_serializing_if = "Option::is_none")]
    on_first_side: Option<usize>,
    #[serde(skip)]
    count: u64,
}

impl<'a> Unmatched<'a> {
    /// `None` if they are too many for the summary, unless `all` are wanted.
    pub(super) fn new(matcher: &Scaled, graph: &'a Graph, all: bool) -> Option<Self> {
        let count = graph.vertex_count().saturating_sub(2 * u64::from(matcher.pair_count()));
        if !all && count > LISTED as u64 {
            return None;
        }
        let is_single = |v: &u32| matcher.feed().mate(*v).is_none() && !graph.removed.contains(v);
        let named = (0..graph.names.len())
            .filter(is_single)
            .map(|v| (graph.names.side(v), graph.names.name(v).into()));
        let unmentioned = graph.unmentioned().take(MAX_UNMENTIONED).map(|(side, name)| (side, name.into()));
        let mut sides = [Vec::new(), Vec::new()];
        for (side, name) in named.chain(unmentioned) {
            sides[usize::from(side == Side::Second)].push(name);
        }
        Some(Self {
            on_first_side: graph.names.is_bipartite().then_some(sides[0].len()),
            names: sides.into_iter().flatten().collect(),
            count,
        })
    }

    pub(super) fn write_summary(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.count == 0 {
            return Ok(());
        }
        let list = |names: &[Cow<str>]| {
            let listed: Vec<_> = names.iter().take(LISTED).map(|name| text::printable(name)).collect();
            listed.join(", ") + if names.len() > LISTED { ", ..." } else { "" }
        };
        let lists = match self.on_first_side {
            Some(count) => {
                let sides = [(&self.names[..count], "first"), (&self.names[count..], "second")];
                let filled = sides.iter().filter(|(names, _)| !names.is_empty());
                filled
                    .map(|(names, side)| format!("{} ({side} side)", list(names)))
                    .collect::<Vec<_>>()
                    .join("; ")
            }
            None => list(&self.names),
        };
        if self.count <= LISTED as u64 {
            writeln!(out, "unmatched    {lists}")
        } else {
            writeln!(out, "unmatched    {} in all: {lists}", text::grouped(self.count))
        }
    }
}
