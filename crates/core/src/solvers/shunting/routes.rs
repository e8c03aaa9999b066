//! A sequence of pulls, and the routes that cars can take through it.
//!
//! A route is the set of pulls that a car takes part in. Read as binary numbers, later pulls as
//! higher bits, routes give the order in which cars come to stand on their home track.

use std::ops::Range;

use itertools::Itertools;

use super::job::{Job, Size, fits, sum};
use crate::model::ScheduleBuilder;
use crate::{Schedule, Track};

/// The most routes that 0, 1, 2, … pulls on `tracks` tracks give one outbound train, which pulling
/// in turn attains. The values saturate.
pub(super) fn most_routes(tracks: usize) -> impl Iterator<Item = usize> {
    let mut known: Vec<usize> = Vec::new();
    std::iter::repeat_with(move || {
        let direct = usize::from(known.len() < tracks);
        let routes = known.iter().rev().take(tracks).fold(direct, |sum, &n| sum.saturating_add(n));
        known.push(routes);
        routes
    })
}

/// Which tracks are pulled, and where the outbound trains end. `None` leaves a choice open: it
/// stands for a track that is used for nothing else, so that every route stays possible.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Sequence {
    pub(super) pulls: Vec<Option<usize>>,
    /// By outbound train.
    pub(super) homes: Vec<Option<usize>>,
}

impl Sequence {
    /// Pulls the tracks of `cycle` in turn, so that its first track is pulled last.
    pub(super) fn in_turn(cycle: &[usize], pulls: usize, homes: &[usize]) -> Self {
        Self {
            pulls: (0..pulls).rev().map(|back| Some(cycle[back % cycle.len()])).collect(),
            homes: homes.iter().copied().map(Some).collect(),
        }
    }

    pub(super) fn of(schedule: &Schedule) -> Self {
        let pulls = schedule.humps()[1..].iter().map(|hump| hump.pull.map(Track::index));
        let homes = schedule.departures().iter().map(|departure| Some(departure.track.index()));
        Self { pulls: pulls.collect(), homes: homes.collect() }
    }

    /// The pulls after `track` was last emptied, of those before `end`, begin here.
    fn since(&self, track: Option<usize>, end: usize) -> usize {
        let last = self.pulls[..end].iter().rposition(|&pull| pull.is_some() && pull == track);
        last.map_or(0, |pull| pull + 1)
    }

    /// The schedule in which each car takes its route of `taken`, unless a track overflows.
    pub(super) fn schedule(&self, job: &Job, routes: &Routes, taken: &[u32]) -> Option<Schedule> {
        let pulls: Vec<usize> = self.pulls.iter().copied().collect::<Option<_>>()?;
        let homes: Vec<usize> = self.homes.iter().copied().collect::<Option<_>>()?;
        let mut loads: Vec<Size> = vec![[0, 0]; pulls.len()];
        // By car: the pulls that it has yet to take part in, and its home.
        let mut ahead = vec![(&[][..], 0); taken.len()];
        for (part, &home) in job.parts.iter().zip(&homes) {
            for car in part.cars.iter().map(|car| car.index()) {
                ahead[car] = (routes.pulls(taken[car] as usize), home);
                for &pull in ahead[car].0 {
                    loads[pull as usize] = sum([loads[pull as usize], job.sizes[car]]);
                }
            }
        }
        if !loads.iter().zip(&pulls).all(|(&load, &track)| fits(load, job.rooms[track])) {
            return None;
        }
        let mut next = |car: crate::Car| {
            let (route, home) = &mut ahead[car.index()];
            route.split_off_first().map_or(*home, |&pull| pulls[pull as usize])
        };
        let mut builder = ScheduleBuilder::new(job.instance);
        for pull in [None].into_iter().chain(pulls.iter().copied().map(Some)) {
            builder.hump(pull, &mut next).ok()?;
        }
        builder.finish().ok()
    }
}

/// The routes of a sequence, ascending.
pub(super) struct Routes {
    /// The pulls of each route in turn.
    pulls: Vec<u16>,
    /// Where each route begins in `pulls`, and its length last.
    starts: Vec<usize>,
    /// By route, the sum of its pulls' tolls.
    tolls: Vec<u32>,
    /// By outbound train: it can take the routes from this one on.
    firsts: Vec<usize>,
}

impl Routes {
    /// Lists the routes, but of those that end in one pull only the `keep` shortest.
    pub(super) fn new(sequence: &Sequence, keep: usize) -> Self {
        Self::tolled(sequence, keep, |_| 1)
    }

    /// As [`Self::new`], where a pull of a track counts `toll` times towards a route's length.
    pub(super) fn tolled(sequence: &Sequence, keep: usize, toll: impl Fn(usize) -> u32) -> Self {
        let mut routes =
            Self { pulls: Vec::new(), starts: vec![0, 0], tolls: vec![0], firsts: Vec::new() };
        // The routes whose last hump is the first hump, the first pull, … begin at these.
        let mut ending = vec![0];
        for (pull, &track) in sequence.pulls.iter().enumerate() {
            // A car reaches this pull from any hump since the track was last emptied.
            let feeders = ending[sequence.since(track, pull)]..routes.len();
            ending.push(routes.len());
            let toll = track.map_or(1, &toll);
            for feeder in routes.shortest(feeders, keep) {
                routes.pulls.extend_from_within(routes.starts[feeder]..routes.starts[feeder + 1]);
                routes.pulls.push(pull as u16);
                routes.starts.push(routes.pulls.len());
                routes.tolls.push(routes.tolls[feeder].saturating_add(toll));
            }
        }
        let first = |&home| ending[sequence.since(home, sequence.pulls.len())];
        routes.firsts = sequence.homes.iter().map(first).collect();
        routes
    }

    /// The `count` shortest routes of `among`, ascending.
    pub(super) fn shortest(&self, among: Range<usize>, count: usize) -> Vec<usize> {
        let salt = among.end;
        let mut routes = among.collect_vec();
        if routes.len() > count {
            // Ties are scattered, so that no pull is left without routes that lead on from it.
            let scatter = |route: usize| (route as u32 ^ salt as u32).wrapping_mul(0x9E37_79B9);
            routes.select_nth_unstable_by_key(count, |&at| (self.tolls[at], scatter(at)));
            routes.truncate(count);
            routes.sort_unstable();
        }
        routes
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn pulls(&self, route: usize) -> &[u16] {
        &self.pulls[self.starts[route]..self.starts[route + 1]]
    }

    /// The routes that end on the home track of `part`.
    pub(super) fn of(&self, part: usize) -> Range<usize> {
        self.firsts[part]..self.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_sequence_has_more_routes_than_pulling_in_turn() {
        assert_eq!(most_routes(3).take(8).collect_vec(), [1, 2, 4, 7, 13, 24, 44, 81]);
        for (tracks, pulls) in (1..=4).cartesian_product(1..=6) {
            let all = (0..pulls).map(|_| (0..tracks).map(Some)).multi_cartesian_product();
            let count =
                |pulls| Routes::new(&Sequence { pulls, homes: vec![Some(0)] }, 64).of(0).len();
            assert_eq!(all.map(count).max(), most_routes(tracks).nth(pulls));
        }
    }
}
