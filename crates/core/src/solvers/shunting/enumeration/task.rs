//! The cars as sets of bits, and one sequence of pulls laid out for the backtracking search.

use itertools::Itertools;

use crate::solvers::shunting::housing::fewest_homes;
use crate::solvers::shunting::job::{Job, Size, less, sum};
use crate::solvers::shunting::routes::{self, Routes};
use crate::solvers::shunting::single_stage::SingleStage;
use crate::{Car, Schedule};

/// A set of cars, by their places in the [`Roster`].
pub(super) type Cars = u128;
pub(super) type Tracks = u64;
pub(super) const MOST_CARS: usize = Cars::BITS as usize;
pub(super) const MOST_TRACKS: usize = Tracks::BITS as usize;

/// The cars moved, and then the tracks that the trains take, as one number.
pub(super) fn cost(cars_moved: usize, tracks: usize) -> u64 {
    (cars_moved as u64).saturating_mul(MOST_TRACKS as u64 + 1).saturating_add(tracks as u64)
}

/// The members of a set, ascending.
#[inline]
pub(super) fn members(mut set: Cars) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        first
    })
}

/// A car's route and its home.
pub(super) type Trip = (usize, usize);

pub(super) struct Item {
    car: Car,
    pub(super) size: Size,
    pub(super) origin: Option<usize>,
    /// Cars that share a route stand in this order.
    pub(super) arrival: u32,
}

pub(super) struct Block {
    pub(super) cars: Cars,
    /// The cars that a rule puts directly before it.
    pub(super) before: Cars,
}

pub(super) struct Members {
    pub(super) cars: Cars,
    pub(super) blocks: Vec<Block>,
    pub(super) homes: Tracks,
    pub(super) fewest_homes: usize,
    /// The routes that it is proved to need.
    routes: usize,
}

/// What does not depend on the pulls.
pub(super) struct Roster<'a> {
    pub(super) job: &'a Job<'a>,
    pub(super) items: Vec<Item>,
    /// By group.
    pub(super) groups: Vec<Members>,
    /// By track: the nearest earlier one that is alike in all but its name, if both are vacant.
    pub(super) twins: Vec<Option<usize>>,
}

impl<'a> Roster<'a> {
    pub(super) fn new(job: &'a Job<'a>, stage: &SingleStage) -> Self {
        let mut roster = Self::in_any_order(job);
        for item in &mut roster.items {
            (item.origin, item.arrival) = (job.origin_of(item.car), item.car.index() as u32);
        }
        (0..).zip(&mut roster.groups).for_each(|(index, group)| group.routes = stage.needed(index));
        roster
    }

    /// As if all cars were inbound, and arrived in whatever order suits.
    pub(super) fn in_any_order(job: &'a Job<'a>) -> Self {
        let mut items = Vec::new();
        let mut members = |(index, group): (usize, &crate::solvers::shunting::job::Group)| {
            let mut add = |car: Car| {
                items.push(Item { car, size: job.sizes[car.index()], origin: None, arrival: 0 });
                1 << (items.len() - 1)
            };
            let sets: Vec<Cars> =
                group.blocks.iter().map(|cars| cars.iter().copied().map(&mut add).sum()).collect();
            let block = |(&cars, before): (_, &Vec<usize>)| Block {
                cars,
                before: before.iter().map(|&block| sets[block]).sum(),
            };
            let homes = job.open.iter().filter(|&&on| job.may_house(index, on));
            Members {
                cars: sets.iter().sum(),
                blocks: sets.iter().zip(&group.before).map(block).collect(),
                homes: homes.map(|&track| 1 << track).sum(),
                fewest_homes: fewest_homes(job, index),
                routes: 1,
            }
        };
        let groups = job.groups.iter().enumerate().map(&mut members).collect_vec();
        let are_alike = |a: usize, b: usize| {
            job.rooms[a] == job.rooms[b]
                && [a, b].iter().all(|&track| job.standing_on(track).is_empty())
                && groups.iter().all(|group| group.homes >> a & 1 == group.homes >> b & 1)
        };
        let twin =
            |track: usize| job.open.iter().copied().rfind(|&it| it < track && are_alike(it, track));
        Self { job, twins: (0..job.rooms.len()).map(twin).collect(), items, groups }
    }

