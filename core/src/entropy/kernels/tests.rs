//! The vector path against the scalar one, and the scalar one against the formula in `f64`.

use std::vec::Vec;

use rand_core::{Rng, SeedableRng};
use rand_xorshift::XorShiftRng;

use super::{Need, Response, Row, Spread, Stretch, Weigh};
use crate::base::arch::lanes::Backend;

/// Calls `check` with a row of every length up to 40, at several offsets, scales and `mu`.
fn for_each_row(check: impl Fn(Row<'_>, f64, f64)) {
    let mut random = XorShiftRng::seed_from_u64(1);
    let mut unit = || random.next_u32() as f32 / u32::MAX as f32;
    for (scale, mu) in [(1.0, 0.2), (1e6, 0.05), (4e15, 0.2), (4e15, 0.02)] {
        let duals: Vec<f32> = (0..50).map(|_| scale * (0.8 + 2.0 * unit())).collect();
        let targets: Vec<u32> = (0..48).map(|_| (49.9 * unit()) as u32).collect();
        let inverses: Vec<f32> = (0..48).map(|_| 1.0 / (scale * (1.0 + unit()))).collect();
        for (start, len) in (0..8).flat_map(|start| (0..=40).map(move |len| (start, len))) {
            let (targets, values) = (&targets[start..start + len], &inverses[start..start + len]);
            let row = Row { targets, values, duals: &duals, shared_cover: 0.9 * scale };
            check(row, mu, f64::from(scale) * 30.0);
        }
    }
}

#[track_caller]
fn assert_close(found: f32, expected: f32, slack: f32) {
    assert!((found - expected).abs() <= 1e-4 * expected.abs() + slack, "{found} against {expected}");
}

#[test]
fn each_vector_path_agrees_with_the_scalar_one_at_every_tail_length() {
    Backend::detect().and_narrower().for_each(|(_, vector)| agrees_with_the_scalar_path(vector));
}

fn agrees_with_the_scalar_path(vector: Backend) {
    for_each_row(|row, mu, gamma| {
        let spread = || Spread(row, mu as f32 * row.shared_cover);
        assert_close(vector.run(spread()), Backend::SCALAR.run(spread()), 0.0);
        let response = Response::new(mu, gamma);
        let (found, expected) = (vector.run(Weigh(row, response)), Backend::SCALAR.run(Weigh(row, response)));
        assert_close(found.mass, expected.mass, 0.0);
        assert_close(found.slope, expected.slope, 1e-37);
        assert_close(found.value, expected.value, 0.0);
        assert_close(
            vector.run(Need(row, response)),
            Backend::SCALAR.run(Need(row, response)),
            1e-5 * row.shared_cover,
        );
        assert_close(vector.run(Stretch(row)), Backend::SCALAR.run(Stretch(row)), 0.0);
    });
}

#[test]
fn the_scalar_path_follows_the_formula() {
    for_each_row(|row, mu, gamma| {
        let (mut mass, mut stretch) = (0.0, f64::from(f32::MAX));
        for (&target, &inverse) in row.targets.iter().zip(row.values) {
            let cover = f64::from(row.duals[target as usize] + row.shared_cover);
            let weight = 1.0 / f64::from(inverse);
            mass += gamma / weight * ((1.0 - cover / weight) / mu - 1.0).exp();
            stretch = stretch.min(cover / weight);
        }
        assert_close(Backend::SCALAR.run(Weigh(row, Response::new(mu, gamma))).mass, mass as f32, 1e-7);
        assert_close(Backend::SCALAR.run(Stretch(row)), stretch as f32, 0.0);
    });
}

#[test]
fn detection_agrees_with_the_standard_library() {
    #[cfg(target_arch = "x86_64")]
    let expected = match std::is_x86_feature_detected!("avx2") && std::is_x86_feature_detected!("fma") {
        true if cfg!(has_avx512) && std::is_x86_feature_detected!("avx512f") => "avx512",
        true => "avx2",
        false => "scalar",
    };
    #[cfg(not(target_arch = "x86_64"))]
    let expected = if cfg!(target_arch = "aarch64") { "neon" } else { "scalar" };
    assert_eq!(Backend::detect().and_narrower().next().unwrap().0, expected);
}
