//! What GraphML, GML and node-link JSON share: nodes with ids and labels, and edges with attributes.
//!
//! The weight's attribute and the nodes' names are chosen once all are known.

use anyhow::{Context, Error, Result, bail, ensure};
use entromatch::MAX_EDGES;

use super::vocabulary::{Likeness, choose_weight, cost_as_gain, is_meant_as_weight, likeness, no_weight};
use crate::read::graph::Graph;
use crate::read::text::number::is_number;
use crate::read::text::row::shown;
use crate::read::{Decimal, Names, ReadOptions, Side};

/// So many attributes that could be the weight are kept, and the names of so many others.
const KEPT: usize = 8;

/// An attribute that could be the weight.
struct Candidate {
    name: Vec<u8>,
    /// For each edge up to the last that has one, its value or NaN.
    values: Vec<f64>,
    /// What is wrong with the first value that is no weight.
    fault: Option<Error>,
    numeric: bool,
}

pub(super) struct Document<'a> {
    options: &'a ReadOptions,
    ids: Names,
    /// By node, up to the last that has one.
    labels: Vec<Option<Vec<u8>>>,
    ends: Vec<(u32, u32)>,
    candidates: Vec<Candidate>,
    /// Other attributes that hold numbers.
    others: Vec<Vec<u8>>,
}

impl<'a> Document<'a> {
    pub(super) fn new(options: &'a ReadOptions) -> Self {
        Self {
            options,
            ids: Names::default(),
            labels: Vec::new(),
            ends: Vec::new(),
            candidates: Vec::new(),
            others: Vec::new(),
        }
    }

    pub(super) fn node(&mut self, id: &[u8], label: Option<&[u8]>) -> Result<()> {
        let node = self.ids.vertex(id)? as usize;
        if let Some(label) = label.filter(|label| !label.trim_ascii().is_empty()) {
            self.labels.resize(self.labels.len().max(node + 1), None);
            self.labels[node] = Some(label.to_vec());
        }
        Ok(())
    }

    pub(super) fn edge(&mut self, source: &[u8], target: &[u8]) -> Result<()> {
        ensure!(self.ends.len() < MAX_EDGES as usize, "there are more edges than the limit of {MAX_EDGES}");
        let ends = (self.ids.vertex(source)?, self.ids.vertex(target)?);
        self.ends.push(ends);
        Ok(())
    }

    /// Gives the last edge an attribute.
    pub(super) fn attribute(&mut self, name: &[u8], value: &[u8]) {
        let Some(edge) = self.ends.len().checked_sub(1).filter(|_| !self.options.unweighted) else { return };
        let value = value.trim_ascii();
        let mut at = self.candidates.iter().position(|candidate| candidate.name == name);
        if at.is_none() && !self.others.iter().any(|other| other == name) {
            let is_wanted = match &self.options.columns[..] {
                [] => likeness(name)
                    .is_some_and(|found| found == Likeness::Weight || self.candidates.len() < KEPT),
                given => given.get(2).is_some_and(|given| given.as_bytes().eq_ignore_ascii_case(name)),
            };
            if is_wanted && self.candidates.len() < 2 * KEPT {
                at = Some(self.candidates.len());
                self.candidates.push(Candidate {
                    name: name.to_vec(),
                    values: Vec::new(),
                    fault: None,
                    numeric: false,
                });
            } else if self.others.len() < KEPT && !matches!(name, b"id" | b"key") && is_number(value) {
                self.others.push(name.to_vec());
            }
        }
        let Some(candidate) = at.map(|at| &mut self.candidates[at]) else { return };
        candidate.values.resize(edge + 1, f64::NAN);
        match self.options.read_weight(value, Decimal::Point) {
            Ok(weight) => (candidate.values[edge], candidate.numeric) = (weight, true),
            Err(cause) => {
                candidate.numeric = candidate.numeric || is_meant_as_weight(name, value);
                candidate.fault.get_or_insert_with(|| cause.context(format!("edge {}", edge + 1)));
            }
        }
    }

