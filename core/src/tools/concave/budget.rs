//! The best point under one linear budget, by a search for its multiplier (Lemma A.1).
//!
//! The prices merge all the constraints into one, `cost(x) <= budget`, that every point of the polytope
//! meets. For each multiplier `rho`, the best responses to `rho` times the prices give an upper bound on the
//! optimum. The search keeps one response over the budget and one within it, tries the multiplier at which
//! the two tie, and stops when their mixture is nearly as good as the least bound.

use super::SolveError;
use super::constraints::Constraints;
use super::objective::{Term, Terms};

/// Every probe gives a true bound, so stopping early costs only tightness.
const MAX_PROBES: u32 = 24;

/// The best responses at one multiplier, summed.
#[derive(Clone, Copy)]
struct Probe {
    rho: f64,
    gain: f64,
    cost: f64,
}

/// The end of a search.
pub(super) struct Mixture {
    /// No point of the polytope gains more, before [`Terms::inflation`].
    pub(super) bound: f64,
    /// The multiplier that gave the bound.
    pub(super) rho: f64,
    /// The multipliers whose responses are over and within the budget, and the share of the first.
    over: f64,
    within: Option<f64>,
    share: f64,
}

impl Mixture {
    /// The mixed point's entry for a term at its unmultiplied price.
    pub(super) fn x(&self, objective: &impl Terms, term: &Term, price: f64) -> Result<f64, SolveError> {
        let within = self.within.map_or(Ok(0.0), |rho| objective.response(term, rho * price))?;
        let over = objective.response(term, self.over * price)?;
        Ok((within + self.share * (over - within)).min(term.capacity))
    }
}

/// Searches until the bound is within `tolerance` of the least that these prices can give.
pub(super) fn search(
    objective: &impl Terms,
    terms: &[Term],
    constraints: &mut Constraints<'_>,
    tolerance: f64,
) -> Result<Mixture, SolveError> {
    let budget = constraints.budget();
    let mut best = Mixture { bound: f64::INFINITY, rho: 1.0, over: 0.0, within: None, share: 0.0 };
    let mut over: Option<Probe> = None;
    let mut within = Probe { rho: f64::INFINITY, gain: 0.0, cost: 0.0 };
    let mut rho = 1.0;
    for probes in 1..=MAX_PROBES {
        let mut probe = Probe { rho, gain: 0.0, cost: 0.0 };
        for term in terms {
            let price = constraints.select(term);
            let x = objective.response(term, rho * price)?;
            if x > 0.0 {
                probe.gain += objective.gain(term, x)?;
                probe.cost += price * x;
            }
        }
        let bound = probe.gain + rho * (budget - probe.cost);
        if bound < best.bound {
            (best.bound, best.rho) = (bound, rho);
        }
        if probe.cost > budget {
            over = Some(probe);
        } else {
            (within, best.within) = (probe, Some(rho));
        }
        let Some(over) = over else {
            if probe.gain >= (1.0 - tolerance) * best.bound {
                break;
            }
            rho *= 1.0 - (tolerance * f64::from(1 << probes) * f64::from(1 << probes)).min(1.0);
            continue;
        };
        (best.over, best.share) = (over.rho, (budget - within.cost) / (over.cost - within.cost));
        rho = (over.gain - within.gain) / (over.cost - within.cost);
        let mixed = within.gain + best.share * (over.gain - within.gain);
        if mixed >= (1.0 - tolerance) * best.bound || !(rho > over.rho && rho < within.rho) {
            break;
        }
    }
    Ok(best)
}
