//! How lean the sparsifiers are, and how time per update grows with the edges and with the weights' spread.
//!
//! `x` is spread evenly over a graph of degree 500, and epsilon is 0.1. An update sets an edge to 0, or, once
//! a tenth of the edges are out, puts back the one that has been out longest. There are half as many
//! updates as edges, so every run pays for its share of rebuilds.
//!
//! Usage: `cargo bench -p entromatch-tests --bench rounding -- [VERTICES] [sampled|bitwise] [alone|random|matched]`

use std::collections::VecDeque;
use std::time::Instant;

use entromatch::rounding::inspect::Probe;
use entromatch::rounding::{Entry, Rounder, RounderConfig};
use entromatch::{Bump, Edge, Rounding};
use entromatch_tests::graphs::Weights;
use entromatch_tests::random::Random;
use entromatch_tests::rounding::even::even_vector;

const DEGREE: u32 = 500;
const EPSILON: f64 = 0.1;

/// Nanoseconds and steps of rebuilding an update, and the largest share of the edges that was kept.
struct Outcome {
    nanos: f64,
    steps: f64,
    kept: f64,
}

impl Outcome {
    fn new(entries: &[Entry], seconds: f64, steps: u64, kept: usize) -> Self {
        let updates = update_count(entries) as f64;
        let kept = kept as f64 / entries.len() as f64;
        Self { nanos: 1e9 * seconds / updates, steps: steps as f64 / updates, kept }
    }
}

type Workload = fn(&RounderConfig, &[Entry]) -> Outcome;

fn update_count(entries: &[Entry]) -> usize {
    entries.len() / 2
}

/// Updates that take the entries out in random order, each with its slot.
fn oblivious_updates(entries: &[Entry]) -> Vec<(usize, Entry)> {
    let mut order: Vec<usize> = (0..entries.len()).collect();
    Random::new(2).shuffle(&mut order);
    let out = entries.len() / 10;
    let updates = order.iter().enumerate().flat_map(|(turn, &slot)| {
        let mut zeroed = entries[slot];
        zeroed.value = 0.0;
        let back = turn.checked_sub(out).map(|turn| (order[turn], entries[order[turn]]));
        std::iter::once((slot, zeroed)).chain(back)
    });
    updates.take(update_count(entries)).collect()
}

/// The sparsifier without a rounder, brought up to date after every update.
fn alone(config: &RounderConfig, entries: &[Entry]) -> Outcome {
    let arena = Bump::new();
    let mut probe = match config.rounding {
        Rounding::Bitwise => Probe::bitwise(&arena, config.vertices, config.max_edges, EPSILON),
        _ => Probe::sampled(&arena, config.max_edges, Some(config.max_weight), 1),
    }
    .unwrap();
    let set = |probe: &mut Probe, slot, entry: &Entry| {
        probe.set(slot, Edge::new(entry.u.get(), entry.v.get(), entry.weight), entry.value);
    };
    probe.set_depth(config.depth);
    entries.iter().enumerate().for_each(|(slot, entry)| set(&mut probe, slot, entry));
    assert!(probe.catch_up(&mut { u64::MAX }));
    let mut is_live = vec![true; entries.len()];
    let (mut seconds, mut kept, mut budget) = (0.0, 0, u64::MAX);
    for updates in oblivious_updates(entries).chunks(entries.len() / 20) {
        let start = Instant::now();
        for (slot, entry) in updates {
            set(&mut probe, *slot, entry);
            probe.catch_up(&mut budget);
        }
        seconds += start.elapsed().as_secs_f64();
        updates.iter().for_each(|(slot, entry)| is_live[*slot] = entry.value > 0.0);
        let drawn: Vec<usize> = probe.draw().collect();
        assert!(drawn.len() > config.vertices as usize && drawn.iter().all(|&slot| is_live[slot]));
        kept = kept.max(drawn.len());
    }
    Outcome::new(entries, seconds, u64::MAX - budget, kept)
}

