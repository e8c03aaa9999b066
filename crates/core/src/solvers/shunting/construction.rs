//! Schedules that take no search.

use std::collections::HashMap;

use itertools::Itertools;

use super::housing::Placement;
use super::job::{Job, Kind, Size, fits, less, sum};
use super::routes::{self, Routes};
use super::single_stage::SingleStage;
use crate::model::ScheduleBuilder;
use crate::{Car, Effort, Schedule, Track, Yard};

/// The tracks to pull in turn: the spare ones, largest first, and then the `homes`. A home that is
/// pulled late leaves its train few routes, so the groups that need the fewest come first.
pub(super) fn cycle(job: &Job, stage: &SingleStage, homes: &[Vec<usize>]) -> Vec<usize> {
    let mut is_home = vec![false; job.rooms.len()];
    homes.iter().flatten().for_each(|&home| is_home[home] = true);
    let spares = job.tracks_by_room().into_iter().filter(|&track| !is_home[track]).collect_vec();
    // Equal tracks are pulled in the yard's order, and the first of them are the ones used.
    let spares = spares.chunk_by(|&a, &b| job.rooms[a] == job.rooms[b]).rev().flatten();
    let by_need = (0..homes.len()).sorted_by_key(|&group| stage.wanted(group));
    spares.chain(by_need.flat_map(|group| &homes[group])).copied().collect()
}

/// Pulls the tracks of a plain yard in turn, until each outbound train has a route for every track
/// of its plan of one stage. Without limits this never fails, and for one train no schedule has
/// fewer pulls.
pub(super) fn in_turn(job: &Job, stage: &SingleStage, homes: &[Vec<usize>]) -> Option<Schedule> {
    let cycle = cycle(job, stage, homes);
    let keep = (0..homes.len()).map(|part| stage.wanted(part)).max()?;
    let of = |routes: &Routes, part: usize| routes.reaching(Some(homes[part][0]));
    let (pulls, routes) = (stage.pulls()..=Yard::MAX_PULLS).find_map(|pulls| {
        let pulls = routes::in_turn(&cycle, pulls);
        let routes = Routes::shortest_of(job, pulls.iter().copied().map(Some), keep, |_| 1);
        let suffice = (0..homes.len()).all(|part| of(&routes, part).len() >= stage.wanted(part));
        suffice.then_some((pulls, routes))
    })?;
    let mut trips = vec![(0, 0); job.sizes.len()];
    for (index, part) in job.parts.iter().enumerate() {
        let shortest = routes.shortest(of(&routes, index).collect(), stage.wanted(index));
        for (car, track) in part.cars.iter().zip(stage.plan(index).assignment()) {
            trips[car.index()] = (shortest[track.index()], homes[index][0]);
        }
    }
    routes::schedule(job, &pulls, |car| (routes.pulls(trips[car.index()].0), trips[car.index()].1))
}

/// Gathers each car on its home of `placement`, and sorts one home after the other by sending its
/// cars, in their final order, through whatever room the other tracks have and back to its end.
///
/// It takes many pulls, but fails only if some car finds no room, or the work so far is not to
/// `go_on`.
pub(super) fn by_rotation(
    job: &Job,
    stage: &SingleStage,
    placement: &Placement,
    go_on: &dyn Fn(Effort) -> bool,
) -> Option<Schedule> {
    let cars = placement.cars.as_ref()?;
    let mut home_of = vec![0; job.sizes.len()];
    for (home, cars) in cars.iter().enumerate() {
        cars.iter().for_each(|car| home_of[car.index()] = home);
    }
    let mut free = job.rooms.clone();
    job.open.iter().for_each(|&on| free[on] = less(free[on], job.size_of(job.standing_on(on))));
    let mut rotation = Rotation {
        job,
        builder: ScheduleBuilder::new(job.instance),
        // Empty tracks come first, since pulling a home moves its own cars too.
        helpers: cycle(job, stage, &placement.homes),
        is_home: cars.iter().map(|cars| !cars.is_empty()).collect(),
        home_of,
        free,
        effort: Effort::default(),
        go_on,
    };
    rotation.gather()?;
    let groups = job.groups.iter().zip(&placement.homes);
    let mut sorted = groups.filter(|group| group.0.kind != Kind::Loose).flat_map(|group| group.1);
    sorted.try_for_each(|&home| rotation.sort(home, &cars[home]))?;
    rotation.builder.finish().ok()
}

