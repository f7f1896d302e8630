//! The parts that time updates: their workloads and their tables.

use std::time::Instant;

use entromatch::Engine;
use entromatch_tests::adversaries::Adversary::{
    self, Churn, Drift, Lobby, Matched, Random, Serve, Static, Window,
};
use entromatch_tests::adversaries::{Player, Update};
use entromatch_tests::families::Family;
use entromatch_tests::graphs::Weights::{Uniform, Unit, Wide};

use crate::markdown::{count, figure, geometric_mean, head, row, share, verdict};
use crate::ours::Ours;
use crate::referee::Yardstick;
use crate::shim::Peers;
use crate::workload::{Contender, Outcome, Workload, measure_in_turn};

/// A family and a number of vertices.
pub type Graph = (Family, u32);

/// What all parts share.
pub struct Suite<'a> {
    pub peers: &'a Peers,
    /// Gives each graph about a twenty-fifth or less of its edges.
    pub quick: bool,
    pub seed: u64,
}

impl Suite<'_> {
    /// The vertices of a graph of fixed degree.
    pub fn sparse(&self, vertices: u32) -> u32 {
        if self.quick { vertices / 25 } else { vertices }
    }

    /// The vertices or the degree of a graph in which they grow together.
    pub fn dense(&self, size: u32) -> u32 {
        if self.quick { size / 5 } else { size }
    }

    pub fn workload(&self, (family, vertices): Graph, adversary: Adversary) -> Workload {
        Workload::new(family, vertices, adversary, self.seed)
    }

    pub fn graphs(&self) -> [(Graph, &'static [Adversary]); 11] {
        let random = |degree, weights| Family::Random { degree, weights };
        [
            ((random(8, Uniform), self.sparse(40_000)), &[Static, Random, Matched, Window, Churn, Drift]),
            ((Family::Geometric { degree: 12 }, self.sparse(25_000)), &[Random, Matched, Lobby]),
            ((Family::Hubs { degree: 10, weights: Wide }, self.sparse(25_000)), &[Matched]),
            ((Family::Cliques { size: 5, weights: Uniform }, self.sparse(40_000)), &[Matched]),
            ((Family::Stars { hubs: 3, weights: Uniform }, self.sparse(10_000)), &[Matched]),
            (
                (Family::Ratings { degree: self.dense(80) }, self.dense(3000)),
                &[Matched, Window, Churn, Lobby],
            ),
            ((random(self.dense(250), Uniform), self.dense(1200)), &[Static, Random, Matched, Serve]),
            ((Family::Product { degree: self.dense(200) }, self.dense(700)), &[Matched]),
            ((Family::Geometric { degree: self.dense(400) }, self.dense(1000)), &[Window]),
            ((Family::Hubs { degree: 20, weights: Unit }, self.sparse(20_000)), &[Random, Matched]),
            ((Family::Triangular, self.dense(1000)), &[Matched]),
        ]
    }

    pub fn table(&self) {
        println!("Time is for set-up and all updates at epsilon 0.05, in LEMON solves of the first graph.");
        println!("New pairs are those made for each edge that comes, goes or changes its weight.\n");
        let names =
            ["graph", "adversary", "vertices", "edges", "LEMON, ms", "entromatch", "Suitor", "entromatch is"];
        head(2, &[&names[..], &["new pairs", "Suitor's", "worst share", "Suitor's"]].concat());
        let mut solves = Vec::new();
        for (graph, adversaries) in self.graphs() {
            for &adversary in adversaries {
                let workload = self.workload(graph, adversary);
                let lemon = Yardstick::new(self.peers, &workload);
                let ours = workload.measure(&Ours::DEFAULT, Some(&lemon));
                let suitor = workload.measure(self.peers, Some(&lemon));
                solves.push([ours.seconds / lemon.seconds, suitor.seconds / lemon.seconds]);
                let new_pairs = |outcome: &Outcome| match outcome.changes {
                    0 => String::new(),
                    changes => format!("{:.3}", outcome.new_pairs as f64 / changes as f64),
                };
                row![
                    workload.family,
                    adversary,
                    count(workload.vertices),
                    edges(&workload),
                    figure(lemon.seconds * 1e3),
                    figure(ours.seconds / lemon.seconds),
                    figure(suitor.seconds / lemon.seconds),
                    verdict(ours.seconds / suitor.seconds),
                    new_pairs(&ours),
                    new_pairs(&suitor),
                    share(ours.worst_share),
                    share(suitor.worst_share),
                ];
            }
        }
        let [ours, suitor] = [0, 1].map(|side| geometric_mean(solves.iter().map(|pair| pair[side])));
        let mean = verdict(ours / suitor);
        row!["geometric mean", "", "", "", "", figure(ours), figure(suitor), mean, "", "", "", ""];
        let lost = solves.iter().filter(|[ours, suitor]| ours > suitor).count();
        println!("\nentromatch is slower than Suitor on {lost} of {} rows.", solves.len());
    }

    pub fn growth(&self) {
        println!(
            "Time and counted work for an update, set-up included, at epsilon 0.05. Then the factors by"
        );
        println!("which they grow with ten times the edges, and on that larger graph with epsilon 0.01.\n");
        let names = ["graph", "adversary", "edges", "ns", "work"];
        head(
            2,
            &[&names[..], &["10× edges: time", "work", "Suitor's time", "epsilon 0.01: time", "work"]]
                .concat(),
        );
        let tenfold = |family, vertices| (family, self.sparse(vertices), 10 * self.sparse(vertices));
        for (family, few, many) in [
            tenfold(Family::Random { degree: 8, weights: Uniform }, 10_000),
            tenfold(Family::Geometric { degree: 12 }, 5000),
            tenfold(Family::Hubs { degree: 10, weights: Wide }, 5000),
            tenfold(Family::Ratings { degree: 40 }, 1500),
            tenfold(Family::Product { degree: 40 }, 1500),
            tenfold(Family::Cliques { size: 5, weights: Uniform }, 15_000),
            tenfold(Family::Stars { hubs: 3, weights: Uniform }, 4000),
            tenfold(Family::Onion, 10_000),
            tenfold(Family::Ramp, 20_000),
            (Family::Triangular, self.dense(500), self.dense(1584)),
        ] {
            for adversary in [Random, Matched] {
                let [small, large] = [few, many].map(|vertices| self.workload((family, vertices), adversary));
                let (usual, tight) = (&Ours::DEFAULT, &Ours::at(0.01));
                let [base, grown, tight] =
                    measure_in_turn([(&small, usual), (&large, usual), (&large, tight)]).map(UpdateCost::of);
                let suitor =
                    measure_in_turn([(&small, self.peers), (&large, self.peers)]).map(UpdateCost::of);
                row![
                    family,
                    adversary,
                    edges(&small),
                    figure(base.nanoseconds),
                    figure(base.work),
                    figure(grown.nanoseconds / base.nanoseconds),
                    figure(grown.work / base.work),
                    figure(suitor[1].nanoseconds / suitor[0].nanoseconds),
                    figure(tight.nanoseconds / grown.nanoseconds),
                    figure(tight.work / grown.work),
                ];
            }
        }
    }

    pub fn quality(&self) {
        head(3, &["graph", "adversary", "matcher", "epsilon", "solves", "worst share"]);
        for (graph, adversary) in [
            ((Family::Random { degree: 8, weights: Uniform }, self.sparse(15_000)), Random),
            ((Family::Geometric { degree: 12 }, self.sparse(10_000)), Matched),
            ((Family::Hubs { degree: 20, weights: Unit }, self.sparse(3000)), Matched),
        ] {
            let workload = self.workload(graph, adversary);
            let lemon = Yardstick::new(self.peers, &workload);
            let name = format!("{} ({} edges)", workload.family, edges(&workload));
            let print = |matcher: &str, epsilon: &str, outcome: Outcome| {
                let solves = figure(outcome.seconds / lemon.seconds);
                row![name, adversary, matcher, epsilon, solves, share(outcome.worst_share)];
            };
            for epsilon in [0.0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3] {
                print("entromatch", &epsilon.to_string(), workload.measure(&Ours::at(epsilon), Some(&lemon)));
            }
            print("Suitor", "", workload.measure(self.peers, Some(&lemon)));
        }
    }

    pub fn density(&self) {
        println!("Nanoseconds an update, set-up included, at epsilon 0.05.\n");
        let names = ["graph", "adversary", "vertices", "degree"];
        head(2, &[&names[..], &["entromatch", "direct engine", "entropy engine", "Suitor"]].concat());
        let vertices = self.dense(800);
        let families: [fn(u32) -> Family; 2] =
            [|degree| Family::Random { degree, weights: Uniform }, |degree| Family::Product { degree }];
        for family in families {
            for degree in [5, 15, 50, 150, 400].into_iter().filter(|&degree| degree < vertices) {
                let workload = self.workload((family(degree), vertices), Matched);
                let [auto, direct, entropy] = [Engine::Auto, Engine::Direct, Engine::Entropy].map(|engine| {
                    figure(per_update(&workload, &Ours { engine, ..Ours::DEFAULT }).nanoseconds)
                });
                let suitor = figure(per_update(&workload, self.peers).nanoseconds);
                row![workload.family, Matched, count(vertices), degree, auto, direct, entropy, suitor];
            }
        }
    }

    /// Runs once and keeps no record, which would be larger than the matcher.
    pub fn huge(&self) {
        println!("Built, then emptied in random order at epsilon 0.05. The bytes are the whole arena's.\n");
        head(1, &["graph", "vertices", "edges", "build, s", "empty, s", "ns a deletion", "bytes an edge"]);
        let vertices = if self.quick { 20_000 } else { 5_000_000 };
        let mut workload = self.workload((Family::Random { degree: 20, weights: Uniform }, vertices), Static);
        let ours = Ours::DEFAULT;
        let start = Instant::now();
        let arena = ours.room(&workload);
        let mut matcher = ours.start(&arena, &workload);
        let building = start.elapsed().as_secs_f64();
        workload.initial = Vec::new();

        entromatch_tests::random::Random::new(!self.seed).shuffle(&mut workload.edges);
        let total = workload.edges.len();
        let mut emptying = 0.0;
        for stretch in [0..total / 2, total / 2..total] {
            ours.audit(&matcher, &workload.edges[stretch.start..]);
            let start = Instant::now();
            workload.edges[stretch].iter().for_each(|edge| matcher.apply(Update::Delete(edge.u, edge.v)));
            emptying += start.elapsed().as_secs_f64();
        }
        ours.audit(&matcher, &[]);
        row![
            workload.family,
            count(vertices),
            count(total as u64),
            figure(building),
            figure(emptying),
            figure(emptying * 1e9 / total as f64),
            figure(arena.allocated_bytes() as f64 / total as f64),
        ];
    }
}

/// How many edges are alive at the start.
pub fn edges(workload: &Workload) -> String {
    count(workload.initial.len() as u64)
}

struct UpdateCost {
    nanoseconds: f64,
    work: f64,
}

impl UpdateCost {
    fn of(outcome: Outcome) -> Self {
        let updates = outcome.changes as f64;
        Self { nanoseconds: outcome.seconds * 1e9 / updates, work: outcome.work as f64 / updates }
    }
}

fn per_update(workload: &Workload, contender: &impl Contender) -> UpdateCost {
    UpdateCost::of(workload.measure(contender, None))
}