    pub(super) fn size_of(&self, cars: Cars) -> Size {
        sum(members(cars).map(|item| self.items[item].size))
    }
}

/// One sequence of pulls. A *bin* is a pull, or a track as it stands in the end.
pub(super) struct Task {
    pub(super) pulls: Vec<usize>,
    pub(super) routes: Routes,
    /// By route, a bit for each of its pulls that cannot take all cars.
    pub(super) crowded: Vec<u32>,
    /// By track, the first route that can end on it.
    pub(super) first_routes: Vec<usize>,
    /// By bin: the room that is left by the standing cars, which each begin in a known bin.
    pub(super) free: Vec<Size>,
    /// What it costs to pull those cars once.
    pub(super) fixed_cost: u64,
    /// The cost of each track that a train takes.
    pub(super) home_cost: u64,
    pub(super) pulled: Tracks,
    /// By track: its standing cars if it is never pulled, so that they end on it.
    pub(super) stuck: Vec<Cars>,
}

impl Task {
    pub(super) fn new(roster: &Roster, pulls: &[usize], counts_tracks: bool) -> Self {
        let job = roster.job;
        let routes = Routes::all(job, pulls.iter().copied().map(Some));
        let bit = |&pull: &u16| u32::from(job.rooms[pulls[usize::from(pull)]] != job.total) << pull;
        let crowded = (0..routes.len()).map(|route| routes.pulls(route).iter().map(bit).sum());
        let tracks = 0..job.rooms.len();
        let mut free =
            pulls.iter().copied().chain(tracks.clone()).map(|on| job.rooms[on]).collect_vec();
        let (mut stuck, mut moved) = (vec![0; job.rooms.len()], 0);
        for (index, item) in roster.items.iter().enumerate() {
            let Some(origin) = item.origin else { continue };
            let first_pull = pulls.iter().position(|&track| track == origin);
            let bin = first_pull.unwrap_or(pulls.len() + origin);
            free[bin] = less(free[bin], item.size);
            match first_pull {
                Some(_) => moved += 1,
                None => stuck[origin] |= 1 << index,
            }
        }
        Self {
            pulls: pulls.to_vec(),
            crowded: crowded.collect(),
            first_routes: tracks.map(|track| routes.reaching(Some(track)).start).collect(),
            routes,
            free,
            fixed_cost: cost(moved, 0),
            home_cost: cost(0, usize::from(counts_tracks)),
            pulled: pulls.iter().fold(0, |set, track| set | 1 << track),
            stuck,
        }
    }

    /// About the work that [`Task::new`] took.
    pub(super) fn work(&self) -> usize {
        /// Each of its tables is an allocation.
        const OVERHEAD: usize = 400;
        OVERHEAD + 2 * self.routes.len() * self.pulls.len()
    }

    /// Whether the best homes of each group have the routes that it needs.
    pub(super) fn has_enough_routes(&self, roster: &Roster) -> bool {
        roster.groups.iter().zip(&roster.job.groups).all(|(members_of, group)| {
            let routes = members(members_of.homes.into())
                .map(|on| self.routes.len() - self.first_routes[on]);
            routes.k_largest(group.most_homes).sum::<usize>() >= members_of.routes
        })
    }

    /// The schedule of a trip for each item.
    pub(super) fn schedule(&self, roster: &Roster, trips: &[Trip]) -> Schedule {
        let mut by_car = vec![(0, 0); roster.job.sizes.len()];
        roster.items.iter().zip(trips).for_each(|(item, &trip)| by_car[item.car.index()] = trip);
        let trip = |car: Car| (self.routes.pulls(by_car[car.index()].0), by_car[car.index()].1);
        routes::schedule(roster.job, &self.pulls, trip).expect("the search keeps to every rule")
    }
}
