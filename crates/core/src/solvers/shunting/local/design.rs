//! All of a schedule but the cars' routes, and the changes to it that are worth a trial.

use itertools::Itertools;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::Rng;
use super::setup::Setup;
use crate::solvers::shunting::job::{CARS, Job, Kind, fits, sum};
use crate::solvers::shunting::routes;
use crate::solvers::shunting::standing::Occupancy;
use crate::{Car, Schedule, Track};

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Design {
    /// The track of each pull.
    pub(super) pulls: Vec<usize>,
    /// By group.
    pub(super) lines: Vec<Line>,
}

/// How one group stands in the end.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Line {
    /// In the order of coupling. Some may stay empty.
    pub(super) homes: Vec<usize>,
    /// Its blocks, from the head.
    pub(super) order: Vec<usize>,
}

/// A design made from another.
pub(super) struct Variant {
    pub(super) design: Design,
    /// By pull: its index in the other design, unless it is new. These ascend.
    pub(super) sources: Vec<Option<usize>>,
}

#[derive(Clone, Copy)]
enum Change {
    Retrack,
    SwapPulls,
    MovePull,
    AddOrDropPull,
    SwapTracks,
    TakeHome,
    DropHome,
    MoveHome,
    MoveBlock,
}

/// The changes to draw from. Those with the most outcomes stand more than once.
const CHANGES: [Change; 13] = [
    Change::Retrack,
    Change::Retrack,
    Change::SwapPulls,
    Change::MovePull,
    Change::AddOrDropPull,
    Change::SwapTracks,
    Change::TakeHome,
    Change::TakeHome,
    Change::TakeHome,
    Change::DropHome,
    Change::MoveHome,
    Change::MoveBlock,
    Change::MoveBlock,
];
/// The chance of one more change, which lets the search cross a design that is worse.
const ANOTHER_CHANGE: f64 = 0.3;
/// The most places by which a block moves at once, since all that it passes are routed afresh.
const BLOCK_REACH: usize = 16;
/// A line with more blocks than this has most of its choices in their order, and such a trial is
/// quick. So each further block makes it likelier.
const FEW_BLOCKS: usize = 8;
/// Many changes change nothing or cannot work, and in a tiny yard all may.
const MOST_DRAWS: usize = 40;

impl Line {
    /// Sorts the homes of a train: a clean track by the blocks that stand on it, and each other one
    /// to the block that most lacks room.
    fn arrange(&mut self, setup: &Setup, group: usize) {
        let (job, blocks) = (setup.job, &setup.job.groups[group].blocks);
        let rank =
            |car: &Car| self.order.iter().position(|&it| it == job.place_of(*car).1).unwrap_or(0);
        let mut lacks = self.order.iter().map(|&block| blocks[block].len()).collect_vec();
        let mut span = |&home: &usize| {
            let standing = &job.standing_on(home)[..own_cars(setup, group, home)];
            let neediest = lacks.iter().position_max().unwrap_or(0);
            let [head, tail] =
                [standing.first(), standing.last()].map(|it| it.map_or(neediest, rank));
            lacks[tail] = lacks[tail].saturating_sub(job.rooms[home][CARS] as usize);
            (head, tail)
        };
        let clean_first = self.homes.iter().sorted_by_key(|&&on| own_cars(setup, group, on) == 0);
        let spans = clean_first.map(|home| (span(home), *home)).sorted().collect_vec();
        self.homes = spans.into_iter().map(|(_, home)| home).collect();
    }
}

impl Design {
    /// Usual practice, with no pull yet: a group keeps the clean tracks on which it stands, and the
    /// spare tracks go to the trains that want the most routes.
    pub(super) fn first(setup: &Setup) -> Self {
        let job = setup.job;
        let line = |(homes, order): (&Vec<usize>, &Vec<usize>)| Line {
            homes: homes.clone(),
            order: order.clone(),
        };
        let lines = setup.homes.iter().zip(&setup.orders).map(line).collect();
        let mut design = Self { pulls: Vec::new(), lines };
        for &track in job.open.iter().sorted_by_key(|&&on| job.standing_on(on).len()) {
            let Occupancy::Clean(group) = setup.occupancies[track] else { continue };
            let homes = design.lines[group].homes.iter();
            let least_used = homes.position_min_by_key(|&on| own_cars(setup, group, on));
            let mut changed = design.clone();
            changed.take_home(job, group, track, least_used.unwrap_or(0));
            if changed.is_housed(job) {
                design = changed;
            }
        }
        for &track in &setup.cycle {
            let is_open = |&group: &usize| {
                design.lines[group].homes.len() < job.groups[group].most_homes
                    && job.may_house(group, track)
            };
            let lack = |&group: &usize| {
                setup.wanted[group].saturating_sub(design.lines[group].homes.len())
            };
            let neediest =
                (0..job.parts.len()).filter(is_open).max_by_key(lack).filter(|it| lack(it) > 0);
            if let Some(group) = neediest.filter(|_| design.owner(track).is_none()) {
                design.lines[group].homes.push(track);
            }
        }
        (0..job.parts.len()).for_each(|group| design.lines[group].arrange(setup, group));
        design
    }

