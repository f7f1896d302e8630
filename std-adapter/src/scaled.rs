//! A matcher over dense vertex numbers and `f64` weights, which grows and rescales as needed.
//!
//! Between calls:
//! - S1: the core holds every edge, with the weight that the scale gives it.
//! - S2: where the unit is not exact, `rounded` holds every edge's own weight.
//! - S3: the feed holds the core's matching.
//! - S4: the weight is within epsilon of the bound in the user's numbers, or no finer unit fits.
//!
//! Growing or rescaling costs a fresh solve. Room doubles, so growth is rare.

use entromatch::objective::Objective;
use entromatch::{BuildError, ChangeKind, Edge, MAX_EDGES, MAX_VERTICES, UpdateError, VertexId};
use hashbrown::HashMap;

use crate::feed::{Change, Feed};
use crate::owned::{Core, Owned};
use crate::scale::{MAX_WEIGHT, RealEdge, Scale, Unit, binade};
use crate::{Error, Options};

/// Rounding may take this share of epsilon before the unit is made finer.
const ROUNDING_SHARE: f64 = 1.0 / 64.0;
/// A gap this small is no reason to rescale, even at an epsilon of 0.
const NEGLIGIBLE_GAP: f64 = 1e-10;
/// Once a weight has not fitted, room is left for ones this many times heavier.
const HEADROOM: u64 = 256;
const LEAST_ROOM: u32 = 16;

/// The weights that the core holds only roughly.
#[derive(Default)]
struct Rounded {
    weights: HashMap<(u32, u32), f64>,
    /// How many of them lie in each binade, from [`Self::LOWEST`] up to the heaviest.
    binades: Vec<u32>,
}

impl Rounded {
    const LOWEST: i32 = -1074;

    fn insert(&mut self, RealEdge { u, v, weight }: RealEdge) {
        let index = (binade(weight) - Self::LOWEST) as usize;
        self.binades.resize(self.binades.len().max(index + 1), 0);
        self.binades[index] += 1;
        if let Some(old) = self.weights.insert((u.min(v), u.max(v)), weight) {
            self.uncount(old);
        }
    }

    fn remove(&mut self, u: u32, v: u32) {
        if let Some(old) = self.weights.remove(&(u.min(v), u.max(v))) {
            self.uncount(old);
        }
    }

    fn uncount(&mut self, weight: f64) {
        self.binades[(binade(weight) - Self::LOWEST) as usize] -= 1;
        while self.binades.pop_if(|count| *count == 0).is_some() {}
    }

    fn heaviest_binade(&self) -> Option<i32> {
        self.binades.len().checked_sub(1).map(|index| index as i32 + Self::LOWEST)
    }

    /// The user's edge for the core's.
    #[inline]
    fn real(&self, scale: &Scale, edge: Edge) -> RealEdge {
        let (u, v) = (edge.u.get(), edge.v.get());
        let weight = if scale.unit.is_exact() {
            scale.decode(edge.weight)
        } else {
            self.weights[&(u.min(v), u.max(v))]
        };
        RealEdge { u, v, weight }
    }
}

/// How a matcher will be used.
#[derive(Clone, Copy)]
pub(crate) struct Usage {
    /// It keeps shares of edges, and has no pairs and no changes.
    pub(crate) fractional: bool,
    /// Edges will be inserted, so it starts with room to spare.
    pub(crate) grows: bool,
}

/// What a core is built for.
#[derive(Clone, Copy)]
struct Room {
    vertices: u32,
    edges: u32,
    headroom: u64,
}

pub(crate) struct Scaled {
    options: Options,
    fractional: bool,
    room: Room,
    scale: Scale,
    core: Owned,
    rounded: Rounded,
    feed: Feed,
    changes: Vec<entromatch::Change>,
}

fn check(edge: RealEdge) -> Result<(), Error> {
    if edge.u == edge.v {
        Err(Error::SelfLoop)
    } else if edge.weight > 0.0 && edge.weight <= MAX_WEIGHT {
        Ok(())
    } else {
        Err(Error::BadWeight { weight: edge.weight })
    }
}

/// Room for `needed`: as before if that will do, or else twice as much, up to `limit`.
fn grown(room: u32, needed: u32, limit: u32) -> u32 {
    if needed <= room { room } else { room.saturating_mul(2).clamp(LEAST_ROOM, limit).max(needed) }
}

fn build(
    options: &Options,
    fractional: bool,
    room: Room,
    edges: &[RealEdge],
) -> Result<(Scale, Owned, Rounded), Error> {
    let scale = Scale::fit(edges, options.objective, room.vertices, room.headroom)?;
    let mut config = scale.transform.config(room.edges);
    if options.objective == Objective::MaxWeight {
        // Each pair gains up to two steps, and under a fresh unit the bound is over an eighth of the most steps.
        let fresh_loss = 8.0 * f64::from(room.vertices) / scale.max_steps as f64;
        let kept = if scale.unit.is_exact() { 0.0 } else { fresh_loss.max(options.epsilon * ROUNDING_SHARE) };
        config = config.with_epsilon((options.epsilon - kept).max(0.0));
    }
    let config = config.with_engine(options.engine).with_rounding(options.rounding).with_seed(options.seed);
    let core = Owned::build(&config, &scale.encode_all(edges), fractional).map_err(|cause| match cause {
        BuildError::Edge { cause: UpdateError::RepeatedEdge { .. }, .. } => Error::RepeatedEdge,
        cause => Error::Build(cause),
    })?;
    let mut rounded = Rounded::default();
    if !scale.unit.is_exact() {
        rounded.weights.reserve(edges.len());
        edges.iter().for_each(|&edge| rounded.insert(edge));
    }
    Ok((scale, core, rounded))
}

