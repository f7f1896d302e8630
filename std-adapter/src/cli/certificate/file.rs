//! Writing a certificate file, and reading one of any version.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Serialize};

use crate::Step;
use crate::cli::args::ObjectiveName;
use crate::cli::files;
use crate::cli::report::Totals;
use crate::cli::text::json_line;
use crate::read::{Names, Side};
use crate::scale::{POWERS_OF_TEN, RealEdge};
use crate::scaled::Scaled;

const FORMAT: &str = "entromatch-certificate";
const VERSION: u32 = 2;
const NO_PARENT: u32 = entromatch::Certificate::NO_PARENT;
/// A certificate may take this much, and [`VERTEX_BYTES`] and eight times its name for each vertex.
const SPARE_BYTES: u64 = 256 << 20;
const VERTEX_BYTES: u64 = 256;
const FOREIGN: &str = "this is not a certificate; give the graph first, then a file written by --certificate";
const DAMAGED: &str = "the certificate is damaged";

/// A step is `base^exponent`.
#[derive(Serialize, Deserialize)]
pub(super) struct Power {
    base: u8,
    exponent: i16,
}

impl Power {
    pub(super) fn read(&self) -> Result<Step> {
        match (self.base, u8::try_from(-i32::from(self.exponent))) {
            (10, Ok(places)) if usize::from(places) < POWERS_OF_TEN.len() => Ok(Step::Decimal(places)),
            (2, _) => Ok(Step::Binary(self.exponent)),
            _ => bail!("its step is neither a power of 2 nor one of 10 from 1e-22 to 1"),
        }
    }
}

/// The fields of both versions. Version 1 lacks those that are optional or have a default.
#[derive(Serialize, Deserialize)]
pub(super) struct Contents<'a> {
    format: Cow<'a, str>,
    pub(super) version: u32,
    pub(super) objective: ObjectiveName,
    #[serde(default)]
    bipartite: bool,
    pub(super) weight: f64,
    pub(super) lower_bound: Option<f64>,
    pub(super) upper_bound: f64,
    pub(super) matching: Vec<(Cow<'a, str>, Cow<'a, str>)>,
    pub(super) step: Power,
    pub(super) origin: Option<i64>,
    pub(super) max_steps: u64,
    pub(super) vertices: u32,
    pub(super) names: Vec<Cow<'a, str>>,
    #[serde(default)]
    pub(super) second_side: Vec<u32>,
    pub(super) scale: u64,
    parent: Vec<Option<u32>>,
    pub(super) dual: Cow<'a, [u64]>,
}

impl Contents<'_> {
    /// The parents as the core wants them.
    pub(super) fn parents(&self) -> Vec<u32> {
        self.parent.iter().map(|node| node.unwrap_or(NO_PARENT)).collect()
    }
}

pub(in crate::cli) fn write(
    out: &mut dyn Write,
    matcher: &Scaled,
    names: &Names,
    totals: &Totals,
) -> io::Result<()> {
    let proof = matcher.certificate();
    let (grid, named) = (proof.grid(), 0..proof.vertices().min(names.len()));
    let name = |v| Cow::Borrowed(names.name(v));
    let is_second = |v| names.is_bipartite() && names.side(v) == Side::Second;
    let pair = |RealEdge { u, v, .. }| if is_second(u) { (name(v), name(u)) } else { (name(u), name(v)) };
    let contents = Contents {
        format: FORMAT.into(),
        version: VERSION,
        objective: totals.objective,
        bipartite: names.is_bipartite(),
        weight: totals.weight.0,
        lower_bound: Some(totals.lower_bound.0),
        upper_bound: totals.upper_bound.0,
        matching: matcher.feed().pairs().map(pair).collect(),
        step: match grid.step() {
            Step::Decimal(places) => Power { base: 10, exponent: -i16::from(places) },
            Step::Binary(exponent) => Power { base: 2, exponent },
        },
        origin: Some(grid.origin()),
        max_steps: grid.max_steps(),
        vertices: proof.vertices(),
        names: named.clone().map(name).collect(),
        second_side: named.filter(|&v| is_second(v)).collect(),
        scale: proof.scale(),
        parent: proof.parent().iter().map(|&node| (node != NO_PARENT).then_some(node)).collect(),
        dual: proof.dual().into(),
    };
    json_line(out, &contents)
}

/// The fields that say how to read the graph, as far as they have been seen. Unlike a derived reader, it keeps
/// them if the text breaks off.
#[derive(Default)]
struct Head {
    format: String,
    version: Option<u32>,
    objective: serde_json::Value,
    bipartite: serde_json::Value,
}

impl<'de> Visitor<'de> for &mut Head {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a certificate")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            match &*key {
                "format" => self.format = map.next_value()?,
                "version" => self.version = map.next_value()?,
                "objective" => self.objective = map.next_value()?,
                "bipartite" => self.bipartite = map.next_value()?,
                _ => _ = map.next_value::<IgnoredAny>()?,
            }
        }
        Ok(())
    }
}

/// A certificate of which only so much has been read as any graph allows. The graph sets the limit on the rest.
pub(super) struct Unread {
    pub(super) version: u32,
    pub(super) objective: ObjectiveName,
    pub(super) bipartite: bool,
    bytes: Vec<u8>,
    rest: Box<dyn Read>,
}

impl Unread {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let source = files::open_unpacked(path)?;
        let mut rest =
            Box::new(encoding_rs_io::DecodeReaderBytesBuilder::new().strip_bom(true).build(source));
        let mut bytes = Vec::new();
        rest.by_ref().take(1024).read_to_end(&mut bytes)?;
        ensure!(bytes.trim_ascii_start().starts_with(b"{"), FOREIGN);
        rest.by_ref().take(SPARE_BYTES - bytes.len() as u64).read_to_end(&mut bytes)?;
        let mut head = Head::default();
        match serde_json::Deserializer::from_slice(&bytes).deserialize_map(&mut head) {
            Err(cause) if cause.is_data() => bail!(FOREIGN),
            Err(_) if bytes.len() as u64 == SPARE_BYTES => {}
            outcome => outcome.context(DAMAGED)?,
        }
        let version = head.version.filter(|_| head.format == FORMAT).context(FOREIGN)?;
        ensure!(
            (1..=VERSION).contains(&version),
            "the certificate has version {version}, and this release reads versions 1 to {VERSION}; use a newer entromatch"
        );
        let objective =
            serde_json::from_value(head.objective).context("the certificate has no known objective")?;
        Ok(Self { version, objective, bipartite: version > 1 && head.bipartite == true, bytes, rest })
    }

    /// Reads the rest, for a graph with these `names`.
    pub(super) fn read(mut self, names: &Names) -> Result<Contents<'static>> {
        let allowed = (0..names.len()).map(|v| VERTEX_BYTES + 8 * names.name(v).len() as u64).sum::<u64>();
        let limit = SPARE_BYTES + allowed;
        if self.bytes.len() as u64 == SPARE_BYTES {
            self.rest.take(allowed).read_to_end(&mut self.bytes)?;
        }
        ensure!(
            (self.bytes.len() as u64) < limit,
            "the certificate is past the limit of {limit} bytes for this graph"
        );
        serde_json::from_slice(&self.bytes).context(DAMAGED)
    }
}
