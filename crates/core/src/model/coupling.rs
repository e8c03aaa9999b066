//! Whether the work is done, and in which order a train's tracks are then coupled.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::{Car, Departure, Destination, Formation, Instance, Role, Track, YardState};

/// A departure for each formation, unless some car is not yet where it may end.
pub(super) fn departures(instance: &Instance, state: &YardState) -> Option<Vec<Departure>> {
    if !state.is_at_rest() {
        return None;
    }
    let (mut homes, mut blocks) = (FxHashMap::<usize, Vec<Track>>::default(), Vec::new());
    for track in instance.tracks().filter(|&track| !state.cars_on(track).is_empty()) {
        let cars = state.cars_on(track);
        match cars.iter().map(|&car| instance.role_of(car)).all_equal_value().ok()? {
            Role::Outbound(index) => homes.entry(index).or_default().push(track),
            Role::Block => blocks.extend(runs(instance, cars)),
            Role::Loose | Role::Closed => {}
        }
    }
    if !blocks.iter().all_unique() {
        return None;
    }
    let depart = |formation: &Formation| {
        couple(instance, state, formation, homes.get(&formation.outbound())?)
    };
    instance.formations().iter().map(depart).collect()
}

/// The destinations of `cars`, once for each run of neighbours.
fn runs(instance: &Instance, cars: &[Car]) -> Vec<Destination> {
    cars.iter().map(|&car| instance.train().destination_of(car)).dedup().collect()
}

/// Tracks that must follow each other, since a destination runs on from each to the next.
struct Section {
    tracks: Vec<Track>,
    order: Vec<Destination>,
}

fn couple(
    instance: &Instance,
    state: &YardState,
    formation: &Formation,
    homes: &[Track],
) -> Option<Departure> {
    if homes.len() > formation.tracks() || !homes.iter().all(|&on| formation.may_end_on(on)) {
        return None;
    }
    let alone =
        |&on: &Track| Section { tracks: vec![on], order: runs(instance, state.cars_on(on)) };
    let sections = joined(homes.iter().map(alone).collect());
    if !sections.iter().flat_map(|section| &section.order).all_unique() {
        return None;
    }
    let sections = ordered(sections, formation.orders())?;
    let tracks = sections.into_iter().flat_map(|section| section.tracks).collect_vec();
    let cars = tracks.iter().flat_map(|&track| state.cars_on(track)).copied().collect_vec();
    let (outbound, order) = (formation.outbound(), runs(instance, &cars));
    Some(Departure { track: tracks[0], order, cars, outbound, tracks })
}

/// Joins each section to one that begins with the destination in which it ends.
fn joined(mut sections: Vec<Section>) -> Vec<Section> {
    // A section of one destination fits only in the middle of it, so those are joined first.
    sections.sort_by_key(|section| section.order.len() > 1);
    let mut done: Vec<Section> = Vec::new();
    let join = |mut front: Section, back: Section| {
        front.tracks.extend(back.tracks);
        front.order.extend(&back.order[1..]);
        front
    };
    for mut section in sections {
        if let Some(at) = done.iter().position(|it| it.order.last() == section.order.first()) {
            section = join(done.remove(at), section);
        }
        if let Some(at) = done.iter().position(|it| it.order.first() == section.order.last()) {
            section = join(section, done.remove(at));
        }
        done.push(section);
    }
    done
}

/// `sections` in a sequence that keeps `orders`, and else by their first tracks.
fn ordered(mut sections: Vec<Section>, orders: &[Vec<Destination>]) -> Option<Vec<Section>> {
    sections.sort_by_key(|section| section.tracks[0]);
    let mut places = FxHashMap::default();
    for (index, section) in sections.iter().enumerate() {
        places.extend(section.order.iter().enumerate().map(|(at, &to)| (to, (index, at))));
    }
    let (mut waiting, mut followers) = (vec![0; sections.len()], vec![Vec::new(); sections.len()]);
    for (earlier, later) in orders.iter().flat_map(|order| order.iter().tuple_windows()) {
        let (earlier, later) = (places.get(earlier)?, places.get(later)?);
        if earlier.0 != later.0 {
            waiting[later.0] += 1;
            followers[earlier.0].push(later.0);
        } else if earlier > later {
            return None;
        }
    }
    let mut left = sections.into_iter().map(Some).collect_vec();
    let mut next = || {
        let ready = (0..left.len()).find(|&at| left[at].is_some() && waiting[at] == 0)?;
        followers[ready].iter().for_each(|&later| waiting[later] -= 1);
        left[ready].take()
    };
    (0..followers.len()).map(|_| next()).collect()
}
