//! What a convex set must be able to do: maximise the entropy-regularised objective (4) over itself.

/// A compact convex set of non-negative vectors that is closed downward: lowering a coordinate of one of
/// its points gives another of its points.
pub trait EntropyOracle {
    /// Any upper bound on the largest `weights . x` in the set. It is the first `gamma`, so a crude one does.
    fn first_bound(&mut self, weights: &[f64]) -> f64;

    /// Writes to `x` a point of the set that maximises [`Request::objective`] to within the request's
    /// accuracy, and returns an upper bound on the largest `request.weights . x` in the set.
    ///
    /// On entry `x` is the current point, which may serve as a warm start. The tighter the bound, the
    /// larger the `mu` that passes the check, and the rarer the rebuilds. An oracle with nothing better
    /// may return an upper bound on the regularised objective, such as
    /// `request.objective(x) / (1.0 - request.accuracy)`.
    ///
    /// The guarantee needs only that `x` is in the set and that the bound is true. Accuracy affects only
    /// the number of rebuilds.
    fn solve(&mut self, request: &Request<'_>, x: &mut [f64]) -> f64;

    /// Hears of each deletion, before any rebuild that it causes.
    fn delete(&mut self, coordinate: u32) {
        let _ = coordinate;
    }
}

/// One entropy-regularised problem.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct Request<'a> {
    /// The weights. A deleted coordinate has weight 0, and its `x` is ignored.
    pub weights: &'a [f64],
    /// The strength of the regulariser, in `(0, 1]`.
    pub mu: f64,
    /// The scale of the regulariser: an upper bound on the linear optimum.
    pub gamma: f64,
    /// The share of the best objective that the answer may fall short by.
    pub accuracy: f64,
}

impl<'a> Request<'a> {
    /// A request, for calling an oracle directly.
    pub const fn new(weights: &'a [f64], mu: f64, gamma: f64, accuracy: f64) -> Self {
        Self { weights, mu, gamma, accuracy }
    }

    /// The sum of `w x (1 + mu ln(gamma / (w x)))` over the coordinates.
    pub fn objective(&self, x: &[f64]) -> f64 {
        let ln_gamma = libm::log(self.gamma);
        let masses = self.weights.iter().zip(x).map(|(w, x)| w * x).filter(|&mass| mass > 0.0);
        masses.map(|mass| mass * (1.0 + self.mu * (ln_gamma - libm::log(mass)))).sum()
    }

    /// The `x >= 0` that maximises one coordinate's term less `price * x` (Lemma 6.23). It may be infinite.
    pub fn response(&self, weight: f64, price: f64) -> f64 {
        if weight > 0.0 {
            self.gamma / weight * libm::exp((1.0 - price / weight) / self.mu - 1.0)
        } else {
            0.0
        }
    }
}