struct Rotation<'a> {
    job: &'a Job<'a>,
    builder: ScheduleBuilder<'a>,
    /// The tracks on which to set cars aside, by preference.
    helpers: Vec<usize>,
    is_home: Vec<bool>,
    /// By car.
    home_of: Vec<usize>,
    /// By track, the room that is left.
    free: Vec<Size>,
    effort: Effort,
    go_on: &'a dyn Fn(Effort) -> bool,
}

impl Rotation<'_> {
    fn cars_on(&self, track: usize) -> &[Car] {
        self.builder.state().cars_on(Track::from_index(track))
    }

    fn pull(&mut self, track: usize, to: impl FnMut(Car) -> usize) -> Option<()> {
        self.effort.pulls += 1;
        self.effort.cars_moved += self.cars_on(track).len();
        self.builder.hump(Some(track), to).ok().filter(|()| (self.go_on)(self.effort))
    }

    /// Books room for `car`, which comes `from` a track or is inbound: on its home or else, if it
    /// is inbound or in the way on another's home, on a helper.
    fn book(&mut self, car: Car, from: Option<usize>) -> Option<usize> {
        let (size, home) = (self.job.sizes[car.index()], self.home_of[car.index()]);
        let may_wait =
            |&on: &usize| from.is_none_or(|from| self.is_home[from] && !self.is_home[on]);
        let mut tracks = [home].into_iter().chain(self.helpers.iter().copied().filter(may_wait));
        let to = tracks.find(|&on| fits(size, self.free[on])).filter(|_| from != Some(home))?;
        self.free[to] = less(self.free[to], size);
        from.inspect(|&from| self.free[from] = sum([self.free[from], size]));
        Some(to)
    }

    /// Brings every car to its home.
    fn gather(&mut self) -> Option<()> {
        let inbound = self.builder.state().inbound().to_vec();
        let to: Vec<_> = inbound.iter().map(|&car| self.book(car, None)).collect::<Option<_>>()?;
        self.builder.hump(None, |car| to[car.index() - inbound[0].index()]).ok()?;
        loop {
            let before = self.effort.pulls;
            for &track in &self.job.open {
                let cars = self.cars_on(track).to_vec().into_iter();
                let to: HashMap<_, _> =
                    cars.filter_map(|car| Some((car, self.book(car, Some(track))?))).collect();
                if !to.is_empty() {
                    self.pull(track, |car| to.get(&car).copied().unwrap_or(track))?;
                }
            }
            if self.effort.pulls == before {
                let is_home = |&on: &usize| {
                    self.cars_on(on).iter().all(|car| self.home_of[car.index()] == on)
                };
                return self.job.open.iter().all(is_home).then_some(());
            }
        }
    }

    /// Puts the cars of `home` in the order of `sorted`.
    fn sort(&mut self, home: usize, sorted: &[Car]) -> Option<()> {
        let places: HashMap<Car, usize> = self.cars_on(home).iter().copied().zip(0..).collect();
        let mut ascending = sorted.chunk_by(|a, b| places[a] < places[b]);
        // The cars that already stand in their final order stay, and so end up in front.
        let mut waiting = ascending.nth(1).unwrap_or_default();
        while !waiting.is_empty() {
            let (mut aside, mut used) = (HashMap::new(), Vec::new());
            for &helper in self.helpers.iter().filter(|&&helper| helper != home) {
                let piece = take_fitting(self.job, &mut waiting, self.free[helper]);
                aside.extend(piece.iter().map(|&car| (car, helper)));
                used.extend(piece.first().map(|_| helper));
                if waiting.is_empty() {
                    waiting = ascending.next().unwrap_or_default();
                }
            }
            used.first()?;
            self.pull(home, |car| aside.get(&car).copied().unwrap_or(home))?;
            for helper in used {
                self.pull(helper, |car| if aside.contains_key(&car) { home } else { helper })?;
            }
        }
        Some(())
    }
}

/// Takes as many of the first of `waiting` as fit in `room`.
fn take_fitting<'a>(job: &Job, waiting: &mut &'a [Car], room: Size) -> &'a [Car] {
    let totals = waiting.iter().scan([0, 0], |total, car| {
        *total = sum([*total, job.sizes[car.index()]]);
        fits(*total, room).then_some(())
    });
    let piece;
    (piece, *waiting) = waiting.split_at(totals.count());
    piece
}
