//! Running the binary in a folder of its own.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub struct Folder(TempDir);

impl Folder {
    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        Self(TempDir::new().unwrap()).and(name, content)
    }

    pub fn and(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Runs a shell script that must succeed, with the binary as `$0`.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) {
        let arguments = ["-c", script, env!("CARGO_BIN_EXE_entromatch")];
        let output = Command::new("sh").args(arguments).current_dir(self.0.path()).output().unwrap();
        assert!(output.status.success(), "{script}: {output:?}");
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn file_count(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_entromatch"));
        command.args(line.split_whitespace()).current_dir(self.0.path());
        command
    }

    fn run(&self, line: &str, status: i32) -> (String, String) {
        let Output { status: found, stdout, stderr } = self.command(line).output().unwrap();
        let (stdout, stderr) = (String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap());
        assert_eq!(found.code(), Some(status), "{line}: {stdout}{stderr}");
        (stdout, stderr)
    }

    /// The standard output of a run that succeeds.
    pub fn ok(&self, line: &str) -> String {
        self.run(line, 0).0
    }

    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{line} --json"))).unwrap()
    }

    /// Asserts that a run ends with `status` and a message that holds all of `parts`.
    pub fn fails(&self, line: &str, status: i32, parts: &[&str]) {
        let message = self.run(line, status).1;
        assert!(parts.iter().all(|part| message.contains(part)), "{line}: {message} lacks one of {parts:?}");
    }
}

/// A report's pairs as `u-v`, each and all in order.
pub fn pairs(report: &Value) -> String {
    let pair = |pair: &Value| {
        let (u, v) = (pair[0].as_str().unwrap(), pair[1].as_str().unwrap());
        format!("{}-{}", u.min(v), u.max(v))
    };
    let mut pairs: Vec<_> = report["matching"].as_array().unwrap().iter().map(pair).collect();
    pairs.sort();
    pairs.join(" ")
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}

/// The edges that a file is read as, each as `u-v:weight` with its ends in their order, and all sorted.
pub fn edges(name: &str, content: impl AsRef<[u8]>, flags: &str) -> String {
    let folder = Folder::with(name, content).and("no-updates", "");
    let saved = folder.ok(&format!("replay {name} no-updates --save-graph - {flags}"));
    let edge = |line: &str| line.replace('"', "").replacen(',', "-", 1).replacen(',', ":", 1);
    let mut edges: Vec<_> = saved.lines().skip(1).map(edge).collect();
    edges.sort();
    edges.join(" ")
}

/// Asserts that a file is refused with a message that holds `cause`.
pub fn refused(name: &str, content: impl AsRef<[u8]>, flags: &str, cause: &str) {
    Folder::with(name, content).fails(&format!("solve {name} {flags}"), 1, &[cause]);
}

/// For each number of pairs up to the most, the least and the greatest weight of a matching, by trying all.
pub fn extremes(edges: &[(usize, usize, f64)]) -> Vec<(f64, f64)> {
    fn extend(edges: &[(usize, usize, f64)], used: u32, weight: f64, found: &mut Vec<(f64, f64)>) {
        match found.get_mut(used.count_ones() as usize / 2) {
            Some((least, most)) => (*least, *most) = (least.min(weight), most.max(weight)),
            None => found.push((weight, weight)),
        }
        for (at, &(u, v, own)) in edges.iter().enumerate() {
            if u != v && used & (1 << u | 1 << v) == 0 {
                extend(&edges[at + 1..], used | 1 << u | 1 << v, weight + own, found);
            }
        }
    }
    let mut found = Vec::new();
    extend(edges, 0, 0.0, &mut found);
    found
}
