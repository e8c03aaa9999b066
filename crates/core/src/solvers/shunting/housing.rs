//! Giving each group its homes: the tracks on which it stands in the end.

use std::cmp::Reverse;

use itertools::Itertools;

use super::job::{CARS, Job, Kind, LENGTH, Size, fits, less, sum};
use crate::{Car, Obstacle, Track};

/// The orders in which the groups get to choose their homes, before a placement is given up.
const MOST_ATTEMPTS: usize = 24;
/// The sums that are looked at to fill one track, well under a millisecond of work.
const MOST_SUMS: usize = 1 << 13;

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
        let singles = single_track_trains(job);
        let mut homes = vec![Vec::new(); job.groups.len()];
        let mut cars = vec![Vec::new(); job.rooms.len()];
        let matching = matched(job, &singles, &job.tracks_by_room()).unwrap_or_default();
        for (&part, home) in singles.iter().zip(matching) {
            (homes[part], cars[home]) = (vec![home], sorted(part));
        }
        let pieces = |index: usize| match job.groups[index].kind {
            Kind::Train => sorted(index).into_iter().map(|car| vec![car]).collect(),
            Kind::Together => job.groups[index].blocks.clone(),
            Kind::Loose => job.groups[index].cars().map(|car| vec![car]).collect_vec(),
        };
        let difficulty = |&group: &usize| {
            let for_a_home =
                job.groups[group].total.map(|all| all / job.groups[group].most_homes as u64);
            (rooms_for(job, group).count(), Reverse((for_a_home[LENGTH], for_a_home[CARS])))
        };
        let unhoused = (0..job.groups.len()).filter(|&group| homes[group].is_empty());
        let mut queue = unhoused.sorted_by_key(difficulty).map(|it| (it, pieces(it))).collect_vec();
        // Squeaky-wheel optimisation: a group that is left without room goes first the next time.
        let mut attempts = 0;
        loop {
            let (mut homes, mut cars) = (homes.clone(), cars.clone());
            let mut free = job.tracks_by_room();
            free.retain(|&track| cars[track].is_empty());
            let fails = |(group, pieces): &(usize, Vec<Vec<Car>>)| {
                let houses = house(job, *group, pieces.clone(), &mut free, attempts % 2 == 1);
                let housed: usize = houses.iter().map(|(_, cars)| cars.len()).sum();
                homes[*group] = houses.iter().map(|&(home, _)| home).collect();
                houses.into_iter().for_each(|(home, on_it)| cars[home] = on_it);
                housed < job.groups[*group].total[CARS] as usize
            };
            let failed = queue.iter().positions(fails).collect_vec();
            attempts += 1;
            match failed.first() {
                Some(&place) if attempts < MOST_ATTEMPTS => queue[..=place].rotate_right(1),
                _ => return Self { homes, cars: failed.is_empty().then_some(cars) },
            }
        }
    }
}

/// Takes homes for `group` out of `free`, which ascends by room, and puts its `pieces` on them as far
/// as they fit. The last home is the smallest that will do. The others are the largest or, if
/// `evenly`, the smallest that take their share.
fn house(
    job: &Job,
    group: usize,
    mut pieces: Vec<Vec<Car>>,
    free: &mut Vec<usize>,
    evenly: bool,
) -> Vec<(usize, Vec<Car>)> {
    let mut homes = Vec::new();
    for spare in (1..=job.groups[group].most_homes as u64).rev() {
        let left = sum(pieces.iter().map(|piece| job.size_of(piece)));
        let wanted = left.map(|all| all.div_ceil(if evenly { spare } else { 1 }));
        let allowed = free.iter().copied().filter(|&on| job.may_house(group, on));
        let home = allowed.find_or_last(|&on| fits(wanted, job.rooms[on]));
        let Some(home) = home.filter(|_| !pieces.is_empty()) else { break };
        free.retain(|&track| track != home);
        homes.push((home, take_fitting(job, &mut pieces, job.rooms[home], job.groups[group].kind)));
    }
    homes
}

/// Takes what fits in `room` out of `pieces`. A train is cut within one block, whose cars may go to
/// either side.
fn take_fitting(job: &Job, pieces: &mut Vec<Vec<Car>>, mut room: Size, kind: Kind) -> Vec<Car> {
    let block = |piece: &Vec<Car>| (kind == Kind::Train).then(|| job.place_of(piece[0]).1);
    let mut is_taken = Vec::new();
    for alike in pieces.chunk_by(|a, b| block(a) == block(b)) {
        let sizes = alike.iter().map(|piece| job.size_of(piece)).collect_vec();
        let all = sum(sizes.iter().copied());
        if !fits(all, room) {
            is_taken.extend(fullest(&sizes, room));
            break;
        }
        room = less(room, all);
        is_taken.resize(is_taken.len() + sizes.len(), true);
    }
    let mut is_taken = is_taken.into_iter();
    pieces.extract_if(.., |_| is_taken.next() == Some(true)).flatten().collect()
}

/// Which of `sizes` to take so as to fill `room` best: a subset sum, by dynamic programming over the
/// fullest sums so far.
fn fullest(sizes: &[Size], room: Size) -> Vec<bool> {
    // Each sum, with the last size in it and the sum before that.
    let mut sums = vec![([0, 0], 0, 0)];
    let (mut kept, width) = (vec![0], (MOST_SUMS / sizes.len()).max(1));
    for (index, &size) in sizes.iter().enumerate() {
        for before in kept.clone() {
            let total = sum([sums[before].0, size]);
            if fits(total, room) {
                kept.push(sums.len());
                sums.push((total, index, before));
            }
        }
        kept.sort_by_key(|&at| Reverse([LENGTH, CARS].map(|by| sums[at].0[by])));
        kept.dedup_by_key(|&mut at| sums[at].0);
        kept.truncate(width);
    }
    let mut is_taken = vec![false; sizes.len()];
    let path = std::iter::successors(Some(kept[0]), |&at| Some(sums[at].2));
    path.take_while(|&at| at > 0).for_each(|at| is_taken[sums[at].1] = true);
    is_taken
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
