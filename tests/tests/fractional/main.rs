//! Odd-set separation and fractional matchings, against enumeration.

mod separation;
