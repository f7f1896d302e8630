//! Counts entropy and plain rebuilds under two adversaries, against n and against epsilon.
//!
//! `cargo run --release -p entromatch-tests --example rebuilds [DIRECTORY [FILTER]]` prints the tables of
//! docs/rebuilds.md, and writes its plots to the directory. A filter keeps the plots whose names contain it.

mod plot;

use std::error::Error;
use std::path::PathBuf;

use entromatch_tests::rebuilds::{Deletions, Game, Rebuilds, Score};
use plot::{Chart, Line};

/// What changes from game to game, and the value of what does not.
#[derive(Clone, Copy)]
enum Varied {
    Side { epsilon: f64 },
    Epsilon { side: u32 },
}

struct Series {
    file: &'static str,
    deletions: Deletions,
    varied: Varied,
    ticks: &'static [f64],
}

const SERIES: [Series; 4] = [
    Series {
        file: "rebuilds-heaviest-n.svg",
        deletions: Deletions::Heaviest,
        varied: Varied::Side { epsilon: 0.1 },
        ticks: &[16.0, 32.0, 64.0, 128.0, 256.0, 512.0],
    },
    Series {
        file: "rebuilds-heaviest-epsilon.svg",
        deletions: Deletions::Heaviest,
        varied: Varied::Epsilon { side: 256 },
        ticks: &[0.0125, 0.025, 0.05, 0.1, 0.2, 0.4],
    },
    Series {
        file: "rebuilds-lower-bound-n.svg",
        deletions: Deletions::LowerBound,
        varied: Varied::Side { epsilon: 0.15 },
        ticks: &[181.0, 256.0, 362.0, 512.0, 724.0, 1024.0, 1448.0],
    },
    Series {
        file: "rebuilds-lower-bound-epsilon.svg",
        deletions: Deletions::LowerBound,
        varied: Varied::Epsilon { side: 1024 },
        ticks: &[0.07, 0.1, 0.125, 0.15, 0.2, 0.25],
    },
];

impl Series {
    fn games(&self) -> impl Iterator<Item = Game> {
        self.ticks.iter().map(|&tick| match self.varied {
            Varied::Side { epsilon } => Game { deletions: self.deletions, side: tick as u32, epsilon },
            Varied::Epsilon { side } => Game { deletions: self.deletions, side, epsilon: tick },
        })
    }

    fn play(&self, rebuilds: Rebuilds) -> Result<Vec<Score>, String> {
        self.games().map(|game| game.play(rebuilds).map_err(|error| format!("{game:?}: {error}"))).collect()
    }

    fn chart(&self) -> Result<Chart, Box<dyn Error>> {
        let (entropy, plain) = std::thread::scope(|scope| {
            let plain = scope.spawn(|| self.play(Rebuilds::Plain));
            (self.play(Rebuilds::Entropy), plain.join())
        });
        let (entropy, plain) = (entropy?, plain.map_err(|_| "a game of plain rebuilds panicked")??);
        let counts = |scores: &[Score]| scores.iter().map(|score| score.rebuilds as f64).collect();
        let ceiling = self.games().map(theorem_3_5).collect();
        let mut lines = vec![
            Line { name: "entropy rebuilds", colour: "#0072b2", measured: true, values: counts(&entropy) },
            Line { name: "plain rebuilds", colour: "#d55e00", measured: true, values: counts(&plain) },
            Line { name: "Theorem 3.5: ln n ln m / ε²", colour: "gray", measured: false, values: ceiling },
        ];
        let adversary = match self.deletions {
            Deletions::Heaviest => "Heaviest mass deleted",
            Deletions::LowerBound => {
                let values = entropy.iter().map(|score| f64::from(score.rounds)).collect();
                lines.push(Line { name: "Theorem 3.6: rounds", colour: "#009e73", measured: false, values });
                "Lower-bound adversary"
            }
        };
        let (title, axis) = match self.varied {
            Varied::Side { epsilon } => (format!("{adversary}, ε = {epsilon}"), "n"),
            Varied::Epsilon { side } => (format!("{adversary}, n = {side}"), "ε"),
        };
        Ok(Chart { title, axis, ticks: self.ticks.to_vec(), lines })
    }
}

/// The theorem's bound without its constant, for an optimum that falls from n to 1.
fn theorem_3_5(game: Game) -> f64 {
    let n = f64::from(game.side);
    n.ln() * (n * (n + 1.0) / 2.0).ln() / game.epsilon.powi(2)
}

/// The least-squares `p` for which the values go as `scale(tick)^p`.
fn exponent(ticks: &[f64], scale: impl Fn(f64) -> f64, values: &[f64]) -> f64 {
    let logs: Vec<f64> = ticks.iter().map(|&tick| scale(tick).ln()).collect();
    let mean = logs.iter().sum::<f64>() / logs.len() as f64;
    let covariance: f64 = logs.iter().zip(values).map(|(log, value)| (log - mean) * value.ln()).sum();
    covariance / logs.iter().map(|log| (log - mean).powi(2)).sum::<f64>()
}

fn print_table(chart: &Chart, varied: Varied) {
    let ticks: String = chart.ticks.iter().map(|tick| format!(" {tick} |")).collect();
    println!("{}\n\n| {} |{ticks} best power |", chart.title, chart.axis);
    println!("|---|{}---|", "--:|".repeat(chart.ticks.len()));
    for line in &chart.lines {
        let fit = |scale: fn(f64) -> f64| exponent(&chart.ticks, scale, &line.values);
        let powers = match varied {
            Varied::Side { .. } => format!("n^{:.2} or (ln n)^{:.1}", fit(|n| n), fit(f64::ln)),
            Varied::Epsilon { .. } => format!("ε^{:.2}", fit(|epsilon| epsilon)),
        };
        let values: String = line.values.iter().map(|value| format!(" {value:.0} |")).collect();
        println!("| {} |{values} {powers} |", line.name);
    }
    println!();
}

fn main() -> Result<(), Box<dyn Error>> {
    let directory = std::env::args_os().nth(1).map(PathBuf::from);
    if let Some(missing) = directory.as_ref().filter(|directory| !directory.is_dir()) {
        return Err(format!("{} is not a directory", missing.display()).into());
    }
    let filter = std::env::args_os().nth(2).unwrap_or_default();
    let chosen = || SERIES.iter().filter(|series| series.file.contains(&*filter.to_string_lossy()));
    if chosen().next().is_none() {
        return Err(format!("no plot's name contains {}", filter.display()).into());
    }
    for series in chosen() {
        let chart = series.chart()?;
        print_table(&chart, series.varied);
        if let Some(directory) = &directory {
            std::fs::write(directory.join(series.file), chart.to_string())?;
        }
    }
    Ok(())
}
