//! GML: keys and values in nested lists, with `node` and `edge` lists inside one `graph`.

use std::borrow::Cow;

use anyhow::{Context, Result, bail, ensure};

use super::document::{Document, located};
use crate::read::ReadOptions;
use crate::read::graph::Graph;
use crate::read::text::lines::Lines;
use crate::read::text::row::shown;

const CUT_SHORT: &str = "the file ends inside a list; is it cut short?";

/// A cursor over the words, strings and brackets of a text.
struct Tokens<'a>(&'a [u8]);

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        loop {
            let text = self.0.trim_ascii_start();
            let until =
                |ends: &dyn Fn(&u8) -> bool| 1 + text[1..].iter().position(ends).unwrap_or(text.len() - 1);
            let length = match text.first()? {
                b'[' | b']' => 1,
                b'#' => until(&|byte| b"\r\n".contains(byte)),
                b'"' => (until(&|byte| *byte == b'"') + 1).min(text.len()),
                _ => until(&|byte| byte.is_ascii_whitespace() || b"[]".contains(byte)),
            };
            self.0 = &text[length..];
            if text[0] != b'#' {
                return Some(&text[..length]);
            }
        }
    }
}

impl<'a> Tokens<'a> {
    /// The next key of a list and its value, which is `[` for a list. `None` at the list's end.
    fn entry(&mut self) -> Result<Option<(&'a [u8], &'a [u8])>> {
        let key = self.next().context(CUT_SHORT)?;
        if key == b"]" {
            return Ok(None);
        }
        ensure!(key[0].is_ascii_alphabetic() || key[0] == b'_', "expected a key, but found {}", shown(key));
        let value = self.next().context(CUT_SHORT)?;
        ensure!(value != b"]", "the key {} has no value", shown(key));
        Ok(Some((key, value)))
    }

    /// Moves past the end of the list that was just opened.
    fn skip_list(&mut self) -> Result<()> {
        let mut depth = 1_usize;
        while depth > 0 {
            let token = self.next().context(CUT_SHORT)?;
            depth = depth + usize::from(token == b"[") - usize::from(token == b"]");
        }
        Ok(())
    }
}

/// A value without its quotes, and with `&amp;` and `&#233;` spelled out.
fn plain(value: &[u8]) -> Cow<'_, [u8]> {
    let [b'"', inner @ .., b'"'] = value else { return value.into() };
    match str::from_utf8(inner).map(quick_xml::escape::unescape) {
        Ok(Ok(Cow::Owned(text))) => text.into_bytes().into(),
        _ => inner.into(),
    }
}

/// Reads the list of a node, or else of an edge.
fn element(tokens: &mut Tokens, is_node: bool, document: &mut Document) -> Result<()> {
    let mut entries = Vec::new();
    while let Some((key, value)) = tokens.entry()? {
        if value == b"[" { tokens.skip_list()? } else { entries.push((key, plain(value))) }
    }
    let get = |name: &str| entries.iter().find(|(key, _)| *key == name.as_bytes()).map(|(_, value)| &**value);
    if is_node {
        return document.node(get("id").context("the node has no id")?, get("label").or(get("name")));
    }
    document.edge(
        get("source").context("the edge has no source")?,
        get("target").context("the edge has no target")?,
    )?;
    let attributes = entries.iter().filter(|(key, _)| !matches!(*key, b"source" | b"target"));
    attributes.for_each(|(key, value)| document.attribute(key, value));
    Ok(())
}

fn parse(tokens: &mut Tokens, document: &mut Document) -> Result<()> {
    let mut found = false;
    while let Some(key) = tokens.next() {
        match (key, tokens.next()) {
            (b"graph", Some(b"[")) => {
                ensure!(
                    !std::mem::replace(&mut found, true),
                    "a second graph starts here; keep one graph a file"
                );
                while let Some(entry) = tokens.entry()? {
                    match entry {
                        (kind @ (b"node" | b"edge"), b"[") => element(tokens, kind == b"node", document)?,
                        (_, b"[") => tokens.skip_list()?,
                        _ => {}
                    }
                }
            }
            (_, Some(b"[")) => tokens.skip_list()?,
            (b"[" | b"]", _) | (_, None) => bail!("expected a key and a value, but found {}", shown(key)),
            _ => {}
        }
    }
    ensure!(found, "there is no `graph [` in it; see --format");
    Ok(())
}

/// Whether `graph [` comes first, or after a few entries such as `Creator` and `Version`.
pub(crate) fn recognises(start: &[u8]) -> bool {
    let tokens: Vec<_> = Tokens(start).take(12).collect();
    let mut entries = tokens.chunks_exact(2).skip_while(|entry| {
        matches!(entry[0], b"Creator" | b"Version" | b"creator" | b"version" | b"comment")
    });
    matches!(entries.next(), Some([b"graph", b"["]))
}

pub(crate) fn read(lines: &mut Lines, options: &ReadOptions, graph: &mut Graph) -> Result<()> {
    let text = lines.rest()?;
    let (mut tokens, mut document) = (Tokens(&text), Document::new(options));
    parse(&mut tokens, &mut document).map_err(|cause| located(cause, &text, text.len() - tokens.0.len()))?;
    document.finish("GML", graph)
}
