//! The part of the problem that a repair search works on: a few likely spans for each
//! destination, and the positions at which their load can peak.

use super::circle::{Circle, Gap};

/// A span that its destination may move to.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) span: u32,
    pub(super) owner: u32,
    /// Over rows, not positions.
    pub(super) gap: Gap,
}

pub(super) struct Shortlist {
    /// The spans of the destinations that have more than one, by destination.
    pub(super) entries: Vec<Entry>,
    /// The load of each row under the choice that the list was made for.
    pub(super) loads: Vec<i32>,
}

impl Shortlist {
    /// The spans of `choice`, and the others that `likely` accepts.
    pub(super) fn new(circle: &Circle, choice: &[u32], likely: impl Fn(usize) -> bool) -> Self {
        const FROM: u8 = 1;
        const TO: u8 = 2;
        let mut marks = vec![0; circle.positions() + 1];
        let mut entries = Vec::new();
        for (owner, spans) in circle.groups().enumerate() {
            let before = entries.len();
            let listed = spans.filter(|&span| span == choice[owner] as usize || likely(span));
            entries.extend(listed.map(|span| Entry {
                span: span as u32,
                owner: owner as u32,
                gap: circle.gaps[span],
            }));
            if entries.len() == before + 1 {
                entries.pop();
            }
        }
        for entry in &entries {
            marks[entry.gap.from as usize] |= FROM;
            marks[entry.gap.to as usize] |= TO;
        }

        // Between two marks all loads move together, so only the highest counts. A stretch that
        // differs from a neighbour only by lying in more gaps may be left to that neighbour, if
        // its load without those gaps is no higher.
        let whole = circle.whole_loads(choice);
        let mut chosen_ends = vec![0i32; marks.len()];
        for entry in entries.iter().filter(|entry| choice[entry.owner as usize] == entry.span) {
            chosen_ends[entry.gap.from as usize] += 1;
            chosen_ends[entry.gap.to as usize] -= 1;
        }
        let mut rows: Vec<Row> = Vec::new();
        let (mut cover, mut position) = (0, 0);
        while position < whole.len() {
            let end = (position + 1..whole.len()).find(|&p| marks[p] != 0).unwrap_or(whole.len());
            cover += chosen_ends[position];
            let load = whole[position..end].iter().copied().fold(0, u32::max) as i32;
            let mut row =
                Row { position: position as u32, load, bare: load + cover, since: marks[position] };
            while let Some(last) = rows.last().filter(|last| last.position > 0)
                && row.since == TO
                && last.bare <= row.bare
            {
                row.since |= last.since;
                rows.pop();
            }
            match rows.last() {
                Some(last) if row.since == FROM && last.bare >= row.bare => {
                    if let Some(mark) = marks.get_mut(end) {
                        *mark |= FROM;
                    }
                }
                _ => rows.push(row),
            }
            position = end;
        }

        let mut ranks = Vec::with_capacity(marks.len());
        for (rank, row) in rows.iter().enumerate() {
            ranks.resize(row.position as usize + 1, rank as u32);
        }
        ranks.resize(marks.len(), rows.len() as u32);
        for entry in &mut entries {
            let Gap { from, to } = entry.gap;
            entry.gap = Gap { from: ranks[from as usize], to: ranks[to as usize] };
            // A gap that wraps and holds every row must not look empty.
            if from > to && !entry.gap.wraps() {
                entry.gap = Gap { from: 0, to: rows.len() as u32 };
            }
        }
        Self { entries, loads: rows.iter().map(|row| row.load).collect() }
    }
}

struct Row {
    position: u32,
    load: i32,
    /// The load, up to a constant, if no listed gap relieved it.
    bare: i32,
    /// The kinds of gap ends between the row before and this one.
    since: u8,
}
