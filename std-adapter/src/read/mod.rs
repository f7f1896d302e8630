//! Reading graphs and streams of updates from files as people have them. `docs/formats.md` is the manual.

mod formats;
mod graph;
mod names;
mod options;
mod rule;
mod sort;
mod text;
mod updates;

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Error, Result, bail, ensure};

use self::formats::{dimacs, matrix_market, metis, table};
pub(crate) use self::graph::Graph;
pub(crate) use self::names::{Names, Side};
use self::options::{Decimal, Header};
pub(crate) use self::options::{Format, ReadOptions};
pub(crate) use self::rule::{LeftOut, Rule};
use self::text::lines::{self, Lines};
pub(crate) use self::text::row::shown;
pub(crate) use self::text::source::unpack;
use self::text::{row, source};
pub(crate) use self::updates::{Step, Update, Updates};

/// The format is told from this much of a file.
const SAMPLE_BYTES: usize = 1 << 16;
const STREAM: &str = "this looks like a stream of updates; use `entromatch replay`, or pass --format edges";

/// A file or pipe, decoded and ready to be read.
pub(crate) struct Input {
    /// What messages call it.
    name: String,
    named_format: Option<Format>,
    lines: Lines,
}

impl Input {
    pub(crate) fn new(name: String, bytes: Box<dyn Read>, options: &ReadOptions) -> Result<Self> {
        let lower = name.to_lowercase();
        let extension = Path::new(lower.trim_end_matches(".gz")).extension().and_then(|end| end.to_str());
        let named_format = match extension {
            Some("csv") => Some(Format::Csv),
            Some("tsv" | "tab") => Some(Format::Tsv),
            Some("mtx") => Some(Format::Mtx),
            Some("graph" | "mgraph" | "metis") => Some(Format::Metis),
            Some("col" | "gr" | "clq" | "dimacs") => Some(Format::Dimacs),
            _ => None,
        };
        let text = source::decode(bytes, options.encoding).with_context(|| name.clone())?;
        Ok(Self { name, named_format, lines: Lines::new(text) })
    }

    /// Puts the file and the current line before `cause`.
    pub(crate) fn locate(&self, cause: Error) -> Error {
        match self.lines.number() {
            0 => cause.context(self.name.clone()),
            line => cause.context(format!("{}, line {line}", self.name)),
        }
    }

    /// Reads a graph to its end.
    pub(crate) fn graph(mut self, options: &ReadOptions) -> Result<Graph> {
        let mut graph = Graph::empty(options);
        graph.names.defer();
        self.read_records(options, &mut graph)
            .and_then(|()| graph.settle(options.rule))
            .map_err(|cause| self.locate(cause))?;
        if graph.edges.is_empty() && graph.left_out == LeftOut::default() {
            graph.notes.push("there are no edges in it".into());
        }
        for note in &mut graph.notes {
            *note = format!("{}: {note}", self.name);
        }
        Ok(graph)
    }

    fn read_records(&mut self, options: &ReadOptions, graph: &mut Graph) -> Result<()> {
        let lines = &mut self.lines;
        lines.fill_sample(|sample| {
            sample.len() >= SAMPLE_BYTES && lines::split(sample).any(|line| !row::is_remark(line, b"#%c"))
        })?;
        let format = match options.format {
            Some(format) => Some(format),
            None if self.name.to_lowercase().trim_end_matches(".gz").ends_with(".seq") => bail!(STREAM),
            None => recognise(lines, self.named_format)?,
        };
        let read = match format {
            Some(Format::Mtx) => matrix_market::read,
            Some(Format::Metis) => metis::read,
            Some(Format::Dimacs) => dimacs::read,
            _ => return table::read(lines, format, options, graph),
        };
        ensure!(
            options.columns.is_empty(),
            "--columns is for edge lists, CSV and TSV; drop it or see --format"
        );
        read(lines, options, graph)
    }
}

/// The format, going by content that is unmistakable, then by name, then by content that is likely.
fn recognise(lines: &Lines, named: Option<Format>) -> Result<Option<Format>> {
    let sample = lines.sample();
    let first = lines::split(sample).find(|line| !row::is_remark(line, b"")).unwrap_or_default();
    if matrix_market::is_banner(first) {
        return Ok(Some(Format::Mtx));
    }
    if dimacs::recognises(sample) {
        return Ok(Some(Format::Dimacs));
    }
    if named.is_some() {
        return Ok(named);
    }
    let mut rows = lines::split(sample).filter(|line| !row::is_remark(line, b"#%")).take(100).peekable();
    if rows.peek().is_some() && rows.all(|line| matches!(row::words(line).next(), Some(b"+" | b"-" | b"="))) {
        bail!(STREAM);
    }
    let foreign = [
        &b"<?xml"[..],
        b"<graphml",
        b"<!DOCTYPE",
        b"<html",
        b"*Vertices",
        b"graph [",
        b"graph {",
        b"digraph ",
        b"NAME :",
        b"NAME:",
        b"{\"",
        b"[[",
    ];
    if foreign.iter().any(|start| first.starts_with(start)) {
        bail!(
            "line 1 starts a format that is not read; export an edge list, CSV, Matrix Market, METIS or \
             DIMACS, or pass --format"
        );
    }
    Ok(metis::recognises(sample, lines.is_ended()).then_some(Format::Metis))
}
