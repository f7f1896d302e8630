//! The matcher against brute force, the certificate checker and a plain model.

mod random_updates;
