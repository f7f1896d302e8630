//! Fair link rates in a radio network: `cargo run --release --example fair_rates`.
//!
//! A radio talks on one link at a time, so the shares of air time that some schedule can deliver are exactly
//! the matching polytope. Maximising the sum of `ln(1 + c x)`, for a link of speed `c` with the share `x`,
//! gives up some throughput so that far fewer links starve.

use entromatch::concave::{Config, Objective, Oracle, Solution, Solver};
use entromatch::{VertexId, sealed_arena};

const RADIOS: u32 = 60;
const RANGE: f64 = 0.19;

struct FairRates<'a> {
    speeds: &'a [f64],
}

impl Objective for FairRates<'_> {
    fn value(&self, link: usize, x: f64) -> f64 {
        (self.speeds[link] * x).ln_1p()
    }
}

impl Oracle for FairRates<'_> {
    /// The slope `c / (1 + c x)` equals the price here.
    fn response(&self, link: usize, price: f64) -> f64 {
        1.0 / price - 1.0 / self.speeds[link]
    }
}

/// The radios stand on a sunflower spiral that is dense in the middle.
fn distance(a: u32, b: u32) -> f64 {
    let place = |radio: u32| {
        let (radius, angle) =
            (0.6 * (f64::from(radio) / f64::from(RADIOS)).powf(0.7), 2.4 * f64::from(radio));
        (radius * angle.cos(), radius * angle.sin())
    };
    (place(a).0 - place(b).0).hypot(place(a).1 - place(b).1)
}

fn report(name: &str, speeds: &[f64], solution: &Solution<'_>) {
    let rates = || speeds.iter().zip(solution.x).map(|(speed, x)| speed * x);
    println!(
        "{name:>10}: {:4.0} Mbit/s in all, {:3} links under 1 Mbit/s; objective {:.1} of at most {:.1} ({:?})",
        rates().sum::<f64>(),
        rates().filter(|&rate| rate < 1.0).count(),
        solution.value,
        solution.upper_bound,
        solution.status,
    );
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let pairs = (0..RADIOS).flat_map(|a| (0..a).map(move |b| (a, b, distance(a, b))));
    let (links, speeds): (Vec<_>, Vec<f64>) = pairs
        .filter(|&(_, _, length)| length < RANGE)
        .map(|(a, b, length)| {
            ((VertexId::new(a), VertexId::new(b)), 20.0 * (1.0 + (RANGE / length).powi(3)).log2())
        })
        .unzip();
    println!("{RADIOS} radios, {} links", links.len());

    let config = Config::new(RADIOS, links.len() as u32).with_epsilon(0.001);
    let arena = sealed_arena(config.arena_bytes()?)?;
    let mut solver = Solver::new(&arena, &config, &links)?;
    report("throughput", &speeds, &solver.solve_capacitated(&speeds, &vec![1.0; links.len()])?);
    report("capped", &speeds, &solver.solve_capacitated(&speeds, &vec![0.4; links.len()])?);
    report("fair", &speeds, &solver.solve(&FairRates { speeds: &speeds })?);
    Ok(())
}
