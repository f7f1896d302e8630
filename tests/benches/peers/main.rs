//! entromatch beside LEMON's exact solve and NetworKit's dynamic Suitor. Run it with `tests/peers/run`.
//!
//! That script builds the peers into a library which is loaded here at run time, so this compiles without them.

mod exact;
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
#[path = "../../../core/ffi/src/huge_pages.rs"]
mod huge_pages;
mod markdown;
mod ours;
mod parts;
mod referee;
#[allow(unsafe_code)]
mod shim;
mod workload;

use parts::Suite;
use shim::Peers;

fn main() {
    let Some(library) = std::env::var_os("ENTROMATCH_PEERS") else {
        return eprintln!("skipped: tests/peers/run installs the peers and runs this benchmark");
    };
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let [part, size, seed] = &words[..] else { panic!("expected PART full|quick SEED") };
    let peers = Peers::load(&library).expect("the library that tests/peers/run builds");
    let suite = Suite { peers: &peers, quick: size == "quick", seed: seed.parse().expect("a seed") };
    match part.as_str() {
        "table" => suite.table(),
        "exact" => suite.exact(),
        "pairs" => suite.pairs(),
        "work" => suite.work(),
        "growth" => suite.growth(),
        "quality" => suite.quality(),
        "density" => suite.density(),
        "huge" => suite.huge(),
        _ => panic!("unknown part {part}"),
    }
}
