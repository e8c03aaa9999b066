//! Whole yards: tracks, standing and inbound cars, outbound trains and cars that stay.

mod files;
mod grid;
mod shape;

use std::ops::Range;

use crate::GenError;
use crate::dice::Dice;
pub use files::YardFiles;
pub(crate) use grid::YardGrid;
pub use grid::YardMember;
pub use shape::{BlockOrder, YardKind, YardShape};

/// The lengths of common wagons, in metres.
const CAR_LENGTHS: [usize; 5] = [14, 16, 20, 23, 26];
/// Cars for one destination often arrive together, up to this many.
const LONGEST_RUN: usize = 3;
/// One track in so many is half as long as the others.
const SHORT_ONE_IN: usize = 5;
/// A standing car looks for room on this many tracks, which keeps a huge, full yard quick.
const MOST_TRIED: usize = 128;

/// The files of the yard of this `shape`.
///
/// Its tracks can always hold the finished trains and the cars that stay. In a tight yard there may
/// still be no way to get them there.
///
/// ```
/// use tmp_gen::{YardKind, YardShape, generate_yard};
///
/// let mut shape = YardShape::new(YardKind::Flat, 40, 6, 5);
/// shape.fill = Some(60);
/// let files = generate_yard(&shape, 7)?;
/// assert!(files.yard.contains("[lead]") && files.inbound.is_none());
/// # Ok::<(), tmp_gen::GenError>(())
/// ```
///
/// # Errors
/// If there is no yard of this shape.
pub fn generate_yard(shape: &YardShape, seed: u64) -> Result<YardFiles, GenError> {
    shape.check()?;
    let dice = &mut Dice::new(seed);
    let mut cars = shape.draw_cars(dice);
    let mut rooms = shape.fill.map(|fill| shape.draw_rooms(&cars, fill, dice));
    let inbound = cars.split_off(shape.cars * shape.standing / 100);
    let mut unlimited = vec![usize::MAX; shape.tracks];
    let standing = stand(cars, rooms.as_mut().unwrap_or(&mut unlimited), dice);
    Ok(YardFiles::new(shape, seed, rooms.as_deref(), &standing, &inbound))
}

#[derive(Clone, Copy)]
struct Car {
    destination: usize,
    /// The room that it takes: its length, or 1.
    size: usize,
}

fn size_of_all(cars: &[Car]) -> usize {
    cars.iter().map(|car| car.size).sum()
}

impl YardShape {
    /// The destinations of each train. Those that stay come after them all.
    fn outbound(&self) -> impl Iterator<Item = Range<usize>> {
        let start = |train| train * (self.destinations - self.staying) / self.trains;
        (0..self.trains).map(move |train| start(train)..start(train + 1))
    }

    /// The destinations that stay loose, and those that stay together.
    fn stay(&self) -> [Range<usize>; 2] {
        let together = self.destinations - self.staying / 2;
        [self.destinations - self.staying..together, together..self.destinations]
    }

    /// One car for each destination, and the others in runs, all shuffled.
    fn draw_cars(&self, dice: &mut Dice) -> Vec<Car> {
        let mut runs: Vec<_> = (0..self.destinations).map(|destination| (destination, 1)).collect();
        let mut left = self.cars - self.destinations;
        while left > 0 {
            let (destination, cars) = (dice.below(self.destinations), 1 + dice.below(LONGEST_RUN));
            runs.push((destination, cars.min(left)));
            left = left.saturating_sub(cars);
        }
        let runs = dice.shuffled(runs).into_iter();
        let car = |destination| {
            let length = CAR_LENGTHS[dice.below(CAR_LENGTHS.len())];
            Car { destination, size: if self.lengths { length } else { 1 } }
        };
        runs.flat_map(|(destination, cars)| std::iter::repeat_n(destination, cars))
            .map(car)
            .collect()
    }

    /// What each track in use holds in one finished yard, where each train is split evenly.
    fn final_loads(&self, cars: &[Car]) -> Vec<usize> {
        let mut sorted = cars.to_vec();
        sorted.sort_by_key(|car| car.destination);
        let start = |destination| sorted.partition_point(|car| car.destination < destination);
        let trains = self.outbound().map(|destinations| (destinations, self.train_tracks));
        let groups = trains.chain(self.stay().map(|destinations| (destinations, 1)));
        let loads = groups.flat_map(|(destinations, tracks)| {
            let cars = &sorted[start(destinations.start)..start(destinations.end)];
            cars.chunks(cars.len().div_ceil(tracks).max(1)).map(size_of_all)
        });
        loads.collect()
    }

    /// The room of each track. Some get enough for the finished yard. Then all are raised to one
    /// level, the lowest at which the cars take no more than `fill` percent of all room.
    fn draw_rooms(&self, cars: &[Car], fill: usize, dice: &mut Dice) -> Vec<usize> {
        let is_short = |track: usize| (track + 1).is_multiple_of(SHORT_ONE_IN);
        let mut homes = dice.shuffled(0..self.tracks);
        homes.sort_by_key(|&track| is_short(track));
        // Every track holds at least one car.
        let mut least = vec![cars.iter().fold(0, |most, car| car.size.max(most)); self.tracks];
        for (track, load) in homes.into_iter().zip(self.final_loads(cars)) {
            least[track] = least[track].max(load);
        }
        let rooms = |level: usize| {
            let room = move |(track, &least): (usize, &usize)| {
                least.max(level >> u8::from(is_short(track)))
            };
            least.iter().enumerate().map(room)
        };
        let wanted = (100 * size_of_all(cars) as u64).div_ceil(fill as u64) as usize;
        let mut level = 0;
        while let missing @ 1.. = wanted.saturating_sub(rooms(level).sum()) {
            // No track rises faster than the level, so this never passes the lowest.
            level += missing.div_ceil(self.tracks);
        }
        rooms(level).collect()
    }
}

/// Puts each run of `cars` on a random track, or on the next with room. Where none has room,
/// one is made longer. Returns the cars of each track.
fn stand(cars: Vec<Car>, rooms: &mut [usize], dice: &mut Dice) -> Vec<Vec<Car>> {
    let tracks = rooms.len();
    let (mut standing, mut loads) = (vec![Vec::new(); tracks], vec![0; tracks]);
    for run in cars.chunk_by(|a, b| a.destination == b.destination) {
        let mut track = dice.below(tracks);
        for &car in run {
            let mut from_here = (track..tracks).chain(0..track).take(MOST_TRIED);
            track = from_here.find(|&it| loads[it] + car.size <= rooms[it]).unwrap_or(track);
            standing[track].push(car);
            loads[track] += car.size;
            rooms[track] = rooms[track].max(loads[track]);
        }
    }
    standing
}
