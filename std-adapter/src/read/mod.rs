//! Reading graphs and streams of updates from files as people have them. `docs/formats.md` is the manual.

mod dimacs;
mod graph;
mod keys;
mod layout;
mod lines;
mod matrix_market;
mod metis;
mod names;
mod number;
mod pending;
mod plain;
mod row;
mod sort;
mod source;
mod table;
mod updates;

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Error, Result, bail, ensure};
use clap::{Args, ValueEnum};
use encoding_rs::Encoding;

pub(crate) use self::graph::{Graph, LeftOut};
use self::lines::Lines;
pub(crate) use self::names::Names;
pub(crate) use self::row::shown;
pub(crate) use self::updates::{Step, Update, Updates};

/// The format is told from this much of a file.
const SAMPLE_BYTES: usize = 1 << 16;
const STREAM: &str = "this looks like a stream of updates; use `entromatch replay`, or pass --format edges";

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    #[value(alias = "edgelist")]
    Edges,
    Csv,
    Tsv,
    #[value(alias = "matrix-market")]
    Mtx,
    Metis,
    Dimacs,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Header {
    #[default]
    Auto,
    Yes,
    No,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Decimal {
    Point,
    Comma,
}

impl Decimal {
    #[inline]
    fn mark(self) -> u8 {
        if self == Self::Comma { b',' } else { b'.' }
    }
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Reading")]
pub(crate) struct ReadOptions {
    /// The graph's format [default: by name and content]
    #[arg(long)]
    pub(crate) format: Option<Format>,
    /// The columns of a table, by name or by number from 1
    #[arg(long, value_name = "SOURCE,TARGET[,WEIGHT]", value_delimiter = ',')]
    pub(crate) columns: Vec<String>,
    /// Whether a table starts with a header
    #[arg(long, value_enum, default_value_t)]
    pub(crate) header: Header,
    /// The decimal mark [default: by content]
    #[arg(long)]
    pub(crate) decimal: Option<Decimal>,
    /// The encoding of a file without a byte-order mark, such as windows-1252 [default: utf-8]
    #[arg(long, value_parser = encoding)]
    pub(crate) encoding: Option<&'static Encoding>,
    /// Take the magnitudes of negative weights
    #[arg(long)]
    pub(crate) abs: bool,
    /// Give every edge the weight 1
    #[arg(long)]
    pub(crate) unweighted: bool,
    #[arg(skip)]
    pub(crate) time_column: Option<String>,
    /// Whether to fill [`Graph::weightless`].
    #[arg(skip)]
    pub(crate) lists_weightless: bool,
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    let label = match &*label.to_ascii_lowercase() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" => "latin1",
        _ => label,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("try utf-8, utf-16, windows-1252, windows-1251, gbk, shift_jis or euc-kr")
}

impl ReadOptions {
    /// The number in a weight's field, which may hold anything if weights are ignored.
    #[inline]
    fn read_weight(&self, field: &[u8], decimal: Decimal) -> Result<f64> {
        if self.unweighted { Ok(1.0) } else { number::real(field, decimal, "weight") }
    }

    /// The weight that a file's number stands for.
    #[inline]
    fn weight(&self, number: f64) -> f64 {
        match (self.unweighted, self.abs) {
            (true, _) => 1.0,
            (_, true) => number.abs(),
            _ => number,
        }
    }
}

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
        let mut graph = Graph { names: Names::deferring(), ..Graph::default() };
        self.read_records(options, &mut graph)
            .and_then(|()| graph.settle())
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
