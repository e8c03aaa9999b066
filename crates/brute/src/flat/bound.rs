//! A bound on every plan of moves, by counting couplings.
//!
//! A move gives one car a new neighbour behind it: the engine's last car meets the first car of a
//! track, or its buffer. The first move gives none, since the engine is empty. So a plan has more
//! moves than there are cars whose neighbour behind cannot be their last.

use std::collections::{BTreeSet, HashMap, HashSet};

use itertools::Itertools;

use crate::{MoveFault, Role, Yard};

/// What no plan can beat.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SimpleBound {
    /// No plan has fewer moves.
    pub moves: usize,
    /// No plan takes less time.
    pub time: u128,
}

/// The last car of a run of one role and one destination, as it stands at the start.
struct RunEnd {
    track: usize,
    role: Role,
    destination: usize,
    /// The role and the destination of the car behind it; `None` at the buffer.
    behind: Option<(Role, usize)>,
}

/// Counts the bound.
///
/// # Errors
/// If the cars cannot start as the yard says, or cannot be dealt.
pub fn simple_bound(train: &[usize], yard: &Yard) -> Result<SimpleBound, MoveFault> {
    let (goal, tracks) = super::replay::start(train, yard)?;
    let group = |&car: &usize| (goal.roles()[car - 1], train[car - 1]);
    let mut ends = Vec::new();
    for (track, cars) in (1..).zip(&tracks) {
        let runs = cars.iter().map(group).dedup().collect_vec();
        for (place, &(role, destination)) in runs.iter().enumerate() {
            ends.push(RunEnd { track, role, destination, behind: runs.get(place + 1).copied() });
        }
    }
    let mut orders = HashMap::new();
    let (possible, wrong): (Vec<_>, Vec<_>) = ends.iter().partition(|end| match end.role {
        Role::Outbound(index) => {
            may_last(end, yard, index, orders.entry(index).or_insert_with(|| goal.orders(index)))
        }
        _ => end.behind.is_none_or(|(role, _)| role == end.role),
    });
    let changes = wrong.len() + surplus(possible, yard);
    let visited: BTreeSet<_> = wrong.iter().map(|end| end.track).collect();
    let moves = if changes == 0 { 0 } else { changes + 1 };
    Ok(SimpleBound { moves, time: time(yard, moves, &visited) })
}

/// Whether `end`, of the train of index `outbound`, may keep what stands behind it.
fn may_last(end: &RunEnd, yard: &Yard, outbound: usize, orders: &[Vec<usize>]) -> bool {
    let terms = yard.terms_of(outbound);
    let place = |order: &[usize], wanted| order.iter().position(|&to| to == wanted);
    let mut own = orders.iter().filter_map(|order| Some((order, place(order, end.destination)?)));
    match end.behind {
        Some((role, next)) => {
            role == end.role
                && own.all(|(order, at)| place(order, next).is_none_or(|it| it == at + 1))
        }
        None => {
            terms.may_end_on(end.track)
                && (terms.most_tracks() > 1 || own.all(|(order, at)| at + 1 == order.len()))
        }
    }
}

/// How many of `ends`, of which each alone may last, must change all the same. A destination that
/// is sorted ends once, and once more at each buffer where its train runs on to another track.
fn surplus(mut ends: Vec<&RunEnd>, yard: &Yard) -> usize {
    ends.retain(|end| matches!(end.role, Role::Outbound(_) | Role::Block));
    // Those at a buffer come last, since they have a second chance.
    ends.sort_by_key(|end| end.behind.is_none());
    let mut ended = HashSet::new();
    ends.retain(|end| !ended.insert((end.role, end.destination)));
    let at_buffers = ends.iter().filter(|end| end.behind.is_none()).counts_by(|end| end.role);
    let running_on = at_buffers.into_iter().map(|(role, count)| match role {
        Role::Outbound(index) => count.min(yard.terms_of(index).most_tracks().saturating_sub(1)),
        _ => 0,
    });
    ends.len() - running_on.sum::<usize>()
}

/// The least time for that many `moves` or more, which go to each track of `visited`.
///
/// Two moves in a row to one track do no more than one, and take longer. So each move passes a
/// track on the ladder, and at most every other goes to the quickest track. Each has a car, too.
fn time(yard: &Yard, moves: usize, visited: &BTreeSet<usize>) -> u128 {
    let open = yard.tracks.iter().positions(|room| !room.closed).map(|index| index + 1);
    let to = |track: usize| yard.times.of_move(track - 1, track, 1);
    let by_time = open.sorted_by_key(|&track| to(track)).collect_vec();
    let Some(&quickest) = by_time.first().filter(|_| moves > 0) else { return 0 };
    let others = moves - visited.len();
    let quick = others.min(moves.div_ceil(2) - usize::from(visited.contains(&quickest)));
    visited.iter().map(|&track| to(track)).sum::<u128>()
        + to(quickest) * quick as u128
        + to(*by_time.get(1).unwrap_or(&quickest)) * (others - quick) as u128
}
