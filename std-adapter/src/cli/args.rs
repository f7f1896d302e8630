//! The command line's grammar.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use serde::{Deserialize, Serialize};

use crate::read::{ReadOptions, Rule};
use crate::{Engine, Objective, Options, Rounding};

/// Near-maximum-weight matching in a changing general graph, with a proof of how near it is.
#[derive(Parser)]
#[command(
    name = "entromatch",
    version,
    after_help = "Exit status: 0 on success, 1 on bad input or a failed check, 2 on wrong usage."
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Match a graph
    Solve(Solve),
    /// Keep a matching through a stream of updates, and report the final state
    Replay(Replay),
    /// Check a certificate against its graph
    Verify(Verify),
    /// Make a graph and delete its matched edges one by one until none is left
    Demo(Demo),
}

#[derive(Args)]
pub(super) struct Solve {
    /// A list of pairs, a matrix, or a graph in any --format, perhaps gzipped; - for standard input
    pub(super) graph: PathBuf,
    #[command(flatten)]
    pub(super) goal: Goal,
    #[command(flatten)]
    pub(super) results: Results,
    #[command(flatten)]
    pub(super) reading: ReadOptions,
}

#[derive(Args)]
#[command(override_usage = "entromatch replay [OPTIONS] [GRAPH] <UPDATES>")]
pub(super) struct Replay {
    /// A graph to start from, if any, then the updates: `+ u v [w]` inserts, `- u v` deletes, `= u v w` sets
    /// a weight, `x v` removes a vertex; - for standard input
    #[arg(required = true, num_args = 1..=2, value_name = "FILES")]
    pub(super) files: Vec<PathBuf>,
    /// Read a timestamped edge list, and keep only the edges of the last LENGTH; s, m, h, d or w may follow
    /// where times are seconds
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    pub(super) window: Option<f64>,
    /// The column of times, by name or number [default: `time`, or the third of three, or the fourth]
    #[arg(long, value_name = "COLUMN", requires = "window")]
    pub(super) time_column: Option<String>,
    /// Print each pair that is made or broken, as it happens
    #[arg(long, conflicts_with = "fractional")]
    pub(super) changes: bool,
    /// Draw weight and bound over the replay
    #[arg(long, value_name = "FILE.svg")]
    pub(super) plot: Option<PathBuf>,
    /// Write the final graph as CSV, for `verify`
    #[arg(long, value_name = "FILE")]
    pub(super) save_graph: Option<PathBuf>,
    #[command(flatten)]
    pub(super) goal: Goal,
    #[command(flatten)]
    pub(super) results: Results,
    #[command(flatten)]
    pub(super) reading: ReadOptions,
}

#[derive(Args)]
pub(super) struct Verify {
    /// The graph, with the reading options that it was solved with
    pub(super) graph: PathBuf,
    /// A file written by --certificate
    pub(super) certificate: PathBuf,
    /// Fail unless the weight is proven to be within this share of the optimum
    #[arg(long, value_name = "E", value_parser = epsilon, allow_negative_numbers = true)]
    pub(super) epsilon: Option<f64>,
    /// Print the verdict as JSON
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    pub(super) reading: ReadOptions,
}

#[derive(Args)]
pub(super) struct Demo {
    /// The number of vertices
    #[arg(long, default_value_t = 20_000, value_parser = clap::value_parser!(u32).range(2..=10_000_000))]
    pub(super) vertices: u32,
    /// The average number of edges at a vertex
    #[arg(long, default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..=10_000))]
    pub(super) degree: u32,
    /// Draw weight and bound over the deletions
    #[arg(long, value_name = "FILE.svg")]
    pub(super) plot: Option<PathBuf>,
    #[command(flatten)]
    pub(super) method: Method,
}

#[derive(Args)]
#[command(next_help_heading = "Matching")]
pub(super) struct Method {
    /// The share of the optimum that may be lost; 0 is exact [default: 0.05, and `solve` then goes on
    /// toward the optimum for about a second]
    #[arg(long, value_name = "E", value_parser = epsilon, allow_negative_numbers = true)]
    epsilon: Option<f64>,
    /// Allow an edge between two unmatched vertices, where the guarantee does
    #[arg(long)]
    no_maximal: bool,
    /// The algorithm
    #[arg(long, value_enum, default_value_t = EngineName::Auto)]
    engine: EngineName,
    /// How the entropy engine rounds [default: the library's]
    #[arg(long)]
    rounding: Option<RoundingName>,
    /// The same seed and input give the same output
    #[arg(long, value_name = "S", default_value_t = Options::default().seed)]
    seed: u64,
}

