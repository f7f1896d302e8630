//! Node-link JSON, as NetworkX and D3 write it: `nodes`, and `edges` or `links`.

use std::borrow::Cow;
use std::collections::BTreeMap;

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde_json::value::RawValue;

use super::document::Document;
use crate::read::ReadOptions;
use crate::read::graph::Graph;
use crate::read::text::lines::Lines;
use crate::read::text::number::whole;

/// Values keep their spelling, so that a number is read as in any other format.
type Object<'a> = BTreeMap<String, &'a RawValue>;

/// Puts quotes around the `Infinity` and `NaN` that Python writes and JSON lacks.
fn quote_specials(text: Vec<u8>) -> Vec<u8> {
    let (mut quoted, mut copied, mut at, mut inside) = (Vec::new(), 0, 0, false);
    while let Some(&byte) = text.get(at) {
        let specials: &[&[u8]] =
            if !inside && b"-IN".contains(&byte) { &[b"Infinity", b"-Infinity", b"NaN"] } else { &[] };
        if let Some(special) = specials.iter().find(|special| text[at..].starts_with(special)) {
            quoted.extend([&text[copied..at], b"\"", special, b"\""].concat());
            at += special.len();
            copied = at;
        } else {
            inside ^= byte == b'"';
            at += 1 + usize::from(inside && byte == b'\\');
        }
    }
    if copied == 0 {
        return text;
    }
    quoted.extend(&text[copied..]);
    quoted
}

/// A string's own text, or any other value's JSON without its layout.
fn plain(value: &RawValue) -> Result<Cow<'_, str>> {
    let text = value.get();
    Ok(match text.as_bytes().first() {
        Some(b'"') => serde_json::from_str::<String>(text)?.into(),
        Some(b'[' | b'{') => serde_json::from_str::<serde_json::Value>(text)?.to_string().into(),
        _ => text.into(),
    })
}

fn list<'a>(value: &'a RawValue, what: &str) -> Result<Vec<&'a RawValue>> {
    serde_json::from_str(value.get()).map_err(|_| anyhow!("the {what} are not a list"))
}

/// Adds a node, and returns whether it is known only by its place.
fn node(place: usize, value: &RawValue, document: &mut Document) -> Result<bool> {
    let Ok(node) = serde_json::from_str::<Object>(value.get()) else {
        return document.node(plain(value)?.as_bytes(), None).map(|()| false);
    };
    match (node.get("id").or(node.get("key")), node.get("name").or(node.get("label"))) {
        (Some(id), _) => document.node(plain(id)?.as_bytes(), None).map(|()| false),
        (None, name) => {
            let name = name.map(|name| plain(name)).transpose()?;
            document.node(place.to_string().as_bytes(), name.as_deref().map(str::as_bytes)).map(|()| true)
        }
    }
}

/// Adds an edge. If the nodes are known by place, `places` is their number.
fn edge(
    value: &RawValue,
    places: Option<usize>,
    options: &ReadOptions,
    document: &mut Document,
) -> Result<()> {
    let mut edge: Object = serde_json::from_str(value.get())
        .map_err(|_| anyhow!("it is not an object with a source and a target"))?;
    let mut end = |at: usize, usual: [&str; 2]| {
        let given =
            options.columns.get(at).map(String::as_str).filter(|name| whole(name.as_bytes()).is_none());
        let found = given.map_or(usual, |given| [given; 2]).iter().find_map(|name| edge.remove(*name));
        let name =
            plain(found.with_context(|| format!("it has no {}; see --columns", given.unwrap_or(usual[0])))?)?;
        let is_placed = |count| whole(name.as_bytes()).is_some_and(|place| place < count as u64);
        ensure!(
            places.is_none_or(is_placed),
            "its {} is no place in the list of nodes, which have no ids",
            usual[0]
        );
        Ok(name)
    };
    let (source, target) = (end(0, ["source", "from"])?, end(1, ["target", "to"])?);
    document.edge(source.as_bytes(), target.as_bytes())?;
    // Graphology and others keep the attributes in an object of their own.
    if let Some(inner) = edge.remove("attributes").or(edge.remove("data")).or(edge.remove("metadata")) {
        edge.extend(serde_json::from_str::<Object>(inner.get()).unwrap_or_default());
    }
    edge.iter().try_for_each(|(name, value)| {
        document.attribute(name.as_bytes(), plain(value)?.as_bytes());
        Ok(())
    })
}

pub(crate) fn read(lines: &mut Lines, options: &ReadOptions, graph: &mut Graph) -> Result<()> {
    let text = quote_specials(lines.rest()?);
    let top: &RawValue = serde_json::from_slice(&text).map_err(|cause| {
        anyhow!("the JSON is damaged, cut short or not one value ({cause}); JSON Lines are not read")
    })?;
    let (nodes, edges) = match serde_json::from_str::<Object>(top.get()) {
        // pandas writes a table's rows as a bare list.
        Err(_) => (None, top),
        Ok(top) => match top.get("edges").or(top.get("links")) {
            Some(edges) => (top.get("nodes").copied(), *edges),
            None if top.contains_key("elements") => {
                bail!("this is Cytoscape JSON, which is not read; export GraphML")
            }
            None if top.contains_key("adjacency") => {
                bail!("this is adjacency JSON, which is not read; export node-link JSON")
            }
            None if top.contains_key("dual") => bail!("this is a certificate; give the graph first"),
            None => bail!("this JSON has no list of `edges` or `links`; export node-link JSON or CSV"),
        },
    };
    let (nodes, mut document) =
        (nodes.map(|nodes| list(nodes, "nodes")).transpose()?.unwrap_or_default(), Document::new(options));
    let mut placed = false;
    for (at, value) in nodes.iter().enumerate() {
        placed |= node(at, value, &mut document).with_context(|| format!("node {}", at + 1))?;
    }
    for (at, value) in list(edges, "edges")?.into_iter().enumerate() {
        edge(value, placed.then_some(nodes.len()), options, &mut document)
            .with_context(|| format!("edge {} of the JSON", at + 1))?;
    }
    document.finish("node-link JSON", graph)
}
