//! The final state of a run: as a summary, as JSON and as CSV.

use std::io::{self, Write};
use std::time::Duration;

use anyhow::Result;
use entromatch::{Counters, Engine};
use serde::Serialize;

use super::args::{Goal, ObjectiveName, Results};
use super::certificate;
use super::files::buffered;
use super::outputs::{Outputs, has_extension, is_standard_output};
use super::text::{self, Number, counted, json_line};
use super::unmatched::Unmatched;
use crate::read::{Graph, LeftOut, Names};
use crate::scale::{RealEdge, is_cost};
use crate::scaled::Scaled;

/// The summary lists the pairs if there are no more than this.
const LISTED_PAIRS: usize = 20;

/// What `solve`, `replay` and `verify` all say about a matching.
#[derive(Serialize)]
pub(super) struct Totals {
    pub(super) objective: ObjectiveName,
    #[serde(skip_serializing_if = "String::is_empty")]
    read_as: String,
    pub(super) vertices: u64,
    pub(super) edges: u64,
    pub(super) left_out: LeftOut,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) pairs: Option<u32>,
    pub(super) weight: Number,
    pub(super) lower_bound: Number,
    pub(super) upper_bound: Number,
}

impl Totals {
    pub(super) fn new(
        objective: ObjectiveName,
        graph: &Graph,
        edges: u64,
        pairs: Option<u32>,
        weight: f64,
        (lower, upper): (f64, f64),
    ) -> Self {
        let [weight, lower_bound, upper_bound] = [weight, lower, upper].map(Number);
        let (vertices, left_out, read_as) = (graph.vertex_count(), graph.left_out, graph.read_as.clone());
        Self { objective, read_as, vertices, edges, left_out, pairs, weight, lower_bound, upper_bound }
    }

    pub(super) fn write_summary(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { weight, lower_bound: lower, upper_bound: upper, .. } = self;
        if !self.read_as.is_empty() {
            writeln!(out, "read as      {}", self.read_as)?;
        }
        writeln!(
            out,
            "graph        {}, {}",
            counted(self.vertices, "vertex", "vertices"),
            counted(self.edges, "edge", "edges")
        )?;
        if self.left_out != LeftOut::default() {
            let LeftOut { repeated, self_loops, not_positive, forbidden } = self.left_out;
            let causes = [
                (repeated, "repeated pair", "repeated pairs"),
                (self_loops, "self-loop", "self-loops"),
                (not_positive, "weight of 0 or less", "weights of 0 or less"),
                (forbidden, "forbidden pair", "forbidden pairs"),
            ];
            let found = causes
                .iter()
                .filter(|cause| cause.0 > 0)
                .map(|&(count, one, many)| counted(count, one, many));
            writeln!(out, "left out     {}", found.collect::<Vec<_>>().join(", "))?;
        }
        if let Some(pairs) = self.pairs {
            let remark = match self.objective {
                ObjectiveName::MaxWeight => "",
                ObjectiveName::MostPairs | ObjectiveName::MinCost => " (the most possible)",
                ObjectiveName::MinCostPerfect => " (perfect)",
            };
            writeln!(out, "pairs        {}{remark}", text::grouped(pairs))?;
        }
        if is_cost(self.objective.into()) {
            let remark = if lower.0 >= weight.0 {
                "the cost is the least possible"
            } else {
                "the weights were rounded"
            };
            return writeln!(out, "cost         {weight}\nlower bound  {lower} ({remark})");
        }
        writeln!(out, "weight       {weight}")?;
        if weight.0 >= upper.0 {
            return writeln!(out, "upper bound  {upper} (the weight is the optimum)");
        }
        let share = text::percent(text::share(weight.0, upper.0));
        writeln!(out, "upper bound  {upper} (the weight is at least {share} of the optimum)")
    }
}

/// Which engine is in charge, and what each has done.
#[derive(Serialize)]
struct Engines {
    in_charge: &'static str,
    direct_updates: u64,
    entropy_updates: u64,
    fallbacks: u64,
}

impl Engines {
    fn new(Counters { engine, direct_updates, entropy_updates, fallbacks, .. }: Counters) -> Self {
        let in_charge = if engine == Engine::Entropy { "entropy" } else { "direct" };
        Self { in_charge, direct_updates, entropy_updates, fallbacks }
    }

    fn write_summary(&self, out: &mut dyn Write, updated: bool) -> io::Result<()> {
        write!(out, "engine       {}", self.in_charge)?;
        if updated {
            let [direct, entropy] = [self.direct_updates, self.entropy_updates].map(text::grouped);
            write!(out, "; edge changes served: {direct} direct, {entropy} entropy")?;
        }
        if updated || self.fallbacks > 0 {
            write!(out, "; {}", counted(self.fallbacks, "fallback", "fallbacks"))?;
        }
        writeln!(out)
    }
}

/// Two names and a weight, or for a fractional matching a share.
type Entry<'a> = (&'a str, &'a str, Number);

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Entries<'a> {
    Matching(Vec<Entry<'a>>),
    Fractional(Vec<Entry<'a>>),
}

#[derive(Serialize)]
pub(super) struct Report<'a> {
    #[serde(flatten)]
    totals: Totals,
    epsilon: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) updates: Option<u64>,
    engine: Engines,
    #[serde(flatten)]
    entries: Entries<'a>,
    #[serde(flatten)]
    unmatched: Option<Unmatched<'a>>,
    /// Shown on a terminal only, so that other output depends on the input alone.
    #[serde(skip)]
    pub(super) times: Vec<(&'static str, Duration)>,
    #[serde(skip)]
    source: (&'a Scaled, &'a Names),
}

