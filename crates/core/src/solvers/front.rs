//! One layer of a beam search: the most promising states, less those that others outdo.
//!
//! A state is a row of words with a rank and a note. The row begins with a key and ends with
//! marks. Only states of equal key are compared, by their marks.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

const NONE: u32 = u32::MAX;
/// A new state is compared with this many of its key. With many marks few states outdo each
/// other, and comparing all pairs would cost more than it saves.
const MOST_RIVALS: usize = 48;

pub(crate) fn holds(set: &[u64], item: usize) -> bool {
    set[item / 64] >> (item % 64) & 1 == 1
}

pub(crate) fn insert(set: &mut [u64], item: usize) {
    set[item / 64] |= 1 << (item % 64);
}

/// States by ascending rank.
pub(crate) struct Layer<Note> {
    words: usize,
    rows: Vec<u64>,
    states: Vec<(i64, Note)>,
}

impl<Note> Layer<Note> {
    pub(crate) fn len(&self) -> usize {
        self.states.len()
    }

    /// Each state's rank, row and note.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (i64, &[u64], &Note)> {
        let rows = self.rows.chunks_exact(self.words);
        self.states.iter().zip(rows).map(|((rank, note), row)| (*rank, row, note))
    }

    pub(crate) fn notes_mut(&mut self) -> impl Iterator<Item = &mut Note> {
        self.states.iter_mut().map(|(_, note)| note)
    }
}

struct Entry<Note> {
    rank: i64,
    note: Note,
    /// The entry before with the same hash.
    rival: u32,
    is_outdone: bool,
}

/// Collects the next [`Layer`].
pub(crate) struct Front<Note> {
    key_words: usize,
    words: usize,
    width: usize,
    rows: Vec<u64>,
    entries: Vec<Entry<Note>>,
    latest: FxHashMap<u64, u32>,
    ceiling: i64,
    /// States of this rank or more are turned away: the ceiling, or the best that was dropped.
    cutoff: i64,
    /// The lowest cutoff of any layer so far.
    lowest_cutoff: i64,
}

impl<Note: Copy> Front<Note> {
    /// Keeps at most `width` states a layer, all of a rank below `ceiling`.
    pub(crate) fn new(key_words: usize, marks: usize, width: usize, ceiling: i64) -> Self {
        Self {
            key_words,
            words: key_words + marks,
            width,
            rows: Vec::new(),
            entries: Vec::new(),
            latest: FxHashMap::default(),
            ceiling,
            cutoff: ceiling,
            lowest_cutoff: ceiling,
        }
    }

    /// The bytes for each unit of width. It collects twice its width in vectors that may be half
    /// empty, beside the layer that it is built from and the one that it makes.
    pub(crate) fn bytes_a_state(words: usize) -> usize {
        6 * (8 * words + size_of::<Entry<Note>>() + 16)
    }

    #[inline]
    pub(crate) fn admits(&self, rank: i64) -> bool {
        rank < self.cutoff
    }

    /// Every state below this rank was kept, or outdone by one that was.
    pub(crate) fn complete_below(&self) -> i64 {
        self.lowest_cutoff
    }

    /// Adds a state unless the marks of another with its key outdo its own. Returns the number of
    /// states that it was compared with.
    pub(crate) fn add(
        &mut self,
        rank: i64,
        row: &[u64],
        note: Note,
        outdoes: impl Fn(&[u64], &[u64]) -> bool,
    ) -> usize {
        if !self.admits(rank) {
            return 0;
        }
        let (key, marks) = row.split_at(self.key_words);
        let latest = self.latest.entry(FxBuildHasher.hash_one(key)).or_insert(NONE);
        let (mut at, mut compared) = (*latest, 0);
        while at != NONE && compared < MOST_RIVALS {
            let rival = &mut self.entries[at as usize];
            let its = self.rows[at as usize * self.words..][..self.words].split_at(key.len());
            compared += 1;
            if !rival.is_outdone && its.0.iter().eq(key) {
                if outdoes(its.1, marks) {
                    return compared;
                }
                rival.is_outdone = outdoes(marks, its.1);
            }
            at = rival.rival;
        }
        let rival = std::mem::replace(latest, self.entries.len() as u32);
        self.entries.push(Entry { rank, note, rival, is_outdone: false });
        self.rows.extend_from_slice(row);
        if self.entries.len() > 2 * self.width {
            self.make_room();
        }
        compared
    }

