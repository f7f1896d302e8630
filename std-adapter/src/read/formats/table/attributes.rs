//! The dictionaries that NetworkX writes after an edge's ends, such as `{'weight': 2.5}`.

use anyhow::{Context, Result, ensure};

use crate::read::ReadOptions;
use crate::read::formats::vocabulary::{Likeness, choose_weight, is_meant_as_weight, no_weight};
use crate::read::text::number::is_number;
use crate::read::text::row::shown;

/// The keys and values of a dictionary, without those of any inside it.
fn entries(dictionary: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    let (mut depth, mut quote, mut escaped) = (0_usize, None, false);
    let ends_entry = move |&byte: &u8| {
        match (quote, byte) {
            _ if std::mem::take(&mut escaped) => {}
            (Some(_), b'\\') => escaped = true,
            (Some(mark), _) => quote = quote.filter(|_| byte != mark),
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b',' | b'}') if depth == 0 => return true,
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') => depth = depth.saturating_sub(1),
            (None, _) => {}
        }
        false
    };
    dictionary[1..].split(ends_entry).filter_map(|entry| {
        let (mark, rest) = entry.trim_ascii().split_first().filter(|(mark, _)| b"'\"".contains(mark))?;
        let (key, rest) = rest.split_at(memchr::memchr(*mark, rest)?);
        let value = rest[1..].trim_ascii_start().strip_prefix(b":")?;
        // NumPy's scalars print as `np.float64(2.5)`.
        let is_call = value.trim_ascii().first().is_some_and(u8::is_ascii_alphabetic);
        let argument = value.split(|byte| b"()".contains(byte)).nth(1).filter(|_| is_call);
        Some((key, argument.unwrap_or(value).trim_ascii()))
    })
}

/// The value of `key`, or else of `weight`. As in NetworkX, an edge that lacks a `weight` weighs 1.
pub(super) fn weight<'a>(dictionary: &'a [u8], key: Option<&[u8]>) -> Result<&'a [u8]> {
    let wanted = key.unwrap_or(b"weight");
    let found = entries(dictionary).find(|(name, _)| *name == wanted).map(|(_, value)| value);
    if found.is_none() {
        ensure!(
            dictionary.contains(&b'}'),
            "the attributes lack their closing brace; is the line cut short?"
        );
    }
    found
        .or(key.is_none().then_some(b"1"))
        .with_context(|| format!("the edge has no {}; fill it in or remove the line", shown(wanted)))
}

fn unquoted(value: &[u8]) -> &[u8] {
    if let [b'\'' | b'"', text @ .., _] = value { text } else { value }
}

/// The key under which these `dictionaries` hold the weight, if it is not `weight`.
pub(super) fn choose<'a>(
    dictionaries: impl Iterator<Item = &'a [u8]>,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Option<Vec<u8>>> {
    let all = dictionaries.filter(|field| field.starts_with(b"{")).flat_map(entries);
    let mut keys: Vec<_> = all
        .filter(|(key, value)| is_number(value) || is_meant_as_weight(key, unquoted(value)))
        .map(|(key, _)| key)
        .collect();
    keys.sort_unstable();
    keys.dedup();
    if keys.is_empty() || keys.contains(&&b"weight"[..]) {
        return Ok(None);
    }
    let chosen = choose_weight(&keys, Likeness::Amount)?;
    if chosen.is_none() {
        notes.push(no_weight(&keys, true, options.rule)?);
    }
    Ok(chosen.map(|at| keys[at].to_vec()))
}