    pub(super) fn of(job: &Job, schedule: &Schedule) -> Self {
        let mut state = job.instance.start();
        schedule.humps().iter().for_each(|hump| drop(state.hump(hump.pull, &hump.to)));
        let coupled = schedule.departures().iter().flat_map(|train| train.tracks.iter().copied());
        let mut lines = vec![Line::default(); job.groups.len()];
        for track in coupled.chain(job.open.iter().map(|&on| Track::from_index(on))).unique() {
            let places = state.cars_on(track).iter().map(|&car| job.place_of(car));
            if let Some((group, _)) = places.clone().next() {
                lines[group].homes.push(track.index());
                lines[group].order.extend(places.map(|(_, block)| block));
                lines[group].order.dedup();
            }
        }
        let pulls = schedule.humps().iter().filter_map(|hump| Some(hump.pull?.index())).collect();
        Self { pulls, lines }
    }

    /// Replaces the pulls by `pulls` that take the stranded tracks and the cheapest others in turn,
    /// the cheapest last. With `rng` it may take fewer tracks, or take them in any order.
    pub(super) fn pull_in_turn(&mut self, setup: &Setup, pulls: usize, mut rng: Option<&mut Rng>) {
        let job = setup.job;
        self.pulls.clear();
        let cost = |&on: &usize| {
            self.owner(on).map_or(0, |group| 1 + setup.wanted[group] + job.standing_on(on).len())
        };
        let mut cycle = self.stranded(setup).collect_vec();
        let mut others = setup
            .cycle
            .iter()
            .copied()
            .filter(|it| !cycle.contains(it))
            .sorted_by_key(cost)
            .collect_vec();
        if let Some(rng) = rng.as_mut()
            && rng.random()
        {
            // Pulling one track again and again sorts nothing.
            let fewest = 2usize.saturating_sub(cycle.len()).min(others.len());
            others.truncate(rng.random_range(fewest..=others.len()));
        }
        cycle.extend(others.into_iter().take(pulls.saturating_sub(cycle.len())));
        cycle.sort_by_key(cost);
        if let Some(rng) = rng
            && rng.random()
        {
            cycle.shuffle(rng);
        }
        self.pulls = routes::in_turn(&cycle, pulls);
    }

    /// The tracks whose standing cars are neither pulled nor at home.
    fn stranded(&self, setup: &Setup) -> impl Iterator<Item = usize> {
        setup.job.open.iter().copied().filter(|track| {
            let may_stay = match setup.occupancies[*track] {
                Occupancy::Vacant => true,
                Occupancy::Clean(group) => self.lines[group].homes.contains(track),
                Occupancy::Dirty => false,
            };
            !may_stay && !self.pulls.contains(track)
        })
    }

    fn owner(&self, track: usize) -> Option<usize> {
        self.lines.iter().position(|line| line.homes.contains(&track))
    }

    /// Whether each group may end on its homes, and they add up to its size.
    fn is_housed(&self, job: &Job) -> bool {
        (0..self.lines.len()).all(|group| self.houses(job, group))
    }

    fn houses(&self, job: &Job, group: usize) -> bool {
        let homes = &self.lines[group].homes;
        homes.iter().all(|&on| job.may_house(group, on))
            && fits(job.groups[group].total, sum(homes.iter().map(|&on| job.rooms[on])))
    }

    /// Makes `track` the home of `group` at `place`. If the group has all that it may have, the
    /// home that was there goes to the track's owner. Otherwise the owner gets a spare track if it
    /// needs one.
    fn take_home(&mut self, job: &Job, group: usize, track: usize, place: usize) {
        let owner = self.owner(track);
        if owner == Some(group) {
            return;
        }
        let homes = &mut self.lines[group].homes;
        let given_up = (homes.len() == job.groups[group].most_homes)
            .then(|| homes.remove(place.min(homes.len() - 1)));
        homes.insert(place.min(homes.len()), track);
        let Some(owner) = owner else { return };
        let lost = self.lines[owner].homes.iter().position(|&on| on == track).unwrap_or(0);
        self.lines[owner].homes.remove(lost);
        let spares = job
            .open
            .iter()
            .copied()
            .filter(|&on| self.owner(on).is_none() && job.may_house(owner, on));
        let spare = || spares.max_by_key(|&on| job.rooms[on]).filter(|_| !self.houses(job, owner));
        if let Some(other) = given_up.or_else(spare) {
            self.lines[owner].homes.insert(lost, other);
        }
    }
}

