//! The certificate file, and checking one against a graph. `docs/formats.md` specifies the format.

use std::borrow::Cow;
use std::io::{self, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use entromatch::{Bump, Certificate, Edge, VerifyError, VertexId};
use serde::{Deserialize, Serialize};

use super::args::{ObjectiveName, Verify};
use super::files::{self, buffered};
use super::report::Totals;
use super::text::{self, Number, json_line};
use crate::read::{Graph, Names, ReadOptions, Rule, shown};
use crate::scale::{POWERS_OF_TEN, RealEdge, Scale, Unit};
use crate::scaled::Scaled;

const FORMAT: &str = "entromatch-certificate";
const VERSION: u32 = 1;
/// A certificate may take this much, and [`VERTEX_BYTES`] and eight times its name for each vertex.
const SPARE_BYTES: u64 = 256 << 20;
const VERTEX_BYTES: u64 = 256;

/// What every version starts with.
#[derive(Deserialize)]
struct Preamble {
    format: String,
    version: u32,
}

/// A step is `base^exponent`.
#[derive(Serialize, Deserialize)]
struct Step {
    base: u8,
    exponent: i16,
}

#[derive(Serialize, Deserialize)]
struct Version1<'a> {
    format: Cow<'a, str>,
    version: u32,
    objective: ObjectiveName,
    weight: f64,
    upper_bound: f64,
    matching: Vec<(Cow<'a, str>, Cow<'a, str>)>,
    step: Step,
    max_steps: u64,
    vertices: u32,
    names: Vec<Cow<'a, str>>,
    scale: u64,
    parent: Vec<Option<u32>>,
    dual: Vec<u64>,
}

pub(super) fn write(out: &mut dyn Write, matcher: &Scaled, names: &Names, totals: &Totals) -> io::Result<()> {
    let vertices = matcher.core().read(|core| core.config().vertices);
    let (mut parent, mut dual) = (vec![0; 2 * vertices as usize], vec![0; 2 * vertices as usize]);
    let proof =
        matcher.core().read(|core| core.certificate(&mut parent, &mut dual)).map_err(io::Error::other)?;
    let name = |v| Cow::Borrowed(names.name(v));
    let file = Version1 {
        format: FORMAT.into(),
        version: VERSION,
        objective: totals.objective,
        weight: totals.weight.0,
        upper_bound: totals.upper_bound.0,
        matching: matcher.feed().pairs().map(|pair| (name(pair.u), name(pair.v))).collect(),
        step: match matcher.scale().unit {
            Unit::Decimal { places } => Step { base: 10, exponent: -(places as i16) },
            Unit::Binary { shift } => Step { base: 2, exponent: -shift as i16 },
        },
        max_steps: matcher.scale().max_steps,
        vertices,
        names: (0..vertices.min(names.len())).map(name).collect(),
        scale: proof.scale(),
        parent: proof.parent().iter().map(|&node| (node != Certificate::NO_PARENT).then_some(node)).collect(),
        dual: proof.dual().to_vec(),
    };
    json_line(out, &file)
}

fn load(path: &Path, names: &Names) -> Result<Version1<'static>> {
    const FOREIGN: &str =
        "this is not a certificate; give the graph first, then a file written by --certificate";
    let limit =
        SPARE_BYTES + (0..names.len()).map(|v| VERTEX_BYTES + 8 * names.name(v).len() as u64).sum::<u64>();
    let source = files::open_unpacked(path)?;
    let mut source = encoding_rs_io::DecodeReaderBytesBuilder::new().strip_bom(true).build(source).take(1024);
    let mut bytes = Vec::new();
    source.read_to_end(&mut bytes)?;
    ensure!(bytes.trim_ascii_start().starts_with(b"{"), FOREIGN);
    source.set_limit(limit);
    source.read_to_end(&mut bytes)?;
    ensure!(source.limit() > 0, "the certificate is past the limit of {limit} bytes for this graph");
    let Preamble { format, version } = match serde_json::from_slice(&bytes) {
        Err(cause) if cause.is_data() => bail!(FOREIGN),
        preamble => preamble.context("the certificate is damaged")?,
    };
    ensure!(format == FORMAT, FOREIGN);
    ensure!(
        version == VERSION,
        "the certificate has version {version}, and this release reads version {VERSION}; use a newer entromatch"
    );
    serde_json::from_slice(&bytes).context("the certificate is damaged")
}

