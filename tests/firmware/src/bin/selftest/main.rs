//! Runs the engines and the rounder on the target, checks every answer there, and logs what they cost.

#![no_std]
#![no_main]

mod graph;
mod matching;
mod rounding;
mod stack;

use defmt_semihosting as _;
use entromatch::Engine;
use entromatch_firmware::{exit, init_heap};

#[cortex_m_rt::entry]
fn main() -> ! {
    init_heap!(3 << 20);
    matching::check_size_limits();
    matching::check_engine("direct", |config| config.with_engine(Engine::Direct));
    #[cfg(feature = "entropy")]
    {
        use entromatch::Rounding::{Bitwise, Sampled};
        matching::check_engine("entropy-sampled", |config| {
            config.with_engine(Engine::Entropy).with_rounding(Sampled)
        });
        matching::check_engine("entropy-bitwise", |config| {
            config.with_engine(Engine::Entropy).with_rounding(Bitwise)
        });
    }
    rounding::check_rounder();
    defmt::println!("all checks passed");
    exit(true)
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    defmt::println!("FAILED {}", defmt::Display2Format(info));
    exit(false)
}

#[cortex_m_rt::exception]
unsafe fn HardFault(frame: &cortex_m_rt::ExceptionFrame) -> ! {
    defmt::println!("FAILED with a hard fault at {:#x}", frame.pc());
    exit(false)
}
