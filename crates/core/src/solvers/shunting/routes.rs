//! The routes that cars can take through a sequence of pulls.
//!
//! A route is the set of pulls that a car takes part in. Read as binary numbers, later pulls as
//! higher bits, routes give the order in which cars come to stand on their home track.

use std::ops::Range;

use itertools::Itertools;

use super::job::Job;
use crate::model::ScheduleBuilder;
use crate::{Car, Schedule};

/// The most routes that 0, 1, 2, … pulls on `tracks` tracks give one home, which pulling in turn
/// attains. The values saturate.
pub(super) fn most_routes(tracks: usize) -> impl Iterator<Item = usize> {
    let mut known: Vec<usize> = Vec::new();
    std::iter::repeat_with(move || {
        let direct = usize::from(known.len() < tracks);
        let routes = known.iter().rev().take(tracks).fold(direct, |sum, &n| sum.saturating_add(n));
        known.push(routes);
        routes
    })
}

/// `pulls` pulls of the tracks of `cycle` in turn, so that its first track is pulled last.
pub(super) fn in_turn(cycle: &[usize], pulls: usize) -> Vec<usize> {
    (0..pulls).rev().map(|back| cycle[back % cycle.len()]).collect()
}

/// The schedule that pulls the tracks of `pulls`, unless it is not valid. `trip` gives each car's
/// route and its home.
pub(super) fn schedule<'a>(
    job: &Job,
    pulls: &[usize],
    trip: impl Fn(Car) -> (&'a [u16], usize),
) -> Option<Schedule> {
    let mut builder = ScheduleBuilder::new(job.instance);
    let steps = [None].into_iter().chain(pulls.iter().copied().map(Some));
    for (done, pull) in steps.enumerate() {
        let next = |car| {
            let (route, home) = trip(car);
            let ahead = route.get(route.partition_point(|&pull| usize::from(pull) < done));
            ahead.map_or(home, |&pull| pulls[usize::from(pull)])
        };
        builder.hump(pull, next).ok()?;
    }
    builder.finish().ok()
}

/// The routes of a sequence of pulls, ascending. The first is the one with no pull.
pub(super) struct Routes {
    /// The track of each pull. `None` leaves the choice open: it stands for a track that is used
    /// for nothing else, so that every route stays possible.
    sequence: Vec<Option<usize>>,
    /// The pulls of each route in turn.
    pulls: Vec<u16>,
    /// Where each route begins in `pulls`, and its length last.
    starts: Vec<usize>,
    /// By route, the sum of its pulls' tolls.
    tolls: Vec<u32>,
    /// The routes whose last hump is the first hump, the first pull, … begin at these.
    ending: Vec<usize>,
    /// By pull: its track, if the cars that stand there at the start leave with this pull.
    origins: Vec<Option<usize>>,
}

impl Routes {
    pub(super) fn all(job: &Job, sequence: impl IntoIterator<Item = Option<usize>>) -> Self {
        Self::shortest_of(job, sequence, usize::MAX, |_| 1)
    }

    /// Of the routes that have one origin and end in one pull, only the `keep` shortest. A pull of
    /// a track counts `toll` times towards a route's length.
    pub(super) fn shortest_of(
        job: &Job,
        sequence: impl IntoIterator<Item = Option<usize>>,
        keep: usize,
        toll: impl Fn(usize) -> u32,
    ) -> Self {
        let (sequence, pulls, origins) = (Vec::from_iter(sequence), Vec::new(), Vec::new());
        let mut routes =
            Self { sequence, pulls, starts: vec![0, 0], tolls: vec![0], ending: vec![0], origins };
        for pull in 0..routes.sequence.len() {
            // A car reaches this pull from any hump since the track was last emptied.
            let (track, count) = (routes.sequence[pull], routes.len());
            let since = routes.since(track, pull);
            routes.origins.push(track.filter(|&it| since == 0 && !job.standing_on(it).is_empty()));
            routes.ending.push(count);
            let toll = track.map_or(1, &toll);
            for feeder in routes.shortest_by_origin(routes.ending[since]..count, keep) {
                routes.pulls.extend_from_within(routes.starts[feeder]..routes.starts[feeder + 1]);
                routes.pulls.push(pull as u16);
                routes.starts.push(routes.pulls.len());
                routes.tolls.push(routes.tolls[feeder].saturating_add(toll));
            }
        }
        routes
    }

    /// The pulls after `track` was last emptied, of those before `end`, begin here.
    fn since(&self, track: Option<usize>, end: usize) -> usize {
        let last = self.sequence[..end].iter().rposition(|&pull| pull.is_some() && pull == track);
        last.map_or(0, |pull| pull + 1)
    }

    fn shortest_by_origin(&self, among: Range<usize>, keep: usize) -> Vec<usize> {
        if among.len() <= keep {
            return among.collect();
        }
        let first_pull = |&route: &usize| self.pulls(route).first().copied();
        let origin = |route: &usize| self.origins[usize::from(first_pull(route)?)];
        let sorted = among.sorted_by_key(origin).collect_vec();
        let alike = sorted.chunk_by(|a, b| origin(a) == origin(b));
        alike.flat_map(|routes| self.shortest(routes.to_vec(), keep)).sorted_unstable().collect()
    }

    /// The `count` shortest of `routes`, ascending.
    pub(super) fn shortest(&self, mut routes: Vec<usize>, count: usize) -> Vec<usize> {
        if routes.len() > count {
            // Ties are scattered, so that no pull is left without routes that lead on from it.
            let salt = routes[routes.len() - 1] as u32 + 1;
            let scatter = |route: usize| (route as u32 ^ salt).wrapping_mul(0x9E37_79B9);
            routes.select_nth_unstable_by_key(count, |&at| (self.tolls[at], scatter(at)));
            routes.truncate(count);
            routes.sort_unstable();
        }
        routes
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(super) fn pulls(&self, route: usize) -> &[u16] {
        &self.pulls[self.starts[route]..self.starts[route + 1]]
    }

    /// The routes that can end on `home`.
    pub(super) fn reaching(&self, home: Option<usize>) -> Range<usize> {
        self.ending[self.since(home, self.sequence.len())]..self.len()
    }

    /// The track whose standing cars can take `route` to `home`. Inbound cars can take any.
    #[inline]
    pub(super) fn origin(&self, route: usize, home: usize) -> Option<usize> {
        self.pulls(route).first().map_or(Some(home), |&pull| self.origins[usize::from(pull)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Instance, Rules, Train, Yard};

    #[test]
    fn no_sequence_has_more_routes_than_pulling_in_turn() {
        assert_eq!(most_routes(3).take(8).collect_vec(), [1, 2, 4, 7, 13, 24, 44, 81]);
        let instance = Instance::new(&Train::new([1]).unwrap(), &Yard::new(4), &Rules::new());
        let job = Job::new(instance.as_ref().unwrap());
        for (tracks, pulls) in (1..=4).cartesian_product(1..=6) {
            let all = (0..pulls).map(|_| (0..tracks).map(Some)).multi_cartesian_product();
            let count = |pulls| Routes::all(&job, pulls).reaching(Some(0)).len();
            assert_eq!(all.map(count).max(), most_routes(tracks).nth(pulls));
        }
    }
}
