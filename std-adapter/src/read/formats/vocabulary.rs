//! What people call the columns of a table and the attributes of an edge.

use anyhow::{Result, bail};

use crate::read::text::number::{is_number, whole};
use crate::read::text::row::{Row, shown};
use crate::read::{ReadOptions, Rule};

pub(super) const SOURCES: &[&str] = &["source", "src", "from", "node1", "fromnodeid", "sourceid"];
pub(super) const TARGETS: &[&str] = &["target", "dst", "to", "destination", "node2", "tonodeid", "targetid"];
pub(super) const WEIGHTS: &[&str] = &["weight", "weights"];
pub(super) const TIMES: &[&str] = &["time", "timestamp"];
/// Names of a column that counts or dates the rows.
pub(super) const BOOKKEEPING: &[&str] = &[
    "id",
    "index",
    "idx",
    "no",
    "nr",
    "row",
    "rowid",
    "edge",
    "edgeid",
    "pair",
    "pairid",
    "match",
    "matchid",
    "time",
    "timestamp",
    "date",
    "datetime",
];
/// Weights of which less is better.
const COSTS: &[&str] =
    &["cost", "costs", "distance", "distances", "dist", "price", "penalty", "dissimilarity"];
const GAINS: &[&str] = &[
    "weight",
    "weights",
    "score",
    "scores",
    "value",
    "values",
    "similarity",
    "affinity",
    "compatibility",
    "benefit",
    "profit",
    "gain",
    "saving",
    "savings",
    "utility",
    "reward",
    "strength",
    "preference",
];
/// Words for a weight that as often name something else.
const AMOUNTS: &[&str] = &[
    "w",
    "wt",
    "val",
    "count",
    "amount",
    "length",
    "rating",
    "freq",
    "frequency",
    "duration",
    "km",
    "miles",
    "minutes",
];
/// How the names of an edge's two ends may differ.
const TWIN_ENDINGS: &[(&str, &str)] =
    &[("1", "2"), ("a", "b"), ("u", "v"), ("i", "j"), ("left", "right"), ("from", "to"), ("origin", "dest")];

/// A column's name without case, punctuation, or a unit in brackets.
pub(super) fn key(field: &[u8]) -> String {
    let text = String::from_utf8_lossy(field).to_lowercase();
    text.chars().take_while(|c| !"([".contains(*c)).filter(|c| c.is_alphanumeric()).collect()
}

pub(super) fn is_among(field: &[u8], names: &[&str]) -> bool {
    names.contains(&&*key(field))
}

pub(super) fn find(header: &Row, names: &[&str]) -> Option<usize> {
    names.iter().find_map(|name| header.iter().position(|field| key(field) == *name))
}

/// The column that the user means by a number from 1, or by a name in `header`.
pub(super) fn chosen(column: &str, header: Option<&Row>) -> Option<usize> {
    match whole(column.as_bytes()) {
        Some(number) => usize::try_from(number).ok()?.checked_sub(1),
        None => {
            header?.iter().position(|f| String::from_utf8_lossy(f).to_lowercase() == column.to_lowercase())
        }
    }
}

/// Whether `row` holds the names that the user gave, or else the usual ones.
pub(super) fn is_named_header(row: &Row, options: &ReadOptions) -> bool {
    let mut given = options.columns.iter().filter(|column| whole(column.as_bytes()).is_none()).peekable();
    if given.peek().is_some() {
        return given.all(|column| chosen(column, Some(row)).is_some());
    }
    let known = [SOURCES, TARGETS, WEIGHTS].iter().filter(|names| find(row, names).is_some()).count();
    known >= 2 && !row.iter().any(is_number)
}

/// Whether two names are a pair such as `rider_a` and `rider_b`, or `u` and `v`.
pub(super) fn are_twins(one: &[u8], other: &[u8]) -> bool {
    let [one, other] = [one, other].map(|name| {
        let name = key(name);
        name.strip_suffix("id").filter(|stem| !stem.is_empty()).unwrap_or(&name).to_owned()
    });
    let stems =
        |&(a, b): &(&str, &str)| one.strip_suffix(a).is_some_and(|stem| other.strip_suffix(b) == Some(stem));
    !is_number(one.as_bytes()) && TWIN_ENDINGS.iter().any(stems)
}

/// The words of `total_cost`, `Total cost` or `totalCost`, in lower case.
fn parts(name: &[u8]) -> Vec<String> {
    let (mut spaced, mut after_lower) = (String::new(), false);
    for c in String::from_utf8_lossy(name).chars() {
        spaced.extend((after_lower && c.is_uppercase()).then_some(' '));
        spaced.extend(c.to_lowercase());
        after_lower = c.is_lowercase();
    }
    spaced.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty()).map(String::from).collect()
}

/// How surely a name is that of an edge's weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    Amount,
    Synonym,
    Weight,
}

pub(super) fn likeness(name: &[u8]) -> Option<Likeness> {
    let parts = parts(name);
    let has = |words: &[&str]| parts.iter().any(|part| words.contains(&&**part));
    if is_among(name, WEIGHTS) {
        Some(Likeness::Weight)
    } else if has(&["id", "source", "target"]) {
        None
    } else if has(COSTS) || has(GAINS) {
        Some(Likeness::Synonym)
    } else {
        has(AMOUNTS).then_some(Likeness::Amount)
    }
}

/// Which of the numeric columns or attributes with these `names` is the weight, if one is at `least` so likely.
pub(super) fn choose_weight(names: &[&[u8]], least: Likeness) -> Result<Option<usize>> {
    let likenesses: Vec<_> = names.iter().map(|name| likeness(name)).collect();
    let best = likenesses.iter().copied().max().flatten().max(Some(least));
    match (0..names.len()).filter(|&at| likenesses[at] == best).collect::<Vec<_>>()[..] {
        [one, other, ..] if best == Some(Likeness::Synonym) => bail!(
            "both {} and {} could be the weight; choose with --columns SOURCE,TARGET,WEIGHT",
            shown(names[one]),
            shown(names[other])
        ),
        [only] => Ok(Some(only)),
        _ => Ok(None),
    }
}

/// The note for a file whose numbers under these `names` are all passed over. For costs it is a refusal.
pub(super) fn no_weight(names: &[&[u8]], numeric: bool, rule: Rule) -> Result<String> {
    let names = names.iter().take(8).map(shown).collect::<Vec<_>>().join(", ");
    if numeric && rule == Rule::Costs {
        bail!(
            "nothing is named as the cost; choose from {names} with --columns SOURCE,TARGET,WEIGHT, or pass --unweighted"
        );
    }
    Ok(format!("no column is named weight, so each edge weighs 1; --columns can choose from {names}"))
}

/// The note for a weight of this `name`, if it is a cost that is about to be maximised.
pub(super) fn cost_as_gain(name: &[u8], rule: Rule) -> Option<String> {
    let is_cost = parts(name).iter().any(|part| COSTS.contains(&&**part));
    (is_cost && matches!(rule, Rule::Gains | Rule::MostPairs)).then(|| {
        format!(
            "the total {} is made as large as possible; for the least, pass --objective min-cost",
            shown(name)
        )
    })
}
