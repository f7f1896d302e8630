//! The cells of a matrix, each in its place.

use anyhow::{Result, bail};

/// One row as the file has it. A cell that is no edge is NaN.
pub(super) struct Cells {
    /// Without the empty fields at the end.
    pub(super) values: Vec<f64>,
    /// How many there were with those.
    pub(super) written: usize,
    /// The column of the first value.
    pub(super) shift: usize,
    pub(super) line: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Half {
    Lower,
    Upper,
}

#[derive(Default)]
pub(super) struct Grid {
    pub(super) rows: Vec<Cells>,
    pub(super) width: usize,
}

/// Whether two cells say the same, but for the rounding of whatever computed them.
pub(super) fn agree(one: f64, other: f64) -> bool {
    one == other || one.is_nan() && other.is_nan() || (one - other).abs() <= 1e-12 * one.abs()
}

impl Grid {
    #[inline]
    pub(super) fn at(&self, row: usize, column: usize) -> f64 {
        let cell = |cells: &Cells| cells.values.get(column.checked_sub(cells.shift)?).copied();
        self.rows.get(row).and_then(cell).unwrap_or(f64::NAN)
    }

    /// The side of the square in the top left corner.
    fn order(&self) -> usize {
        self.rows.len().min(self.width)
    }

    fn all_pairs(&self, test: impl Fn(usize, usize) -> bool) -> bool {
        (0..self.order()).all(|row| (0..row).all(|column| test(row, column)))
    }

    pub(super) fn is_symmetric(&self) -> bool {
        self.all_pairs(|row, column| agree(self.at(row, column), self.at(column, row)))
    }

    /// Whether all the diagonal is one value, as when no row can pair with its own column.
    pub(super) fn has_even_diagonal(&self) -> bool {
        let scale = self
            .rows
            .first()
            .map_or(0.0, |row| row.values.iter().fold(0.0, |most, cell| cell.abs().max(most)));
        (0..self.order()).all(|at| {
            agree(self.at(0, 0), self.at(at, at))
                || (self.at(0, 0) - self.at(at, at)).abs() < 1e-14 * scale.min(1.0)
        })
    }

    /// The half that holds nothing but zeros, or nothing at all, while the other holds more.
    pub(super) fn void_half(&self) -> Option<Half> {
        let is_void = |row, column| self.at(row, column).is_nan() || self.at(row, column) == 0.0;
        match (self.all_pairs(is_void), self.all_pairs(|row, column| is_void(column, row))) {
            (true, false) => Some(Half::Lower),
            (false, true) => Some(Half::Upper),
            _ => None,
        }
    }

    /// The half that the rows fill, if each is one cell longer or shorter than the last.
    pub(super) fn stair(&self) -> Option<Half> {
        let lengths = || self.rows.iter().map(|row| row.values.len());
        let first = lengths().next().filter(|_| self.rows.len() > 1)?;
        if first <= 1 && lengths().eq(first..first + self.rows.len()) {
            Some(Half::Lower)
        } else {
            lengths().eq((0..=first).rev().take(self.rows.len())).then_some(Half::Upper)
        }
    }

    fn add_row(&mut self, at: usize) {
        self.rows.insert(at, Cells { values: Vec::new(), written: self.width, shift: 0, line: 0 });
    }

    /// Puts the rows of a triangle in their places, and refuses other rows that are short. `columns` is the
    /// number of column labels, and `labelled` says whether the rows have labels.
    pub(super) fn arrange(&mut self, columns: Option<usize>, labelled: bool) -> Result<()> {
        self.width = columns.unwrap_or(self.rows.iter().map(|row| row.values.len()).max().unwrap_or(0));
        let is_blank = |row: &Cells| !labelled && row.values.is_empty();
        let padded_height = self.rows.len();
        while self.rows.pop_if(|row| is_blank(row)).is_some() {}
        let (height, width) = (self.rows.len(), self.width);
        let short = self.rows.iter().find(|row| row.written < width);
        let is_fixed = labelled && columns.is_some();
        // A last value that is the same in each row, or a first, is the diagonal.
        let is_diagonal = |end: fn(&[f64]) -> Option<&f64>| {
            let first = end(&self.rows[0].values).copied().unwrap_or(f64::NAN);
            let is_all = self.rows.iter().flat_map(|row| &row.values).all(|&cell| agree(cell, first));
            !is_all && self.rows.iter().all(|row| end(&row.values).is_some_and(|&cell| agree(cell, first)))
        };
        match (self.stair(), short) {
            (Some(Half::Lower), _) if !is_fixed && (short.is_some() || height > 2) => {
                let is_padded_square = self.rows.iter().all(|row| row.written == height);
                if !labelled
                    && width >= height
                    && columns
                        .map_or(!is_padded_square && !is_diagonal(<[f64]>::last), |count| count == height + 1)
                {
                    self.add_row(0);
                }
                self.width = columns.unwrap_or(self.rows.len());
            }
            (Some(Half::Lower), _) => {}
            (Some(Half::Upper), Some(_)) if self.rows[height - 1].values.len() <= 1 => {
                if columns.is_none() && (height > width || !labelled && !is_diagonal(<[f64]>::first)) {
                    self.width += 1;
                }
                self.rows.iter_mut().for_each(|row| row.shift = self.width - row.values.len());
                if !labelled && height + 1 == self.width {
                    self.add_row(height);
                }
            }
            (_, Some(Cells { line, written, .. })) => {
                bail!(
                    "line {line} has {written} cells, but the matrix has {width} columns; is it cut short? Write NA for a cell that is no edge"
                );
            }
            (_, None) if !is_fixed => {
                // An empty last row or column belongs to a square matrix, if the rest is one.
                let is_upper = height + 1 == width
                    && (0..height).all(|row| (0..=row).all(|column| self.at(row, column).is_nan()));
                let order = height.max(width);
                let is_padded = padded_height >= order
                    && self.rows.iter().all(|row| row.written >= order)
                    && columns.is_none_or(|count| count == order);
                if !labelled
                    && (is_upper
                        || is_padded
                            && self.has_even_diagonal()
                            && (self.is_symmetric() || self.void_half().is_some()))
                {
                    self.width = order;
                    (height..order).for_each(|at| self.add_row(at));
                }
            }
            (_, None) => {}
        }
        Ok(())
    }
}
