//! Reading edge lists of two sizes, beside a plain reader made of the standard library's parts.
//!
//! `cargo bench -p entromatch-std --bench reading [-- numbers|sparse|text]`

#[allow(dead_code)]
#[path = "../tests/cli/random.rs"]
mod random;

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Result, Write};
use std::path::Path;
use std::time::Instant;

use crate::random::Random;

/// Random edges, ten for each vertex, in no order and with decimal weights.
fn write_graph(path: &Path, lines: u64, names: &str) -> Result<()> {
    let (prefix, stride) = match names {
        "sparse" => ("", 1_000_003),
        "text" => ("user", 1),
        _ => ("", 1),
    };
    let (mut file, mut random) = (BufWriter::new(File::create(path)?), Random::new(1));
    for _ in 0..lines {
        let [u, v] = [(); 2].map(|()| random.below(lines / 10) * stride);
        writeln!(file, "{prefix}{u} {prefix}{v} {}.{:02}", 1 + random.below(999), random.below(100))?;
    }
    file.flush()
}

fn count_plainly(path: &Path) -> Result<usize> {
    let (mut numbers, mut pairs) = (HashMap::new(), HashSet::new());
    for line in BufReader::new(File::open(path)?).lines() {
        let line = line?;
        let mut fields = line.split_whitespace();
        let [u, v] = [(); 2].map(|()| {
            let next = numbers.len() as u32;
            *numbers.entry(fields.next().expect("a name").to_owned()).or_insert(next)
        });
        if u != v && fields.next().and_then(|weight| weight.parse().ok()) > Some(0.0) {
            pairs.insert((u.min(v), u.max(v)));
        }
    }
    Ok(pairs.len())
}

/// The most memory that this process has held, where Linux tells.
fn peak_megabytes() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes: u64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kilobytes / 1024)
}

fn main() -> Result<()> {
    let names = std::env::args().skip(1).find(|word| !word.starts_with('-')).unwrap_or("numbers".into());
    let folder = tempfile::tempdir()?;
    let timed = |lines: u64, read: &dyn Fn() -> usize| {
        let began = Instant::now();
        (read(), began.elapsed().as_nanos() as f64 / lines as f64)
    };
    let mut runs = Vec::new();
    // The plain reader comes last, so that its memory does not count.
    for lines in [1_000_000, 10_000_000] {
        let path = folder.path().join(lines.to_string());
        write_graph(&path, lines, &names)?;
        let (edges, time) = timed(lines, &|| entromatch_std::cli::count_edges(&path).expect("a graph"));
        runs.push((lines, path, edges, time, peak_megabytes().unwrap_or(0)));
    }
    println!("{names:>10}  ns a line  peak MiB  plain reader's time / ours");
    for (lines, path, edges, time, peak) in runs {
        let (expected, plain_time) = timed(lines, &|| count_plainly(&path).expect("a readable file"));
        assert_eq!(edges, expected);
        println!("{lines:>10} {time:>10.1} {peak:>9}  {:.1}", plain_time / time);
    }
    Ok(())
}
