//! What stands for the entropy engine in a build without it. No value of this type can exist.

use core::convert::Infallible;
use core::marker::PhantomData;

use super::Counters;
use crate::base::arena::Arena;
use crate::base::config::Config;
use crate::base::ids::VertexId;
use crate::blossom::{BlossomSolver, Share};
use crate::graph::{Graph, Scale, Scaled};

pub(super) struct Entropy<'a>(Infallible, PhantomData<&'a ()>);

macro_rules! never_called {
    ($(fn $name:ident($($argument:ty),*) $(-> $result:ty)?;)*) => {$(
        pub(super) fn $name(&self, $(_: $argument),*) $(-> $result)? {
            match self.0 {}
        }
    )*};
}

impl<'a> Entropy<'a> {
    pub(super) fn carve_if_wanted(_: &mut Arena<'a>, _: &Config, _: Scale) -> Option<&'a mut Self> {
        None
    }

    #[cfg(any(test, feature = "inspect"))]
    never_called! {
        fn searched_subgraph() -> Option<&Graph<'a>>;
        fn may_hide(VertexId, VertexId) -> bool;
    }

    never_called! {
        fn restart(&BlossomSolver, u64);
        fn edge_added(&mut BlossomSolver, VertexId, VertexId, Scaled) -> bool;
        fn edge_removed(&Graph, &mut BlossomSolver, (VertexId, VertexId), Scaled) -> bool;
        fn weight_changed(&mut BlossomSolver, (VertexId, VertexId), [Scaled; 2]) -> bool;
        fn improve(&Graph, &mut BlossomSolver, (Share, u64), u64);
        fn stand_down(&mut Graph);
        fn is_stale(VertexId, VertexId) -> bool;
        fn purge(&mut Graph, VertexId);
        fn take_edge(&mut Graph, &BlossomSolver, VertexId, VertexId) -> Option<Scaled>;
        fn is_active() -> bool;
        fn idle_until() -> u64;
        fn bound() -> Option<u64>;
        fn scaled_bound() -> Option<u128>;
        fn node_count() -> usize;
        fn export(&mut [u32], &mut [u64]);
        fn work() -> u64;
        fn counters() -> Counters;
    }
}