impl Scaled {
    /// Solves `edges`, whose ends are below `vertices`.
    pub(crate) fn new(
        options: Options,
        usage: Usage,
        vertices: u32,
        edges: &[RealEdge],
    ) -> Result<Self, Error> {
        if !(0.0..1.0).contains(&options.epsilon) {
            return Err(BuildError::BadEpsilon.into());
        }
        edges.iter().copied().try_for_each(check)?;
        let Usage { fractional, grows } = usage;
        let spare = |count: u32, limit: u32, wanted: bool| {
            count.max(if wanted { count.saturating_add(count / 8 + LEAST_ROOM).min(limit) } else { 2 })
        };
        let room = Room {
            // Under the exact objectives, spare vertices would narrow the range of weights.
            vertices: spare(vertices, MAX_VERTICES, grows && options.objective == Objective::MaxWeight),
            edges: spare(edges.len().try_into().unwrap_or(u32::MAX), MAX_EDGES, grows),
            headroom: if grows && edges.iter().any(|edge| edge.weight != 1.0) { HEADROOM } else { 1 },
        };
        let (scale, core, rounded) = build(&options, fractional, room, edges)?;
        let mut scaled = Self {
            options,
            fractional,
            room,
            scale,
            core,
            rounded,
            feed: Feed::default(),
            changes: Vec::new(),
        };
        scaled.copy_matching();
        Ok(scaled)
    }

    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    pub(crate) fn feed(&self) -> &Feed {
        &self.feed
    }

    pub(crate) fn drain_changes(&mut self, report: impl FnMut(Change<u32>)) {
        self.feed.drain(report);
    }

    pub(crate) fn edge_count(&self) -> u32 {
        self.core.read(|matcher| matcher.edge_count())
    }

    pub(crate) fn pair_count(&self) -> u32 {
        self.core.read(|matcher| matcher.pair_count())
    }

    pub(crate) fn edges(&self) -> Vec<RealEdge> {
        self.core.read(|matcher| matcher.edges().map(|edge| self.rounded.real(&self.scale, edge)).collect())
    }

    pub(crate) fn edge_weight(&self, u: u32, v: u32) -> Option<f64> {
        let weight = self.core.read(|matcher| matcher.edge_weight(u.into(), v.into()))?;
        Some(self.rounded.real(&self.scale, Edge::new(u, v, weight)).weight)
    }

    /// The weight of the matching. For a fractional one with rounded weights it is a little less.
    pub(crate) fn weight(&self) -> f64 {
        let unit = self.scale.unit;
        self.core.with_dependent(|_, core| match core {
            Core::Integral(_) => self.feed.weight(unit),
            Core::Fractional(fractional) if unit.is_exact() => unit.real(fractional.value()),
            Core::Fractional(fractional) => unit.real(
                (fractional.value() - 2.0 * f64::from(self.room.vertices.min(self.edge_count()))).max(0.0),
            ),
        })
    }

    /// The lower and the upper bound on the optimum.
    pub(crate) fn bounds(&self) -> (f64, f64) {
        let bound = self.core.with_dependent(|_, core| match core {
            Core::Integral(matcher) => matcher.upper_bound(),
            Core::Fractional(fractional) => fractional.upper_bound(),
        });
        self.scale.bounds(self.weight(), self.pair_count(), bound)
    }

    /// Whether the matching covers a graph of so many `vertices`.
    pub(crate) fn check_perfect(&self, vertices: u64) -> Result<(), Error> {
        match vertices.saturating_sub(2 * u64::from(self.pair_count())) {
            0 => Ok(()),
            unmatched => Err(Error::NoPerfectMatching { unmatched }),
        }
    }

    pub(crate) fn insert(&mut self, edge: RealEdge) -> Result<(), Error> {
        check(edge)?;
        let RealEdge { u, v, weight } = edge;
        let encoded = self.scale.encode(weight);
        let room = Room {
            vertices: grown(self.room.vertices, u.max(v).saturating_add(1), MAX_VERTICES),
            edges: grown(self.room.edges, self.edge_count() + 1, MAX_EDGES),
            headroom: if encoded.is_some() { self.room.headroom } else { HEADROOM },
        };
        if let Some(encoded) = encoded
            && (room.vertices, room.edges) == (self.room.vertices, self.room.edges)
        {
            // All else has been checked.
            self.core
                .write(|core| core.insert(u.into(), v.into(), encoded))
                .map_err(|_| Error::RepeatedEdge)?;
            self.note_weight(edge);
            return self.settle();
        }
        if self.edge_weight(u, v).is_some() {
            return Err(Error::RepeatedEdge);
        }
        self.rebuild_with(edge, room)
    }

