//! `entromatch verify`: checking a certificate file against a graph. `docs/certificates.md` has the format.

mod file;
mod version_1;

use std::borrow::Cow;
use std::io;

use anyhow::{Context, Result, anyhow, ensure};
use entromatch::{VerifyError, VertexId};

pub(super) use self::file::write;
use self::file::{Contents, Unread};
use super::args::{ObjectiveName, Verify};
use super::files::{self, buffered};
use super::report::Totals;
use super::text::{self, Number, json_line};
use crate::read::{Graph, ReadOptions, Rule, Side, shown};
use crate::scale::RealEdge;
use crate::{Certificate, Error, Grid, Verdict};

/// A claim may differ from what is found by this share of it.
const NOISE: f64 = 1e-12;

/// A graph's edges over a certificate's nodes, and which of them it matches.
struct Renumbered {
    edges: Vec<RealEdge>,
    matched: Vec<usize>,
}

impl Contents<'_> {
    fn renumber(&self, graph: &Graph) -> Result<Renumbered> {
        ensure!(self.names.len() <= self.vertices as usize, "it has more names than vertices");
        let mut sides = vec![Side::First; self.names.len()];
        for &node in &self.second_side {
            *sides.get_mut(node as usize).context("its second side has a vertex with no name")? =
                Side::Second;
        }
        let mut nodes = vec![None; graph.names.len() as usize];
        for (node, (name, side)) in (0..).zip(self.names.iter().zip(sides)) {
            if let Some(v) = graph.names.find_on(side, name) {
                let again = nodes[v as usize].replace(node).is_some();
                ensure!(!again, "it names the vertex {} twice", shown(&**name));
            }
        }
        let lacks = |v| format!("it lacks the vertex {}", shown(graph.names.name(v)));
        let node = |v: u32| nodes[v as usize].with_context(|| lacks(v));
        let renumber = |edge: &RealEdge| Ok(RealEdge { u: node(edge.u)?, v: node(edge.v)?, ..*edge });
        let find = |(a, b): &(Cow<str>, Cow<str>)| {
            let ends = graph.names.find_on(Side::First, a).zip(graph.names.find_on(Side::Second, b));
            ends.and_then(|(u, v)| graph.find(u, v))
                .with_context(|| format!("the pair {} {} is not an edge", shown(&**a), shown(&**b)))
        };
        Ok(Renumbered {
            edges: graph.edges.iter().map(renumber).collect::<Result<_>>()?,
            matched: self.matching.iter().map(find).collect::<Result<_>>()?,
        })
    }

    /// The name of a node that an edge of the graph has led to.
    fn name(&self, node: u32) -> String {
        shown(&*self.names[node as usize]).to_string()
    }

    fn explain(&self, fault: VerifyError) -> anyhow::Error {
        let name = |node: VertexId| self.name(node.get());
        match fault {
            VerifyError::Uncovered { u, v } => {
                anyhow!("its duals do not cover the edge {} {}", name(u), name(v))
            }
            VerifyError::MatchedTwice { vertex } => anyhow!("the vertex {} is in two pairs", name(vertex)),
            VerifyError::NotOptimal => anyhow!("it does not prove its matching the best"),
            fault => fault.into(),
        }
    }

    /// What a certificate of the present version proves.
    fn prove(&self, Renumbered { edges, matched }: &Renumbered) -> Result<Verdict> {
        let origin = self.origin.context("it has no origin")?;
        let grid = Grid::new(self.objective.into(), self.vertices, self.step.read()?, origin, self.max_steps)
            .context("its step, origin or max_steps is past the limit")?;
        let proof = Certificate::new(grid, self.parents(), self.dual.to_vec(), self.scale);
        let pairs = matched.iter().map(|&at| (edges[at].u, edges[at].v));
        proof.verify(edges.iter().copied(), pairs).map_err(|fault| match fault {
            Error::Unproven(fault) => self.explain(fault),
            fault => fault.into(),
        })
    }

    /// What the certificate proves about `graph`, if that is no less than it claims.
    fn check(&self, graph: &Graph) -> Result<Totals> {
        let renumbered = self.renumber(graph)?;
        let old = self.version == 1;
        let Verdict { weight, lower_bound, upper_bound } =
            if old { version_1::prove(self, &renumbered) } else { self.prove(&renumbered) }?;
        let pairs = renumbered.matched.len() as u32;
        ensure!(
            self.objective != ObjectiveName::MinCostPerfect || 2 * u64::from(pairs) == graph.vertex_count(),
            "its matching is not perfect"
        );
        ensure!(
            (weight - self.weight).abs() <= NOISE * weight.abs(),
            "it claims the weight {}, but its pairs weigh {}",
            Number(self.weight),
            Number(weight)
        );
        let noise = if old { 0.0 } else { NOISE };
        let lower_claim =
            if old { lower_bound } else { self.lower_bound.context("it has no lower_bound")? };
        for (claim, proven, sign) in [(self.upper_bound, upper_bound, 1.0), (lower_claim, lower_bound, -1.0)]
        {
            ensure!(
                sign * (proven - claim) <= noise * claim.abs(),
                "it claims the bound {}, but proves only {}",
                Number(claim),
                Number(proven)
            );
        }
        let edges = graph.edges.len() as u64;
        Ok(Totals::new(self.objective, graph, edges, Some(pairs), weight, (lower_bound, upper_bound)))
    }
}

/// The share of the optimum that bounds of any sign prove: all, less their gap over the one further from 0.
fn proven_share(lower: f64, upper: f64) -> f64 {
    if lower >= 0.0 { text::share(lower, upper) } else { text::share(-upper, -lower).max(0.0) }
}

pub(super) fn verify(arguments: &Verify) -> Result<()> {
    let name = files::name(&arguments.certificate);
    let unread = Unread::open(&arguments.certificate).context(name.clone())?;
    let rule = if unread.version == 1 { Rule::Released } else { Rule::of(unread.objective.into()) };
    let bipartite = arguments.reading.bipartite || unread.bipartite;
    let graph =
        super::read_graph(&arguments.graph, &ReadOptions { rule, bipartite, ..arguments.reading.clone() })?;
    let totals = unread.read(&graph.names).context(name.clone())?.check(&graph).map_err(|fault| {
        anyhow!(
            "{name} does not hold for {}: {fault}; check that the graph and the reading options are those it was made with",
            files::name(&arguments.graph)
        )
    })?;
    let share = proven_share(totals.lower_bound.0, totals.upper_bound.0);
    if let Some(epsilon) = arguments.epsilon {
        // The division may be off in its last place.
        ensure!(
            share >= (1.0 - epsilon) * (1.0 - 2.0 * f64::EPSILON),
            "{name} holds, but proves only {share} of the optimum; solve with a lower --epsilon"
        );
    }
    Ok(buffered(io::stdout().lock(), |out| {
        if arguments.json {
            return json_line(out, &totals);
        }
        totals.write_summary(out)?;
        writeln!(out, "The certificate holds.")
    })?)
}
