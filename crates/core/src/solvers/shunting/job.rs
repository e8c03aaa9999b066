//! An instance in the form that the searches use: tracks as indices, and cars in groups.

use itertools::Itertools;

use crate::model::Problem;
use crate::{Car, Formation, Instance, Role, Room, Track, Train, YardState};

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
pub(super) struct Job<'a> {
    pub(super) instance: &'a Instance,
    /// By car. Lengths are 0 if no track has one.
    pub(super) sizes: Vec<Size>,
    /// Of all cars that are not on a closed track.
    pub(super) total: Size,
    /// By track, and never above `total`, so that tracks which hold everything are alike. A closed
    /// track has none.
    pub(super) rooms: Vec<Size>,
    /// The tracks that are not closed.
    pub(super) open: Vec<usize>,
    /// The outbound trains, and then the cars that stay.
    pub(super) groups: Vec<Group>,
    /// The outbound trains again, as problems of one stage.
    pub(super) parts: Vec<Part<'a>>,
    start: YardState,
    /// By car, its group and its block there.
    places: Vec<(u32, u32)>,
}

/// Cars that end on tracks of their own, their *homes*.
pub(super) struct Group {
    pub(super) kind: Kind,
    /// The cars that must end up next to each other, each list oldest first. A train's blocks are
    /// the destinations of its [`Part`].
    pub(super) blocks: Vec<Vec<Car>>,
    /// By block: those that a rule puts directly before it.
    pub(super) before: Vec<Vec<usize>>,
    pub(super) total: Size,
    pub(super) most_homes: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// Its homes are coupled in order, and a block may run on from one to the next.
    Train,
    /// Cars that stay, with each block on one track.
    Together,
    /// Cars that stay in any order. They count as one block.
    Loose,
}

impl Group {
    pub(super) fn cars(&self) -> impl Iterator<Item = Car> {
        self.blocks.iter().flatten().copied()
    }
}

/// The cars of one outbound train, as a train of their own.
pub(super) struct Part<'a> {
    pub(super) formation: &'a Formation,
    pub(super) train: &'a Train,
    /// Each of its cars as a car of the instance.
    pub(super) cars: &'a [Car],
    pub(super) total: Size,
}

impl Part<'_> {
    /// Sorting these cars in one stage. A route stands for a track of this problem.
    pub(super) fn problem(&self) -> Problem<'_> {
        self.formation.problem()
    }

    fn group(&self, open: &[usize]) -> Group {
        let (problem, mut blocks) = (self.problem(), vec![Vec::new(); self.train.destinations()]);
        for (own, to) in self.train.iter() {
            blocks[to.index()].push(self.cars[own.index()]);
        }
        let before = (0..blocks.len()).map(|block| problem.before(block).collect()).collect();
        let most_homes = self.formation.tracks().min(open.len()).max(1);
        Group { kind: Kind::Train, blocks, before, total: self.total, most_homes }
    }
}

impl<'a> Job<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        let (train, yard) = (instance.train(), instance.yard());
        let has_lengths = yard.rooms.iter().any(|room| room.length.is_some());
        let size = |(car, _)| [1, if has_lengths { instance.length_of(car) } else { 0 }];
        let sizes = train.iter().map(size).collect_vec();
        let size_of = |cars: &[Car]| sum(cars.iter().map(|car| sizes[car.index()]));
        let open = yard.rooms.iter().positions(|room| !room.closed).collect_vec();
        let part = |formation: &'a Formation| {
            let (train, cars) = (formation.own_train(), formation.cars());
            Part { formation, train, cars, total: size_of(cars) }
        };
        let parts = instance.formations().iter().map(part).collect_vec();

        let mut groups = parts.iter().map(|part| part.group(&open)).collect_vec();
        for (kind, role) in [(Kind::Together, Role::Block), (Kind::Loose, Role::Loose)] {
            let cars = train.iter().filter(|&(car, _)| instance.role_of(car) == role);
            let keyed = cars.map(|(car, to)| ((kind == Kind::Together).then_some(to), car));
            let blocks = keyed.into_group_map().into_values().sorted().collect_vec();
            if !blocks.is_empty() {
                let (before, total) = (vec![Vec::new(); blocks.len()], size_of(&blocks.concat()));
                groups.push(Group { kind, blocks, before, total, most_homes: open.len() });
            }
        }
        let mut places = vec![(0, 0); sizes.len()];
        for (group, cars) in (0..).zip(&groups) {
            for (block, cars) in (0..).zip(&cars.blocks) {
                cars.iter().for_each(|car| places[car.index()] = (group, block));
            }
        }
        let total = sum(groups.iter().map(|group| group.total));
        let rooms = yard.rooms.iter().map(|room| usable(room, total)).collect();
        Self { instance, sizes, total, rooms, open, groups, parts, start: instance.start(), places }
    }

    /// The cars that can move.
    pub(super) fn cars(&self) -> usize {
        self.total[CARS] as usize
    }

    pub(super) fn size_of(&self, cars: &[Car]) -> Size {
        sum(cars.iter().map(|car| self.sizes[car.index()]))
    }

    /// The group and the block of a car that can move.
    pub(super) fn place_of(&self, car: Car) -> (usize, usize) {
        let (group, block) = self.places[car.index()];
        (group as usize, block as usize)
    }

    /// The track on which `car` stands at the start.
    pub(super) fn origin_of(&self, car: Car) -> Option<usize> {
        self.instance.origin_of(car).map(Track::index)
    }

    /// The cars that stand on `track` at the start.
    pub(super) fn standing_on(&self, track: usize) -> &[Car] {
        self.start.cars_on(Track::from_index(track))
    }

    /// Whether `group` may end on the open `track`.
    pub(super) fn may_house(&self, group: usize, track: usize) -> bool {
        self.parts.get(group).is_none_or(|part| part.formation.may_end_on(Track::from_index(track)))
    }

    /// Whether the yard is empty and open, and every car leaves in a train on any one track.
    pub(super) fn is_plain(&self) -> bool {
        let is_plain_train = |(index, group): (usize, &Group)| {
            group.kind == Kind::Train
                && group.most_homes == 1
                && self.open.iter().all(|&track| self.may_house(index, track))
        };
        self.start.inbound().len() == self.sizes.len()
            && self.open.len() == self.rooms.len()
            && self.groups.iter().enumerate().all(is_plain_train)
    }

    /// Whether some open track cannot hold all the cars.
    pub(super) fn is_limited(&self) -> bool {
        self.open.iter().any(|&track| self.rooms[track] != self.total)
    }

    /// The open tracks from the smallest to the largest, and among equals in the yard's order.
    pub(super) fn tracks_by_room(&self) -> Vec<usize> {
        let share = |room: Size| {
            let by = |by: usize| (room[by] as f64 + 1.0) / (self.total[by] as f64 + 1.0);
            by(CARS).min(by(LENGTH))
        };
        let shares = self.rooms.iter().map(|&room| share(room)).collect_vec();
        self.open.iter().copied().sorted_by(|&a, &b| shares[a].total_cmp(&shares[b])).collect()
    }
}

/// How much of `total` fits in `room`.
fn usable(room: &Room, total: Size) -> Size {
    let capacity = room.capacity.map_or(u64::MAX, |cars| cars as u64);
    let limits = if room.closed { [0, 0] } else { [capacity, room.length.unwrap_or(u64::MAX)] };
    [CARS, LENGTH].map(|by| limits[by].min(total[by]))
}
