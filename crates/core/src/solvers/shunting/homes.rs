//! Giving each outbound train a home: the track on which it stands in the end.

use itertools::Itertools;

use super::job::{CARS, Job, LENGTH, fits, sum};
use crate::{Obstacle, Track};

/// A home for each outbound train, on the smallest tracks that will do, which leaves the large
/// ones free for sorting.
///
/// # Errors
/// If the yard is plainly too small.
pub(super) fn find(job: &Job) -> Result<Vec<usize>, Obstacle> {
    let (room, total) = (sum(job.rooms.iter().copied()), job.total);
    if total[CARS] > room[CARS] {
        let (cars, capacity) = (total[CARS] as usize, room[CARS] as usize);
        return Err(Obstacle::TooManyCars { cars, capacity });
    }
    if total[LENGTH] > room[LENGTH] {
        return Err(Obstacle::TooLong { length: total[LENGTH], room: room[LENGTH] });
    }
    let (outbound, tracks) = (job.parts.len(), job.rooms.len());
    if outbound > tracks {
        return Err(Obstacle::TooFewTracks { outbound, tracks });
    }
    let is_homeless = |part: &super::job::Part| !job.rooms.iter().any(|&on| fits(part.total, on));
    if let Some(outbound) = job.parts.iter().position(is_homeless) {
        return Err(Obstacle::NoTrackFits { outbound });
    }
    matched(job, &(0..outbound).collect_vec(), &job.tracks_by_room())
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
                outbound: rivals.chain([part]).sorted_unstable().collect(),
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
        let mut fitting = tracks.iter().filter(|&&on| fits(job.parts[part].total, job.rooms[on]));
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
