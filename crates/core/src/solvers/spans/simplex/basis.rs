//! The working basis of the simplex, with its dense inverse.

use std::array::from_fn;

use crate::solvers::spans::case::{Case, Row};

/// A multiple this small is rounding noise, and adding it is skipped.
const NEGLIGIBLE: f64 = 1e-14;
/// A peak that has more of the weight than all others together is what the overload measures.
const LEAST_OTHER_WEIGHT: f64 = 0.5;

/// Stands for no entry: in column 0, which is the overload, and in the column of a new row's slack.
const NO_ENTRY: u32 = u32::MAX;

/// Each group has a *key* entry, whose share is whatever its other entries leave. What remains of
/// a basis is the overload and the other entries in use, against as many tight rows.
#[derive(Default)]
pub(crate) struct Basis {
    /// By group.
    pub(crate) keys: Vec<u32>,
    /// The entry of each column.
    pub(crate) columns: Vec<u32>,
    pub(in crate::solvers::spans) rows: Vec<Row>,
    /// The peaks whose limits the overload does not move.
    pub(crate) firm: Vec<u32>,
    /// What the keys leave of each row's limit.
    room: Vec<f64>,
    /// One line a column, one number a row.
    pub(crate) inverse: Vec<Vec<f64>>,
    /// By column: the overload, then the shares.
    pub(crate) values: Vec<f64>,
    /// Whether a key has changed since the values were computed.
    is_stale: bool,
}

impl Clone for Basis {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.clone_from(self);
        copy
    }

    /// Keeps the allocations, which a derived `Clone` would not.
    fn clone_from(&mut self, source: &Self) {
        self.keys.clone_from(&source.keys);
        self.columns.clone_from(&source.columns);
        self.rows.clone_from(&source.rows);
        self.firm.clone_from(&source.firm);
        self.room.clone_from(&source.room);
        self.inverse.clone_from(&source.inverse);
        self.values.clone_from(&source.values);
        self.is_stale = source.is_stale;
    }
}

/// What takes the place of a column that leaves the basis.
#[derive(Clone, Copy)]
pub(crate) enum Entering {
    Entry(usize),
    /// The slack of the row with this index in the basis, which is then no longer tight.
    Slack(usize),
}

impl Basis {
    /// The basis in which the load `row` alone decides the overload.
    pub(in crate::solvers::spans) fn new(case: &Case, keys: Vec<u32>, row: Row) -> Self {
        let room = case.room(row, &keys) as f64;
        Self {
            keys,
            columns: vec![NO_ENTRY],
            rows: vec![row],
            firm: Vec::new(),
            room: vec![room],
            inverse: vec![vec![-1.0]],
            values: vec![-room],
            is_stale: false,
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        /// A row's place in each list but the inverse, and the head of a line.
        const ROW_BYTES: usize = 64;
        let rows = self.rows.len();
        size_of_val(&self.keys[..]) + rows * (rows * size_of::<f64>() + ROW_BYTES)
    }

    /// The columns that are entries, each with its entry.
    #[inline(always)]
    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.columns.iter().map(|&entry| entry as usize).enumerate().skip(1)
    }

    #[inline(always)]
    pub(in crate::solvers::spans) fn key(&self, case: &Case, entry: usize) -> usize {
        self.keys[case.group_of[entry] as usize] as usize
    }

    /// The number in the basis matrix for `row` and the column of `entry`.
    #[inline(always)]
    fn element(&self, case: &Case, row: Row, entry: usize) -> f64 {
        f64::from(case.coefficient(row, entry) - case.coefficient(row, self.key(case, entry)))
    }

    /// The line that the inverse would have for the slack of `row`.
    #[inline(always)]
    pub(in crate::solvers::spans) fn slack_line(&self, case: &Case, row: Row) -> Vec<f64> {
        let mut line = vec![0.0; self.rows.len() + 1];
        if matches!(row, Row::Load(peak) if !self.firm.contains(&peak)) {
            add_times(&mut line, 1.0, &self.inverse[0]);
        }
        for (column, entry) in self.entries() {
            add_times(&mut line, -self.element(case, row, entry), &self.inverse[column]);
        }
        line[self.rows.len()] = 1.0;
        line
    }

    /// The line that the inverse would have for the sum of the shares of the `counted` entries.
    #[inline(always)]
    pub(in crate::solvers::spans) fn count_line(
        &self,
        case: &Case,
        counted: impl Fn(usize) -> bool,
    ) -> Vec<f64> {
        let mut line = vec![0.0; self.rows.len()];
        for (column, entry) in self.entries() {
            let times = f64::from(counted(entry)) - f64::from(counted(self.key(case, entry)));
            add_times(&mut line, times, &self.inverse[column]);
        }
        line
    }

