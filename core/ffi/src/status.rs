//! Status codes, and how the core's errors map to them. A code is never renumbered.

use core::ffi::{CStr, c_char};

use entromatch::fractional::EntropyError;
use entromatch::rounding::{EntryError, RounderError};
use entromatch::{ArenaError, BuildError, UpdateError, VerifyError};

/// `em_status`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Status(i32);

pub const EM_OK: Status = Status(0);
pub const EM_ERROR_NULL: Status = Status(1);
pub const EM_ERROR_CONFIG_SIZE: Status = Status(2);
pub const EM_ERROR_BAD_ENUM: Status = Status(3);
pub const EM_ERROR_BAD_EPSILON: Status = Status(4);
pub const EM_ERROR_TOO_MANY_VERTICES: Status = Status(5);
pub const EM_ERROR_TOO_MANY_EDGES: Status = Status(6);
pub const EM_ERROR_WEIGHT_LIMIT: Status = Status(7);
pub const EM_ERROR_ENGINE_UNAVAILABLE: Status = Status(8);
pub const EM_ERROR_NO_MEMORY: Status = Status(9);
pub const EM_ERROR_SIZE: Status = Status(10);
pub const EM_ERROR_SHORT_BUFFER: Status = Status(11);
pub const EM_ERROR_UNKNOWN_VERTEX: Status = Status(12);
pub const EM_ERROR_SELF_LOOP: Status = Status(13);
pub const EM_ERROR_REPEATED_EDGE: Status = Status(14);
pub const EM_ERROR_MISSING_EDGE: Status = Status(15);
pub const EM_ERROR_ZERO_WEIGHT: Status = Status(16);
pub const EM_ERROR_WEIGHT_TOO_LARGE: Status = Status(17);
pub const EM_ERROR_FULL: Status = Status(18);
pub const EM_ERROR_BAD_CERTIFICATE: Status = Status(19);
pub const EM_ERROR_UNCOVERED: Status = Status(20);
pub const EM_ERROR_NOT_A_MATCHING: Status = Status(21);
pub const EM_ERROR_INTERNAL: Status = Status(22);
pub const EM_ERROR_BAD_VALUE: Status = Status(23);
pub const EM_ERROR_OUTSIDE_POLYTOPE: Status = Status(24);
pub const EM_ERROR_BAD_PARAMETER: Status = Status(25);
pub const EM_ERROR_NOT_OPTIMAL: Status = Status(26);

/// Pairs each code with its name and its message.
macro_rules! texts {
    ($status:expr; $($code:ident => $message:literal,)*) => {
        match $status {
            $($code => (concat!(stringify!($code), "\0"), $message),)*
            _ => ("EM_UNKNOWN_STATUS\0", c"an unknown status"),
        }
    };
}

/// The name, which ends in a NUL, and the message.
fn texts(status: Status) -> (&'static str, &'static CStr) {
    texts! { status;
        EM_OK => c"success",
        EM_ERROR_NULL => c"a required pointer is null",
        EM_ERROR_CONFIG_SIZE => c"the configuration's size is wrong, or it sets a field that this version lacks",
        EM_ERROR_BAD_ENUM => c"an enumerated value is unknown",
        EM_ERROR_BAD_EPSILON => c"epsilon is out of range",
        EM_ERROR_TOO_MANY_VERTICES => c"the number of vertices is past the limit",
        EM_ERROR_TOO_MANY_EDGES => c"the number of edges is past the limit",
        EM_ERROR_WEIGHT_LIMIT => c"max_weight is past the limit, alone or times the number of vertices",
        EM_ERROR_ENGINE_UNAVAILABLE => c"the library was built without this engine",
        EM_ERROR_NO_MEMORY => c"the allocator refused",
        EM_ERROR_SIZE => c"a size does not fit the address space",
        EM_ERROR_SHORT_BUFFER => c"an output array is too short",
        EM_ERROR_UNKNOWN_VERTEX => c"there is no such vertex",
        EM_ERROR_SELF_LOOP => c"an edge joins a vertex to itself",
        EM_ERROR_REPEATED_EDGE => c"the edge is there already",
        EM_ERROR_MISSING_EDGE => c"there is no such edge",
        EM_ERROR_ZERO_WEIGHT => c"an edge has weight 0",
        EM_ERROR_WEIGHT_TOO_LARGE => c"an edge is heavier than max_weight",
        EM_ERROR_FULL => c"there would be more than max_edges edges",
        EM_ERROR_BAD_CERTIFICATE => c"the certificate is malformed",
        EM_ERROR_UNCOVERED => c"the certificate does not cover an edge",
        EM_ERROR_NOT_A_MATCHING => c"the pairs are not a matching of the edges",
        EM_ERROR_INTERNAL => c"a bug in the library; the object can only be destroyed",
        EM_ERROR_BAD_VALUE => c"a fractional value is not from 0 to 1",
        EM_ERROR_OUTSIDE_POLYTOPE => c"no matching in the support of x is heavy enough",
        EM_ERROR_BAD_PARAMETER => c"mu, gamma or the accuracy is out of range",
        EM_ERROR_NOT_OPTIMAL => c"the certificate does not prove that the pairs are best",
    }
}

