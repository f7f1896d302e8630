//! The promises of section 6, each checked from the vector alone.

use entromatch::rounding::Rounder;
use entromatch::rounding::inspect::{Probe, degree_split};
use entromatch::{Bump, Edge};

use super::levels::Levels;
use super::mix::{Entry, ONE};

/// Both properties of `degree-split` (Proposition 6.7), and its linear time. Doubled edges are marked.
pub fn check_split(vertices: u32, edges: &[(Edge, bool)]) {
    let mut sides = Vec::new();
    let steps = degree_split(&Bump::new(), vertices, edges, |side| sides.push(side)).unwrap();
    assert!(steps <= 3 * edges.len() as u64, "degree-split: {steps} steps for {} edges", edges.len());
    assert_eq!(sides.len(), edges.len());
    let mut leads = vec![0i64; vertices as usize];
    let mut size_lead = 0;
    for (&(edge, doubled), [first, second]) in edges.iter().zip(sides) {
        let (first, second) = (i64::from(first), i64::from(second));
        assert_eq!(first + second, 1 + i64::from(doubled), "degree-split: copies of {edge:?}");
        size_lead += first - second;
        leads[edge.u.index()] += first - second;
        leads[edge.v.index()] += first - second;
    }
    assert!(matches!(size_lead, 0 | 1), "degree-split (1): the first half leads by {size_lead}");
    assert!(leads.iter().all(|lead| lead.abs() <= 2), "degree-split (2): the first half leads by {leads:?}");
}

/// `w.x`, times [`ONE`].
pub fn weighted_sum(x: &[Entry]) -> u128 {
    x.iter().map(Entry::weighted).sum()
}

/// Whether `reached >= (1 - epsilon) * total`. The shortfall is exact, so that 0 is held to exactly.
pub fn is_within(reached: u128, total: u128, epsilon: f64) -> bool {
    total.saturating_sub(reached) as f64 <= epsilon * total as f64 * (1.0 + 1e-12)
}

/// `2^depth |x|`.
fn nominal_size(x: &[Entry], depth: u32) -> f64 {
    x.iter().map(Entry::value).sum::<f64>() * f64::from(depth).exp2()
}

/// Which slots a draw holds, and how many it named. It lies in the support and has every large value.
fn checked_draw(probe: &mut Probe, x: &[Entry], depth: u32) -> (Vec<bool>, usize) {
    let mut drawn = vec![false; x.len()];
    let named = probe.draw().map(|slot| drawn[slot] = true).count();
    for entry in x {
        assert!(!drawn[entry.slot] || entry.raw > 0, "Lemma 6.10: drew {entry:?}");
        assert!(drawn[entry.slot] || entry.raw < ONE >> depth, "depth {depth} left out {entry:?}");
    }
    (drawn, named)
}

/// A draw of the sampled sparsifier. Returns how many edges of the support it dropped.
pub fn check_sampled(probe: &mut Probe, x: &[Entry], depth: u32) -> usize {
    let (drawn, named) = checked_draw(probe, x, depth);
    // The mean is at most three times the nominal size, so a Chernoff bound puts a false alarm below 2^-50.
    assert!(named as f64 <= 6.0 * nominal_size(x, depth) + 80.0, "Lemma 6.15: drew {named} at depth {depth}");
    x.iter().filter(|entry| entry.raw > 0 && !drawn[entry.slot]).count()
}

/// Every invariant of an up-to-date bit-by-bit sparsifier. Returns how many edges of the support it dropped.
pub fn check_bitwise(probe: &mut Probe, levels: &mut Levels, x: &[Entry], depth: u32, epsilon: f64) -> usize {
    let (drawn, named) = checked_draw(probe, x, depth);
    assert_eq!(named, drawn.iter().filter(|&&drawn| drawn).count(), "an edge was drawn twice");
    assert!(named as f64 <= 1.5 * nominal_size(x, depth) + 1.0, "size: {named} edges at depth {depth}");

    let lowest = rounded(probe, x, depth);
    assert!(lowest.iter().all(|entry| drawn[entry.slot] == (entry.raw > 0)), "the draw is not the support");
    let (kept, total) = (weighted_sum(&lowest), weighted_sum(x));
    assert!(is_within(kept, total, epsilon), "Lemma 6.11: kept {kept} of {total} at epsilon {epsilon}");

    levels.check(probe, x, depth);
    x.iter().filter(|entry| entry.raw > 0).count() - named
}

/// `x^(level)`.
fn rounded(probe: &Probe, x: &[Entry], level: u32) -> Vec<Entry> {
    x.iter().map(|&entry| Entry { raw: probe.rounded(entry.slot, level).unwrap(), ..entry }).collect()
}

/// The rounder holds `x`, and a valid matching in its support of the promised weight (Definition 3.11).
pub fn check_rounder<R>(rounder: &Rounder<R>, x: &[Entry]) {
    let config = rounder.config();
    let (mut weight, mut pairs) = (0, Vec::new());
    for entry in x {
        let Edge { u, v, .. } = entry.edge;
        let held = rounder.entry(v, u).map(|held| (held.weight, held.value));
        assert_eq!(held, (entry.raw > 0).then(|| (entry.edge.weight, entry.value())), "{entry:?}");
        if rounder.mate(u) == Some(v) {
            assert!(entry.raw > 0 && rounder.mate(v) == Some(u), "matched {entry:?}");
            weight += entry.edge.weight;
            pairs.push(entry.edge);
        }
    }
    pairs.sort_by_key(|edge| edge.u);
    let matched = (0..config.vertices).filter_map(|v| rounder.mate(v.into())).count();
    assert_eq!((matched, rounder.pair_count() as usize), (2 * pairs.len(), pairs.len()));
    assert_eq!((rounder.pairs().collect(), rounder.weight()), (pairs, weight));
    assert_eq!(rounder.entry_count() as usize, x.iter().filter(|entry| entry.raw > 0).count());
    let total = weighted_sum(x);
    assert_eq!(rounder.fractional_weight(), total as f64 / ONE as f64);
    let reached = u128::from(weight) * u128::from(ONE);
    assert!(is_within(reached, total, config.epsilon), "Definition 3.11: {weight} in {rounder:?}");
}
