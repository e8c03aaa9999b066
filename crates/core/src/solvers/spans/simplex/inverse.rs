//! The inverse of the basis: a dense table that copies share, plus one product of two lines for
//! each pivot since the table was made.
//!
//! It has a number for each column and row of the basis. A column's *line* says how its value
//! follows the limits of the rows. Most runs of the simplex are short, and never write a table.

use std::array::from_fn;
use std::sync::Arc;

use super::line::{Chunk, LANES, Line, is_negligible};

/// The chunks that a fold sums at a time: as many as vector registers hold.
const BLOCK: usize = 4;

#[derive(Clone)]
pub(super) struct Inverse {
    table: Arc<Table>,
    updates: Vec<Update>,
}

/// For each row, the sum of the numbers of the rows up to it. Rows stand in the order of the
/// circle, so a gap holds a range of them, and takes one subtraction.
struct Table {
    /// The chunks of one row.
    width: usize,
    totals: Vec<Chunk>,
}

/// Adds `by_column[c] * by_row[r]` to the number of each column c and row r.
#[derive(Clone)]
struct Update {
    by_column: Line,
    by_row: Line,
}

impl Inverse {
    /// The inverse with one `number`.
    pub(super) fn new(number: f64) -> Self {
        let totals = vec![from_fn(|column| if column == 0 { number } else { 0.0 })];
        Self { table: Arc::new(Table { width: 1, totals }), updates: Vec::new() }
    }

    pub(super) fn updates(&self) -> usize {
        self.updates.len()
    }

    pub(super) fn bytes(&self) -> usize {
        let updates = self.updates.iter().map(|it| it.by_column.bytes() + it.by_row.bytes());
        size_of_val(&self.table.totals[..]) + updates.sum::<usize>()
    }

    #[inline(always)]
    pub(super) fn update(&mut self, by_column: Line, by_row: Line) {
        self.updates.push(Update { by_column, by_row });
    }

    /// The sum of the lines of a few columns, each so many times, over that many `rows`.
    #[inline(always)]
    pub(super) fn line(&self, mix: &[(usize, f64)], rows: usize) -> Line {
        let (Table { width, totals }, mut line) = (&*self.table, Line::zeros(rows));
        for &(column, times) in mix.iter().filter(|&&(column, _)| column < width * LANES) {
            let mut before = 0.0;
            for (number, row) in line.iter_mut().zip(totals.chunks_exact(*width)) {
                let total = row.as_flattened()[column];
                *number += times * (total - before);
                before = total;
            }
        }
        for Update { by_column, by_row } in &self.updates {
            let times = mix.iter().map(|&(column, times)| times * by_column.at(column)).sum();
            line.add_times(times, &by_row.0);
        }
        line
    }

    /// The product of `elements` and the line of each of that many `columns`.
    #[inline(always)]
    pub(super) fn times(&self, elements: &Line, columns: usize) -> Line {
        let (Table { width, totals }, mut products) = (&*self.table, Line::zeros(columns));
        let mut after = 0.0;
        for (row, &element) in totals.chunks_exact(*width).zip(elements.iter()).rev() {
            if element != after {
                products.add_times(element - after, row);
                after = element;
            }
        }
        for Update { by_column, by_row } in &self.updates {
            products.add_times(by_row.dot(elements), &by_column.0);
        }
        products
    }

    /// The numbers of `row` in that many `columns`.
    #[inline(always)]
    pub(super) fn of_row(&self, row: usize, columns: usize) -> Line {
        let mut numbers = Line::zeros(columns);
        if let Some((through, before)) = self.table.around(row) {
            numbers.add_times(1.0, through);
            numbers.add_times(-1.0, before);
        }
        for Update { by_column, by_row } in &self.updates {
            numbers.add_times(by_row.at(row), &by_column.0);
        }
        numbers
    }

    /// Works the updates into a new table, of these `rows` and `columns` in this order.
    #[inline(always)]
    pub(super) fn fold(&mut self, rows: &[usize], columns: &[usize]) {
        let width = columns.len().div_ceil(LANES);
        let mut table = Table { width, totals: vec![[0.0; LANES]; rows.len() * width] };
        table.fill(&self.updates, rows, columns);
        table.add(&self.table, rows, columns);
        self.table = Arc::new(table);
        self.updates.clear();
    }
}

impl Table {
    /// The totals through `row` and before it, if the table has that row. Before the first there
    /// are none.
    #[inline(always)]
    fn around(&self, row: usize) -> Option<(&[Chunk], &[Chunk])> {
        let through = self.totals.get(row * self.width..(row + 1) * self.width)?;
        Some((through, &self.totals[row.saturating_sub(1) * self.width..row * self.width]))
    }

    /// Becomes the sum of `updates`, in these `rows` and `columns` of theirs.
    #[inline(always)]
    fn fill(&mut self, updates: &[Update], rows: &[usize], columns: &[usize]) {
        // For each row, the updates that change it, and how often.
        let (mut terms, mut ends) = (vec![(0, 0.0); rows.len() * updates.len()], Vec::new());
        let mut end = 0;
        for &row in rows {
            for (index, update) in updates.iter().enumerate() {
                terms[end] = (index, update.by_row.at(row));
                end += usize::from(!is_negligible(terms[end].1));
            }
            ends.push(end);
        }
        // A block of each update stays in the nearest cache, and the totals in registers.
        let mut blocks = vec![[[0.0; LANES]; BLOCK]; updates.len()];
        for (place, columns) in (0..).step_by(BLOCK).zip(columns.chunks(BLOCK * LANES)) {
            for (block, update) in blocks.iter_mut().zip(updates) {
                let numbers = block.as_flattened_mut();
                numbers[columns.len()..].fill(0.0);
                numbers.iter_mut().zip(columns).for_each(|(n, &at)| *n = update.by_column.at(at));
            }
            let (mut totals, mut start) = ([[0.0; LANES]; BLOCK], 0);
            for (row, &end) in self.totals.chunks_exact_mut(self.width).zip(&ends) {
                for &(index, times) in &terms[start..end] {
                    for (total, source) in totals.iter_mut().zip(&blocks[index]) {
                        *total = from_fn(|i| total[i] + times * source[i]);
                    }
                }
                for (offset, total) in totals.into_iter().enumerate() {
                    if let Some(chunk) = row.get_mut(place + offset) {
                        *chunk = total;
                    }
                }
                start = end;
            }
        }
    }

    /// Adds these `rows` and `columns` of an `old` table, which may lack some.
    #[inline(always)]
    fn add(&mut self, old: &Self, rows: &[usize], columns: &[usize]) {
        // Most columns stay where they were.
        let (mut stays, mut moves) = (Line::zeros(columns.len()), Vec::new());
        for (to, &from) in columns.iter().enumerate().filter(|(_, from)| **from < old.width * LANES)
        {
            if to == from { stays[to] = 1.0 } else { moves.push((to, from)) }
        }
        let mut sum = Line::zeros(old.width * LANES);
        for (totals, &row) in self.totals.chunks_exact_mut(self.width).zip(rows) {
            if let Some((through, before)) = old.around(row) {
                sum.add_times(1.0, through);
                sum.add_times(-1.0, before);
            }
            for ((total, sum), stays) in totals.iter_mut().zip(&sum.0).zip(&stays.0) {
                *total = from_fn(|i| total[i] + stays[i] * sum[i]);
            }
            moves.iter().for_each(|&(to, from)| totals.as_flattened_mut()[to] += sum[from]);
        }
    }
}