impl Version1<'_> {
    fn scale(&self) -> Result<Scale> {
        let unit = match (self.step.base, usize::try_from(-i32::from(self.step.exponent))) {
            (10, Ok(places)) if places < POWERS_OF_TEN.len() => Unit::Decimal { places },
            (2, _) => Unit::Binary { shift: -i32::from(self.step.exponent) },
            _ => bail!("its step is neither a power of 2 nor one of 10 from 1e-22 to 1"),
        };
        Scale::new(unit, self.objective.into(), self.vertices, self.max_steps)
            .context("its max_steps is past the limit")
    }

    /// What the certificate proves about `graph`.
    fn check(&self, graph: &Graph) -> Result<Totals> {
        let scale = self.scale()?;
        ensure!(self.names.len() <= self.vertices as usize, "it has more names than vertices");
        let mut nodes = vec![None; graph.names.len() as usize];
        for (node, name) in (0..).zip(&self.names) {
            if let Some(v) = graph.names.find(name) {
                ensure!(
                    nodes[v as usize].replace(node).is_none(),
                    "it names the vertex {} twice",
                    shown(&**name)
                );
            }
        }
        let name = |v| shown(graph.names.name(v));
        let node = |v: u32| nodes[v as usize].with_context(|| format!("it lacks the vertex {}", name(v)));
        let encode = |&RealEdge { u, v, weight }: &RealEdge| {
            let misfit = || {
                anyhow!(
                    "it was not made for the weight {} of the edge {} {}",
                    Number(weight),
                    name(u),
                    name(v)
                )
            };
            Ok(Edge::new(node(u)?, node(v)?, scale.encode(weight).ok_or_else(misfit)?))
        };
        let edges = graph.edges.iter().map(encode).collect::<Result<Vec<_>>>()?;

        let find = |(a, b): &(Cow<str>, Cow<str>)| {
            let ends = graph.names.find(a).zip(graph.names.find(b));
            ends.and_then(|(u, v)| graph.find(u, v))
                .with_context(|| format!("the pair {} {} is not an edge", shown(&**a), shown(&**b)))
        };
        let matched = self.matching.iter().map(find).collect::<Result<Vec<_>>>()?;
        let parent: Vec<_> = self.parent.iter().map(|node| node.unwrap_or(Certificate::NO_PARENT)).collect();
        let proof = Certificate::new(self.vertices, &parent, &self.dual, self.scale);
        let pairs = matched.iter().map(|&at| (edges[at].u, edges[at].v));
        let named = |node: VertexId| shown(&*self.names[node.index()]);
        let verdict = entromatch::verify(proof, edges.iter().copied(), pairs, &Bump::new()).map_err(
            |fault| match fault {
                VerifyError::Uncovered { u, v } => {
                    anyhow!("its duals do not cover the edge {} {}", named(u), named(v))
                }
                VerifyError::MatchedTwice { vertex } => {
                    anyhow!("the vertex {} is in two pairs", named(vertex))
                }
                fault => fault.into(),
            },
        )?;

        let pairs = matched.len() as u32;
        ensure!(
            self.objective == ObjectiveName::MaxWeight || verdict.weight == verdict.upper_bound,
            "it does not prove its matching the best"
        );
        ensure!(
            self.objective != ObjectiveName::MinCostPerfect || 2 * u64::from(pairs) == graph.vertex_count(),
            "its matching is not perfect"
        );
        let weight =
            scale.unit.real_of_fine(matched.iter().map(|&at| scale.unit.fine(graph.edges[at].weight)).sum());
        let (lower, upper) = scale.bounds(weight, pairs, verdict.upper_bound);
        ensure!(
            (weight - self.weight).abs() <= 1e-12 * weight,
            "it claims the weight {}, but its pairs weigh {}",
            Number(self.weight),
            Number(weight)
        );
        ensure!(
            upper <= self.upper_bound,
            "it claims the bound {}, but proves only {}",
            Number(self.upper_bound),
            Number(upper)
        );
        Ok(Totals::new(self.objective, graph, edges.len() as u64, Some(pairs), weight, (lower, upper)))
    }
}

pub(super) fn verify(arguments: &Verify) -> Result<()> {
    let reading = ReadOptions { rule: Rule::Released, ..arguments.reading.clone() };
    let graph = super::read_graph(&arguments.graph, &reading)?;
    let name = files::name(&arguments.certificate);
    let totals = load(&arguments.certificate, &graph.names).context(name.clone())?.check(&graph).map_err(|fault| {
        anyhow!(
            "{name} does not hold for {}: {fault}; check that the graph and the reading options are those it was made with",
            files::name(&arguments.graph)
        )
    })?;
    let share = text::share(totals.lower_bound.0, totals.upper_bound.0);
    if let Some(epsilon) = arguments.epsilon {
        // The division may be off in its last place.
        ensure!(
            share >= (1.0 - epsilon) * (1.0 - 2.0 * f64::EPSILON),
            "{name} holds, but proves only {share} of the optimum; solve with a lower --epsilon"
        );
    }
    Ok(buffered(io::stdout().lock(), |out| {
        if arguments.json {
            return json_line(out, &totals);
        }
        totals.write_summary(out)?;
        writeln!(out, "The certificate holds.")
    })?)
}
