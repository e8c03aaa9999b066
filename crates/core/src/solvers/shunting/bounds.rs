//! Bounds that take about one pass over the cars, and so hold for a yard of any size.

use itertools::Itertools;

use super::housing::fewest_covering;
use super::job::{CARS, Job, LENGTH, Part, sum};
use super::sidings;
use super::single_stage::SingleStage;
use super::standing::Occupancy;
use crate::Car;

/// What must come off the tracks again, whatever the pulls.
pub(super) struct Bounds {
    /// By group, the fewest cars that cannot go straight to their place.
    rehumped: Vec<usize>,
    /// The pulls that every schedule has.
    pub(super) pulls: usize,
}

impl Bounds {
    pub(super) fn new(job: &Job, occupancies: &[Occupancy]) -> Self {
        let is_dirty =
            |car| job.origin_of(car).is_some_and(|on| occupancies[on] == Occupancy::Dirty);
        let (dirty, other): (Vec<usize>, Vec<usize>) =
            job.open.iter().partition(|&&track| occupancies[track] == Occupancy::Dirty);
        let (mut rehumped, mut surplus_tracks) = (Vec::new(), 0);
        for (index, group) in job.groups.iter().enumerate() {
            // A group that stands on more clean tracks than it may have loses some of them.
            let clean = other.iter().filter(|&&on| occupancies[on] == Occupancy::Clean(index));
            let clean = clean.map(|&on| job.size_of(job.standing_on(on))).collect_vec();
            let surplus = clean.len().saturating_sub(group.most_homes);
            let on_dirty = job.size_of(&group.cars().filter(|&car| is_dirty(car)).collect_vec());
            rehumped.push([CARS, LENGTH].map(|by| {
                let lost: u64 = clean.iter().map(|size| size[by]).sorted().take(surplus).sum();
                let direct = match job.parts.get(index).filter(|_| group.most_homes == 1) {
                    Some(part) => most_direct(job, part, by, is_dirty),
                    None => group.total[by],
                };
                (group.total[by] - direct).max(on_dirty[by] + lost)
            }));
            surplus_tracks += surplus;
        }
        // After the first hump those cars stand on tracks that are each pulled at least once.
        let (total, dirty_room) =
            (sum(rehumped.iter().copied()), sum(dirty.iter().map(|&track| job.rooms[track])));
        let covering = |by: usize| {
            let rooms = other.iter().map(|&track| job.rooms[track][by]);
            fewest_covering(rooms, total[by].saturating_sub(dirty_room[by]))
        };
        let first_pulls = dirty.len() + covering(CARS).max(covering(LENGTH)).max(surplus_tracks);
        let pulls = (0..job.parts.len()).map(|part| sidings::pulls(job, part));
        let rehumped = rehumped.iter().map(|size| size[CARS] as usize).collect();
        Self { rehumped, pulls: pulls.fold(first_pulls, usize::max) }
    }

    /// The cars that every schedule of at most `pulls` pulls moves. Each route that an outbound
    /// train needs has a car, and few routes are short.
    pub(super) fn cars_moved(&self, job: &Job, stage: &SingleStage, pulls: usize) -> usize {
        let moved = |(group, &rehumped): (usize, &usize)| {
            let homes = job.groups[group].most_homes;
            let indirect = stage.needed(group).saturating_sub(homes);
            indirect.max(rehumped) + further_pulls(indirect, homes, pulls)
        };
        self.rehumped.iter().enumerate().map(moved).sum()
    }
}

/// The pulls after each one's first, summed over the `routes` shortest nonempty subsets of `pulls`
/// pulls, where each subset counts once for each of `homes`.
fn further_pulls(routes: usize, homes: usize, pulls: usize) -> usize {
    let (mut left, mut subsets, mut further) = (routes, homes as u128, 0);
    for size in 1..=pulls {
        if left == 0 {
            break;
        }
        subsets = subsets * (pulls - size + 1) as u128 / size as u128;
        let taken = subsets.min(left as u128) as usize;
        (left, further) = (left - taken, further + taken * (size - 1));
    }
    further
}

/// The most of `part`, `by` number or length, that the first hump can send to its final place:
/// whole destinations one behind the other, and then the later cars of one more.
/// A car on a dirty track cannot.
fn most_direct(job: &Job, part: &Part, by: usize, is_dirty: impl Fn(Car) -> bool) -> u64 {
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
