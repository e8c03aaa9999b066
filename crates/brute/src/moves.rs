//! The least shunting work, by trying every move.
//!
//! It visits every way in which the cars can stand, so it is for tiny cases: about eight cars on
//! up to four tracks. Cars that nothing tells apart are of one kind, and tracks that nothing tells
//! apart are kept sorted, so that each way is visited once.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::{Couplings, Departure, Goal, Role, Yard};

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
    ends.iter().filter_map(|(state, _)| search.departures(state)).map(tracks).min()
}

/// The fewest cars moved for each number of pulls, until `most_pulls` or until nothing is new.
fn search(train: &[usize], yard: &Yard, most_pulls: usize) -> Vec<Option<usize>> {
    let Some((mut search, start)) = Search::new(train, yard) else { return vec![None] };
    let (mut humps, mut least, mut by_pulls) = (vec![(start, 0)], None, Vec::new());
    loop {
        let mut ends = search.roll(humps);
        ends.sort_unstable_by_key(|&(_, moved)| moved);
        let done = ends.iter().find(|(state, _)| search.departures(state).is_some());
        least = done.map(|&(_, moved)| moved).or(least);
        by_pulls.push(least);
        if by_pulls.len() > most_pulls || ends.is_empty() {
            return by_pulls;
        }
        humps = ends.iter().flat_map(|(state, moved)| search.pulls(state, *moved)).collect();
        humps.retain(|&(_, moved)| least.is_none_or(|least| moved < least));
    }
}

/// The kinds of the cars on each track from the head, each list closed by [`END`], and then those
/// of the cars that are about to roll.
type State = Vec<u16>;
const END: u16 = u16::MAX;

fn lists(state: &State) -> Vec<&[u16]> {
    state.split(|&kind| kind == END).collect()
}

/// Cars that nothing tells apart.
struct Kind {
    role: Role,
    /// `None` for cars whose order is free.
    destination: Option<usize>,
    length: u128,
    cars: Vec<usize>,
}

struct Search<'a> {
    yard: &'a Yard,
    goal: Goal<'a>,
    kinds: Vec<Kind>,
    /// By the index of a track, the last before it with the same room that the same trains may use.
    twins: Vec<Option<usize>>,
    /// By two kinds, whether the second may stand just behind the first in the end.
    may_follow: Vec<Vec<bool>>,
    /// The fewest cars moved with which each state has been reached, with no more pulls than now.
    cheapest: FxHashMap<State, usize>,
}

impl<'a> Search<'a> {
    /// With the state before the first hump, unless the cars cannot even be dealt.
    fn new(train: &'a [usize], yard: &'a Yard) -> Option<(Self, State)> {
        let goal = Goal::new(train, yard).ok()?;
        let traits = |&car: &usize| {
            let role = goal.roles()[car - 1];
            let destination = (!matches!(role, Role::Loose | Role::Closed)).then(|| train[car - 1]);
            (role, destination, if yard.has_lengths() { yard.length_of(&[car]) } else { 0 })
        };
        let alike = (1..=train.len()).into_group_map_by(traits).into_iter().sorted();
        let kinds = alike
            .map(|((role, destination, length), cars)| Kind { role, destination, length, cars })
            .collect_vec();

        let mut kind_of = vec![END; train.len() + 1];
        for (index, kind) in (0..END).zip(&kinds) {
            kind.cars.iter().for_each(|&car| kind_of[car] = index);
        }
        let mut lists = yard.start(train.len()).ok()?;
        lists.push((yard.standing.len() + 1..=train.len()).collect());
        let start = lists.join(&0).into_iter().map(|car| kind_of[car]).collect();

        let are_twins = |a: usize, b: usize| {
            yard.tracks[a] == yard.tracks[b]
                && yard.terms.iter().all(|it| it.may_end_on(a + 1) == it.may_end_on(b + 1))
        };
        let twins = (0..yard.tracks.len()).map(|a| (0..a).rfind(|&b| are_twins(a, b))).collect();
        let behind = |front| kinds.iter().map(|back| may_follow(&goal, front, back)).collect();
        let may_follow = kinds.iter().map(behind).collect();
        let cheapest = FxHashMap::default();
        Some((Self { yard, goal, kinds, twins, may_follow, cheapest }, start))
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
            let length = longer.iter().map(|&kind| self.kinds[usize::from(kind)].length).sum();
            self.yard.tracks[track].holds(longer.len(), length).then(|| {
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

    /// The trains, if the work is done in `state`.
    fn departures(&self, state: &State) -> Option<Vec<Departure>> {
        let mut neighbours = state.iter().tuple_windows().filter(|&(&a, &b)| a != END && b != END);
        if !neighbours.all(|(&a, &b)| self.may_follow[usize::from(a)][usize::from(b)]) {
            return None;
        }
        let mut unused = self.kinds.iter().map(|kind| kind.cars.iter().copied()).collect_vec();
        let cars = |list: &[u16]| {
            list.iter().filter_map(|&kind| unused[usize::from(kind)].next()).collect_vec()
        };
        let tracks = lists(state).into_iter().dropping_back(1).map(cars).collect_vec();
        self.goal.check(&tracks, &Couplings::new()).ok()
    }
}

/// A quick test that spares most states the full check.
fn may_follow(goal: &Goal, front: &Kind, back: &Kind) -> bool {
    let Role::Outbound(index) = front.role else { return front.role == back.role };
    let forbids = |order: &Vec<usize>| {
        let place = |kind: &Kind| order.iter().position(|&to| Some(to) == kind.destination);
        place(front).zip(place(back)).is_some_and(|(front, back)| front > back)
    };
    front.role == back.role && !goal.orders(index).iter().any(forbids)
}
