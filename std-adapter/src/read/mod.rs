//! Reading graphs and streams of updates from files as people have them. `docs/formats.md` is the manual.
//!
//! [`detect`] tells the format, one of [`formats`] reads its records, and the [`rule`] makes edges of them.

mod detect;
mod formats;
mod graph;
mod names;
mod options;
mod rule;
mod sort;
mod text;
mod updates;

use std::io::Read;

use anyhow::{Context, Error, Result, ensure};

use self::formats::{dimacs, gml, graphml, konect, matrix, matrix_market, metis, node_link, table, tsplib};
pub(crate) use self::graph::Graph;
pub(crate) use self::names::{Names, Side};
use self::options::{Decimal, Header};
pub(crate) use self::options::{Format, ReadOptions};
pub(crate) use self::rule::{LeftOut, Rule};
use self::text::lines::Lines;
pub(crate) use self::text::row::shown;
use self::text::source;
pub(crate) use self::text::source::unpack;
pub(crate) use self::updates::{Step, Update, Updates};

/// A file or pipe, decoded and ready to be read.
pub(crate) struct Input {
    /// What messages call it.
    name: String,
    lines: Lines,
}

impl Input {
    pub(crate) fn new(name: String, bytes: Box<dyn Read>, options: &ReadOptions) -> Result<Self> {
        let text = source::decode(bytes, options.encoding).with_context(|| name.clone())?;
        Ok(Self { name, lines: Lines::new(text) })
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
        if graph.names.is_bipartite() {
            graph.read_as += ", two sides";
        }
        if graph.edges.is_empty() && graph.left_out == LeftOut::default() {
            graph.notes.push("there are no edges in it".into());
        }
        if let Some([one, other]) = graph.names.near_twins().map(|names| names.map(shown)) {
            graph
                .notes
                .push(format!("{one} and {other} are two vertices; if they are one, spell them alike"));
        }
        for note in &mut graph.notes {
            *note = format!("{}: {note}", self.name);
        }
        Ok(graph)
    }

    fn read_records(&mut self, options: &ReadOptions, graph: &mut Graph) -> Result<()> {
        let lines = &mut self.lines;
        let format = detect::format(lines, &self.name, options, &mut graph.notes)?;
        ensure!(
            options.columns.is_empty()
                || !matches!(
                    format,
                    Some(Format::Matrix | Format::Mtx | Format::Metis | Format::Dimacs | Format::Tsplib)
                ),
            "--columns is for files with columns or attributes; drop it or see --format"
        );
        match format {
            None | Some(Format::Edges | Format::Csv | Format::Tsv) => {
                table::read(lines, format, options, graph)
            }
            Some(Format::Matrix) => {
                let tabular = options
                    .format
                    .filter(|&given| given != Format::Matrix)
                    .or(detect::named(&self.name, options));
                matrix::read(lines, tabular, options, graph)
            }
            Some(Format::Mtx) => matrix_market::read(lines, options, graph),
            Some(Format::Metis) => metis::read(lines, options, graph),
            Some(Format::Dimacs) => dimacs::read(lines, options, graph),
            Some(Format::Konect) => konect::read(lines, options, graph),
            Some(Format::Tsplib) => tsplib::read(lines, options, graph),
            Some(Format::Graphml) => graphml::read(lines, options, graph),
            Some(Format::Gml) => gml::read(lines, options, graph),
            Some(Format::Json) => node_link::read(lines, options, graph),
        }
    }
}