    /// Adds `row`, and returns the column of its slack, which the next exchange must remove.
    #[inline(always)]
    pub(in crate::solvers::spans) fn add_row(
        &mut self,
        case: &Case,
        row: Row,
        slack_line: Vec<f64>,
    ) -> usize {
        self.inverse.iter_mut().for_each(|line| line.push(0.0));
        self.room.push(case.room(row, &self.keys) as f64);
        self.values.push(dot(&slack_line, &self.room));
        self.inverse.push(slack_line);
        self.columns.push(NO_ENTRY);
        self.rows.push(row);
        self.rows.len() - 1
    }

    /// Makes `entry` the key of its group. If the group has a column, see [`Self::swap_key`].
    #[inline(always)]
    pub(in crate::solvers::spans) fn set_key(&mut self, case: &Case, entry: usize) {
        for index in 0..self.rows.len() {
            self.room[index] -= self.element(case, self.rows[index], entry);
        }
        self.keys[case.group_of[entry] as usize] = entry as u32;
        self.is_stale = true;
    }

    /// Lets the entry of `column` and its key trade places, which changes no share.
    #[inline(always)]
    pub(in crate::solvers::spans) fn swap_key(&mut self, case: &Case, column: usize) {
        let entry = self.columns[column] as usize;
        let key = self.key(case, entry);
        self.inverse[column] = self.count_line(case, |counted| counted == key);
        self.columns[column] = key as u32;
        self.set_key(case, entry);
        self.values[column] = dot(&self.inverse[column], &self.room);
        self.is_stale = false;
    }

    /// Holds `peak` to its limit whatever the overload, unless most of the weight is on it. That
    /// only rescales the duals, and changes nothing about which cases can be refuted.
    ///
    /// A branch that forces a peak to be full would otherwise hold the overload at 0 in every case
    /// below it, where it could no longer tell a good branch from a bad one.
    pub(crate) fn make_firm(&mut self, peak: u32) {
        if self.firm.contains(&peak) {
            return;
        }
        if let Some(row) = self.rows.iter().position(|&row| row == Row::Load(peak)) {
            let [overload, others @ ..] = &mut self.inverse[..] else { return };
            let other_weight = 1.0 + overload[row];
            if other_weight < LEAST_OTHER_WEIGHT {
                return;
            }
            overload.iter_mut().for_each(|number| *number /= other_weight);
            for line in others {
                let times = line[row];
                add_times(line, -times, overload);
            }
            self.evaluate();
        }
        self.firm.push(peak);
    }

    #[inline(always)]
    pub(crate) fn evaluate(&mut self) {
        for (value, line) in self.values.iter_mut().zip(&self.inverse) {
            *value = dot(line, &self.room);
        }
        self.is_stale = false;
    }

    /// Puts `entering` in the place of `column`, by one step of Gauss–Jordan elimination.
    #[inline(always)]
    pub(in crate::solvers::spans) fn exchange(
        &mut self,
        case: &Case,
        column: usize,
        entering: Entering,
    ) {
        let mut elements = Vec::new();
        if let Entering::Entry(entry) = entering {
            elements.extend(self.rows.iter().map(|&row| self.element(case, row, entry)));
        }
        let mut pivot_line = std::mem::take(&mut self.inverse[column]);
        let scale = 1.0 / entering.along(&pivot_line, &elements);
        pivot_line.iter_mut().for_each(|number| *number *= scale);
        let entering_value = dot(&pivot_line, &self.room);
        // All the work on a line is done at once, while it is in the nearest cache.
        for (line, value) in self.inverse.iter_mut().zip(&mut self.values) {
            if !line.is_empty() {
                let times = entering.along(line, &elements);
                let before = if self.is_stale { dot(line, &self.room) } else { *value };
                *value = before - times * entering_value;
                add_times(line, -times, &pivot_line);
            }
        }
        self.is_stale = false;
        match entering {
            Entering::Entry(entry) => {
                self.values[column] = entering_value;
                self.inverse[column] = pivot_line;
                self.columns[column] = entry as u32;
            }
            Entering::Slack(row) => {
                self.inverse.swap_remove(column);
                self.columns.swap_remove(column);
                self.values.swap_remove(column);
                for line in self.inverse.iter_mut().chain([&mut self.room]) {
                    line.swap_remove(row);
                }
                self.rows.swap_remove(row);
            }
        }
    }
}

impl Entering {
    /// The product of `line` and this column, which for an entry has these `elements`.
    #[inline(always)]
    fn along(self, line: &[f64], elements: &[f64]) -> f64 {
        match self {
            Self::Entry(_) => dot(line, elements),
            Self::Slack(row) => line[row],
        }
    }
}

#[inline(always)]
pub(crate) fn add_times(target: &mut [f64], times: f64, source: &[f64]) {
    if times.abs() > NEGLIGIBLE {
        for (target, source) in target.iter_mut().zip(source) {
            *target += times * source;
        }
    }
}

/// In eight fixed lanes, so that every processor computes the same bits.
#[inline(always)]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        sums = from_fn(|i| sums[i] + a[i] * b[i]);
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    let half: [f64; 4] = from_fn(|i| sums[i] + sums[i + 4]);
    rest + (half[0] + half[2]) + (half[1] + half[3])
}
