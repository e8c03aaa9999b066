//! What the cars that stand on a track at the start make of it.

use itertools::Itertools;

use super::job::{Job, Kind, fits};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Occupancy {
    /// No car stands on it, or it is closed.
    Vacant,
    /// Its cars may be able to stay where they are, as the first on a home of this group.
    Clean(usize),
    /// Every schedule pulls it.
    Dirty,
}

/// By track.
pub(super) fn occupancies(job: &Job) -> Vec<Occupancy> {
    let mut all = vec![Occupancy::Vacant; job.rooms.len()];
    for &track in job.open.iter().filter(|&&track| !job.standing_on(track).is_empty()) {
        let groups = job.standing_on(track).iter().map(|&car| job.place_of(car).0);
        let owner = groups.dedup().exactly_one().ok().filter(|&it| can_stay(job, it, track));
        all[track] = owner.map_or(Occupancy::Dirty, Occupancy::Clean);
    }
    all
}

/// Whether the cars on `track`, which all belong to one group, pass the quick tests for staying.
fn can_stay(job: &Job, index: usize, track: usize) -> bool {
    let group = &job.groups[index];
    let blocks = job.standing_on(track).iter().map(|&car| job.place_of(car).1);
    let runs = blocks.dedup_with_count().collect_vec();
    let mut places = vec![None; group.blocks.len()];
    if !runs.iter().enumerate().all(|(place, run)| places[run.1].replace(place).is_none()) {
        return false;
    }
    let is_only_home = group.most_homes == 1;
    // More cars of the last block can follow, and more of the first can stand on an earlier home.
    let may_run_on = usize::from(group.kind == Kind::Train && !is_only_home);
    let mut enclosed = runs[..runs.len() - 1].iter().skip(may_run_on);
    let is_in_order = |place: usize, earlier: usize| match places[earlier] {
        Some(its_place) => its_place < place,
        None => !is_only_home && group.before[earlier].iter().all(|&it| places[it].is_none()),
    };
    job.may_house(index, track)
        && (!is_only_home || fits(group.total, job.rooms[track]))
        && enclosed.all(|&(cars, block)| cars == group.blocks[block].len())
        && (runs.iter().enumerate())
            .all(|(place, run)| group.before[run.1].iter().all(|&it| is_in_order(place, it)))
}
