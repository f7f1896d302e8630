//! The set "at most k of d, each at most 1", whose entropy oracle is a search for one price.

use super::oracle::{EntropyOracle, Request};

/// The vectors with entries in `[0, 1]` whose sum is at most `k`. It needs no memory, and a solve makes
/// at most 130 passes over the weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
pub struct AtMost {
    k: u32,
}

impl AtMost {
    /// At most `k` in all.
    pub const fn new(k: u32) -> Self {
        Self { k }
    }

    /// The sum of the `k` greatest weights, as the dual value at a price that `k` of them reach.
    fn optimum(self, weights: &[f64]) -> f64 {
        let k = f64::from(self.k);
        let price =
            least_price(k, k, |price| weights.iter().filter(|&&weight| weight > price).count() as f64);
        k * price + weights.iter().map(|weight| (weight - price).max(0.0)).sum::<f64>()
    }
}

/// A price at which `demand`, which falls as the price rises, is from `enough` to `supply`; failing that,
/// the least at which it is at most `supply`. Non-negative floats are ordered as their bits are.
fn least_price(enough: f64, supply: f64, demand: impl Fn(f64) -> f64) -> f64 {
    if demand(0.0) <= supply {
        return 0.0;
    }
    let (mut low, mut high) = (0, f64::MAX.to_bits());
    while high - low > 1 {
        let middle = low + (high - low) / 2;
        let total = demand(f64::from_bits(middle));
        *(if total > supply { &mut low } else { &mut high }) = middle;
        if (enough..=supply).contains(&total) {
            break;
        }
    }
    f64::from_bits(high)
}

impl EntropyOracle for AtMost {
    fn first_bound(&mut self, weights: &[f64]) -> f64 {
        self.optimum(weights)
    }

    fn solve(&mut self, request: &Request<'_>, x: &mut [f64]) -> f64 {
        let k = f64::from(self.k);
        let shares = |price| request.weights.iter().map(move |&w| request.response(w, price).min(1.0));
        // The duality gap is the price of what is left unsold, and the objective is at least that of the rest.
        let price = least_price((1.0 - request.accuracy) * k, k, |price| shares(price).sum());
        x.iter_mut().zip(shares(price)).for_each(|(x, share)| *x = share);
        self.optimum(request.weights)
    }
}
