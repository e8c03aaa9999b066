//! The least shunting work, by trying every move.
//!
//! It visits every way in which the cars can stand, so it is for tiny cases: about eight cars on
//! up to four tracks. Cars that nothing tells apart are of one kind, and tracks that nothing tells
//! apart are kept sorted, so that each way is visited once.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::kinds::{END, Kinds, State, lists};
use crate::{Departure, Yard};

/// For 0, 1, … `most_pulls` pulls: the fewest cars moved by a schedule with at most that many
/// pulls, or `None` if there is none. It is for about eight cars.
pub fn least_work(train: &[usize], yard: &Yard, most_pulls: usize) -> Vec<Option<usize>> {
    let mut least = search(train, yard, most_pulls);
    least.resize(most_pulls + 1, least[least.len() - 1]);
    least
}

/// Like [`least_work`], up to the number of pulls after which more cannot help. So the last entry
/// holds for any number, and it is `None` if no schedule exists at all.
pub fn least_work_unlimited(train: &[usize], yard: &Yard) -> Vec<Option<usize>> {
    let mut least = search(train, yard, usize::MAX);
    while least.len() > 1 && least[least.len() - 2] == least[least.len() - 1] {
        least.pop();
    }
    least
}

/// The fewest tracks that all outbound trains together take in a schedule with no pull, if there
/// is one. It is for about eight cars.
pub fn fewest_tracks(train: &[usize], yard: &Yard) -> Option<usize> {
    let (mut search, start) = Search::new(train, yard)?;
    let ends = search.roll(vec![(start, 0)]);
    let tracks = |trains: Vec<Departure>| trains.iter().map(|train| train.tracks.len()).sum();
    ends.iter().filter_map(|(state, _)| search.kinds.departures(state)).map(tracks).min()
}

/// The fewest cars moved for each number of pulls, until `most_pulls` or until nothing is new.
fn search(train: &[usize], yard: &Yard, most_pulls: usize) -> Vec<Option<usize>> {
    let Some((mut search, start)) = Search::new(train, yard) else { return vec![None] };
    let (mut humps, mut least, mut by_pulls) = (vec![(start, 0)], None, Vec::new());
    loop {
        let mut ends = search.roll(humps);
        ends.sort_unstable_by_key(|&(_, moved)| moved);
        let done = ends.iter().find(|(state, _)| search.kinds.departures(state).is_some());
        least = done.map(|&(_, moved)| moved).or(least);
        by_pulls.push(least);
        if by_pulls.len() > most_pulls || ends.is_empty() {
            return by_pulls;
        }
        humps = ends.iter().flat_map(|(state, moved)| search.pulls(state, *moved)).collect();
        humps.retain(|&(_, moved)| least.is_none_or(|least| moved < least));
    }
}

struct Search<'a> {
    yard: &'a Yard,
    kinds: Kinds<'a>,
    /// By the index of a track, the last before it with the same room that the same trains may use.
    twins: Vec<Option<usize>>,
    /// The fewest cars moved with which each state has been reached, with no more pulls than now.
    cheapest: FxHashMap<State, usize>,
}

impl<'a> Search<'a> {
    /// With the state before the first hump, unless the cars cannot even be dealt.
    fn new(train: &'a [usize], yard: &'a Yard) -> Option<(Self, State)> {
        let (kinds, start) = Kinds::new(train, yard)?;
        let are_twins = |a: usize, b: usize| {
            yard.tracks[a] == yard.tracks[b]
                && yard.terms.iter().all(|it| it.may_end_on(a + 1) == it.may_end_on(b + 1))
        };
        let twins = (0..yard.tracks.len()).map(|a| (0..a).rfind(|&b| are_twins(a, b))).collect();
        let cheapest = FxHashMap::default();
        Some((Self { yard, kinds, twins, cheapest }, start))
    }

    fn open_tracks(&self) -> impl Iterator<Item = usize> + use<'a> {
        self.yard.tracks.iter().positions(|room| !room.closed)
    }

    /// Each way to draw a track of `state` up to the hump, with the cars moved by then.
    fn pulls(&self, state: &State, moved: usize) -> Vec<(State, usize)> {
        let lists = lists(state);
        let pull = |track| {
            let mut after = lists.clone();
            after.swap(track, lists.len() - 1);
            (self.state_of(after), moved + lists[track].len())
        };
        self.open_tracks().filter(|&track| !lists[track].is_empty()).map(pull).collect()
    }

    /// Rolls the cars of each of `humps` in every way, one car at a time. Gives the states at rest
    /// that are new, or cheaper than before.
    fn roll(&mut self, humps: Vec<(State, usize)>) -> Vec<(State, usize)> {
        let waiting = |state: &State| state.iter().rev().take_while(|&&kind| kind != END).count();
        let mut by_waiting = humps.into_iter().into_group_map_by(|(state, _)| waiting(state));
        let mut states = Vec::new();
        for cars in (0..=by_waiting.keys().copied().max().unwrap_or(0)).rev() {
            let mut next = FxHashMap::default();
            let rolled = states.iter().flat_map(|(state, moved)| self.roll_one(state, *moved));
            for (state, moved) in rolled.chain(by_waiting.remove(&cars).unwrap_or_default()) {
                next.entry(state).and_modify(|it| *it = moved.min(*it)).or_insert(moved);
            }
            next.retain(|state, moved| {
                self.cheapest.get(state).is_none_or(|known| *moved < *known)
            });
            self.cheapest.extend(next.clone());
            states = next.into_iter().collect();
        }
        states
    }

    /// The next car on each track that has room for it.
    fn roll_one(&self, state: &State, moved: usize) -> Vec<(State, usize)> {
        let lists = lists(state);
        let (next, rest) = lists[lists.len() - 1].split_at(1);
        let roll = |track: usize| {
            let longer = [lists[track], next].concat();
            self.kinds.fit(&longer, self.yard.tracks[track]).then(|| {
                let mut after = lists.clone();
                (after[track], after[lists.len() - 1]) = (&longer, rest);
                (self.state_of(after), moved)
            })
        };
        self.open_tracks().filter_map(roll).collect()
    }

    /// Sorts the lists of twin tracks, by insertion.
    fn state_of(&self, mut lists: Vec<&[u16]>) -> State {
        for mut track in 0..self.twins.len() {
            while let Some(twin) = self.twins[track].filter(|&twin| lists[twin] > lists[track]) {
                lists.swap(twin, track);
                track = twin;
            }
        }
        lists.join(&END)
    }
}
