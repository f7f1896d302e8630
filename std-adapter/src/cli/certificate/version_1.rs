//! The rule that version 1 certificates were written under. It never changes.
//!
//! Weights are above 0 and are rounded up, costs too. Nothing is clamped, and the objective is a [`Transform`].

use anyhow::{Context, Result, anyhow, ensure};
use entromatch::objective::Transform;
use entromatch::quantise::Ledger;
use entromatch::{Bump, Certificate, Edge};

use super::Renumbered;
use super::file::Contents;
use crate::cli::text::Number;
use crate::scale::{POWERS_OF_TEN, RealEdge};
use crate::{Grid, Objective, Step, Verdict};

/// Under the objectives that put pairs first, a rounded weight has at least this many steps.
const LEAST_ROUNDED_STEPS: u64 = 1 << 20;

/// The most steps that tell all decimals of so many places apart.
fn exact_steps(places: u8) -> u64 {
    if places == 0 { (1 << 53) - 1 } else { 1_000_000_000_000_000 }
}

/// The steps of `weight`, if it has a whole number of decimal ones, or enough binary ones.
fn steps(step: Step, objective: Objective, weight: f64) -> Option<u64> {
    match step {
        Step::Decimal(places) => {
            let power = POWERS_OF_TEN[usize::from(places)];
            let steps = if places == 0 { weight as u64 } else { (weight * power + 0.5) as u64 };
            (steps <= exact_steps(places) && steps as f64 / power == weight).then_some(steps)
        }
        Step::Binary(exponent) => (libm::scalbn(weight.next_up(), -i32::from(exponent)) as u64)
            .checked_add(1)
            .filter(|&steps| objective == Objective::MaxWeight || steps >= LEAST_ROUNDED_STEPS),
    }
}

/// A number that prints as `steps` exactly, or else is moved past them by `away`.
fn bound(step: Step, steps: u64, away: fn(f64) -> f64) -> f64 {
    let (near, exact) = match step {
        Step::Decimal(places) => {
            (steps as f64 / POWERS_OF_TEN[usize::from(places)], steps <= exact_steps(places))
        }
        Step::Binary(exponent) => (libm::scalbn(steps as f64, exponent.into()), steps == 0),
    };
    if exact { near } else { away(away(near)).max(0.0) }
}

pub(super) fn prove(contents: &Contents<'_>, Renumbered { edges, matched }: &Renumbered) -> Result<Verdict> {
    let (step, objective) = (contents.step.read()?, Objective::from(contents.objective));
    ensure!(objective != Objective::MinCost, "version 1 has no objective min-cost");
    let transform = Transform::new(objective, contents.vertices, contents.max_steps)
        .ok()
        .context("its max_steps is past the limit")?;
    let encode = |&RealEdge { u, v, weight }: &RealEdge| {
        let encoded = steps(step, objective, weight).and_then(|steps| transform.encode(steps).ok());
        encoded.map(|encoded| Edge::new(u, v, encoded)).ok_or_else(|| {
            let [u, v] = [u, v].map(|node| contents.name(node));
            anyhow!("it was not made for the weight {} of the edge {u} {v}", Number(weight))
        })
    };
    let encoded = edges.iter().map(encode).collect::<Result<Vec<_>>>()?;
    let parent = contents.parents();
    let proof = Certificate::new(contents.vertices, &parent, &contents.dual, contents.scale);
    let pairs = matched.iter().map(|&at| (encoded[at].u, encoded[at].v));
    let verdict = entromatch::verify(proof, encoded.iter().copied(), pairs, &Bump::new())
        .map_err(|fault| contents.explain(fault))?;
    ensure!(
        objective == Objective::MaxWeight || verdict.weight == verdict.upper_bound,
        "it does not prove its matching the best"
    );

    // The ledger only adds up the pairs, for which any binary step will do.
    let adding = if matches!(step, Step::Decimal(_)) { step } else { Step::Binary(0) };
    let mut ledger =
        Ledger::new(Grid::new(Objective::MaxWeight, 0, adding, 0, 1).context("its step is past the limit")?);
    matched.iter().for_each(|&at| ledger.add_pair(edges[at].weight));
    let (weight, steps) = (ledger.weight(), transform.decode(verdict.upper_bound, ledger.pair_count()));
    let lower_bound = match (objective, step) {
        // Rounding has added under a step to each cost, after a unit in the last place.
        (Objective::MinCostPerfect, Step::Binary(_)) => {
            bound(step, steps.saturating_sub(2 * matched.len() as u64), f64::next_down)
        }
        _ => weight,
    };
    Ok(Verdict { weight, lower_bound, upper_bound: bound(step, steps, f64::next_up) })
}
