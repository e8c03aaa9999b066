//! One train in one yard.

use std::borrow::Cow;
use std::sync::Arc;

use itertools::Itertools;
use tmp_core::{Car, Destination, Room, Rules, Track, Yard};

use super::{Load, TrackSpec, YardSpec};
use crate::error::quoted;
use crate::{Consist, InputError, YardRules, label};

/// A train in a yard, checked against each other: one outbound train takes each car, and each car
/// has a length if a track has.
#[derive(Clone, Debug)]
pub struct Site {
    consist: Arc<Consist>,
    yard: YardSpec,
    outbound: Vec<Outbound>,
    /// Empty if no track has a length.
    lengths: Vec<u64>,
}

/// An outbound train that has a car.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outbound {
    /// Its name in the yard file.
    pub name: Option<String>,
    /// What messages and lists call it: its name, or else its number in the yard file.
    pub title: String,
    /// All that it takes.
    pub destinations: Vec<Destination>,
    /// Those that the yard file puts in order.
    pub order: Vec<Destination>,
}

impl Site {
    /// Puts `consist` in `yard`. Destinations and outbound trains with no car are skipped. A track
    /// limit in the train's rules holds for every track but the first.
    ///
    /// # Errors
    /// If no outbound train takes a car, or two do, or if a length is missing.
    pub fn new(consist: impl Into<Arc<Consist>>, yard: &YardSpec) -> Result<Self, InputError> {
        let consist = consist.into();
        let yard =
            yard.limited_by(consist.rules()).map_err(|flaw| consist.rule_error(flaw.cause))?;
        let lengths = if yard.needs_lengths() { consist.car_lengths()? } else { Vec::new() };
        let outbound = outbound_trains(&consist, &yard);
        let site = Self { consist, yard, outbound, lengths };
        site.check_takers().map_err(|cause| site.consist.rule_error(cause))?;
        Ok(site)
    }

    fn check_takers(&self) -> Result<(), String> {
        let (consist, train) = (&self.consist, self.consist.train());
        let mut takers: Vec<Option<&Outbound>> = vec![None; train.destinations()];
        for outbound in &self.outbound {
            for &to in &outbound.destinations {
                if let Some(first) = takers[to.index()].replace(outbound) {
                    let cars =
                        train.iter().filter(|car| car.1 == to).map(|car| car.0).collect_vec();
                    let cars = consist.name_cars(&cars);
                    return Err(format!("both {} and {} take {cars}", first.title, outbound.title));
                }
            }
        }
        let left = train.iter().filter(|(_, to)| takers[to.index()].is_none());
        match &left.map(|(car, _)| car).collect_vec()[..] {
            [] => Ok(()),
            cars => Err(format!(
                "no outbound train takes {}{}",
                consist.name_cars(cars),
                self.likely_slip(consist.label_of(cars[0])).unwrap_or_default()
            )),
        }
    }

    /// Points to a name in the yard that no car has and that is nearly `label`.
    fn likely_slip(&self, label: &str) -> Option<String> {
        /// One slip of the hand for each so many letters.
        const LETTERS_A_SLIP: usize = 4;
        let wanted = label::key(label, false);
        let distance = |name: &&String| strsim::osa_distance(&wanted, &label::key(name, false));
        let names = self.yard.outbound().iter().flat_map(|train| train.labels());
        let nearest =
            names.filter(|name| self.consist.find(name).is_none()).min_by_key(distance)?;
        (distance(&nearest) <= wanted.chars().count() / LETTERS_A_SLIP)
            .then(|| format!("; the yard has {}, where no car goes", quoted(nearest)))
    }

    /// The train, with its rules.
    pub fn consist(&self) -> &Arc<Consist> {
        &self.consist
    }

    /// The yard, with the limits of the train's rules on its tracks.
    pub fn yard(&self) -> &YardSpec {
        &self.yard
    }

    /// The outbound trains that have a car, in the yard's order, as the solver counts them. If the
    /// yard lists none, there is one that takes every car.
    pub fn outbound(&self) -> &[Outbound] {
        &self.outbound
    }

    /// The name of `track`, or else its number.
    pub fn track_name(&self, track: Track) -> Cow<'_, str> {
        self.yard.track_name(track)
    }

    /// Every order of two destinations or more, from the train's rules and from the yard. Each
    /// holds within each outbound train.
    pub fn orders(&self) -> Vec<Vec<Destination>> {
        let find = |order: &Vec<String>| {
            order.iter().filter_map(|name| self.consist.find(name)).collect_vec()
        };
        let own = self.consist.rules().orders.iter().map(find);
        let of_yard = self.outbound.iter().map(|train| train.order.clone());
        own.chain(of_yard).filter(|order| order.len() > 1).collect()
    }

    /// The length of each car in millionths; empty if no track has a length.
    pub fn car_lengths(&self) -> &[u64] {
        &self.lengths
    }

    /// How full `cars` make `track`.
    ///
    /// # Panics
    /// If the yard has no such track.
    pub fn load(&self, track: Track, cars: &[Car]) -> Load {
        self.load_of(track, cars.len(), self.length_of(cars))
    }

    pub(super) fn load_of(&self, track: Track, cars: usize, length: u64) -> Load {
        let spec = &self.yard.tracks()[track.index()];
        Load::new(cars, spec.capacity, length, spec.length)
    }

    pub(super) fn length_of(&self, cars: &[Car]) -> u64 {
        let lengths = cars.iter().filter_map(|car| self.lengths.get(car.index()));
        lengths.fold(0, |sum, &length| sum.saturating_add(length))
    }

    /// The yard for the solver.
    pub fn solver_yard(&self) -> Yard {
        let room = |track: &TrackSpec| {
            let room = track.capacity.into_iter().fold(Room::new(), Room::capacity);
            track.length.into_iter().fold(room, |room, length| room.length(length.millionths()))
        };
        let yard = Yard::with_rooms(self.yard.tracks().iter().map(room));
        let yard = yard.car_lengths(self.lengths.iter().copied());
        self.outbound.iter().fold(yard, |yard, train| yard.outbound(train.destinations.clone()))
    }

    /// The rules for the solver, which are the orders alone.
    pub fn solver_rules(&self) -> Rules {
        self.orders().into_iter().fold(Rules::new(), Rules::order)
    }

    /// The tracks and the orders, a sentence each.
    pub fn premises(&self) -> Vec<String> {
        let label = |to| self.consist.label(to).to_owned();
        let orders = self.orders().into_iter().map(|order| order.into_iter().map(label).collect());
        let mut rules = YardRules::default();
        rules.orders = orders.collect();
        let rules = (!rules.is_empty()).then(|| format!("Rules: {rules}."));
        [format!("Yard of {}.", self.yard)].into_iter().chain(rules).collect()
    }
}

fn outbound_trains(consist: &Consist, yard: &YardSpec) -> Vec<Outbound> {
    if yard.outbound().is_empty() {
        let destinations =
            (0..consist.train().destinations()).map(Destination::from_index).collect();
        let title = "the outbound train".to_owned();
        return vec![Outbound { name: None, title, destinations, order: Vec::new() }];
    }
    let trains = (1..).zip(yard.outbound()).map(|(number, spec): (usize, _)| Outbound {
        name: spec.name.clone(),
        title: spec.name.clone().unwrap_or_else(|| format!("outbound train {number}")),
        destinations: spec.labels().filter_map(|name| consist.find(name)).unique().collect(),
        order: spec.order.iter().filter_map(|name| consist.find(name)).collect(),
    });
    trains.filter(|train| !train.destinations.is_empty()).collect()
}
