//! The `mu` and accuracy that a rebuild asks for: lean at first, and Theorem 3.5's at the last.
//!
//! A step toward the theorem's constants is taken when a rebuild fails its check, or when more rebuilds
//! have been made with the present constants than Lemma 3.3 allows an exact oracle. The allowances grow
//! geometrically, so all the lean steps of a phase together cost no more than the theorem's own bound.

/// What each step multiplies `mu` by. The number of rebuilds goes as `1 / mu`, so steps are short.
const MU_STEP: f64 = 0.75;

#[derive(Clone, Copy)]
pub(super) struct Schedule {
    epsilon: f64,
    ln_dimension: f64,
    mu: f64,
    /// Rebuilds since the last step.
    rebuilds: u64,
}

impl Schedule {
    pub(super) fn new(epsilon: f64, dimension: f64) -> Self {
        Self { epsilon, ln_dimension: libm::log(dimension), mu: (4.0 * epsilon).min(1.0), rebuilds: 0 }
    }

    pub(super) fn mu(&self) -> f64 {
        self.mu
    }

    fn last_mu(&self) -> f64 {
        self.epsilon / (128.0 * self.ln_dimension)
    }

    pub(super) fn accuracy(&self) -> f64 {
        if self.mu > self.last_mu() {
            self.mu.min(self.epsilon) / 8.0
        } else {
            self.mu * self.epsilon * self.epsilon / 512.0
        }
    }

    /// Moves toward the theorem's constants. False if they have been reached already.
    pub(super) fn step(&mut self) -> bool {
        let moved = self.mu > self.last_mu();
        self.mu = (self.mu * MU_STEP).max(self.last_mu());
        self.rebuilds = 0;
        moved
    }

    pub(super) fn count_rebuild(&mut self) {
        self.rebuilds += 1;
        if self.rebuilds as f64 > 3.0 * self.ln_dimension / (self.mu * self.epsilon) {
            self.step();
        }
    }
}