/// The cars that stand on `track`, if it is a clean track of `group`.
fn own_cars(setup: &Setup, group: usize, track: usize) -> usize {
    let is_own = setup.occupancies[track] == Occupancy::Clean(group);
    if is_own { setup.job.standing_on(track).len() } else { 0 }
}

impl Variant {
    pub(super) fn same(design: &Design) -> Self {
        Self { design: design.clone(), sources: (0..design.pulls.len()).map(Some).collect() }
    }

    /// `design` with one change or a few, and at most `most_pulls` pulls. Changes of homes and
    /// orders concern `group`.
    pub(super) fn random(
        setup: &Setup,
        design: &Design,
        most_pulls: usize,
        group: usize,
        rng: &mut Rng,
    ) -> Self {
        let (mut variant, was_housed) = (Self::same(design), design.is_housed(setup.job));
        let stranded = design.stranded(setup).count();
        for _ in 0..MOST_DRAWS {
            variant.change(setup.job, most_pulls, group, rng);
            if variant.design == *design || rng.random_bool(ANOTHER_CHANGE) {
                continue;
            }
            let strands_more = variant.design.stranded(setup).count() > stranded;
            if !strands_more && (!was_housed || variant.design.is_housed(setup.job)) {
                return variant;
            }
            variant = Self::same(design);
        }
        Self::same(design)
    }

    pub(super) fn pull_in_turn(&mut self, setup: &Setup, pulls: usize, rng: &mut Rng) {
        self.design.pull_in_turn(setup, pulls, Some(rng));
        self.sources = vec![None; pulls];
    }

    pub(super) fn remove_pull(&mut self, pull: usize) -> usize {
        self.sources.remove(pull);
        self.design.pulls.remove(pull)
    }

    fn insert_pull(&mut self, track: usize, rng: &mut Rng) {
        let pull = rng.random_range(0..=self.sources.len());
        self.sources.insert(pull, None);
        self.design.pulls.insert(pull, track);
    }

    fn change(&mut self, job: &Job, most_pulls: usize, group: usize, rng: &mut Rng) {
        let [track, other_track] = [(); 2].map(|()| job.open[rng.random_range(0..job.open.len())]);
        let (pulls, homes) = (self.sources.len(), self.design.lines[group].homes.len());
        let [pull, other_pull] = [(); 2].map(|()| rng.random_range(0..pulls.max(1)));
        let [home, other_home] = [(); 2].map(|()| rng.random_range(0..homes.max(1)));
        let line = &mut self.design.lines[group];
        let is_about_order = rng.random_range(0..line.order.len()) >= FEW_BLOCKS;
        match if is_about_order { Some(&Change::MoveBlock) } else { CHANGES.choose(rng) } {
            Some(Change::AddOrDropPull) if pulls < most_pulls => self.insert_pull(track, rng),
            Some(Change::AddOrDropPull) if pulls > 0 => drop(self.remove_pull(pull)),
            Some(Change::Retrack) if pulls > 0 => self.design.pulls[pull] = track,
            Some(Change::SwapPulls) if pulls > 0 => self.design.pulls.swap(pull, other_pull),
            Some(Change::MovePull) if pulls > 0 => {
                let track = self.remove_pull(pull);
                self.insert_pull(track, rng);
            }
            Some(Change::SwapTracks) => {
                let homes = self.design.lines.iter_mut().flat_map(|line| &mut line.homes);
                let pulls = self.design.pulls.iter_mut().take(if rng.random() { pulls } else { 0 });
                for on in homes.chain(pulls).filter(|on| [track, other_track].contains(on)) {
                    *on = track + other_track - *on;
                }
            }
            Some(Change::TakeHome) => {
                self.design.take_home(job, group, track, rng.random_range(0..=homes))
            }
            Some(Change::DropHome) if homes > 1 => drop(line.homes.remove(home)),
            Some(Change::MoveHome) if homes > 1 && job.groups[group].kind != Kind::Loose => {
                let moved = line.homes.remove(home);
                line.homes.insert(other_home, moved);
            }
            Some(Change::MoveBlock) => move_block(&mut line.order, &job.groups[group].before, rng),
            _ => {}
        }
    }
}

/// Moves one block to a place nearby that the rules of `before` allow.
fn move_block(order: &mut Vec<usize>, before: &[Vec<usize>], rng: &mut Rng) {
    let place = rng.random_range(0..order.len());
    let (block, reach) = (order.remove(place), BLOCK_REACH);
    let earliest = order.iter().rposition(|it| before[block].contains(it)).map_or(0, |it| it + 1);
    let latest = order.iter().position(|&it| before[it].contains(&block)).unwrap_or(order.len());
    let places = earliest.max(place.saturating_sub(reach))..=latest.min(place + reach);
    order.insert(rng.random_range(places), block);
}
