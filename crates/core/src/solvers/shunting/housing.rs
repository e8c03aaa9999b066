//! Giving each group its homes: the tracks on which it stands in the end.

use itertools::Itertools;

use super::job::{CARS, Job, Kind, LENGTH, Size, fits, less, sum};
use crate::{Car, Obstacle, Track};

/// Checks that the yard is not plainly too small.
pub(super) fn check(job: &Job) -> Result<(), Obstacle> {
    let (room, total) = (sum(job.rooms.iter().copied()), job.total);
    if total[CARS] > room[CARS] {
        let (cars, capacity) = (total[CARS] as usize, room[CARS] as usize);
        return Err(Obstacle::TooManyCars { cars, capacity });
    }
    if total[LENGTH] > room[LENGTH] {
        return Err(Obstacle::TooLong { length: total[LENGTH], room: room[LENGTH] });
    }
    if job.parts.len() > job.rooms.len() {
        return Err(Obstacle::TooFewTracks { outbound: job.parts.len(), tracks: job.rooms.len() });
    }
    let needs: Vec<_> = (0..job.groups.len()).map(|group| check_group(job, group)).try_collect()?;
    let (needed, open) = (needs.into_iter().sum(), job.open.len());
    if needed > open {
        return Err(Obstacle::TooFewOpen { needed, open });
    }
    matched(job, &single_track_trains(job), &job.tracks_by_room()).map(drop)
}

/// Returns the fewest homes of a group that has room in the empty yard.
fn check_group(job: &Job, index: usize) -> Result<usize, Obstacle> {
    let group = &job.groups[index];
    let rooms = rooms_for(job, index).unique().collect_vec();
    let fits_nowhere = |size: Size| !rooms.iter().any(|&room| fits(size, room));
    let longest_car = group.cars().map(|car| job.sizes[car.index()]).max().unwrap_or_default();
    let (needed, allowed) = (fewest_homes(job, index), group.most_homes);
    match group.kind {
        Kind::Train if fits_nowhere(if allowed == 1 { group.total } else { longest_car }) => {
            Err(Obstacle::NoTrackFits { outbound: outbound(job, index) })
        }
        Kind::Train if needed > allowed.min(rooms_for(job, index).count()) => {
            let allowed = allowed.min(rooms_for(job, index).count());
            Err(Obstacle::NeedsMoreTracks { outbound: outbound(job, index), needed, allowed })
        }
        Kind::Together => match group.blocks.iter().find(|cars| fits_nowhere(job.size_of(cars))) {
            Some(cars) => {
                let destination = job.instance.train().destination_of(cars[0]);
                Err(Obstacle::BlockFitsNowhere { destination })
            }
            None => Ok(needed),
        },
        Kind::Loose if fits_nowhere(longest_car) => Err(Obstacle::NoPlacement),
        _ => Ok(needed),
    }
}

fn outbound(job: &Job, part: usize) -> usize {
    job.parts[part].formation.outbound()
}

fn single_track_trains(job: &Job) -> Vec<usize> {
    (0..job.parts.len()).filter(|&part| job.groups[part].most_homes == 1).collect()
}

/// The rooms of the tracks on which `group` may end.
pub(super) fn rooms_for<'a>(job: &'a Job, group: usize) -> impl Iterator<Item = Size> + 'a {
    job.open.iter().filter(move |&&on| job.may_house(group, on)).map(|&on| job.rooms[on])
}

/// The homes that `group` needs for its size; one more than there are if all are too few.
pub(super) fn fewest_homes(job: &Job, group: usize) -> usize {
    let needed = |by: usize| {
        fewest_covering(rooms_for(job, group).map(|room| room[by]), job.groups[group].total[by])
    };
    needed(CARS).max(needed(LENGTH))
}

/// How few of `rooms` add up to `amount`; one more than there are if all are too few.
pub(super) fn fewest_covering(rooms: impl Iterator<Item = u64>, amount: u64) -> usize {
    let mut largest = rooms.sorted_unstable().rev();
    let left = |&left: &u64| Some(left.saturating_sub(largest.next()?));
    std::iter::successors(Some(amount), left).take_while(|&left| left > 0).count()
}

/// One way in which the cars could stand in the end, whatever it takes to get them there.
#[derive(Clone)]
pub(super) struct Placement {
    /// By group, in the order of coupling.
    pub(super) homes: Vec<Vec<usize>>,
    /// By track, its cars from the head; `None` if no room was found for some car.
    pub(super) cars: Option<Vec<Vec<Car>>>,
}

