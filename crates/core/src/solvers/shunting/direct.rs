//! How many cars can go straight to their place, and are never moved.
//!
//! Such a car stands on a home that is never pulled, ahead of all that are moved there. So the
//! direct cars of a home are a stretch of the finished train that arrives in order.

use itertools::Itertools;

use super::housing::rooms_for;
use super::job::{CARS, Job, Part};
use crate::Car;

/// The most steps for one train on several homes, some milliseconds. A longer train is bounded by
/// the room of its homes alone.
const MOST_STEPS: usize = 1 << 22;

/// The most of `part`, `by` number or length, that the first hump can send to its final place:
/// whole destinations one behind the other, and then the later cars of one more.
/// A car on a dirty track cannot.
pub(super) fn on_one_home(
    job: &Job,
    part: &Part,
    by: usize,
    is_dirty: impl Fn(Car) -> bool,
) -> u64 {
    let (train, problem) = (part.train, part.problem());
    let car_at = |position: u32| part.cars[position as usize - 1];
    let size = |at: u32| if is_dirty(car_at(at)) { 0 } else { job.sizes[car_at(at).index()][by] };
    let mut left = (0..train.destinations())
        .map(|to| train.positions_of(to).iter().map(|&at| size(at)).sum::<u64>())
        .collect_vec();
    let whole = left.clone();
    // By position: the most that whole destinations can fill up to there.
    let (mut filled, mut most) = (vec![0], 0);
    let is_behind = |position: u32, to: usize| {
        problem.before(to).all(|earlier| train.positions_of(earlier).last() < Some(&position))
    };
    let mut can_be_whole = vec![false; train.destinations()];
    for (car, to) in train.iter().map(|(car, to)| (car.number() as u32, to.index())) {
        let (cars, before) = (train.positions_of(to), filled[car as usize - 1]);
        // Whatever a rule puts ahead of this destination must be whole and in by now.
        let may_stand = is_behind(car, to) && problem.before(to).all(|at| can_be_whole[at]);
        if may_stand {
            most = most.max(before + left[to]);
        }
        left[to] -= size(car);
        if car == cars[0] {
            can_be_whole[to] = may_stand && !cars.iter().any(|&at| is_dirty(car_at(at)));
        }
        let ends_here = car == cars[cars.len() - 1] && can_be_whole[to];
        let with_it = if ends_here { filled[cars[0] as usize - 1] + whole[to] } else { 0 };
        filled.push(before.max(with_it));
    }
    most
}

/// For 0, 1, … homes that are never pulled: at least the most cars of `group` that go straight there.
pub(super) fn by_homes(job: &Job, index: usize, is_dirty: impl Fn(Car) -> bool) -> Vec<usize> {
    let group = &job.groups[index];
    let rooms = rooms_for(job, index).map(|room| room[CARS] as usize).sorted().rev();
    let rooms = rooms.take(group.most_homes).collect_vec();
    let clean = group.cars().filter(|&car| !is_dirty(car)).count();
    let is_quick = (clean * rooms.len()).saturating_pow(2) <= MOST_STEPS;
    let chain = job.parts.get(index).filter(|_| is_quick).map(|it| it.problem().longest_chain());
    let blocks = chain.into_iter().flatten().map(|block| {
        let cars = group.blocks[block].iter().copied().filter(|&car| !is_dirty(car)).collect_vec();
        let is_whole = cars.len() == group.blocks[block].len();
        (cars, is_whole)
    });
    let blocks = blocks.collect_vec();
    let unchained = clean - blocks.iter().map(|(cars, _)| cars.len()).sum::<usize>();
    let chained = in_chain(&blocks, rooms.len(), rooms[0]);
    let most = |homes: usize| (chained[homes] + unchained).min(rooms[..homes].iter().sum());
    (0..=rooms.len()).map(most).collect()
}

/// The same for `blocks` in a fixed order on up to `homes` homes, where each home takes up to `room`
/// cars of each block. A block has its cars that may be direct, and whether those are all.
fn in_chain(blocks: &[(Vec<Car>, bool)], homes: usize, room: usize) -> Vec<usize> {
    // By the last car of a stretch that can go on, or `None`, and by the homes used: the most cars.
    let mut states = vec![(None, vec![0; homes + 1])];
    for (cars, is_whole) in blocks {
        let lasts = cars.iter().copied().map(Some).chain([None]);
        let mut next = lasts.map(|last| (last, vec![0; homes + 1])).collect_vec();
        for ((last, most), used) in states.iter().cartesian_product(0..=homes) {
            if last.is_some() && used == 0 {
                continue;
            }
            let behind =
                last.map_or(0, |last| cars.len() - cars.partition_point(|&car| car < last));
            let mut reach = |state: usize, added: usize, more: usize| {
                let best = &mut next[state].1[used + added];
                *best = (most[used] + cars.len().min(behind.min(room) + more)).max(*best);
            };
            if *is_whole && behind == cars.len() {
                reach(cars.len() - 1, 0, 0);
            }
            for added in 0..=homes - used {
                reach(cars.len(), added, added * room);
                // The last of the added homes takes the first cars, and goes on from there.
                for taken in (1..=cars.len()).filter(|_| added > 0) {
                    reach(taken - 1, added, (added - 1) * room + taken.min(room));
                }
            }
        }
        states = next;
    }
    states.pop().map(|(_, most)| most).unwrap_or_default()
}

/// For 0, 1, … `tracks` tracks: the most that groups which share them gain, where each has its gain
/// for 0, 1, … homes in `gains`.
pub(super) fn shared(gains: impl Iterator<Item = Vec<usize>>, tracks: usize) -> Vec<usize> {
    gains.fold(vec![0; tracks + 1], |most, gain| {
        let best =
            |all: usize| gain.iter().zip(most[..=all].iter().rev()).map(|(a, b)| a + b).max();
        (0..=tracks).filter_map(best).collect()
    })
}
