//! `entromatch replay`: a matching through a stream of updates.

use std::io::{self, BufWriter, Write};
use std::time::Instant;

use anyhow::{Context, Result, anyhow, bail, ensure};
use hashbrown::HashSet;
use serde::Serialize;

use super::args::Replay;
use super::files;
use super::outputs::Outputs;
use super::plot::Plot;
use super::report::Report;
use super::solving;
use super::text::{self, Number, counted, json_line};
use super::window::Window;
use crate::read::{Graph, Rule, Step, Update, Updates, shown};
use crate::scale::RealEdge;
use crate::scaled::Scaled;
use crate::{Change, ChangeKind, Error};

/// A line of `--changes --json`.
#[derive(Serialize)]
struct ChangeLine<'a> {
    update: u64,
    change: &'static str,
    u: &'a str,
    v: &'a str,
}

/// Which end of each edge its file gave first.
struct Order {
    /// The edges that were given with their higher end first, by their lower and their higher end.
    reversed: HashSet<(u32, u32)>,
    /// The edges that the last update deleted. Its changes may still name them.
    gone: Vec<(u32, u32)>,
}

impl Order {
    fn note(&mut self, u: u32, v: u32) {
        self.gone.retain(|&ends| ends != (u, v) && ends != (v, u));
        if u > v {
            self.reversed.insert((v, u))
        } else {
            self.reversed.remove(&(u, v))
        };
    }

    fn forget_gone(&mut self) {
        self.gone.drain(..).for_each(|(u, v)| _ = self.reversed.remove(&(u.min(v), u.max(v))));
    }

    fn of(&self, u: u32, v: u32) -> (u32, u32) {
        let (low, high) = (u.min(v), u.max(v));
        if self.reversed.contains(&(low, high)) { (high, low) } else { (low, high) }
    }
}

struct State {
    graph: Graph,
    rule: Rule,
    matcher: Scaled,
    window: Option<Window>,
    /// Pairs that the stream has but the matcher has not, as the rule does not allow their weight.
    weightless: HashSet<(u32, u32)>,
    order: Order,
    applied: u64,
}

impl State {
    fn missing(&self, u: u32, v: u32) -> anyhow::Error {
        let [u, v] = [u, v].map(|end| shown(self.graph.names.name(end)));
        anyhow!("there is no edge {u} {v}; insert it first, or remove the line")
    }

    /// Whether a record is an edge under the rule of all formats.
    fn admit(&mut self, edge: RealEdge) -> bool {
        let admitted = self.graph.left_out.admits(edge, self.rule);
        let pair = (edge.u.min(edge.v), edge.u.max(edge.v));
        self.graph.removed.remove(&edge.u);
        self.graph.removed.remove(&edge.v);
        if admitted {
            self.weightless.remove(&pair);
        } else if self.window.is_none() && self.matcher.edge_weight(edge.u, edge.v).is_none() {
            self.weightless.insert(pair);
        }
        admitted
    }

    fn is_weightless(&self, u: u32, v: u32) -> bool {
        u == v || self.weightless.contains(&(u.min(v), u.max(v)))
    }

    fn insert(&mut self, edge: RealEdge) -> Result<()> {
        match self.matcher.insert(edge) {
            Err(Error::RepeatedEdge) => {
                self.graph.left_out.repeated += 1;
                let old = self.matcher.edge_weight(edge.u, edge.v);
                if old.is_none_or(|old| self.rule.prefers(edge.weight, old)) {
                    self.matcher.set_weight(edge)?;
                }
                Ok(())
            }
            outcome => Ok(outcome.map(|()| self.order.note(edge.u, edge.v))?),
        }
    }

    fn slide(&mut self, edge: RealEdge, time: f64) -> Result<()> {
        let admitted = self.admit(edge);
        let Some(window) = &mut self.window else { return Ok(()) };
        window.advance(time)?;
        if admitted {
            window.add(edge);
        }
        while let Some(((u, v), weight)) = window.expire() {
            match weight {
                Some(weight) => self.matcher.set_weight(RealEdge { u, v, weight })?,
                None => self.matcher.delete(u, v).map(|()| self.order.gone.push((u, v)))?,
            }
        }
        if admitted { self.insert(edge) } else { Ok(()) }
    }

    fn apply(&mut self, update: Update) -> Result<()> {
        self.order.forget_gone();
        match update {
            Update::Insert(edge) if self.admit(edge) => self.insert(edge)?,
            Update::Insert(_) => {}
            Update::Timed(edge, time) => self.slide(edge, time)?,
            Update::Delete(u, v) => match self.matcher.delete(u, v) {
                Err(Error::MissingEdge) if self.is_weightless(u, v) => {
                    self.weightless.remove(&(u.min(v), u.max(v)));
                }
                Err(Error::MissingEdge) => bail!(self.missing(u, v)),
                outcome => outcome.map(|()| self.order.gone.push((u, v)))?,
            },
            Update::SetWeight(edge @ RealEdge { u, v, weight }) => {
                let live = self.matcher.edge_weight(u, v).is_some();
                ensure!(live || self.is_weightless(u, v), self.missing(u, v));
                if live && !self.rule.allows(weight) {
                    self.matcher.delete(u, v)?;
                }
                match (self.admit(edge), live) {
                    (true, true) => self.matcher.set_weight(edge)?,
                    (true, false) => self.insert(edge)?,
                    (false, _) => {}
                }
            }
            Update::RemoveVertex(v) => {
                let is_new = self.graph.removed.insert(v);
                ensure!(
                    is_new,
                    "the vertex {} was removed before; remove the line",
                    shown(self.graph.names.name(v))
                );
                self.matcher.isolate(v)?;
            }
        }
        self.applied += 1;
        Ok(())
    }

