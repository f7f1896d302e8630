//! The parts that time one exact solve: their graphs and their tables.

use std::time::Instant;

use entromatch::objective::Objective::{self, MaxWeight, MinCost, MostPairs};
use entromatch_tests::adversaries::Adversary::Static;
use entromatch_tests::families::Family;
use entromatch_tests::graphs::Weights::{Ties, Uniform};

use crate::markdown::{count, figure, geometric_mean, head, row, verdict};
use crate::ours::Ours;
use crate::parts::{Graph, Suite, edges};
use crate::workload::{Contender, Workload, least_seconds};

const PLANTED: Family = Family::Planted { degree: 10, weights: Uniform };
const NEAREST: Family = Family::Nearest { neighbours: 6 };
const LATTICE: Family = Family::Lattice { weights: Ties };
/// So sparse that many vertices must be left out.
const LOOSE: Family = Family::Random { degree: 3, weights: Uniform };
const PATH: Family = Family::Path { weights: Uniform };

fn name(objective: Objective) -> &'static str {
    match objective {
        MaxWeight => "max-weight",
        MostPairs => "most-pairs",
        _ => "min-cost",
    }
}

/// What one solve of ours found, and what it took.
struct Solved {
    pairs_and_weight: (u64, u64),
    work: u64,
    seconds: f64,
}

/// Solves, and checks the proof off the clock.
fn solve(workload: &Workload, objective: Objective) -> Solved {
    let (ours, start) = (Ours { objective, ..Ours::at(0.0) }, Instant::now());
    let arena = ours.room(workload);
    let matcher = ours.start(&arena, workload);
    let seconds = start.elapsed().as_secs_f64();
    ours.audit(&matcher, &workload.initial);
    Solved {
        pairs_and_weight: (matcher.pair_count().into(), matcher.weight()),
        work: Ours::work(&matcher),
        seconds,
    }
}

impl Suite<'_> {
    /// Prints a row for each problem, and then their mean.
    fn beside_lemon(&self, problems: impl IntoIterator<Item = (Graph, Objective)>) {
        let names = ["graph", "objective", "LEMON's algorithm", "vertices", "edges", "left out", "LEMON, ms"];
        head(3, &[&names[..], &["entromatch, ms", "entromatch is"]].concat());
        let mut ratios = Vec::new();
        for (graph @ (family, vertices), objective) in problems {
            let workload = self.workload(graph, Static);
            let algorithm = self.peers.fittest(vertices, &workload.initial, objective);
            let (mut best, mut pairs) = ((0, 0), 0);
            let theirs = least_seconds(|| {
                let solution = self.peers.lemon(vertices, &workload.initial, objective, algorithm);
                best = (solution.pairs, solution.weight);
                solution.seconds
            });
            let ours = least_seconds(|| {
                let Solved { pairs_and_weight: found, seconds, .. } = solve(&workload, objective);
                assert!(
                    found.1 == best.1 && (objective == MaxWeight || found == best),
                    "{found:?} of {best:?}"
                );
                pairs = found.0;
                seconds
            });
            ratios.push(ours / theirs);
            row![
                family,
                name(objective),
                algorithm.name(),
                count(vertices),
                edges(&workload),
                count(u64::from(vertices) - 2 * pairs),
                figure(theirs * 1e3),
                figure(ours * 1e3),
                verdict(ours / theirs),
            ];
        }
        row!["geometric mean", "", "", "", "", "", "", "", verdict(geometric_mean(ratios.iter().copied()))];
        let lost = ratios.iter().filter(|&&ratio| ratio > 1.0).count();
        println!("\nentromatch is slower than LEMON on {lost} of {} rows.", ratios.len());
    }

    pub fn exact(&self) {
        println!(
            "One solve at epsilon 0. Each weight equals LEMON's. Left out are the unmatched vertices.\n"
        );
        let paths = [PATH, Family::AlternatingPath, LATTICE].map(|family| (family, self.sparse(50_000)));
        let graphs = self.graphs().map(|(graph, _)| graph);
        self.beside_lemon(graphs.into_iter().chain(paths).map(|graph| (graph, MaxWeight)));
    }

    pub fn pairs(&self) {
        println!(
            "One solve that puts the number of pairs first. Pairs and weight equal LEMON's. Where no vertex is"
        );
        println!(
            "left out, LEMON runs its perfect matching, and otherwise its weighted one with a bonus an edge.\n"
        );
        let assignment = |geometric| (Family::Assignment { geometric }, self.dense(1000));
        self.beside_lemon([
            ((PLANTED, self.sparse(30_000)), MinCost),
            ((Family::Planted { degree: 6, weights: Ties }, self.sparse(30_000)), MinCost),
            ((NEAREST, self.sparse(50_000)), MinCost),
            ((LATTICE, self.sparse(50_000)), MinCost),
            ((PATH, self.sparse(50_000)), MinCost),
            ((LOOSE, self.sparse(50_000)), MinCost),
            (assignment(false), MinCost),
            (assignment(true), MinCost),
            ((LOOSE, self.sparse(50_000)), MostPairs),
            ((Family::Geometric { degree: 8 }, self.sparse(20_000)), MostPairs),
            ((Family::Hubs { degree: 6, weights: Uniform }, self.sparse(30_000)), MostPairs),
            ((Family::Ratings { degree: 40 }, self.dense(3000)), MostPairs),
            (assignment(true), MostPairs),
        ]);
    }

    pub fn work(&self) {
        println!(
            "Counted work of one exact solve, and the factor by which it grows with ten times the vertices.\n"
        );
        head(2, &["graph", "objective", "vertices", "work", "10× vertices: work", "factor"]);
        let vertices = self.sparse(10_000);
        for (family, objective) in [
            (PLANTED, MinCost),
            (NEAREST, MinCost),
            (LATTICE, MinCost),
            (LOOSE, MostPairs),
            (PATH, MinCost),
            (PATH, MaxWeight),
            (Family::AlternatingPath, MaxWeight),
        ] {
            let work = |vertices| solve(&self.workload((family, vertices), Static), objective).work;
            let (small, large) = (work(vertices), work(10 * vertices));
            let factor = figure(large as f64 / small as f64);
            row![family, name(objective), count(vertices), count(small), count(large), factor];
        }
    }
}
