//! What the user says about a file.

use anyhow::Result;
use clap::{Args, ValueEnum};
use encoding_rs::Encoding;

use super::rule::Rule;
use super::text::number;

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
    Matrix,
    Konect,
    Tsplib,
    Graphml,
    Gml,
    #[value(alias = "node-link")]
    Json,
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
    pub(super) fn mark(self) -> u8 {
        if self == Self::Comma { b',' } else { b'.' }
    }
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Reading")]
pub(crate) struct ReadOptions {
    /// The graph's format [default: by name and content]
    #[arg(long)]
    pub(crate) format: Option<Format>,
    /// The columns of a table, by name or by number from 1; WEIGHT may also name an attribute
    #[arg(long, value_name = "SOURCE,TARGET[,WEIGHT]", value_delimiter = ',')]
    pub(crate) columns: Vec<String>,
    /// Whether a table or a matrix starts with a header
    #[arg(long, value_enum, default_value_t)]
    pub(crate) header: Header,
    /// The decimal mark [default: by content]
    #[arg(long)]
    pub(crate) decimal: Option<Decimal>,
    /// The encoding of a file without a byte-order mark, such as windows-1252 [default: utf-8]
    #[arg(long, value_parser = encoding)]
    pub(crate) encoding: Option<&'static Encoding>,
    /// The two columns, or the rows and the columns, are separate sets of names
    #[arg(long)]
    pub(crate) bipartite: bool,
    /// Take the magnitudes of negative weights
    #[arg(long)]
    pub(crate) abs: bool,
    /// Give every edge the weight 1
    #[arg(long)]
    pub(crate) unweighted: bool,
    #[arg(skip)]
    pub(crate) rule: Rule,
    #[arg(skip)]
    pub(crate) time_column: Option<String>,
    /// Whether to fill [`Graph::weightless`](super::Graph::weightless).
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
    /// Whether a file may be read otherwise than version 1 certificates saw it.
    #[inline]
    pub(super) fn guesses(&self) -> bool {
        self.rule != Rule::Released
    }

    /// The number in a weight's field, which may hold anything if weights are ignored. It is past the
    /// limit of weights only if the rule takes that for a forbidden pair.
    #[inline]
    pub(super) fn read_weight(&self, field: &[u8], decimal: Decimal) -> Result<f64> {
        if self.unweighted {
            return Ok(1.0);
        }
        number::real_or(field, decimal, "weight", |number| self.rule.forbids(self.weight(number)))
    }

    /// The weight that a file's number stands for.
    #[inline]
    pub(super) fn weight(&self, number: f64) -> f64 {
        match (self.unweighted, self.abs) {
            (true, _) => 1.0,
            (_, true) => number.abs(),
            // This turns -0 into 0.
            _ => number + 0.0,
        }
    }
}