/// The status's name in the header, as a static string.
#[unsafe(no_mangle)]
pub extern "C" fn em_status_name(status: Status) -> *const c_char {
    texts(status).0.as_ptr().cast()
}

/// What the status means, as a static string.
#[unsafe(no_mangle)]
pub extern "C" fn em_status_message(status: Status) -> *const c_char {
    texts(status).1.as_ptr()
}

impl From<ArenaError> for Status {
    fn from(error: ArenaError) -> Self {
        match error {
            ArenaError::SizeOverflow => EM_ERROR_SIZE,
            _ => EM_ERROR_NO_MEMORY,
        }
    }
}

impl From<UpdateError> for Status {
    fn from(error: UpdateError) -> Self {
        match error {
            UpdateError::UnknownVertex { .. } => EM_ERROR_UNKNOWN_VERTEX,
            UpdateError::SelfLoop { .. } => EM_ERROR_SELF_LOOP,
            UpdateError::RepeatedEdge { .. } => EM_ERROR_REPEATED_EDGE,
            UpdateError::MissingEdge { .. } => EM_ERROR_MISSING_EDGE,
            UpdateError::ZeroWeight { .. } => EM_ERROR_ZERO_WEIGHT,
            UpdateError::WeightTooLarge { .. } => EM_ERROR_WEIGHT_TOO_LARGE,
            UpdateError::Full { .. } => EM_ERROR_FULL,
            _ => EM_ERROR_INTERNAL,
        }
    }
}

impl From<BuildError> for Status {
    fn from(error: BuildError) -> Self {
        match error {
            BuildError::BadEpsilon => EM_ERROR_BAD_EPSILON,
            BuildError::TooManyVertices { .. } => EM_ERROR_TOO_MANY_VERTICES,
            BuildError::TooManyEdges { .. } => EM_ERROR_TOO_MANY_EDGES,
            BuildError::WeightLimit { .. } => EM_ERROR_WEIGHT_LIMIT,
            BuildError::EngineUnavailable => EM_ERROR_ENGINE_UNAVAILABLE,
            BuildError::ObjectiveUnavailable => EM_ERROR_BAD_ENUM,
            BuildError::Arena(cause) => cause.into(),
            BuildError::Edge { cause, .. } => cause.into(),
            _ => EM_ERROR_INTERNAL,
        }
    }
}

impl From<VerifyError> for Status {
    fn from(error: VerifyError) -> Self {
        match error {
            VerifyError::UnknownVertex { .. } => EM_ERROR_UNKNOWN_VERTEX,
            VerifyError::SelfLoop { .. } => EM_ERROR_SELF_LOOP,
            VerifyError::MatchedTwice { .. } | VerifyError::PairNotAnEdge { .. } => EM_ERROR_NOT_A_MATCHING,
            VerifyError::Uncovered { .. } => EM_ERROR_UNCOVERED,
            VerifyError::WeightTooLarge { .. } => EM_ERROR_WEIGHT_TOO_LARGE,
            VerifyError::NotOptimal => EM_ERROR_NOT_OPTIMAL,
            VerifyError::Arena(cause) => cause.into(),
            _ => EM_ERROR_BAD_CERTIFICATE,
        }
    }
}

impl From<EntryError> for Status {
    fn from(error: EntryError) -> Self {
        match error {
            EntryError::Edge(cause) => cause.into(),
            EntryError::BadValue { .. } => EM_ERROR_BAD_VALUE,
            EntryError::OutsidePolytope => EM_ERROR_OUTSIDE_POLYTOPE,
            _ => EM_ERROR_INTERNAL,
        }
    }
}

impl From<RounderError> for Status {
    fn from(error: RounderError) -> Self {
        match error {
            RounderError::Config(cause) => cause.into(),
            RounderError::Entry { cause, .. } => cause.into(),
            RounderError::OutsidePolytope => EM_ERROR_OUTSIDE_POLYTOPE,
            _ => EM_ERROR_INTERNAL,
        }
    }
}

impl From<EntropyError> for Status {
    fn from(error: EntropyError) -> Self {
        match error {
            EntropyError::Graph(cause) => cause.into(),
            _ => EM_ERROR_BAD_PARAMETER,
        }
    }
}
