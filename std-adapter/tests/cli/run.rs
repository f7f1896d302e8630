//! Running the binary in a folder of its own.

use std::fs;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub struct Folder(TempDir);

impl Folder {
    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        Self(TempDir::new().unwrap()).and(name, content)
    }

    pub fn and(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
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
