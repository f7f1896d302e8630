//! Which columns of a table hold the ends, the weight and the time.

use anyhow::{Result, bail, ensure};
use hashbrown::HashSet;

use super::attributes;
use super::header::is_stacked;
use crate::read::formats::sample::Placed;
use crate::read::formats::vocabulary::{
    BOOKKEEPING, Likeness, SOURCES, TARGETS, TIMES, WEIGHTS, are_twins, choose_weight, chosen, cost_as_gain,
    find, is_among, is_decorated, is_meant_as_weight, is_named_header, key, likeness, no_weight,
};
use crate::read::text::number::{is_fraction, is_gap, is_number, value, whole};
use crate::read::text::row::{Row, shown};
use crate::read::{ReadOptions, Rule};

/// Below this many rows, an edge list may look like anything by chance.
const TELLING_ROWS: usize = 8;

#[derive(Default)]
pub(super) struct Columns {
    pub(super) source: usize,
    pub(super) target: usize,
    pub(super) weight: Option<usize>,
    /// Where the weight's column holds NetworkX's dictionaries, the key to look for if not `weight`.
    pub(super) attribute: Option<Vec<u8>>,
    pub(super) time: Option<usize>,
}

/// What the columns are chosen by.
pub(super) struct Evidence<'a> {
    pub(super) header: Option<&'a Row>,
    pub(super) records: &'a [Placed],
    pub(super) width: usize,
    pub(super) options: &'a ReadOptions,
}

/// Whether `field` is a date, or the seconds, milliseconds or so since 1970 of a day from 1995 to 2040.
fn is_timestamp(field: &[u8]) -> bool {
    let since_1970 =
        |time: f64| [1.0, 1e3, 1e6, 1e9].iter().any(|unit| (8e8..2.2e9).contains(&(time / unit)));
    let is_date =
        matches!(field, [b'1' | b'2', _, _, _, b'-' | b'/', b'0' | b'1', _, b'-' | b'/', b'0'..=b'3', _, ..]);
    is_date || value(field).is_some_and(since_1970)
}

