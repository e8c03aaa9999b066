//! The partial plans that have placed the same number of items, less those that others outdo.

use rustc_hash::FxHashMap;

use crate::model::Cursor;

const NONE: u32 = u32::MAX;

/// A partial plan.
#[derive(Clone, Copy)]
pub(super) struct State {
    /// A hash of the set of items placed.
    pub(super) key: u64,
    pub(super) cursor: Cursor,
    /// The lightest spans of the destinations that have not begun.
    pub(super) weight_ahead: u64,
    /// The cars that are left, by number and by length.
    pub(super) bulk_ahead: (u32, u64),
    /// The state in the layer before, and the item placed since.
    pub(super) parent: u32,
    pub(super) item: u32,
    /// Lower is more promising.
    pub(super) rank: f32,
}

/// Whether all that can follow `b` can follow `a` on no more tracks, given the same items placed.
fn outdoes(a: Cursor, b: Cursor) -> bool {
    a.track < b.track
        || a.track == b.track
            && a.position <= b.position
            && a.cars <= b.cars
            && a.length <= b.length
}

#[derive(Default)]
pub(super) struct Layer {
    /// With the next state of the same key; a state that was outdone has no parent.
    states: Vec<(State, u32)>,
    fronts: FxHashMap<u64, u32>,
    /// States that rank behind this are turned away.
    cutoff: Option<f32>,
}

impl Layer {
    /// Adds `state` unless another outdoes it. `same_set` settles what equal keys only suggest.
    pub(super) fn add(
        &mut self,
        state: State,
        width: usize,
        same_set: impl Fn(&State, &State) -> bool,
    ) {
        if self.cutoff.is_some_and(|cutoff| state.rank >= cutoff) {
            return;
        }
        let front = self.fronts.entry(state.key).or_insert(NONE);
        let (mut at, mut vacant) = (*front, None);
        while at != NONE {
            let (other, next) = &mut self.states[at as usize];
            if other.parent != NONE && same_set(other, &state) {
                if outdoes(other.cursor, state.cursor) {
                    return;
                }
                if outdoes(state.cursor, other.cursor) {
                    other.parent = NONE;
                }
            }
            if other.parent == NONE {
                vacant = Some(at);
            }
            at = *next;
        }
        if let Some(at) = vacant {
            self.states[at as usize].0 = state;
            return;
        }
        self.states.push((state, *front));
        *front = self.states.len() as u32 - 1;
        if self.states.len() > 2 * width + 8 {
            for state in self.best(width) {
                let next = self.fronts.insert(state.key, self.states.len() as u32);
                self.states.push((state, next.unwrap_or(NONE)));
            }
        }
    }

    /// Empties the layer, and returns its `width` best states and whether those are all.
    pub(super) fn finish(&mut self, width: usize) -> (Vec<State>, bool) {
        (self.best(width), self.cutoff.take().is_none())
    }

    fn best(&mut self, width: usize) -> Vec<State> {
        self.fronts.clear();
        let mut states: Vec<_> =
            self.states.drain(..).map(|(state, _)| state).filter(|s| s.parent != NONE).collect();
        if states.len() > width {
            self.cutoff =
                Some(states.select_nth_unstable_by(width, |a, b| a.rank.total_cmp(&b.rank)).1.rank);
            states.truncate(width);
        }
        states
    }
}
