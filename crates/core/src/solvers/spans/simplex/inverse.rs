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

    /// Works the updates into a new table, of these `rows` and `columns` in this order.
    #[inline(always)]
    pub(super) fn fold(&mut self, rows: &[usize], columns: &[usize]) {
        let Table { width: old_width, totals: old } = &*self.table;
        let old_row = |row: usize| old.get(row * old_width..(row + 1) * old_width);
        let span = columns.iter().max().map_or(0, |last| last + 1).max(old_width * LANES);
        let span = span.next_multiple_of(BLOCK * LANES);
        self.updates.iter_mut().for_each(|update| update.by_column.grow(span));
        let moves: Vec<_> =
            columns.iter().copied().enumerate().filter(|(to, from)| to != from).collect();

        let width = columns.len().div_ceil(LANES);
        let mut totals = Vec::with_capacity(rows.len() * width);
        let (mut total, mut moved, mut terms) = (Line::zeros(span), Line::zeros(span), Vec::new());
        for &row in rows {
            if let Some(through) = old_row(row) {
                let before = row.checked_sub(1).and_then(old_row).unwrap_or(&[]);
                total.add_times(1.0, through);
                total.add_times(-1.0, before);
            }
            terms.clear();
            for Update { by_column, by_row } in &self.updates {
                if !is_negligible(by_row.at(row)) {
                    terms.push((by_row[row], by_column.0.as_chunks::<BLOCK>().0));
                }
            }
            for (index, block) in total.0.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
                let mut sums = *block;
                for &(times, blocks) in &terms {
                    for (sum, source) in sums.iter_mut().zip(&blocks[index]) {
                        *sum = from_fn(|i| sum[i] + times * source[i]);
                    }
                }
                *block = sums;
            }
            moved.copy_from_slice(&total);
            moves.iter().for_each(|&(to, from)| moved[to] = total[from]);
            moved[columns.len()..].fill(0.0);
            totals.extend_from_slice(&moved.0[..width]);
        }
        self.table = Arc::new(Table { width, totals });
        self.updates.clear();
    }
}