impl<'a> Evidence<'a> {
    fn name(&self, column: usize) -> &'a [u8] {
        self.header.map_or(&[], |header| header.get(column))
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        self.records.iter().map(move |placed| placed.row.get(column))
    }

    fn all(&self, column: usize, test: impl Fn(&[u8]) -> bool) -> bool {
        !self.records.is_empty() && self.cells(column).all(test)
    }

    /// Whether a cell passes `test`, and no more fail it that are not gaps.
    fn mostly(&self, column: usize, test: impl Fn(&[u8]) -> bool) -> bool {
        let others = self.cells(column).filter(|cell| !test(cell) && !is_gap(cell)).count();
        self.cells(column).filter(|cell| test(cell)).count() >= others.max(1)
    }

    /// Whether a column is meant to hold numbers. The reader finds fault with those that are none.
    fn is_numeric(&self, column: usize) -> bool {
        let is_meant = |cell: &[u8]| {
            is_number(cell) || is_decorated(cell) || is_meant_as_weight(self.name(column), cell)
        };
        self.mostly(column, is_meant) || self.records.is_empty()
    }

    /// What messages call a column.
    fn label(&self, column: usize) -> String {
        match self.name(column) {
            name if name.is_empty() || is_number(name) => format!("column {}", column + 1),
            name => shown(name),
        }
    }

    /// Whether a data frame wrote this column as its index.
    fn is_index(&self, column: usize) -> bool {
        let is_unnamed =
            |name: &[u8]| self.options.guesses() && key(name).starts_with("unnamed") && self.width > 2;
        self.header.is_some_and(|header| header.get(column).is_empty() || is_unnamed(header.get(column)))
    }

    /// The share of the values in either column that are in both.
    fn overlap(&self, one: usize, other: usize) -> f64 {
        let [one, other] = [one, other].map(|column| self.cells(column).collect::<HashSet<_>>());
        one.intersection(&other).count() as f64 / one.union(&other).count().max(1) as f64
    }

    /// What the `first` column holds, if the two after it are likelier to be the ends. `more` says whether
    /// a column is left for the weight then.
    fn no_vertices(&self, [first, second, third]: [usize; 3], more: bool) -> Option<&'static str> {
        let numbers: Vec<_> = self.cells(first).map_while(whole).collect();
        let numbered = numbers.len() == self.records.len() && numbers.len() > 1;
        let running = numbered && numbers.is_sorted_by(|a, b| a + 1 == *b);
        let steps = numbers.windows(2).filter(|pair| pair[0] < pair[1]).count();
        let is_clock = numbers.is_sorted() && steps > 2 && !self.cells(second).map(whole).is_sorted();
        let many = self.records.len() >= TELLING_ROWS;
        let (before, after) = (self.overlap(first, second), self.overlap(second, third));
        let looped = |a, b| self.cells(a).zip(self.cells(b)).filter(|(u, v)| u == v).count();
        let linked = looped(second, third) == 0
            && (after >= if many { 0.2 } else { 0.3 } && after > 1.5 * before
                || after > 0.0 && 2 * looped(first, second) > self.records.len());
        let named = self.all(second, |cell| !is_number(cell))
            && self.all(third, |cell| !is_number(cell) && !cell.starts_with(b"{"));
        let twins = are_twins(self.name(second), self.name(third));
        let dated = (third + 1..self.width).any(|column| self.all(column, is_timestamp));
        // With each first end in one edge only, there would be little to match.
        let is_stars = more
            && self.records.len() > 3
            && before < 0.3
            && !dated
            && self.all(third, |cell| whole(cell).is_some())
            && !self.cells(second).map(whole).is_sorted_by(|a, b| a < b)
            && !(third + 1..self.width).any(|column| {
                self.all(column, |cell| whole(cell).is_some())
                    && self.cells(column).map(whole).is_sorted_by(|a, b| a < b)
            });
        if self.all(first, is_timestamp)
            && !self.cells(second).any(is_timestamp)
            && self.cells(first).is_sorted()
        {
            Some("timestamps")
        } else if is_among(self.name(first), BOOKKEEPING) && (more || twins || named || linked) {
            Some("the rows' own ids or times")
        } else if running && (twins || named && more || linked && (many || more && !dated) || is_stars) {
            Some("a running number")
        } else if numbered && is_clock && many && linked && before < 0.05 {
            Some("times or row numbers")
        } else if self.cells(first).filter(|cell| is_fraction(cell)).count() * 2 > self.records.len().max(2)
            && [second, third]
                .iter()
                .all(|&column| self.all(column, |cell| is_number(cell) && !is_fraction(cell)))
        {
            Some("fractions")
        } else {
            None
        }
    }

    /// The numeric one of `columns` whose name is at `least` so like a weight's.
    fn weight_among(&self, columns: &[usize], least: Likeness) -> Result<Option<usize>> {
        if !self.options.guesses() {
            return Ok(None);
        }
        let numeric: Vec<_> = columns.iter().copied().filter(|&column| self.is_numeric(column)).collect();
        let names: Vec<_> = numeric.iter().map(|&column| self.name(column)).collect();
        // Without weights it matters only that the column is not taken for an end.
        let chosen = choose_weight(&names, least)
            .or_else(|doubt| if self.options.unweighted { Ok(None) } else { Err(doubt) })?;
        Ok(chosen.map(|at| numeric[at]))
    }

    fn given(&self, column: &str) -> Result<usize> {
        match chosen(column, self.header) {
            Some(index) if index < self.width => Ok(index),
            _ => bail!(
                "there is no column {}; give a name from the header, or a number from 1 to {}",
                shown(column),
                self.width
            ),
        }
    }

    fn has_attributes(&self) -> bool {
        self.cells(2).next().is_some_and(|cell| cell.starts_with(b"{"))
    }

    /// The columns of a table, which has one of times if it is `timed`.
    pub(super) fn choose(&self, timed: bool, notes: &mut Vec<String>) -> Result<Columns> {
        let Self { header, width, options, .. } = *self;
        let named = |names| find(header?, names);
        let mut columns = Columns::default();
        if timed {
            let by_place =
                (width > 2 && header.is_none_or(|h| !is_named_header(h, options))).then(|| width.min(4) - 1);
            let given = options.time_column.as_ref().map(|column| self.given(column)).transpose()?;
            columns.time = given.or(named(TIMES)).or(by_place);
            ensure!(columns.time.is_some(), "a window needs a column of times; name it with --time-column");
        }
        if let [source, target, weight @ ..] = &options.columns[..] {
            (columns.source, columns.target) = (self.given(source)?, self.given(target)?);
            ensure!(columns.source != columns.target, "--columns gives one column for both ends; give two");
            match weight.first() {
                Some(name) if self.has_attributes() && chosen(name, header).is_none() => {
                    (columns.weight, columns.attribute) = (Some(2), Some(name.clone().into_bytes()));
                }
                weight => columns.weight = weight.map(|column| self.given(column)).transpose()?,
            }
            return Ok(columns);
        }
        if header.is_some_and(is_stacked) && options.guesses() && !timed {
            return Ok(Columns { source: 0, target: 1, weight: Some(2), ..columns });
        }
        columns.weight = named(WEIGHTS);
        let mut free: Vec<_> = (0..width)
            .filter(|&at| ![columns.weight, columns.time].contains(&Some(at)) && !self.is_index(at))
            .collect();
        match (named(SOURCES), named(TARGETS)) {
            (Some(source), Some(target)) => {
                (columns.source, columns.target) = (source, target);
                free.retain(|&at| at != source && at != target);
                if columns.weight.is_none() {
                    columns.weight = self.weight_among(&free, Likeness::Amount)?;
                }
                if columns.weight.is_none() && !free.is_empty() && !options.unweighted {
                    let names: Vec<_> = free.iter().map(|&at| self.name(at)).collect();
                    let numeric =
                        free.iter().any(|&at| self.is_numeric(at) && !is_among(self.name(at), BOOKKEEPING));
                    notes.push(no_weight(&names, numeric, options.rule)?);
                }
            }
            (None, None) => self.choose_by_place(free, &mut columns)?,
            (Some(_), None) => bail!("the header has no target column; add one, or pass --columns"),
            (None, Some(_)) => bail!("the header has no source column; add one, or pass --columns"),
        }
        if columns.weight == Some(2) && self.has_attributes() && options.guesses() && !options.unweighted {
            columns.attribute = attributes::choose(self.cells(2), options, notes)?;
        }
        Ok(columns)
    }

    /// Takes the first of the `free` columns, unless the header or the values speak against it.
    fn choose_by_place(&self, mut free: Vec<usize>, columns: &mut Columns) -> Result<()> {
        if let (None, &[_, _, third, ..]) = (columns.weight, &free[..]) {
            let least = if self.is_numeric(third) { Likeness::Synonym } else { Likeness::Amount };
            let is_said = likeness(self.name(third)).is_some() && self.is_numeric(third);
            columns.weight = if is_said { Some(third) } else { self.weight_among(&free, least)? };
            free.retain(|&at| Some(at) != columns.weight);
        }
        if let [first, second, third, ..] = free[..]
            && self.options.guesses()
            && columns.weight.is_none_or(|weight| weight < first || weight > third)
            && let Some(what) =
                self.no_vertices([first, second, third], free.len() > 3 || columns.weight.is_some())
        {
            let named = || [second, third].iter().all(|&at| self.all(at, |cell| !is_number(cell)));
            ensure!(
                are_twins(self.name(second), self.name(third)) || self.header.is_some() && named(),
                "{} seems to hold {what}, not vertices; say which columns to read, as in --columns {},{}{}",
                self.label(first),
                second + 1,
                third + 1,
                columns.weight.or(free.get(3).copied()).map_or(String::new(), |at| format!(",{}", at + 1))
            );
            free.remove(0);
        }
        let [source, target, ..] = free[..] else {
            bail!("an edge needs two vertices; start a title with #, or see --format and --columns");
        };
        (columns.source, columns.target, columns.weight) =
            (source, target, columns.weight.or(free.get(2).copied()));
        Ok(())
    }

    /// Whether the header gives the ends names of two kinds, such as `worker` and `job`.
    pub(super) fn has_two_kinds(&self, columns: &Columns) -> bool {
        let (source, target) = (self.name(columns.source), self.name(columns.target));
        !source.is_empty() && !is_number(source) && !is_among(source, SOURCES) && !are_twins(source, target)
    }

    /// Says which columns are read as what, and notes what is odd about them.
    pub(super) fn describe(&self, columns: &Columns, notes: &mut Vec<String>) -> String {
        let Columns { source, target, weight, attribute, time } = columns;
        if let Some(Placed { row, line, .. }) =
            self.records.iter().find(|placed| is_fraction(placed.row.get(*target)))
        {
            let name = shown(row.get(*target));
            notes.push(format!(
                "{name} on line {line} is read as a vertex; if it is a weight, a column is missing"
            ));
        }
        let mut text = format!("ends in {} and {}, ", self.label(*source), self.label(*target));
        match weight.filter(|_| !self.options.unweighted) {
            Some(_) if self.has_attributes() => {
                let name = attribute.as_deref().unwrap_or(b"weight");
                notes.extend(cost_as_gain(name, self.options.rule));
                text += &format!("weight in the attribute {}", shown(name));
            }
            Some(weight) => {
                notes.extend(cost_as_gain(self.name(weight), self.options.rule));
                if self.options.columns.is_empty()
                    && self.all(weight, is_timestamp)
                    && self.cells(weight).is_sorted()
                    && self.records.len() > 2
                {
                    notes.push("the weights look like timestamps; if they are, pass --unweighted, or see `replay --window`".into());
                }
                text += &format!("weight in {}", self.label(weight));
            }
            None => {
                if self.options.rule == Rule::Costs && !self.options.unweighted {
                    notes.push("there is no column of costs, so each pair costs 1; a row is two names and their cost".into());
                }
                text += "every weight 1";
            }
        }
        text + &time.map_or(String::new(), |time| format!(", time in {}", self.label(time)))
    }
}