/// A rounder under updates that `next` chooses. The promise is checked after each.
fn rounder(config: &RounderConfig, entries: &[Entry], mut next: impl FnMut(&Rounder) -> Entry) -> Outcome {
    let arena = Bump::new();
    let mut rounder = Rounder::new(&arena, config, entries).unwrap();
    let (mut kept, built) = (0, rounder.counters().rebuild_work);
    let start = Instant::now();
    for _ in 0..update_count(entries) {
        let entry = next(&rounder);
        rounder.set(entry.u, entry.v, entry.weight, entry.value).unwrap();
        assert!(rounder.weight() as f64 >= (1.0 - EPSILON - 1e-12) * rounder.fractional_weight());
        kept = kept.max(rounder.counters().subgraph_edges);
    }
    let seconds = start.elapsed().as_secs_f64();
    assert_eq!(rounder.pairs().map(|edge| edge.weight).sum::<u64>(), rounder.weight());
    Outcome::new(entries, seconds, rounder.counters().rebuild_work - built, kept as usize)
}

/// A rounder whose edges go at random.
fn random(config: &RounderConfig, entries: &[Entry]) -> Outcome {
    let mut updates = oblivious_updates(entries).into_iter();
    rounder(config, entries, |_| updates.next().unwrap().1)
}

/// A rounder that always loses a matched edge.
fn matched(config: &RounderConfig, entries: &[Entry]) -> Outcome {
    let (random, mut out) = (&mut Random::new(3), VecDeque::new());
    rounder(config, entries, |rounder| {
        if out.len() > entries.len() / 10 {
            return out.pop_front().unwrap();
        }
        let vertices = std::iter::repeat_with(|| (random.below(config.vertices.into()) as u32).into());
        let mut entry = vertices.filter_map(|v| rounder.entry(v, rounder.mate(v)?)).next().unwrap();
        out.push_back(entry);
        entry.value = 0.0;
        entry
    })
}

fn main() {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let vertices = words.iter().find_map(|word| word.parse::<u32>().ok()).unwrap_or(2_000);
    assert!(vertices > DEGREE && vertices % 2 == 0, "VERTICES must be even and above {DEGREE}");
    fn chosen<T: Copy>(words: &[String], all: &[(&'static str, T)]) -> Vec<(&'static str, T)> {
        let named: Vec<_> =
            all.iter().copied().filter(|(name, _)| words.iter().any(|word| word == name)).collect();
        if named.is_empty() { all.to_vec() } else { named }
    }
    let roundings = chosen(&words, &[("sampled", Rounding::Sampled), ("bitwise", Rounding::Bitwise)]);
    let workloads = chosen::<Workload>(&words, &[("alone", alone), ("random", random), ("matched", matched)]);
    let cases = [(vertices, Weights::Unit), (10 * vertices, Weights::Unit), (vertices, Weights::Wide)];
    let cases = cases.map(|(vertices, weights)| {
        let entries = even_vector(vertices, DEGREE, weights, &mut Random::new(1));
        (
            RounderConfig::new(vertices, entries.len() as u32, weights.heaviest()).with_epsilon(EPSILON),
            entries,
        )
    });
    println!("{} edges with unit weights, then 10 times as many, then weights over 2^36", cases[0].1.len());
    println!(
        "sparsifier  workload  edges kept  ns an update   10x edges (ratio)  wide weights (ratio)  rebuild steps"
    );
    for (sparsifier, rounding) in roundings {
        for (name, workload) in &workloads {
            let [base, large, wide] =
                cases.each_ref().map(|(config, entries)| workload(&config.with_rounding(rounding), entries));
            println!(
                "{sparsifier:<12}{name:<10}{:>9.1}%{:>14.0}{:>13.0} ({:.2}){:>15.0} ({:.2})  {:.0}, {:.0}, {:.0}",
                100.0 * base.kept.max(large.kept).max(wide.kept),
                base.nanos,
                large.nanos,
                large.nanos / base.nanos,
                wide.nanos,
                wide.nanos / base.nanos,
                base.steps,
                large.steps,
                wide.steps,
            );
        }
    }
}
