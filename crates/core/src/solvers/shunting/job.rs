//! A train and a yard, checked against each other and cut into outbound trains.

use itertools::Itertools;

use crate::model::Problem;
use crate::{Car, Formation, Instance, Room, Train};

/// A number of cars, and their length.
pub(super) type Size = [u64; 2];
/// Where a [`Size`] has its number of cars.
pub(super) const CARS: usize = 0;
/// Where a [`Size`] has its length.
pub(super) const LENGTH: usize = 1;

pub(super) fn fits(size: Size, room: Size) -> bool {
    size[CARS] <= room[CARS] && size[LENGTH] <= room[LENGTH]
}

pub(super) fn sum(sizes: impl IntoIterator<Item = Size>) -> Size {
    let add = |a: Size, b: Size| [CARS, LENGTH].map(|by| a[by].saturating_add(b[by]));
    sizes.into_iter().fold([0, 0], add)
}

/// What is left of `room` once `size` stands in it.
pub(super) fn less(room: Size, size: Size) -> Size {
    [CARS, LENGTH].map(|by| room[by] - size[by])
}

/// What is to be shunted, and where.
pub(crate) struct Job<'a> {
    pub(super) instance: &'a Instance,
    pub(super) train: &'a Train,
    /// By car. Lengths are 0 if no track has one.
    pub(super) sizes: Vec<Size>,
    pub(super) total: Size,
    /// By track, and never above `total`, so that tracks which hold everything are alike.
    pub(super) rooms: Vec<Size>,
    pub(super) parts: Vec<Part<'a>>,
}

/// The cars of one outbound train, as a train of their own.
pub(super) struct Part<'a> {
    formation: &'a Formation,
    pub(super) train: &'a Train,
    /// Each of its cars as a car of the inbound train.
    pub(super) cars: &'a [Car],
    pub(super) total: Size,
}

impl Part<'_> {
    /// Sorting these cars in one stage. A route stands for a track of this problem.
    pub(super) fn problem(&self) -> Problem<'_> {
        self.formation.problem()
    }
}

impl<'a> Job<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Self {
        let (train, has_lengths) = (instance.train(), instance.yard().has_lengths());
        let size = |(car, _)| [1, if has_lengths { instance.length_of(car) } else { 0 }];
        let sizes = train.iter().map(size).collect_vec();
        let total = sum(sizes.iter().copied());
        let room = |room: Room| {
            let capacity = room.capacity.map_or(u64::MAX, |cars| cars as u64);
            [capacity.min(total[CARS]), room.length.unwrap_or(u64::MAX).min(total[LENGTH])]
        };
        let rooms = instance.tracks().map(|track| room(instance.room(track))).collect();
        let part = |formation: &'a Formation| {
            let (train, cars) = (formation.own_train(), formation.cars());
            Part { formation, train, cars, total: sum(cars.iter().map(|car| sizes[car.index()])) }
        };
        let parts = instance.formations().iter().map(part).collect();
        Self { instance, train, sizes, total, rooms, parts }
    }

    /// Whether the yard is empty and open, and every car leaves in a train on any one track.
    pub(super) fn is_plain(&self) -> bool {
        let instance = self.instance;
        let is_free =
            |it: &Formation| it.tracks() == 1 && instance.tracks().all(|on| it.may_end_on(on));
        instance.origin_of(Car::from_index(0)).is_none()
            && instance.tracks().all(|track| !instance.room(track).closed)
            && instance.formations().iter().all(is_free)
            && self.parts.iter().map(|part| part.cars.len()).sum::<usize>() == self.train.cars()
    }

    /// Whether some track cannot hold all the cars.
    pub(super) fn is_limited(&self) -> bool {
        self.rooms.iter().any(|&room| room != self.total)
    }

    /// The tracks from the smallest to the largest, and among equals in the yard's order.
    pub(super) fn tracks_by_room(&self) -> Vec<usize> {
        let share = |room: Size| {
            let by = |by: usize| (room[by] as f64 + 1.0) / (self.total[by] as f64 + 1.0);
            by(CARS).min(by(LENGTH))
        };
        let shares = self.rooms.iter().map(|&room| share(room)).collect_vec();
        (0..shares.len()).sorted_by(|&a, &b| shares[a].total_cmp(&shares[b])).collect()
    }
}
