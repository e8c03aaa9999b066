//! The least work in a flat yard, by Dijkstra's search over every move. It is for about eight cars
//! on up to four tracks.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::Yard;
use crate::kinds::{END, Kinds, State, lists};

/// The fewest moves of any plan, and the fewest cars moved with so many; `None` if there is no plan.
pub fn fewest_moves(train: &[usize], yard: &Yard) -> Option<(usize, usize)> {
    cheapest(train, yard, false, |(moves, cars): (usize, usize), trip| {
        (moves + 1, cars + trip.cars_out)
    })
}

/// The least time of any plan; `None` if there is no plan.
pub fn least_time(train: &[usize], yard: &Yard) -> Option<u128> {
    cheapest(train, yard, yard.times.ladder > 0, |time: u128, trip| {
        time + yard.times.of_move(trip.from, trip.to, trip.cars_in + trip.cars_out)
    })
}

/// What the cost of a move can depend on.
struct Trip {
    from: usize,
    to: usize,
    cars_in: usize,
    cars_out: usize,
}

/// Unless the engine's `place_matters`, every trip is from track 0.
fn cheapest<Cost: Copy + Default + Ord>(
    train: &[usize],
    yard: &Yard,
    place_matters: bool,
    add: impl Fn(Cost, Trip) -> Cost,
) -> Option<Cost> {
    super::replay::start(train, yard).ok()?;
    let (kinds, start) = Kinds::new(train, yard)?;
    let mut queue = BinaryHeap::from([Reverse((Cost::default(), start.clone(), 0))]);
    let mut known = FxHashMap::from_iter([((start, 0), Cost::default())]);
    while let Some(Reverse((cost, state, from))) = queue.pop() {
        let cars_in = held(&state);
        if known[&(state.clone(), from)] < cost {
            continue;
        } else if cars_in == 0 && kinds.departures(&state).is_some() {
            return Some(cost);
        }
        for (to, next) in moves(&kinds, yard, &state) {
            let cost = add(cost, Trip { from, to, cars_in, cars_out: held(&next) });
            let key = (next, if place_matters { to } else { 0 });
            if known.get(&key).is_none_or(|&known| cost < known) {
                queue.push(Reverse((cost, key.0.clone(), key.1)));
                known.insert(key, cost);
            }
        }
    }
    None
}

fn held(state: &State) -> usize {
    state.iter().rev().take_while(|&&kind| kind != END).count()
}

/// The track and the outcome of each move: the engine couples to a track, and cuts anywhere else.
fn moves(kinds: &Kinds, yard: &Yard, state: &State) -> Vec<(usize, State)> {
    let (lists, engine) = (lists(state), yard.tracks.len());
    let mut outcomes = Vec::new();
    for index in yard.tracks.iter().positions(|room| !room.closed) {
        let coupled = [lists[engine], lists[index]].concat();
        for cut in (0..=coupled.len()).filter(|&cut| cut != lists[engine].len()) {
            let (held, left) = coupled.split_at(cut);
            if kinds.fit(held, yard.lead) && kinds.fit(left, yard.tracks[index]) {
                let mut after = lists.clone();
                (after[engine], after[index]) = (held, left);
                outcomes.push((index + 1, after.join(&END)));
            }
        }
    }
    outcomes
}
