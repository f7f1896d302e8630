//! When to rebuild (Algorithm 1), and with which `mu` and `gamma` (Algorithm 2). Both
//! [`Decremental`](super::Decremental) and the matcher's entropy engine follow this one schedule.
//!
//! `mu` is lean at first, and Theorem 3.5's at the last. A step toward the theorem's constants is taken when a
//! rebuild fails its check, or when more rebuilds have been made with the present constants than Lemma 3.3
//! allows an exact oracle. The allowances grow geometrically, so all the lean steps of a phase together cost no
//! more than the theorem's own bound.

/// What each step multiplies `mu` by. The number of rebuilds goes as `1 / mu`, so steps are short.
const MU_STEP: f64 = 0.75;

#[derive(Clone, Copy)]
pub(crate) struct Schedule {
    epsilon: f64,
    /// The factor by which the optimum falls in one phase: the dimension, but at least 3.
    phase_ratio: f64,
    mu: f64,
    gamma: f64,
    /// A value under this calls for a rebuild.
    pub(super) floor: f64,
    /// Rebuilds since the last step.
    rebuilds: u64,
}

impl Schedule {
    /// The start of a phase in which the optimum is at most `gamma`. A rebuild is due.
    pub(crate) fn new(epsilon: f64, dimension: u32, gamma: f64) -> Self {
        let (phase_ratio, mu) = (f64::from(dimension.max(3)), (4.0 * epsilon).min(1.0));
        Self { epsilon, phase_ratio, mu, gamma, floor: f64::INFINITY, rebuilds: 0 }
    }

    pub(crate) fn mu(&self) -> f64 {
        self.mu
    }

    pub(crate) fn gamma(&self) -> f64 {
        self.gamma
    }

    pub(crate) fn accuracy(&self) -> f64 {
        if self.mu > self.last_mu() {
            self.mu.min(self.epsilon) / 8.0
        } else {
            self.mu * self.epsilon * self.epsilon / 512.0
        }
    }

    /// Whether a point that is down to this value calls for a rebuild.
    #[inline]
    pub(crate) fn is_due(&self, value: f64) -> bool {
        value < self.floor
    }

    /// Takes a true bound on the optimum, which may be higher than the last.
    pub(crate) fn rebound(&mut self, bound: f64) {
        if bound > self.gamma {
            self.begin_phase(2.0 * bound);
        }
        self.floor = (1.0 - self.epsilon) * bound;
    }

    pub(crate) fn begin_rebuild(&mut self) {
        self.rebuilds += 1;
        if self.rebuilds as f64 > 3.0 * libm::log(self.phase_ratio) / (self.mu * self.epsilon) {
            self.step();
        }
    }

    /// Judges a solve by its value and bound. True if it must be made again, with the new `mu` or `gamma`.
    pub(crate) fn rejects(&mut self, value: f64, bound: f64) -> bool {
        if bound > 0.0 && bound < self.gamma / self.phase_ratio {
            self.begin_phase(bound);
            return true;
        }
        value < (1.0 - self.epsilon / 2.0) * bound && self.step()
    }

    pub(crate) fn end_rebuild(&mut self, value: f64, bound: f64) {
        // After a passed check the first is the lower. After a failed one, the second spaces the retries.
        let floor = ((1.0 - self.epsilon) * bound).min((1.0 - self.epsilon / 2.0) * value);
        self.floor = floor.max(f64::MIN_POSITIVE);
    }

    fn begin_phase(&mut self, gamma: f64) {
        *self = Self { floor: self.floor, ..Self::new(self.epsilon, self.phase_ratio as u32, gamma) };
    }

    fn last_mu(&self) -> f64 {
        self.epsilon / (128.0 * libm::log(self.phase_ratio))
    }

    /// Moves toward the theorem's constants. False if they have been reached already.
    fn step(&mut self) -> bool {
        let moved = self.mu > self.last_mu();
        (self.mu, self.rebuilds) = ((self.mu * MU_STEP).max(self.last_mu()), 0);
        moved
    }
}
