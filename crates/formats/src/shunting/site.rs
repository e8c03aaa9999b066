//! One train in one yard.

use std::borrow::Cow;
use std::sync::Arc;

use itertools::Itertools;
use tmp_core::{Car, Destination, Instance, Role, Rules, Track, Yard, YardState};

use super::instance::Dealer;
use super::{Load, Outbound, YardSpec};
use crate::{Consist, InputError};

/// Cars in a yard, checked against each other: each car leaves with one outbound train or may stay,
/// and has a length if a track has.
#[derive(Clone, Debug)]
pub struct Site {
    consist: Arc<Consist>,
    yard: YardSpec,
    instance: Instance,
    outbound: Vec<Outbound>,
    /// Empty if no track has a length.
    lengths: Vec<u64>,
    is_flat: bool,
}

impl Site {
    /// Puts `consist` in `yard`, and deals its cars to the outbound trains. Destinations and trains
    /// with no car are skipped. A track limit in the train's rules holds for every track but the first.
    ///
    /// # Errors
    /// If a car neither leaves nor may stay, two trains take it, orders contradict each other, a
    /// length is missing, or the cars that stand in the yard do not go with its tracks.
    pub fn new(consist: impl Into<Arc<Consist>>, yard: &YardSpec) -> Result<Self, InputError> {
        Self::checked(consist.into(), yard, false)
    }

    /// As [`Site::new`] in a flat yard, where the lead and the times count too. Cars that name no
    /// track stand on the first.
    ///
    /// # Errors
    /// As for [`Site::new`].
    pub fn flat(consist: impl Into<Arc<Consist>>, yard: &YardSpec) -> Result<Self, InputError> {
        let mut consist = consist.into();
        if consist.standing() == 0 {
            Arc::make_mut(&mut consist).stand_on(&yard.track_name(Track::from_index(0)));
        }
        Self::checked(consist, yard, true)
    }

    fn checked(consist: Arc<Consist>, yard: &YardSpec, is_flat: bool) -> Result<Self, InputError> {
        let yard =
            yard.limited_by(consist.rules()).map_err(|flaw| consist.rule_error(flaw.cause))?;
        let has_lengths = if is_flat { yard.needs_lengths() } else { yard.has_track_lengths() };
        let lengths = if has_lengths { consist.car_lengths()? } else { Vec::new() };
        let dealer = Dealer { consist: &consist, yard: &yard };
        let tracks = if is_flat { dealer.flat_tracks()? } else { dealer.tracks()? };
        let (instance, outbound) = dealer.deal(&tracks.car_lengths(lengths.clone()))?;
        Ok(Self { consist, yard, instance, outbound, lengths, is_flat })
    }

    fn dealer(&self) -> Dealer<'_> {
        Dealer { consist: &self.consist, yard: &self.yard }
    }

    /// The same cars and yard as the solver sees them. Its outbound trains are [`Site::outbound`].
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The train with which `car` leaves; `None` if it stays.
    pub fn taker(&self, car: Car) -> Option<&Outbound> {
        match self.instance.role_of(car) {
            Role::Outbound(index) => self.outbound.get(index),
            _ => None,
        }
    }

    /// The title of that train for a row of a table. There is none if the yard lists no trains.
    #[doc(hidden)]
    pub fn listed_taker(&self, car: Car) -> Option<&str> {
        self.taker(car).filter(|_| !self.yard.outbound().is_empty()).map(|train| &*train.title)
    }

    /// Each track whose cars stay, with those cars, in a `state` in which the work is done.
    pub(crate) fn staying<'a>(
        &self,
        state: &'a YardState,
    ) -> impl Iterator<Item = (Track, &'a [Car])> {
        let tracks = self.yard.each_track().map(|track| (track, state.cars_on(track)));
        tracks.filter(|(_, cars)| cars.first().is_some_and(|&car| self.taker(car).is_none()))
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
    /// yard lists none, one takes every car that does not stay.
    pub fn outbound(&self) -> &[Outbound] {
        &self.outbound
    }

    /// The name of `track`, or else its number.
    pub fn track_name(&self, track: Track) -> Cow<'_, str> {
        self.yard.track_name(track)
    }

    /// Every order of two destinations or more: those of the train's rules, which hold within each
    /// outbound train, and then each outbound train's own.
    #[doc(hidden)]
    pub fn orders(&self) -> Vec<Vec<Destination>> {
        let of_yard = self.outbound.iter().map(|train| train.order.clone());
        self.dealer().shared_orders().chain(of_yard).filter(|order| order.len() > 1).collect()
    }

    /// The length of each car in millionths; empty if no track has a length.
    #[doc(hidden)]
    pub fn car_lengths(&self) -> &[u64] {
        &self.lengths
    }

    /// How full `cars` make `track`.
    ///
    /// # Panics
    /// If the yard has no such track.
    pub fn load(&self, track: Track, cars: &[Car]) -> Load {
        let spec = &self.yard.tracks()[track.index()];
        Load::new(cars.len(), spec.capacity, self.length_of(cars), spec.length)
    }

    /// How full `cars` make the lead of a flat yard.
    pub fn load_of_lead(&self, cars: &[Car]) -> Load {
        let lead = self.yard.lead().cloned().unwrap_or_default();
        Load::new(cars.len(), lead.capacity, self.length_of(cars), lead.length)
    }

    /// In millionths; 0 if the cars' lengths do not count.
    pub(crate) fn length_of(&self, cars: &[Car]) -> u64 {
        let lengths = cars.iter().map_while(|car| self.lengths.get(car.index()));
        lengths.fold(0, |sum, &length| sum.saturating_add(length))
    }

    /// The yard for the solver, with each outbound train's own rules.
    #[doc(hidden)]
    pub fn solver_yard(&self) -> Yard {
        self.instance.yard().clone()
    }

    /// The rules for the solver: the orders that hold within every outbound train.
    #[doc(hidden)]
    pub fn solver_rules(&self) -> Rules {
        self.dealer().rules()
    }

    /// The tracks and the orders, a sentence each.
    #[doc(hidden)]
    pub fn premises(&self) -> Vec<String> {
        let spell =
            |order: &[Destination]| order.iter().map(|&to| self.consist.label(to)).join(" before ");
        let ends = self.outbound.iter().flat_map(|train| {
            let ends = [(&train.first, "first"), (&train.last, "last")].into_iter();
            let ends = ends.filter(|(order, _)| !order.is_empty());
            ends.map(|(order, end)| format!("{} {end} in {}", spell(order), train.title))
        });
        let rules = self.orders().iter().map(|order| spell(order)).chain(ends).join("; ");
        let rules = (!rules.is_empty()).then(|| format!("Rules: {rules}."));
        let lead =
            self.yard.lead().filter(|_| self.is_flat).map(|it| format!("Lead: {}.", it.room()));
        [format!("Yard of {}.", self.yard)].into_iter().chain(lead).chain(rules).collect()
    }
}