impl Placement {
    /// Houses each group on the fewest and smallest tracks that will do, which leaves the large
    /// ones free for sorting. `sorted` gives the cars of an outbound train in their final order.
    pub(super) fn new(job: &Job, sorted: impl Fn(usize) -> Vec<Car>) -> Self {
        let (mut free, singles) = (job.tracks_by_room(), single_track_trains(job));
        let mut homes = vec![Vec::new(); job.groups.len()];
        let mut cars = vec![Vec::new(); job.rooms.len()];
        for (&part, home) in singles.iter().zip(matched(job, &singles, &free).unwrap_or_default()) {
            (homes[part], cars[home]) = (vec![home], sorted(part));
        }
        free.retain(|&track| cars[track].is_empty());
        let unhoused = (0..homes.len()).filter(|&group| homes[group].is_empty());
        for index in unhoused.sorted_by_key(|&group| rooms_for(job, group).count()) {
            let group = &job.groups[index];
            let mut pieces = match group.kind {
                Kind::Train => sorted(index).into_iter().map(|car| vec![car]).collect(),
                Kind::Together => group.blocks.clone(),
                Kind::Loose => group.cars().map(|car| vec![car]).collect_vec(),
            };
            while !pieces.is_empty() && homes[index].len() < group.most_homes {
                let left = sum(pieces.iter().map(|piece| job.size_of(piece)));
                let allowed = free.iter().copied().filter(|&on| job.may_house(index, on));
                let Some(home) = allowed.find_or_last(|&on| fits(left, job.rooms[on])) else {
                    break;
                };
                free.retain(|&track| track != home);
                cars[home] = take_fitting(job, &mut pieces, job.rooms[home], group.kind);
                homes[index].push(home);
            }
        }
        let is_complete = cars.iter().map(Vec::len).sum::<usize>() == job.cars();
        Self { homes, cars: is_complete.then_some(cars) }
    }
}

/// Takes what fits in `room` out of `pieces`. A train's pieces must keep their order.
fn take_fitting(job: &Job, pieces: &mut Vec<Vec<Car>>, mut room: Size, kind: Kind) -> Vec<Car> {
    let taken = pieces.extract_if(.., |piece| {
        let size = job.size_of(piece);
        let is_taken = fits(size, room);
        if is_taken {
            room = less(room, size);
        } else if kind == Kind::Train {
            room = [0, 0];
        }
        is_taken
    });
    taken.flatten().collect()
}

/// A different one of `tracks` for each of `parts`, the earlier tracks by preference.
///
/// # Errors
/// With outbound trains that have too few tracks between them.
pub(super) fn matched(
    job: &Job,
    parts: &[usize],
    tracks: &[usize],
) -> Result<Vec<usize>, Obstacle> {
    let mut matching = Matching { job, tracks, owners: vec![None; job.rooms.len()] };
    for &part in parts {
        let mut tried = vec![false; job.rooms.len()];
        if !matching.house(part, &mut tried) {
            let tracks = tried.iter().positions(|&tried| tried).collect_vec();
            let rivals = tracks.iter().filter_map(|&track| matching.owners[track]);
            return Err(Obstacle::TooFewFit {
                outbound: rivals.chain([part]).map(|it| outbound(job, it)).sorted().collect(),
                tracks: tracks.into_iter().map(Track::from_index).collect(),
            });
        }
    }
    let mut homes = vec![0; job.parts.len()];
    for (track, owner) in matching.owners.into_iter().enumerate() {
        if let Some(part) = owner {
            homes[part] = track;
        }
    }
    Ok(parts.iter().map(|&part| homes[part]).collect())
}

/// A bipartite matching, grown by augmenting paths.
struct Matching<'a> {
    job: &'a Job<'a>,
    tracks: &'a [usize],
    owners: Vec<Option<usize>>,
}

impl Matching<'_> {
    fn house(&mut self, part: usize, tried: &mut [bool]) -> bool {
        let Self { job, tracks, .. } = *self;
        let suits =
            |&&on: &&usize| fits(job.parts[part].total, job.rooms[on]) && job.may_house(part, on);
        let mut fitting = tracks.iter().filter(suits);
        let vacant = fitting.clone().find(|&&track| self.owners[track].is_none());
        let vacated = || {
            fitting.find(|&&track| {
                !std::mem::replace(&mut tried[track], true)
                    && self.owners[track].is_some_and(|owner| self.house(owner, tried))
            })
        };
        let Some(&track) = vacant.or_else(vacated) else { return false };
        self.owners[track] = Some(part);
        true
    }
}
