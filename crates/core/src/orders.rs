//! Every order of destinations that fits, one at a time.

use rustc_hash::FxHashMap;

use crate::model::{Cursor, Problem};
use crate::run::Control;
use crate::solve::run;
use crate::solvers::spans::{Weights, guide};
use crate::{Destination, Error, Options, StopReason, Train};

/// The most that the table of dead ends takes, however high the memory limit. A larger one is slower.
const MOST_MEMORY: u64 = 256 << 20;

/// Lists the orders of the destinations that fit on `tracks` tracks, or on the fewest if that is
/// `None`. They come lazily, each once, in a sequence that the train and the seed fix.
///
/// ```
/// use tmp_core::{Options, Train, orders};
///
/// let (train, options) = (Train::new([1, 2, 1, 3])?, Options::new());
/// let all = orders(&train, None, &options)?.collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(all.len(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// With rules, or when stopped before the first order. A later stop is the iterator's last item.
pub fn orders<'a>(
    train: &'a Train,
    tracks: Option<usize>,
    options: &'a Options,
) -> Result<Orders<'a>, Error> {
    if !options.rules.is_empty() {
        return Err(Error::RulesUnsupported);
    }
    let control = Control::start(options);
    let solution = run(train, tracks, options, control)?;
    if let Some(reason) = solution.stopped {
        return Err(reason.into());
    }
    let tracks = tracks.unwrap_or(solution.lower_bound).min(train.destinations());
    let weights = guide(train, control)?;
    let root = Level {
        cursor: Cursor::START,
        ahead: weights.lightest().iter().sum(),
        first: 0,
        next: 0,
        fruitful: false,
    };
    Ok(Orders {
        problem: Problem::unruled(train),
        control,
        tracks,
        weights,
        levels: if solution.plan.tracks() <= tracks { vec![root] } else { Vec::new() },
        candidates: solution.plan.order().to_vec(),
        used: vec![0; train.destinations().div_ceil(64)],
        dead_ends: FxHashMap::default(),
        steps: 0,
    })
}

/// The iterator of [`orders`].
pub struct Orders<'a> {
    problem: Problem<'a>,
    control: Control<'a>,
    tracks: usize,
    weights: Weights,
    /// A known order. Trying destinations in this sequence finds that one first, without search.
    candidates: Vec<Destination>,
    levels: Vec<Level>,
    /// A bit for each candidate.
    used: Vec<u64>,
    /// For a set of candidates, the earliest end from which nothing fitted.
    dead_ends: FxHashMap<Vec<u64>, (u32, u32)>,
    steps: u64,
}

/// A partial order.
#[derive(Clone, Copy)]
struct Level {
    cursor: Cursor,
    /// The lightest spans of the destinations that are left.
    ahead: u64,
    /// Every candidate before this one is used.
    first: usize,
    /// One past the candidate that was last tried next.
    next: usize,
    fruitful: bool,
}

impl Orders<'_> {
    fn flip(&mut self, candidate: usize) {
        self.used[candidate / 64] ^= 1 << (candidate % 64);
    }

    fn is_hopeless(&self, Level { cursor, ahead, .. }: Level) -> bool {
        let end = self.weights.through(cursor.position as usize) + ahead;
        cursor.tracks() > self.tracks
            || end > (self.tracks - cursor.track as usize) as u64 * self.weights.sum()
            || self
                .dead_ends
                .get(&self.used)
                .is_some_and(|&dead| dead <= (cursor.track, cursor.position))
    }

    fn retreat(&mut self) {
        let Some(level) = self.levels.pop() else { return };
        if !level.fruitful {
            let bytes = self.dead_ends.len() * (8 * self.used.len() + 80);
            if bytes as u64 > (self.control.memory_limit() / 2).min(MOST_MEMORY) {
                self.dead_ends.clear();
            }
            self.dead_ends.insert(self.used.clone(), (level.cursor.track, level.cursor.position));
        }
        if let Some(parent) = self.levels.last_mut() {
            parent.fruitful |= level.fruitful;
            let last = parent.next - 1;
            self.flip(last);
        }
    }
}

impl Iterator for Orders<'_> {
    type Item = Result<Vec<Destination>, StopReason>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let depth = self.levels.len().checked_sub(1)?;
            self.steps += 1;
            if self.steps.is_multiple_of(256)
                && let Err(reason) = self.control.check()
            {
                self.levels.clear();
                return Some(Err(reason));
            }
            if depth == self.candidates.len() {
                let order =
                    self.levels[..depth].iter().map(|at| self.candidates[at.next - 1]).collect();
                self.levels[depth].fruitful = true;
                self.retreat();
                return Some(Ok(order));
            }
            let level = self.levels[depth];
            let unused =
                |&candidate: &usize| self.used[candidate / 64] >> (candidate % 64) & 1 == 0;
            let Some(candidate) = (level.next..self.candidates.len()).find(unused) else {
                self.retreat();
                continue;
            };
            self.levels[depth].next = candidate + 1;
            let first = if level.next == level.first { candidate + 1 } else { level.first };
            let destination = self.candidates[candidate].index();
            let child = Level {
                cursor: self.problem.place(level.cursor, destination, |_, _| {}),
                ahead: level.ahead - self.weights.lightest()[destination],
                first,
                next: first,
                fruitful: false,
            };
            self.flip(candidate);
            if self.is_hopeless(child) {
                self.flip(candidate);
            } else {
                self.levels.push(child);
            }
        }
    }
}