    fn take_weights(&mut self, notes: &mut Vec<String>) -> Result<Option<Candidate>> {
        let options = self.options;
        if let [_, _, given] = &options.columns[..]
            && !options.unweighted
            && !self.ends.is_empty()
        {
            return self
                .candidates
                .pop()
                .with_context(|| format!("no edge has the attribute {}; see --columns", shown(given)))
                .map(Some);
        }
        self.candidates.retain(|candidate| candidate.numeric);
        let names: Vec<_> = self
            .candidates
            .iter()
            .map(|candidate| &candidate.name)
            .chain(&self.others)
            .map(Vec::as_slice)
            .collect();
        match choose_weight(&names[..self.candidates.len()], Likeness::Amount)? {
            Some(at) => return Ok(Some(self.candidates.swap_remove(at))),
            None if names.is_empty() || !options.columns.is_empty() => {}
            None => notes.push(no_weight(&names, true, options.rule)?),
        }
        Ok(None)
    }

    /// The nodes' labels as names, if all have one and no two the same.
    fn labelled(&self) -> Option<Names> {
        let mut names = Names::default();
        let is_new = |(node, label): (u32, &Option<Vec<u8>>)| {
            label.as_ref().is_some_and(|label| names.vertex(label).is_ok_and(|vertex| vertex == node))
        };
        (self.labels.len() == self.ids.len() as usize && (0..).zip(&self.labels).all(is_new)).then_some(names)
    }

    /// Hands all to `graph`. `format` is what the summary calls the file.
    pub(super) fn finish(mut self, format: &str, graph: &mut Graph) -> Result<()> {
        let mut weights = self.take_weights(&mut graph.notes)?;
        if let Some(fault) = weights.as_mut().and_then(|weights| weights.fault.take()) {
            return Err(fault);
        }
        let names = self.labelled().unwrap_or(self.ids);
        let mut sides = vec![Side::First; names.len() as usize];
        if self.options.bipartite {
            self.ends.iter().for_each(|&(_, target)| sides[target as usize] = Side::Second);
            if let Some(&(both, _)) =
                self.ends.iter().find(|(source, _)| sides[*source as usize] == Side::Second)
            {
                bail!(
                    "the node {} is a source and a target; drop --bipartite, as ids keep the nodes apart",
                    shown(names.name(both))
                );
            }
        }
        let add = |(node, side)| graph.names.vertex_on(side, names.name(node).as_bytes());
        let vertices = (0..).zip(sides).map(add).collect::<Result<Vec<_>>>()?;
        let mut lacking = 0;
        for (edge, &(source, target)) in self.ends.iter().enumerate() {
            let mut weight = 1.0;
            if let Some(Candidate { name, values, .. }) = &weights {
                match values.get(edge).filter(|value| !value.is_nan()) {
                    Some(&value) => weight = value,
                    None if name == b"weight" => lacking += 1,
                    None => bail!("edge {} has no {}; fill it in or remove the edge", edge + 1, shown(name)),
                }
            }
            graph.record(vertices[source as usize], vertices[target as usize], weight, self.options)?;
        }
        if lacking > 0 {
            graph.notes.push(format!("{lacking} of the edges have no weight, so they weigh 1"));
        }
        graph.read_as = match &weights {
            Some(weights) => format!("{format}, weight in the attribute {}", shown(&weights.name)),
            None => format!("{format}, every weight 1"),
        };
        graph.notes.extend(weights.and_then(|weights| cost_as_gain(&weights.name, self.options.rule)));
        Ok(())
    }
}

/// Puts the line of `text` in which `offset` lies before `cause`.
pub(super) fn located(cause: Error, text: &[u8], offset: usize) -> Error {
    cause.context(format!("line {}", 1 + memchr::memchr_iter(b'\n', &text[..offset.min(text.len())]).count()))
}