impl<'a> Report<'a> {
    /// `oriented` puts an edge's ends in the order of its file.
    pub(super) fn new(
        matcher: &'a Scaled,
        graph: &'a Graph,
        goal: &Goal,
        oriented: impl Fn(u32, u32) -> (u32, u32),
    ) -> Self {
        let in_order = |found: &mut dyn Iterator<Item = (RealEdge, f64)>| {
            let mut found: Vec<_> = found.map(|(edge, number)| (oriented(edge.u, edge.v), number)).collect();
            found.sort_unstable_by_key(|&(ends, _)| ends);
            found
                .into_iter()
                .map(|((u, v), number)| (graph.names.name(u), graph.names.name(v), Number(number)))
                .collect()
        };
        let (mut lower, upper) = matcher.bounds();
        let (mut weight, mut pairs) = (matcher.weight(), Some(matcher.pair_count()));
        let entries = match matcher.support() {
            Some(support) => {
                weight = support.iter().fold(0.0, |sum, (edge, x)| sum + edge.weight * x).min(upper);
                (lower, pairs) = (weight, None);
                Entries::Fractional(in_order(&mut support.into_iter()))
            }
            None => Entries::Matching(in_order(&mut matcher.feed().pairs().map(|pair| (pair, pair.weight)))),
        };
        let totals =
            Totals::new(goal.objective, graph, matcher.edge_count().into(), pairs, weight, (lower, upper));
        // Under max-weight a large graph leaves out many as a matter of course.
        let unmatched =
            pairs.and_then(|_| Unmatched::new(matcher, graph, goal.objective != ObjectiveName::MaxWeight));
        let epsilon = matcher.options().epsilon;
        Self {
            totals,
            epsilon,
            updates: None,
            engine: Engines::new(matcher.counters()),
            entries,
            unmatched,
            times: Vec::new(),
            source: (matcher, &graph.names),
        }
    }

    /// The entries, and the name of their number.
    fn entries(&self) -> (&[Entry<'a>], &'static str) {
        match &self.entries {
            Entries::Matching(entries) => (entries, "weight"),
            Entries::Fractional(entries) => (entries, "x"),
        }
    }

    fn write_csv(&self, out: &mut dyn Write, delimiter: u8) -> io::Result<()> {
        let (entries, number) = self.entries();
        let mut table = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
        table.write_record(["source", "target", number])?;
        for (u, v, number) in entries {
            table.write_record([&*text::cell(u), &text::cell(v), &number.to_string()])?;
        }
        out.write_all(&table.into_inner().map_err(csv::IntoInnerError::into_error)?)
    }

    fn write_summary(&self, out: &mut dyn Write, terminal: bool, listed: bool) -> io::Result<()> {
        if let Some(updates) = self.updates {
            writeln!(out, "updates      {}", text::grouped(updates))?;
        }
        self.totals.write_summary(out)?;
        self.unmatched.iter().try_for_each(|unmatched| unmatched.write_summary(out))?;
        self.engine.write_summary(out, self.updates.is_some())?;
        if terminal {
            let times: Vec<_> =
                self.times.iter().map(|(what, time)| format!("{} {what}", text::duration(*time))).collect();
            writeln!(out, "time         {}", times.join(", "))?;
        }
        match self.entries().0 {
            entries if !listed || entries.is_empty() => Ok(()),
            entries if entries.len() > LISTED_PAIRS => {
                writeln!(out, "\n--output FILE or --json gives the pairs.")
            }
            entries => {
                writeln!(out)?;
                entries.iter().try_for_each(|(u, v, number)| {
                    writeln!(out, "{} {} {number}", text::printable(u), text::printable(v))
                })
            }
        }
    }

    /// Writes the files asked for, then prints. If standard output is `streaming` or holds a file, the
    /// summary goes to standard error.
    pub(super) fn deliver(&self, results: &Results, mut outputs: Outputs, streaming: bool) -> Result<()> {
        use io::IsTerminal;
        let output = results.output.as_deref();
        let ends_in = |extension: &str| output.is_some_and(|path| has_extension(path, extension));
        outputs.add(output, |out| {
            if ends_in("json") || results.json && output.is_some_and(is_standard_output) {
                json_line(out, self)
            } else {
                self.write_csv(out, if ends_in("tsv") { b'\t' } else { b',' })
            }
        })?;
        outputs.add(results.certificate.as_deref(), |out| {
            certificate::write(out, self.source.0, self.source.1, &self.totals)
        })?;
        let taken = outputs.prints;
        outputs.finish()?;
        if results.json && !taken {
            buffered(io::stdout().lock(), |out| json_line(out, self))?;
        } else if taken || streaming {
            buffered(io::stderr().lock(), |out| self.write_summary(out, io::stderr().is_terminal(), false))?;
        } else {
            buffered(io::stdout().lock(), |out| {
                self.write_summary(out, io::stdout().is_terminal(), output.is_none())
            })?;
        }
        Ok(())
    }
}
