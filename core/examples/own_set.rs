//! The lazy framework on a set of your own: `cargo run --release --example own_set`.
//!
//! A budget buys shares of offers, each with a cost and a worth, while a rival keeps taking the offer that
//! we rely on most. The set is `0 <= x <= 1` with `cost . x <= budget`.

use entromatch::framework::{Config, Decremental, EntropyOracle, Request, Status};
use entromatch::sealed_arena;

const OFFERS: u32 = 5000;

struct Budget {
    costs: Vec<f64>,
    total: f64,
}

impl EntropyOracle for Budget {
    fn first_bound(&mut self, weights: &[f64]) -> f64 {
        weights.iter().sum()
    }

    fn solve(&mut self, request: &Request<'_>, x: &mut [f64]) -> f64 {
        let offers = || request.weights.iter().zip(&self.costs);
        let shares =
            |rate: f64| offers().map(move |(&worth, cost)| request.response(worth, rate * cost).min(1.0));

        // Find the worth of a unit of money at which the shares just fit the budget.
        let (mut low, mut high) = (1e-9_f64, 1e9);
        for _ in 0..40 {
            let rate = (low * high).sqrt();
            let spent: f64 = shares(rate).zip(&self.costs).map(|(share, cost)| share * cost).sum();
            if spent > self.total { low = rate } else { high = rate }
        }
        x.iter_mut().zip(shares(high)).for_each(|(x, share)| *x = share);

        // Any rate gives a true bound. The regulariser inflates the one just found, so try lower ones too.
        let bound = |rate: f64| {
            rate * self.total + offers().map(|(worth, cost)| (worth - rate * cost).max(0.0)).sum::<f64>()
        };
        (0..=50).map(|step| bound(high * f64::from(step) / 50.0)).fold(f64::INFINITY, f64::min)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let costs: Vec<f64> = (0..OFFERS).map(|offer| f64::from(10 + offer % 13)).collect();
    let worths: Vec<f64> =
        costs.iter().zip(0..).map(|(cost, offer)| cost * f64::from(100 + offer % 29)).collect();

    let config = Config::new(OFFERS).with_epsilon(0.1);
    let arena = sealed_arena(config.arena_bytes()?)?;
    let mut plan = Decremental::new(&arena, &config, worths, Budget { costs, total: 100.0 })?;
    println!("offers   worth   bound  rebuilds");
    while plan.live_count() > 0 {
        if plan.live_count() % 1000 == 0 || plan.live_count() == 1 {
            let rebuilds = plan.counters().rebuilds;
            println!("{:6} {:7.0} {:7.0} {rebuilds:9}", plan.live_count(), plan.value(), plan.upper_bound());
        }
        let held = plan.weights().iter().zip(plan.x()).zip(0..).filter(|((worth, _), _)| **worth > 0.0);
        let dearest = held.map(|((worth, x), offer)| (worth * x, offer)).max_by(|a, b| a.0.total_cmp(&b.0));
        assert_eq!(plan.delete(dearest.ok_or("no offer is left")?.1)?, Status::Guaranteed);
    }
    Ok(())
}
