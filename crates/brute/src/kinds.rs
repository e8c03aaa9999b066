//! The states of the searches that try every move. Cars that nothing tells apart are of one kind, so
//! that each way in which the cars can stand is visited once.

use itertools::Itertools;

use crate::{Couplings, Departure, Goal, Role, Room, Yard};

/// The kinds of the cars on each track from the head, each list closed by [`END`], and then those
/// of the cars that are about to roll, or that the engine holds.
pub(crate) type State = Vec<u16>;
pub(crate) const END: u16 = u16::MAX;

pub(crate) fn lists(state: &State) -> Vec<&[u16]> {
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

pub(crate) struct Kinds<'a> {
    goal: Goal<'a>,
    kinds: Vec<Kind>,
    /// By two kinds, whether the second may stand just behind the first in the end.
    may_follow: Vec<Vec<bool>>,
}

impl<'a> Kinds<'a> {
    /// With the state before any work, unless the cars cannot even be dealt.
    pub(crate) fn new(train: &'a [usize], yard: &'a Yard) -> Option<(Self, State)> {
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

        let behind = |front| kinds.iter().map(|back| may_follow(&goal, front, back)).collect();
        let may_follow = kinds.iter().map(behind).collect();
        Some((Self { goal, kinds, may_follow }, start))
    }

    /// Whether `room` holds the cars of `list`.
    pub(crate) fn fit(&self, list: &[u16], room: Room) -> bool {
        room.holds(list.len(), list.iter().map(|&kind| self.kinds[usize::from(kind)].length).sum())
    }

    /// The trains, if the work is done in `state`.
    pub(crate) fn departures(&self, state: &State) -> Option<Vec<Departure>> {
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