    fn print_changes(&mut self, out: &mut dyn Write, json: bool) -> io::Result<()> {
        let (names, update) = (&self.graph.names, self.applied);
        let mut outcome = Ok(());
        self.matcher.drain_changes(|Change { kind, u, v }| {
            let (u, v) = self.order.of(u, v);
            let (u, v) = (names.name(u), names.name(v));
            let (change, sign) = if kind == ChangeKind::Made { ("made", '+') } else { ("broken", '-') };
            if outcome.is_ok() && json {
                outcome = json_line(out, &ChangeLine { update, change, u, v });
            } else if outcome.is_ok() {
                outcome = writeln!(out, "{update} {sign} {} {}", text::printable(u), text::printable(v));
            }
        });
        outcome
    }

    /// `cause`, and how far the replay had come.
    fn stopped(&self, cause: anyhow::Error) -> anyhow::Error {
        anyhow!(
            "{cause:#}\nApplied before it: {}, leaving {} and a matching of weight {}. No file was written.",
            counted(self.applied, "update", "updates"),
            counted(self.matcher.edge_count(), "edge", "edges"),
            Number(self.matcher.weight())
        )
    }

    fn write_graph(&self, out: &mut dyn Write) -> io::Result<()> {
        // A header, and quotes that may span lines, let any name be read back.
        writeln!(out, "source,target,weight")?;
        let name = |v| text::field(self.graph.names.name(v));
        self.matcher.edges().iter().try_for_each(|edge| {
            let (u, v) = self.order.of(edge.u, edge.v);
            writeln!(out, "{},{},{}", name(u), name(v), Number(edge.weight))
        })
    }
}

pub(super) fn run(mut arguments: Replay) -> Result<()> {
    arguments.reading = arguments.goal.reading(&arguments.reading);
    arguments.reading.time_column = arguments.time_column.take();
    arguments.reading.lists_weightless = true;
    let Replay { files: paths, goal, results, reading, .. } = &arguments;
    let wanted = [&results.output, &results.certificate, &arguments.plot, &arguments.save_graph];
    let mut outputs = Outputs::new(paths, wanted)?;
    let (path, start) = paths.split_last().context("no file was given")?;
    let mut graph = start
        .first()
        .map(|path| super::read_graph(path, reading))
        .transpose()?
        .unwrap_or_else(|| Graph::empty(reading));
    let matcher = solving::start(graph.names.len(), graph.take_edges(), goal, true)?;
    let (weightless, window) = (
        graph.weightless.drain(..).filter(|&(u, v)| matcher.edge_weight(u, v).is_none()).collect(),
        arguments.window.map(|length| Window::new(length, reading.rule)),
    );
    let order =
        Order { reversed: std::mem::take(&mut graph.reversed).into_iter().collect(), gone: Vec::new() };
    let mut state = State { graph, rule: reading.rule, matcher, window, weightless, order, applied: 0 };

    let mut out = BufWriter::new(outputs.beside(io::stdout()));
    let mut plot = arguments.plot.as_ref().map(|_| Plot::new(state.matcher.options()));
    let mut observe = |state: &mut State, out: &mut dyn Write| {
        if let Some(plot) = &mut plot {
            plot.record(&state.matcher);
        }
        if arguments.changes { state.print_changes(out, results.json) } else { Ok(()) }
    };
    observe(&mut state, &mut out)?;
    out.flush()?;

    let (input, progress) = files::open(path, reading, "replaying", !arguments.changes)?;
    state.graph.notes.clear();
    let mut updates = if arguments.window.is_some() {
        Updates::timed(input, reading, &mut state.graph)?
    } else {
        Updates::new(input)
    };
    state.graph.notes.iter().for_each(|note| super::note(&format!("{}: {note}", files::name(path))));
    let began = Instant::now();
    loop {
        if arguments.changes && updates.may_wait() {
            out.flush()?;
        }
        let outcome = match updates.step(&mut state.graph, reading) {
            Ok(Step::Update(update)) => state.apply(update),
            Ok(Step::Nothing) => continue,
            Ok(Step::End) => break,
            Err(cause) => Err(cause),
        };
        outcome.map_err(|cause| state.stopped(updates.input.locate(cause)))?;
        observe(&mut state, &mut out)?;
    }
    let elapsed = began.elapsed();
    drop(progress);
    out.flush()?;

    if state.applied == 0 {
        super::note(&format!("{}: there are no updates in it", files::name(path)));
    }
    solving::check_objective(&state.matcher, &state.graph, goal).context("after the last update")?;
    if let Some(plot) = &plot {
        let title = path
            .file_name()
            .filter(|_| !files::is_standard(path))
            .map_or("standard input".into(), |name| name.to_string_lossy());
        outputs.add(arguments.plot.as_deref(), |out| plot.write(out, &title, "updates"))?;
    }
    outputs.add(arguments.save_graph.as_deref(), |out| state.write_graph(out))?;
    let mut report = Report::new(&state.matcher, &state.graph, goal, |u, v| state.order.of(u, v));
    report.updates = Some(state.applied);
    report.times = vec![("in all", elapsed), ("an update", elapsed.div_f64(state.applied.max(1) as f64))];
    report.deliver(results, outputs, arguments.changes)
}
