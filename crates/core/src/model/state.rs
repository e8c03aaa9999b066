//! Where the cars are at one moment.

use crate::{Car, Track};

/// The cars on each track, and those that have yet to arrive. Every list runs from the head: the
/// car that would leave first.
///
/// It moves cars and knows no rules; [`Instance`](crate::Instance) has those.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct YardState {
    tracks: Vec<Vec<Car>>,
    inbound: Vec<Car>,
}

impl YardState {
    /// The first of `cars` cars stand on the tracks of `standing`, and the others are inbound.
    pub(super) fn new(tracks: usize, standing: &[Track], cars: usize) -> Self {
        let mut tracks = vec![Vec::new(); tracks];
        for (car, track) in standing.iter().enumerate() {
            tracks[track.index()].push(Car::from_index(car));
        }
        Self { tracks, inbound: (standing.len()..cars).map(Car::from_index).collect() }
    }

    /// The cars on `track`.
    ///
    /// # Panics
    /// If the yard has no such track.
    pub fn cars_on(&self, track: Track) -> &[Car] {
        &self.tracks[track.index()]
    }

    /// The cars that have yet to be humped for the first time.
    pub fn inbound(&self) -> &[Car] {
        &self.inbound
    }

    /// Empties the track `pull`, or takes the inbound cars, and rolls the i-th car to `to[i]`.
    /// Returns the cars as they rolled.
    ///
    /// # Panics
    /// If the yard lacks one of the tracks, or there is not one of `to` for each car.
    pub fn hump(&mut self, pull: Option<Track>, to: &[Track]) -> Vec<Car> {
        let source = pull.map_or(&mut self.inbound, |track| &mut self.tracks[track.index()]);
        let cars = std::mem::take(source);
        assert_eq!(cars.len(), to.len(), "each car that rolls needs a track");
        for (&car, track) in cars.iter().zip(to) {
            self.tracks[track.index()].push(car);
        }
        cars
    }

    /// The cars that [`YardState::hump`] would roll.
    pub(crate) fn rolling(&self, pull: Option<Track>) -> &[Car] {
        pull.map_or(&self.inbound, |track| self.cars_on(track))
    }

    /// Whether every car stands on a track.
    pub(super) fn is_at_rest(&self) -> bool {
        self.inbound.is_empty()
    }
}
