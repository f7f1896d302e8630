//! `entromatch demo`: an adversary that deletes only matched edges, until the graph is empty.

use std::io::{self, Write};
use std::time::Instant;

use anyhow::{Context, Result};
use rand_core::{Rng, SeedableRng};
use rand_xorshift::XorShiftRng;

use super::args::Demo;
use super::outputs::Outputs;
use super::plot::Plot;
use super::progress::Progress;
use super::text::{self, duration, grouped, percent};
use crate::ChangeKind;
use crate::scale::RealEdge;
use crate::scaled::{Scaled, Usage};

pub(super) const MAX_EDGES: u64 = 50_000_000;
const ROWS: u32 = 10;
const BAR_CELLS: f64 = 20.0;

fn below(random: &mut XorShiftRng, bound: u32) -> u32 {
    (random.next_u64() % u64::from(bound)) as u32
}

/// About `vertices * degree / 2` random edges, with weights from 1 to 1000.
fn random_graph(vertices: u32, degree: u32, random: &mut XorShiftRng) -> Vec<RealEdge> {
    let count = (u64::from(vertices) * u64::from(degree) / 2) as usize;
    let mut pairs = hashbrown::HashSet::with_capacity(count);
    let mut edges = Vec::with_capacity(count);
    // A small graph may have no room for them all.
    for _ in 0..2 * count {
        let u = below(random, vertices);
        let v = (u + 1 + below(random, vertices - 1)) % vertices;
        if edges.len() < count && pairs.insert((u.min(v), u.max(v))) {
            edges.push(RealEdge { u, v, weight: f64::from(1 + below(random, 1000)) });
        }
    }
    edges
}

/// Watches the changes to the matching, and picks matched edges at random.
struct Adversary {
    random: XorShiftRng,
    /// Every pair of the matching, among pairs that have since been broken.
    seen: Vec<(u32, u32)>,
}

impl Adversary {
    fn pick(&mut self, matcher: &mut Scaled) -> Option<(u32, u32)> {
        matcher.drain_changes(|change| {
            self.seen.extend((change.kind == ChangeKind::Made).then_some((change.u, change.v)))
        });
        while !self.seen.is_empty() {
            let at = below(&mut self.random, self.seen.len() as u32);
            let (u, v) = self.seen.swap_remove(at as usize);
            if matcher.feed().mate(u) == Some(v) {
                return Some((u, v));
            }
        }
        None
    }
}

fn proven(matcher: &Scaled) -> f64 {
    let (lower, upper) = matcher.bounds();
    text::share(lower, upper)
}

fn write_row(out: &mut dyn Write, matcher: &Scaled, first_weight: f64, time: &str) -> io::Result<()> {
    let (weight, bound) = (matcher.weight(), matcher.bounds().1);
    let bar = "█".repeat((text::share(weight, first_weight) * BAR_CELLS).ceil() as usize);
    let [edges, weight, bound] = [matcher.edge_count().into(), weight as u64, bound as u64].map(grouped);
    let row =
        format!("{edges:>10} {weight:>12} {bound:>12} {:>8} {time:>11}  {bar}", percent(proven(matcher)));
    writeln!(out, "{}", row.trim_end())
}

pub(super) fn run(arguments: &Demo) -> Result<()> {
    let mut outputs = Outputs::new([], [&arguments.plot])?;
    let options = arguments.method.options();
    let out: &mut dyn Write = if outputs.prints { &mut io::stderr() } else { &mut io::stdout() };
    let out = &mut outputs.beside(out);
    let mut random = XorShiftRng::seed_from_u64(options.seed);
    let progress = Progress::spinner("matching");
    let edges = random_graph(arguments.vertices, arguments.degree, &mut random);
    let began = Instant::now();
    let mut matcher =
        Scaled::new(options, Usage { fractional: false, grows: false }, arguments.vertices, &edges)?;
    let (setup, total, first_weight) = (began.elapsed(), matcher.edge_count(), matcher.weight());
    drop(progress);
    let graph = format!("{} vertices and {} edges", grouped(arguments.vertices), grouped(total));
    writeln!(
        out,
        "A random graph of {graph}, matched in {}.\n\
         An adversary now deletes matched edges, one by one, until no edge is left.\n\n\
         edges left       weight  upper bound   proven  per update",
        duration(setup)
    )?;
    write_row(out, &matcher, first_weight, "")?;

    let mut adversary = Adversary { random, seen: Vec::new() };
    let mut plot = Plot::new(&options);
    plot.record(&matcher);
    let (began, mut worst, rows) = (Instant::now(), proven(&matcher), ROWS.min(total));
    for row in 1..=rows {
        let (row_began, count) = (Instant::now(), total * row / rows - total * (row - 1) / rows);
        for _ in 0..count {
            let (u, v) = adversary.pick(&mut matcher).context("edges are left, but none is matched")?;
            matcher.delete(u, v)?;
            worst = worst.min(proven(&matcher));
            plot.record(&matcher);
        }
        write_row(out, &matcher, first_weight, &duration(row_began.elapsed() / count))?;
    }
    writeln!(
        out,
        "\n{} deletions in {}. After every one, the matching was proven to weigh\n\
         at least {} of the best possible (epsilon {}).",
        grouped(total),
        duration(began.elapsed()),
        percent(worst),
        options.epsilon
    )?;
    let title = format!("Deleting matched edges from {graph}");
    outputs.add(arguments.plot.as_deref(), |out| plot.write(out, &title, "deletions"))?;
    outputs.finish()
}
