//! What people call the columns of a table and the attributes of an edge.

use anyhow::{Result, bail};

use crate::read::text::number::{is_gap, is_number, whole};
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
/// What stands beside an amount, or after its name, as in `cost_usd` and `distance in km`.
const UNITS: &[&str] = &[
    "usd", "eur", "gbp", "chf", "jpy", "cny", "inr", "cad", "aud", "sek", "nok", "dkk", "pln", "kr", "zł",
    "rs", "euro", "euros", "dollars", "km", "m", "cm", "mm", "mi", "miles", "ft", "in", "kg", "lb", "lbs",
    "h", "hr", "hrs", "hours", "min", "mins", "minutes", "s", "sec", "ms", "days", "k", "pts", "points",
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

/// Whether `cell` is a number but for a currency, a unit or the like: `$5`, `12 km`, `5%`, `(5)`, `1:30`.
pub(super) fn is_decorated(cell: &[u8]) -> bool {
    let text = String::from_utf8_lossy(cell).to_lowercase();
    let is_digit = |c: char| c.is_ascii_digit();
    let Some((first, last)) = text.find(is_digit).zip(text.rfind(is_digit)) else { return false };
    let (before, digits, after) = (&text[..first], &text[first..=last], &text[last + 1..]);
    let is_sign = |c: char| {
        c.is_whitespace() || "$£¥¢%()+-−~≈<>.\u{fffd}".contains(c) || ('\u{20a0}'..='\u{20c0}').contains(&c)
    };
    let is_unit = |unit: &str| unit.is_empty() || UNITS.contains(&unit);
    let currency = before.trim_matches(is_sign);
    let groups: Vec<_> = digits.split(|c: char| c.is_whitespace() || ",.'’_:".contains(c)).collect();
    // `M25` is a name, `05.01.2024` a date and `09:30` a time of day.
    let is_amount = match digits.find(':') {
        Some(hour_digits) => hour_digits != 2,
        None => groups.iter().skip(1).rev().skip(1).all(|group| group.len() == 3),
    };
    is_amount
        && groups.iter().all(|group| whole(group.as_bytes()).is_some())
        && (currency.is_empty()
            || before.ends_with('$')
            || is_unit(currency) && (currency.len() > 2 || before.ends_with(' ')))
        && is_unit(after.trim_matches(is_sign))
        && !is_number(cell)
}

/// Whether a `cell` under this `name` is meant as a weight, be it a number or not. Anything is under
/// `total_cost`, and `4/5` or `N/A` is under `rating`, but `friend` is not under `value`, nor `sales` under
/// `cost_centre`.
pub(super) fn is_meant_as_weight(name: &[u8], cell: &[u8]) -> bool {
    if likeness(name).is_none() {
        return false;
    }
    let parts = parts(name.split(|byte| b"([".contains(byte)).next().unwrap_or(name));
    let words = parts.iter().map(String::as_str).take_while(|&part| part != "per");
    let noun = words.reduce(|noun, next| if UNITS.contains(&next) { noun } else { next }).unwrap_or("");
    let starts_as_number =
        cell.iter().find(|byte| byte.is_ascii_alphanumeric()).is_some_and(u8::is_ascii_digit);
    is_number(cell)
        || is_decorated(cell)
        || [COSTS, WEIGHTS, &["score", "scores"]].iter().any(|words| words.contains(&noun))
        || likeness(noun.as_bytes()).is_some() && (starts_as_number || is_gap(cell))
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
