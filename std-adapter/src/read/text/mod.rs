//! From bytes to lines, fields and numbers, for every format.

pub(super) mod lines;
pub(super) mod number;
pub(super) mod row;
pub(super) mod source;