    pub(crate) fn set_weight(&mut self, edge: RealEdge) -> Result<(), Error> {
        check(edge)?;
        let RealEdge { u, v, weight } = edge;
        let Some(encoded) = self.scale.encode(weight) else {
            self.edge_weight(u, v).ok_or(Error::MissingEdge)?;
            return self.rebuild_with(edge, Room { headroom: HEADROOM, ..self.room });
        };
        self.core
            .write(|core| core.set_weight(u.into(), v.into(), encoded))
            .map_err(|_| Error::MissingEdge)?;
        self.note_weight(edge);
        if self.feed.mate(u) == Some(v) {
            self.feed.pair(edge, self.scale.unit);
        }
        self.settle()
    }

    pub(crate) fn delete(&mut self, u: u32, v: u32) -> Result<(), Error> {
        self.core.write(|core| core.delete(u.into(), v.into())).map_err(|_| Error::MissingEdge)?;
        self.rounded.remove(u, v);
        self.settle()
    }

    /// Deletes the edges at `v`, if it has any.
    pub(crate) fn isolate(&mut self, v: u32) -> Result<(), Error> {
        if v >= self.room.vertices {
            return Ok(());
        }
        if !self.scale.unit.is_exact() {
            self.core.read(|matcher| {
                matcher.edges_at(v.into()).for_each(|e| self.rounded.remove(e.u.get(), e.v.get()))
            });
        }
        self.core.write(|core| core.remove_vertex(VertexId::new(v))).map_err(|_| Error::UnknownVertex)?;
        self.settle()
    }

    fn note_weight(&mut self, edge: RealEdge) {
        if !self.scale.unit.is_exact() {
            self.rounded.insert(edge);
        }
    }

    /// Replaces the core by one that has `edge` too, or in place of the edge with the same ends.
    #[cold]
    fn rebuild_with(&mut self, edge: RealEdge, room: Room) -> Result<(), Error> {
        let mut edges = self.edges();
        edges.retain(|old| (old.u, old.v) != (edge.u, edge.v) && (old.v, old.u) != (edge.u, edge.v));
        edges.push(edge);
        self.rebuild(&edges, room)
    }

    #[cold]
    fn rebuild(&mut self, edges: &[RealEdge], room: Room) -> Result<(), Error> {
        (self.scale, self.core, self.rounded) = build(&self.options, self.fractional, room, edges)?;
        self.room = room;
        self.copy_matching();
        Ok(())
    }

    /// Restores S3 after a fresh solve.
    fn copy_matching(&mut self) {
        self.feed.reset(self.room.vertices);
        self.core.write(|core| {
            if let Core::Integral(matcher) = core {
                matcher.drain_changes().for_each(drop);
                matcher
                    .pairs()
                    .for_each(|pair| self.feed.pair(self.rounded.real(&self.scale, pair), self.scale.unit));
            }
        });
    }

    /// Restores S3 and S4 after an update.
    fn settle(&mut self) -> Result<(), Error> {
        let unit = self.scale.unit;
        self.core.write(|core| {
            let Core::Integral(matcher) = core else { return };
            self.changes.extend(matcher.drain_changes());
            for change in self.changes.drain(..) {
                let (u, v) = (change.u.get(), change.v.get());
                if change.kind == ChangeKind::Made
                    && let Some(weight) = matcher.edge_weight(change.u, change.v)
                {
                    self.feed.pair(self.rounded.real(&self.scale, Edge::new(u, v, weight)), unit);
                } else if self.feed.mate(u) == Some(v) {
                    self.feed.unpair(u, unit);
                }
            }
        });
        let Some(heaviest) = self.rounded.heaviest_binade() else { return Ok(()) };
        let finest = Unit::binary(heaviest, self.scale.max_steps);
        let (Unit::Binary { shift }, Unit::Binary { shift: finer }) = (unit, finest) else { return Ok(()) };
        let allowed = if self.options.objective == Objective::MaxWeight { self.options.epsilon } else { 0.0 };
        let (lower, upper) = self.bounds();
        if finer > shift && lower < (1.0 - allowed.max(NEGLIGIBLE_GAP)) * upper {
            self.rebuild(&self.edges(), self.room)?;
        }
        Ok(())
    }
}

/// What only the command line asks for.
#[cfg(feature = "cli")]
impl Scaled {
    pub(crate) fn scale(&self) -> &Scale {
        &self.scale
    }

    pub(crate) fn core(&self) -> &Owned {
        &self.core
    }

    /// The edges of a fractional matching, each with its share.
    pub(crate) fn support(&self) -> Option<Vec<(RealEdge, f64)>> {
        self.core.with_dependent(|_, core| {
            let Core::Fractional(fractional) = core else { return None };
            Some(fractional.support().map(|(edge, x)| (self.rounded.real(&self.scale, edge), x)).collect())
        })
    }
}
