//! Where the cars are at one moment.

use crate::{Car, Move, Track};

/// The cars on each track, on the engine, and yet to arrive. Every list runs from the head: the car
/// that would leave first, which in a flat yard is the nearest to the lead.
///
/// It moves cars and knows no rules; [`Instance`](crate::Instance) has those.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub struct YardState {
    tracks: Vec<Vec<Car>>,
    inbound: Vec<Car>,
    engine: Vec<Car>,
}

impl YardState {
    /// The first of `cars` cars stand on the tracks of `standing`, and the others are inbound.
    pub(super) fn new(tracks: usize, standing: &[Track], cars: usize) -> Self {
        let mut tracks = vec![Vec::new(); tracks];
        for (car, track) in standing.iter().enumerate() {
            tracks[track.index()].push(Car::from_index(car));
        }
        let inbound = (standing.len()..cars).map(Car::from_index).collect();
        Self { tracks, inbound, engine: Vec::new() }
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

    /// The cars that the engine of a flat yard holds, from the one next to it.
    pub fn engine(&self) -> &[Car] {
        &self.engine
    }

    /// Makes one move of a flat yard.
    ///
    /// # Panics
    /// If the yard lacks the track, or the cars are not there.
    pub fn shift(&mut self, step: Move) {
        let track = &mut self.tracks[step.track().index()];
        match step {
            Move::Pull { cars, .. } => self.engine.extend(track.drain(..cars)),
            Move::Push { cars, .. } => {
                let kept = self.engine.len().checked_sub(cars).expect("the engine has the cars");
                track.splice(..0, self.engine.drain(kept..));
            }
        }
    }

    /// Whether `step` names a track of the yard and at least one car, and the cars are there.
    pub(super) fn allows(&self, step: Move) -> bool {
        self.tracks.get(step.track().index()).is_some_and(|track| {
            let source = if matches!(step, Move::Pull { .. }) { track } else { &self.engine };
            (1..=source.len()).contains(&step.cars())
        })
    }

    /// Whether every car stands on a track.
    pub(super) fn is_at_rest(&self) -> bool {
        self.inbound.is_empty() && self.engine.is_empty()
    }
}
