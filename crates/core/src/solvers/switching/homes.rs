//! The tracks on which each train, and the cars that stay, can end.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use crate::{Car, Departure, Formation, Instance, Role, Track};

/// Sets of track indices. A track is left out by [`Homes::new`] only if no valid end has such cars on it.
pub(super) struct Homes {
    /// By formation.
    pub(super) of_trains: Vec<FixedBitSet>,
    pub(super) of_staying: FixedBitSet,
}

impl Homes {
    /// `end` has the cars on each track in some valid end, if one is known. It is a matching of
    /// trains to tracks, from which alternating paths show the pairs that are in no matching.
    pub(super) fn new(instance: &Instance, end: Option<&[Vec<Car>]>) -> Self {
        let open = instance.tracks().filter(|&track| !instance.room(track).closed).collect_vec();
        let fitting = |formation: &Formation| {
            let fits = |on| instance.holds(instance.room(on), formation.cars());
            let suits =
                |&&on: &&Track| formation.may_end_on(on) && (formation.tracks() > 1 || fits(on));
            open.iter().filter(suits).map(|track| track.index()).collect()
        };
        let of_trains = instance.formations().iter().map(fitting).collect();
        let of_staying = open.iter().map(|track| track.index()).collect();
        let mut homes = Self { of_trains, of_staying };
        if let Some(end) = end {
            homes.drop_unmatchable(&owners(instance, end));
        }
        homes
    }

    /// Only the tracks of `departures` for the trains, and only the others for cars that stay.
    pub(super) fn of(instance: &Instance, departures: &[Departure]) -> Self {
        let mut homes = Self::new(instance, None);
        for (own, departure) in homes.of_trains.iter_mut().zip(departures) {
            *own = departure.tracks.iter().map(|track| track.index()).collect();
            homes.of_staying.difference_with(own);
        }
        homes
    }

    fn drop_unmatchable(&mut self, owners: &[Option<usize>]) {
        // By track, those to which its train can give way, if others give way in turn.
        let direct = |owner: &Option<usize>| owner.map(|it| self.of_trains[it].clone());
        let mut reach = owners.iter().map(|it| direct(it).unwrap_or_default()).collect_vec();
        for via in 0..reach.len() {
            let onward = reach[via].clone();
            reach.iter_mut().filter(|it| it.contains(via)).for_each(|it| it.union_with(&onward));
        }
        for track in (0..owners.len()).filter(|&track| owners[track].is_some()) {
            let displaced = reach[track].ones().map(|to| owners[to]).collect_vec();
            if displaced.contains(&None) {
                continue;
            }
            self.of_staying.remove(track);
            for (train, homes) in self.of_trains.iter_mut().enumerate() {
                if homes.contains(track) && !displaced.contains(&Some(train)) {
                    homes.remove(track);
                }
            }
        }
    }
}

/// By track, the formation that stands on it in `end`, unless that may have several tracks.
fn owners(instance: &Instance, end: &[Vec<Car>]) -> Vec<Option<usize>> {
    let owner = |cars: &Vec<Car>| {
        let role = instance.role_of(*cars.first()?);
        let is_it = |it: &Formation| Role::Outbound(it.outbound()) == role && it.tracks() == 1;
        instance.formations().iter().position(is_it)
    };
    end.iter().map(owner).collect()
}