    fn make_room(&mut self) {
        let kept = self.best();
        for (rank, row, &note) in kept.iter() {
            let hash = FxBuildHasher.hash_one(&row[..self.key_words]);
            let rival = self.latest.insert(hash, self.entries.len() as u32).unwrap_or(NONE);
            self.entries.push(Entry { rank, note, rival, is_outdone: false });
        }
        self.rows.extend_from_slice(&kept.rows);
    }

    /// Ends this layer and begins the next.
    pub(crate) fn take(&mut self) -> Layer<Note> {
        let layer = self.best();
        self.cutoff = self.ceiling;
        layer
    }

    fn best(&mut self) -> Layer<Note> {
        let live = self.entries.iter().zip(0u32..).filter(|(entry, _)| !entry.is_outdone);
        let mut ranked: Vec<_> = live.map(|(entry, at)| (entry.rank, at)).collect();
        if ranked.len() > self.width {
            self.cutoff = self.cutoff.min(ranked.select_nth_unstable(self.width).1.0);
            self.lowest_cutoff = self.lowest_cutoff.min(self.cutoff);
            ranked.truncate(self.width);
        }
        ranked.sort_unstable();
        let mut rows = Vec::with_capacity(ranked.len() * self.words);
        for &(_, at) in &ranked {
            rows.extend_from_slice(&self.rows[at as usize * self.words..][..self.words]);
        }
        let states = ranked.iter().map(|&(rank, at)| (rank, self.entries[at as usize].note));
        let layer = Layer { words: self.words, rows, states: states.collect() };
        self.entries.clear();
        self.rows.clear();
        self.latest.clear();
        layer
    }
}

/// The steps that led to the states of a beam, as a tree.
pub(crate) struct Trail<Move>(Vec<(u32, Move)>);

impl<Move: Copy> Trail<Move> {
    /// Where no step has been taken.
    pub(crate) const START: u32 = NONE;

    pub(crate) fn new() -> Self {
        Self(Vec::new())
    }

    /// The bytes for each step kept, in a vector that may be half empty.
    pub(crate) fn bytes_a_step() -> usize {
        2 * size_of::<(u32, Move)>()
    }

    /// Takes `step` from `place`, and returns the new place.
    pub(crate) fn extend(&mut self, place: u32, step: Move) -> u32 {
        self.0.push((place, step));
        self.0.len() as u32 - 1
    }

    /// The steps from the start to `place`.
    pub(crate) fn to(&self, mut place: u32) -> Vec<Move> {
        let mut steps = Vec::new();
        while let Some(&(before, step)) = self.0.get(place as usize) {
            steps.push(step);
            place = before;
        }
        steps.reverse();
        steps
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn notes(width: usize, states: &[(i64, [u64; 3])]) -> (Vec<usize>, i64) {
        let mut front = Front::new(1, 2, width, 100);
        for (note, (rank, row)) in states.iter().enumerate() {
            front.add(*rank, row, note, |a, b| a[0] <= b[0] && a[1] <= b[1]);
        }
        (front.take().iter().map(|(_, _, &note)| note).collect(), front.complete_below())
    }

    #[test]
    fn only_a_state_of_the_same_key_outdoes_another() {
        let states =
            [(5, [7, 2, 2]), (4, [7, 1, 3]), (6, [7, 1, 4]), (3, [7, 2, 1]), (9, [8, 9, 9])];
        assert_eq!(notes(9, &states), (vec![3, 1, 4], 100));
    }

    #[test]
    fn it_knows_the_best_rank_that_it_dropped() {
        let states = [100, 8, 3, 9, 7, 1, 5, 6].map(|rank| (rank, [rank as u64, 0, 0]));
        assert_eq!(notes(2, &states), (vec![5, 2], 5));
    }
}
