//! Bounds that take one pass over the cars, and so hold for a yard of any size.

use itertools::Itertools;

use super::job::{CARS, Job, LENGTH, Part, Size};
use super::single_stage::Stages;

/// What must come off the tracks again, whatever the pulls.
pub(super) struct Floor {
    /// By number and by length, the least that cannot go straight to its place.
    rehumped: Size,
}

impl Floor {
    pub(super) fn new(job: &Job) -> Self {
        let rehumped = |by| {
            job.parts.iter().map(|part| part.total[by] - most_direct(job, part, by)).sum::<u64>()
        };
        Self { rehumped: [CARS, LENGTH].map(rehumped) }
    }

    /// After the first hump those cars stand on tracks that are each pulled at least once.
    pub(super) fn pulls(&self, job: &Job) -> usize {
        let tracks = |by: usize| {
            let mut left = self.rehumped[by];
            let largest = job.rooms.iter().map(|room| room[by]).sorted_unstable().rev();
            let is_needed = |&room: &u64| {
                let before = left;
                left = left.saturating_sub(room);
                before > 0
            };
            largest.take_while(is_needed).count()
        };
        tracks(CARS).max(tracks(LENGTH))
    }

    /// The cars that every schedule of at most `pulls` pulls moves. Each route that an outbound
    /// train needs has a car, and few routes are short.
    pub(super) fn cars_moved(&self, job: &Job, stages: &Stages, pulls: usize) -> usize {
        let needed = (0..job.parts.len()).map(|part| stages.needed(part));
        let once = needed.clone().map(|routes| routes - 1).sum::<usize>();
        let again = needed.map(|routes| further_pulls(routes, pulls)).sum::<usize>();
        once.max(self.rehumped[CARS] as usize) + again
    }
}

/// The pulls after each one's first, summed over the `routes` shortest subsets of `pulls` pulls.
fn further_pulls(routes: usize, pulls: usize) -> usize {
    let (mut left, mut subsets, mut further) = (routes - 1, 1u128, 0);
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
fn most_direct(job: &Job, part: &Part, by: usize) -> u64 {
    let (train, problem) = (part.train, part.problem());
    let size = |position: u32| job.sizes[part.cars[position as usize - 1].index()][by];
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
            can_be_whole[to] = may_stand;
        }
        let ends_here = car == cars[cars.len() - 1] && can_be_whole[to];
        let with_it = if ends_here { filled[cars[0] as usize - 1] + whole[to] } else { 0 };
        filled.push(before.max(with_it));
    }
    most
}