#[derive(Args)]
#[command(next_help_heading = "Matching")]
pub(super) struct Goal {
    /// What to look for; all but max-weight are solved exactly, whatever --epsilon says
    #[arg(long, value_enum, default_value_t = ObjectiveName::MaxWeight)]
    pub(super) objective: ObjectiveName,
    /// Find a fractional matching: a share of each edge, within the matching polytope
    #[arg(long, conflicts_with = "certificate")]
    pub(super) fractional: bool,
    #[command(flatten)]
    method: Method,
}

#[derive(Args)]
#[command(next_help_heading = "Results")]
pub(super) struct Results {
    /// Print the report, with the pairs, as JSON
    #[arg(long)]
    pub(super) json: bool,
    /// Write the pairs: as JSON if FILE ends in .json, as TSV in .tsv, else as CSV; gzipped if .gz
    /// follows; - for standard output
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// Write the matching and the proof of its bound, for `verify`
    #[arg(long, value_name = "FILE")]
    pub(super) certificate: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum EngineName {
    Auto,
    Entropy,
    Direct,
}

#[derive(Clone, Copy, ValueEnum)]
enum RoundingName {
    Bitwise,
    Sampled,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum ObjectiveName {
    /// The greatest total weight
    MaxWeight,
    /// The most pairs, and among those the greatest total weight
    #[value(alias = "max-cardinality")]
    MostPairs,
    /// The most pairs, and among those the least total cost
    MinCost,
    /// Everyone in a pair, at the least total cost; an error if that cannot be
    MinCostPerfect,
}

impl From<ObjectiveName> for Objective {
    fn from(name: ObjectiveName) -> Self {
        match name {
            ObjectiveName::MaxWeight => Self::MaxWeight,
            ObjectiveName::MostPairs => Self::MostPairs,
            ObjectiveName::MinCost => Self::MinCost,
            ObjectiveName::MinCostPerfect => Self::MinCostPerfect,
        }
    }
}

impl Method {
    pub(super) fn options(&self) -> Options {
        let options = Options::default().with_seed(self.seed).with_maximal(!self.no_maximal);
        let options = options.with_epsilon(self.epsilon.unwrap_or(options.epsilon));
        let options = options.with_engine(match self.engine {
            EngineName::Auto => Engine::Auto,
            EngineName::Entropy => Engine::Entropy,
            EngineName::Direct => Engine::Direct,
        });
        options.with_rounding(match self.rounding {
            Some(RoundingName::Bitwise) => Rounding::Bitwise,
            Some(RoundingName::Sampled) => Rounding::Sampled,
            None => options.rounding,
        })
    }
}

impl Goal {
    pub(super) fn has_epsilon(&self) -> bool {
        self.method.epsilon.is_some()
    }

    /// `options`, with the rule of this objective.
    pub(super) fn reading(&self, options: &ReadOptions) -> ReadOptions {
        ReadOptions { rule: Rule::of(self.objective.into()), ..options.clone() }
    }

    pub(super) fn options(&self) -> Options {
        let options = self.method.options().with_objective(self.objective.into());
        if self.objective == ObjectiveName::MaxWeight { options } else { options.with_epsilon(0.0) }
    }
}

fn epsilon(text: &str) -> Result<f64, &'static str> {
    let epsilon = text.parse().ok().filter(|epsilon| (0.0..1.0).contains(epsilon));
    epsilon.map(f64::abs).ok_or("give a number from 0 up to, but not including, 1")
}

fn length(text: &str) -> Result<f64, &'static str> {
    let units = [('s', 1.0), ('m', 60.0), ('h', 3_600.0), ('d', 86_400.0), ('w', 604_800.0)];
    let (number, unit) =
        units.iter().find_map(|&(mark, unit)| Some((text.strip_suffix(mark)?, unit))).unwrap_or((text, 1.0));
    let length = number.parse().ok().map(|number: f64| number * unit);
    length
        .filter(|length| *length > 0.0 && length.is_finite())
        .ok_or("give a positive length, such as 3600 or 7d")
}
