//! Log calls. They go to defmt on bare metal and vanish elsewhere, where defmt has no logger to link to.

/// `log!(debug, "rebuilt: {} sweeps", sweeps)`: a defmt level, then the arguments of defmt's macros.
macro_rules! log {
    ($level:ident, $format:literal $(, $argument:expr)* $(,)?) => {{
        #[cfg(all(feature = "defmt", target_os = "none"))]
        defmt::$level!($format $(, $argument)*);
        #[cfg(not(all(feature = "defmt", target_os = "none")))]
        if false {
            $(let _ = &$argument;)*
        }
    }};
}
pub(crate) use log;
