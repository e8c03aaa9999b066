//! Bounds that take about one pass over the cars, and so hold for a yard of any size.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::direct;
use super::housing::fewest_covering;
use super::job::{CARS, Job, LENGTH, Size, sum};
use super::sidings;
use super::single_stage::SingleStage;
use super::standing::Occupancy;
use crate::Car;

/// What must come off the tracks again, whatever the pulls.
pub(super) struct Bounds {
    /// By group, the fewest cars that cannot go straight to their place.
    rehumped: Vec<usize>,
    /// The same for all groups, which share the tracks: if only dirty ones are pulled, and if at
    /// least one is.
    together: [usize; 2],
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
                    Some(part) => direct::on_one_home(job, part, by, is_dirty),
                    None => group.total[by],
                };
                (group.total[by] - direct).max(on_dirty[by] + lost)
            }));
            surplus_tracks += surplus;
        }
        let together = together(job, &rehumped, dirty.len(), is_dirty);
        // After the first hump those cars stand on tracks that are each pulled at least once.
        let (mut total, dirty_room) =
            (sum(rehumped.iter().copied()), sum(dirty.iter().map(|&track| job.rooms[track])));
        total[CARS] = total[CARS].max(together[usize::from(together[0] > 0)] as u64);
        let covering = |by: usize| {
            let rooms = other.iter().map(|&track| job.rooms[track][by]);
            fewest_covering(rooms, total[by].saturating_sub(dirty_room[by]))
        };
        let first_pulls = dirty.len() + covering(CARS).max(covering(LENGTH)).max(surplus_tracks);
        let pulls = (0..job.parts.len()).map(|part| sidings::pulls(job, part));
        let rehumped = rehumped.iter().map(|size| size[CARS] as usize).collect();
        Self { rehumped, together, pulls: pulls.fold(first_pulls, usize::max) }
    }

    /// The cars that every schedule with some number of `pulls` moves. Each route that an outbound
    /// train needs has a car, and few routes are short.
    pub(super) fn cars_moved(
        &self,
        job: &Job,
        stage: &SingleStage,
        pulls: RangeInclusive<usize>,
    ) -> usize {
        let moved = |(group, &rehumped): (usize, &usize)| {
            let homes = job.groups[group].most_homes;
            let indirect = stage.needed(group).saturating_sub(homes);
            (indirect.max(rehumped), further_pulls(indirect, homes, *pulls.end()))
        };
        let (once, again): (Vec<_>, Vec<_>) = self.rehumped.iter().enumerate().map(moved).unzip();
        let together = self.together[usize::from(*pulls.start() > 0)];
        together.max(once.iter().sum()) + again.iter().sum::<usize>()
    }
}

/// The value of [`Bounds::together`]. It says more than `rehumped`, which is by group, only where a
/// group may take several tracks.
fn together(
    job: &Job,
    rehumped: &[Size],
    dirty: usize,
    is_dirty: impl Fn(Car) -> bool,
) -> [usize; 2] {
    /// The most steps for sharing out the tracks, some hundredths of a second.
    const MOST_STEPS: usize = 1 << 24;
    let (tracks, homes) =
        (job.open.len(), job.groups.iter().map(|it| it.most_homes).sum::<usize>());
    if homes == job.groups.len() || homes * tracks > MOST_STEPS {
        return [0; 2];
    }
    let gains = job.groups.iter().zip(rehumped).enumerate().map(|(index, (group, rehumped))| {
        let alone = (group.total[CARS] - rehumped[CARS]) as usize;
        direct::by_homes(job, index, &is_dirty).into_iter().map(|cars| cars.min(alone)).collect()
    });
    let most = direct::shared(gains, tracks);
    [dirty, dirty.max(1)].map(|pulled| job.cars() - most[tracks - pulled])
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
