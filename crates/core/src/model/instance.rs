//! Cars and a yard, checked against each other.

use itertools::Itertools;

use super::{coupling, dealing};
use crate::{Car, Departure, Error, Formation, Role, Room, RuleError, Rules, Track, Train};
use crate::{Yard, YardError, YardState};

/// One task for a yard: the cars, where they start, and what is to become of each.
///
/// ```
/// use tmp_core::{Car, Destination, Instance, OutboundTrain, Role, Rules, Stay, Train, Yard};
///
/// let train = Train::new(["Kiel", "Kiel", "Kiel"])?;
/// let local = OutboundTrain::new([Destination::from_index(0)]).max_cars(2);
/// let yard = Yard::new(2).form(local).stay(Stay::new().others());
/// let instance = Instance::new(&train, &yard, &Rules::new())?;
/// assert_eq!(instance.role_of(Car::from_index(2)), Role::Loose);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    train: Train,
    yard: Yard,
    roles: Vec<Role>,
    formations: Vec<Formation>,
}

impl Instance {
    /// Deals the cars of `train` to the outbound trains of `yard`. The orders of `rules` hold
    /// within each outbound train.
    ///
    /// # Errors
    /// If the yard or the rules do not go with the train.
    pub fn new(train: &Train, yard: &Yard, rules: &Rules) -> Result<Self, Error> {
        if rules.capacity.is_some() || rules.lengths.is_some() {
            return Err(YardError::LimitInRules.into());
        }
        yard.check(train)?;
        let is_unknown = |to: &&crate::Destination| to.index() >= train.destinations();
        if let Some(&to) = rules.orders.iter().flatten().find(is_unknown) {
            return Err(RuleError::UnknownDestination(to).into());
        }
        let trains = dealing::outbound_trains(train, yard);
        let roles = dealing::deal(train, yard, &trains)?;
        let mut cars = vec![Vec::new(); trains.len()];
        for (car, role) in roles.iter().enumerate() {
            if let &Role::Outbound(index) = role {
                cars[index].push(Car::from_index(car));
            }
        }
        let formations = (cars.into_iter().enumerate().filter(|(_, cars)| !cars.is_empty()))
            .map(|(index, cars)| Formation::new(train, index, &trains[index], cars, &rules.orders))
            .try_collect()?;
        let instance = Self { train: train.clone(), yard: yard.clone(), roles, formations };
        match instance.overfull(&instance.start(), instance.tracks()) {
            Some(track) => Err(YardError::Overfull(track).into()),
            None => Ok(instance),
        }
    }

    /// All cars: those that stand in the yard, and then the inbound ones.
    pub fn train(&self) -> &Train {
        &self.train
    }

    /// The yard as it was given.
    pub fn yard(&self) -> &Yard {
        &self.yard
    }

    /// Each track, in the yard's order.
    #[doc(hidden)]
    pub fn tracks(&self) -> impl ExactSizeIterator<Item = Track> + Clone + use<> {
        (0..self.yard.tracks()).map(Track::from_index)
    }

    /// The track on which `car` stands at the start; `None` if it is inbound.
    #[doc(hidden)]
    pub fn origin_of(&self, car: Car) -> Option<Track> {
        self.yard.standing.get(car.index()).copied()
    }

    /// What becomes of `car`.
    ///
    /// # Panics
    /// If there is no such car.
    #[doc(hidden)]
    pub fn role_of(&self, car: Car) -> Role {
        self.roles[car.index()]
    }

    /// The outbound trains that have a car, in the yard's order.
    #[doc(hidden)]
    pub fn formations(&self) -> &[Formation] {
        &self.formations
    }

    /// The cars as they stand before any work.
    #[doc(hidden)]
    pub fn start(&self) -> YardState {
        YardState::new(self.yard.tracks(), &self.yard.standing, self.train.cars())
    }

    /// How to couple each of [`Instance::formations`] in `state`, if all work is done there.
    #[doc(hidden)]
    pub fn departures(&self, state: &YardState) -> Option<Vec<Departure>> {
        coupling::departures(self, state)
    }

    pub(crate) fn room(&self, track: Track) -> Room {
        self.yard.rooms[track.index()]
    }

    /// The length of `car`; 0 if the cars have none.
    pub(crate) fn length_of(&self, car: Car) -> u64 {
        self.yard.car_lengths.get(car.index()).copied().unwrap_or(0)
    }

    /// The first of `tracks` that holds more in `state` than it may.
    pub(crate) fn overfull(
        &self,
        state: &YardState,
        tracks: impl IntoIterator<Item = Track>,
    ) -> Option<Track> {
        tracks.into_iter().find(|&track| !self.holds(self.room(track), state.cars_on(track)))
    }

    /// Whether `cars` fit in `room`.
    pub(crate) fn holds(&self, room: Room, cars: &[Car]) -> bool {
        let length = || cars.iter().map(|&car| self.length_of(car)).sum::<u64>();
        room.capacity.is_none_or(|capacity| cars.len() <= capacity)
            && room.length.is_none_or(|limit| length() <= limit)
    }
}
