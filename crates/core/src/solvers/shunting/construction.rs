//! Schedules that take no search.

use std::collections::HashMap;

use itertools::Itertools;

use super::job::{Job, fits, less};
use super::routes::{Routes, Sequence};
use super::single_stage::Stages;
use crate::model::ScheduleBuilder;
use crate::{Car, Effort, Schedule, Track, Yard};

/// The tracks for [`Sequence::in_turn`]: the spare ones, largest first, and then the homes. A home
/// that is pulled late leaves its train few routes, so the trains that need the fewest come first.
pub(super) fn cycle(job: &Job, stages: &Stages, homes: &[usize]) -> Vec<usize> {
    let mut is_home = vec![false; job.rooms.len()];
    homes.iter().for_each(|&home| is_home[home] = true);
    let spares = job.tracks_by_room().into_iter().filter(|&track| !is_home[track]).collect_vec();
    // Equal tracks are pulled in the yard's order, and the first of them are the ones used.
    let spares = spares.chunk_by(|&a, &b| job.rooms[a] == job.rooms[b]).rev().flatten().copied();
    let by_need = (0..homes.len()).sorted_by_key(|&part| stages.plan(part).tracks());
    spares.chain(by_need.map(|part| homes[part])).collect()
}

/// Pulls the tracks in turn until each outbound train has a route for every track of its plan of
/// one stage. Without limits this never fails, and for one train no schedule has fewer pulls.
pub(super) fn in_turn(job: &Job, stages: &Stages, homes: &[usize]) -> Option<Schedule> {
    let cycle = cycle(job, stages, homes);
    let wanted = (0..homes.len()).map(|part| stages.plan(part).tracks()).collect_vec();
    let keep = wanted.iter().copied().max()?;
    let (sequence, routes) = (stages.pulls()..=Yard::MAX_PULLS).find_map(|pulls| {
        let sequence = Sequence::in_turn(&cycle, pulls, homes);
        let routes = Routes::new(&sequence, keep);
        let suffice = wanted.iter().enumerate().all(|(part, &n)| routes.of(part).len() >= n);
        suffice.then_some((sequence, routes))
    })?;
    let mut taken = vec![0; job.train.cars()];
    for (index, part) in job.parts.iter().enumerate() {
        let shortest = routes.shortest(routes.of(index), wanted[index]);
        for (car, track) in part.cars.iter().zip(stages.plan(index).assignment()) {
            taken[car.index()] = shortest[track.index()] as u32;
        }
    }
    sequence.schedule(job, &routes, &taken)
}

/// Humps each outbound train onto its home, and sorts one after the other by sending its cars, in
/// their final order, through whatever room the other tracks have left and back to its end.
///
/// It takes many pulls, but fails only if some car fits in none of that room, or the work
/// so far is not to `go_on`.
pub(super) fn by_rotation(
    job: &Job,
    stages: &Stages,
    homes: &[usize],
    go_on: impl Fn(Effort) -> bool,
) -> Option<Schedule> {
    let (mut home_of, mut spare) = (vec![0; job.train.cars()], job.rooms.clone());
    for (part, &home) in job.parts.iter().zip(homes) {
        part.cars.iter().for_each(|car| home_of[car.index()] = home);
        spare[home] = less(spare[home], part.total);
    }
    // Empty tracks come first, since pulling a home moves its own train too.
    let helpers = cycle(job, stages, homes);
    let go_home = |car: Car| home_of[car.index()];
    let mut builder = ScheduleBuilder::new(job.instance);
    builder.hump(None, go_home).ok()?;
    let (mut pulls, mut moved) = (0, 0);
    for (index, (part, &home)) in job.parts.iter().zip(homes).enumerate() {
        let sorted = stages.plan(index).outbound();
        let sorted = sorted.iter().map(|car| part.cars[car.index()]).collect_vec();
        // The cars that arrive in their final order stay, and so end up in front.
        let staying = sorted.chunk_by(|a, b| a < b).next().map_or(0, <[_]>::len);
        let mut waiting = &sorted[staying..];
        while !waiting.is_empty() {
            let (mut aside, mut used) = (HashMap::new(), Vec::new());
            for &helper in helpers.iter().filter(|&&helper| helper != home) {
                let piece = take_piece(job, &mut waiting, spare[helper]);
                aside.extend(piece.iter().map(|&car| (car, helper)));
                used.extend(piece.first().map(|_| helper));
            }
            for &track in [home].iter().chain(&used) {
                moved += builder.state().cars_on(Track::from_index(track)).len();
                let to = |car| aside.remove(&car).unwrap_or_else(|| go_home(car));
                builder.hump(Some(track), to).ok()?;
            }
            pulls += 1 + used.len();
            if used.is_empty() || !go_on(Effort { pulls, cars_moved: moved }) {
                return None;
            }
        }
    }
    builder.finish().ok()
}

/// Takes as many of `waiting` as arrive in that order and fit in `room`.
fn take_piece<'a>(job: &Job, waiting: &mut &'a [Car], mut room: super::job::Size) -> &'a [Car] {
    let mut last = None;
    let joins = |&&car: &&Car| {
        let size = job.sizes[car.index()];
        let joins = last < Some(car) && fits(size, room);
        if joins {
            (last, room) = (Some(car), less(room, size));
        }
        joins
    };
    let piece;
    (piece, *waiting) = waiting.split_at(waiting.iter().take_while(joins).count());
    piece
}
