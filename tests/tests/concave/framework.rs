//! The lazy framework against sorting, and with oracles that are weak or wrong.

use entromatch::framework::{
    AtMost, BuildError, Config, Decremental, DeleteError, EntropyOracle, MAX_WEIGHT, MIN_WEIGHT, Request,
    Status,
};
use entromatch::{ArenaError, Bump, sealed_arena};
use entromatch_tests::graphs::Weights;
use entromatch_tests::random::Random;

/// `AtMost`, with its point and bound passed through a function.
struct Altered<F>(AtMost, F);

impl<F: FnMut(&Request<'_>, &mut [f64], f64) -> f64> EntropyOracle for Altered<F> {
    fn first_bound(&mut self, weights: &[f64]) -> f64 {
        weights.iter().sum()
    }

    fn solve(&mut self, request: &Request<'_>, x: &mut [f64]) -> f64 {
        let bound = self.0.solve(request, x);
        self.1(request, x, bound)
    }
}

fn altered(k: u32, alter: impl FnMut(&Request<'_>, &mut [f64], f64) -> f64) -> impl EntropyOracle {
    Altered(AtMost::new(k), alter)
}

/// Deletes the heaviest mass until nothing is left, checks every state, and counts the rebuilds.
fn drain(weights: &[f64], k: u32, epsilon: f64, oracle: impl EntropyOracle) -> u64 {
    let config = Config::new(weights.len() as u32).with_epsilon(epsilon);
    let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
    let mut lazy = Decremental::new(&arena, &config, weights.iter().copied(), oracle).unwrap();
    let mut live: Vec<usize> = (0..weights.len()).collect();
    live.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
    loop {
        let optimum: f64 = live.iter().take(k as usize).map(|&i| weights[i]).sum();
        let value: f64 = weights.iter().zip(lazy.x()).map(|(weight, x)| weight * x).sum();
        assert!(lazy.x().iter().all(|x| (0.0..=1.0).contains(x)));
        assert!(lazy.x().iter().sum::<f64>() <= f64::from(k) * (1.0 + 1e-12));
        assert!((value - lazy.value()).abs() <= 1e-9 * value);
        assert!(lazy.upper_bound() >= optimum * (1.0 - 1e-12));
        assert!(lazy.value() >= (1.0 - epsilon) * lazy.upper_bound());
        assert_eq!((lazy.status(), lazy.live_count()), (Status::Guaranteed, live.len() as u32));
        let mass = |place: usize| weights[live[place]] * lazy.x()[live[place]];
        let Some(place) = (0..live.len()).max_by(|&a, &b| mass(a).total_cmp(&mass(b))) else {
            return lazy.counters().rebuilds;
        };
        lazy.delete(live.remove(place) as u32).unwrap();
    }
}

#[test]
fn at_most_k_stays_near_the_best_k() {
    for seed in 0..300 {
        let mut random = Random::new(seed);
        let law = Weights::ALL[seed as usize % 4];
        let weights: Vec<f64> = (0..random.below(40)).map(|_| law.draw(&mut random) as f64).collect();
        let (k, epsilon) = (random.below(20) as u32, [0.9, 0.2, 0.05, 1e-3, 1e-6][seed as usize % 5]);
        drain(&weights, k, epsilon, AtMost::new(k));
    }
    drain(&[MAX_WEIGHT, MIN_WEIGHT, 1.0, MAX_WEIGHT, MIN_WEIGHT], 2, 0.01, AtMost::new(2));
}

#[test]
fn the_regularised_objective_serves_as_a_bound() {
    let weights: Vec<f64> = (0..200).map(|i| 1.1f64.powi(i)).collect();
    drain(&weights, 5, 0.1, altered(5, |request, x, _| request.objective(x) / (1.0 - request.accuracy)));
}

#[test]
fn spreading_makes_rebuilds_rare() {
    let weights = [1.0; 2000];
    let first_ten = altered(10, |request, x, bound| {
        x.fill(0.0);
        x.iter_mut().zip(request.weights).filter(|(_, w)| **w > 0.0).take(10).for_each(|(x, _)| *x = 1.0);
        bound
    });
    assert!(drain(&weights, 10, 0.1, first_ten) >= 995);
    // Each rebuild loses about a tenth of the coordinates: ln(2000) / 0.1 = 76.
    assert!(drain(&weights, 10, 0.1, AtMost::new(10)) <= 80);
}

#[test]
fn a_loose_bound_ends_at_the_papers_constants_and_says_so() {
    let arena = Bump::new();
    let oracle = altered(1, |_, _, bound| 2.0 * bound);
    let mut lazy = Decremental::new(&arena, &Config::new(1000), [1.0; 1000], oracle).unwrap();
    assert_eq!((lazy.status(), lazy.mu()), (Status::Unproven, 0.05 / (128.0 * 1000f64.ln())));
    assert_eq!(lazy.delete(0), Ok(Status::Unproven));
    assert_eq!(lazy.counters().rebuilds, 1);
    assert!(lazy.value() > 0.99);
}

#[test]
fn a_faulty_answer_is_dropped_and_asked_for_again() {
    for (entry, claimed) in [(f64::NAN, 1.0), (-1.0, 1.0), (f64::INFINITY, 1.0), (0.1, f64::NAN), (0.3, 0.01)]
    {
        let mut first = true;
        let oracle = altered(1, |_, x, bound| {
            if std::mem::take(&mut first) {
                x[0] = entry;
                return claimed;
            }
            bound
        });
        let arena = Bump::new();
        let mut lazy = Decremental::new(&arena, &Config::new(3), [1.0; 3], oracle).unwrap();
        assert_eq!((lazy.status(), lazy.x(), lazy.value()), (Status::OracleFault, &[0.0; 3][..], 0.0));
        assert_eq!(lazy.delete(2), Ok(Status::Guaranteed));
    }
}

#[test]
fn bad_input_is_refused() {
    let arena = Bump::new();
    let build = |config, weights: &[f64]| Decremental::new(&arena, &config, weights.to_vec(), AtMost::new(1));
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(build(Config::new(1).with_epsilon(bad), &[1.0]).err(), Some(BuildError::BadEpsilon));
        assert_eq!(build(Config::new(2), &[1.0, bad]).err(), Some(BuildError::BadWeight { coordinate: 1 }));
    }
    for weights in [&[1.0][..], &[1.0; 3]] {
        assert_eq!(build(Config::new(2), weights).err(), Some(BuildError::WeightCount { dimension: 2 }));
    }
    let (config, small) = (Config::new(1000), sealed_arena(1000).unwrap());
    let refusal = Decremental::new(&small, &config, [1.0; 1000], AtMost::new(1)).err();
    assert_eq!(refusal, Some(ArenaError::TooSmall { needed: config.arena_bytes().unwrap() }.into()));

    let mut lazy = build(Config::new(3), &[1.0; 3]).unwrap();
    lazy.delete(1).unwrap();
    let before = lazy.x().to_vec();
    assert_eq!(lazy.delete(1), Err(DeleteError::AlreadyDeleted { coordinate: 1 }));
    assert_eq!(lazy.delete(3), Err(DeleteError::UnknownCoordinate { coordinate: 3 }));
    assert_eq!((lazy.x(), lazy.live_count()), (&before[..], 2));
}
