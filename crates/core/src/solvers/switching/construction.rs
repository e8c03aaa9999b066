//! A plan without search: it fills one home after another from the buffer stop, and digs out each
//! run as it is needed.
//!
//! With cars of one length, it cannot run out of room if the lead takes two cars and the free room
//! on all tracks together is no less than the longest track.

use std::cmp::Reverse;

use itertools::Itertools;

use super::job::{self, Cell, ENGINE, Job, PackedMove};
use crate::run::Meter;
use crate::{Car, Role, SwitchPlan};

/// It gives up on a plan of more moves than this for each car, which only a lead of very few cars
/// leads to.
const MOST_MOVES_A_CAR: usize = 200;

/// Goes on from `prefix` to the cars on each track of `end`, or to an earlier valid end. Gives up
/// if it runs out of room, or the run is stopped.
pub(super) fn complete(
    job: &Job,
    prefix: &[PackedMove],
    end: &[Vec<Car>],
    meter: &mut Meter,
) -> Option<Vec<PackedMove>> {
    let cells = job.state_after(prefix);
    let mut stacks = cells.split(|&cell| job.goal.is_end(cell.into())).map(Vec::from).collect_vec();
    stacks[ENGINE + 1..].iter_mut().for_each(|cars| cars.reverse());
    let role = |stack: usize| end[stack - 1].first().map(|&car| job.instance.role_of(car));
    let is_loose = |stack: usize| matches!(role(stack), None | Some(Role::Loose));
    let mut builder = Builder {
        job,
        stacks,
        settled: vec![0; job.limits.len()],
        is_siding: (0..job.limits.len()).map(|stack| stack != ENGINE && is_loose(stack)).collect(),
        wanted: vec![0; job.class_of.len()],
        steps: prefix.to_vec(),
    };
    builder.unload()?;
    let (sidings, homes) = job.open.iter().partition::<Vec<usize>, _>(|&&stack| is_loose(stack));
    for stage in [homes, sidings] {
        for home in stage {
            builder.fill(home, &end[home - 1], meter)?;
        }
        if SwitchPlan::new(&job.instance, job::moves_of(&builder.steps)).is_ok() {
            return Some(builder.steps);
        }
    }
    None
}

struct Builder<'a> {
    job: &'a Job,
    /// By stack, its cars with the open end last. A move then pops from one and pushes on another.
    stacks: Vec<Vec<Cell>>,
    /// By stack, the cars at its buffer stop that stay for good.
    settled: Vec<usize>,
    /// By stack, whether loose cars may end on it.
    is_siding: Vec<bool>,
    /// By cell, how many such cars may be the next on the home that is being filled.
    wanted: Vec<usize>,
    steps: Vec<PackedMove>,
}

impl Builder<'_> {
    fn fill(&mut self, home: usize, cars: &[Car], meter: &mut Meter) -> Option<()> {
        let job = self.job;
        let cells = cars.iter().rev().map(|car| job.cell_of[car.index()]).collect_vec();
        let class = |cell: &Cell| job.class_of[usize::from(*cell)];
        for run in cells.chunk_by(|a, b| class(a) == class(b)) {
            run.iter().for_each(|&cell| self.wanted[usize::from(cell)] += 1);
            for _ in run {
                if !self.is_wanted(home, self.settled[home]) {
                    meter.spend(job.start.len()).ok()?;
                    self.fetch(home)
                        .filter(|()| self.steps.len() < MOST_MOVES_A_CAR * job.cars())?;
                }
                self.wanted[usize::from(self.stacks[home][self.settled[home]])] -= 1;
                self.settled[home] += 1;
            }
        }
        Some(())
    }

    fn is_wanted(&self, stack: usize, height: usize) -> bool {
        self.stacks[stack].get(height).is_some_and(|&cell| self.wanted[usize::from(cell)] > 0)
    }

    fn unsettled(&self, stack: usize) -> usize {
        self.stacks[stack].len() - self.settled[stack]
    }

    /// Puts at least one wanted car directly ahead of those that are settled on `home`.
    fn fetch(&mut self, home: usize) -> Option<()> {
        self.clear(home, self.unsettled(home), home);
        let depth = |stack: usize| {
            let mut heights = (self.settled[stack]..self.stacks[stack].len()).rev();
            Some((heights.position(|height| self.is_wanted(stack, height))?, stack))
        };
        let (mut above, source) = self.job.open.iter().filter_map(|&stack| depth(stack)).min()?;
        // What stands above the car can wait on the engine, if the home is clear.
        while above > 0 && (self.unsettled(home) > 0 || self.room(source, ENGINE) <= above) {
            above -= self.park(source, above, home)?;
        }
        let is_clear = self.unsettled(home) == 0;
        let heights = (self.settled[source]..self.stacks[source].len() - above).rev();
        let run = heights.take_while(|&height| self.is_wanted(source, height)).count();
        let lead = self.room(source, ENGINE).checked_sub(above).filter(|&room| room > 0)?;
        // Otherwise half of the lead is kept for clearing it.
        let run = run.min(if is_clear { lead } else { lead.div_ceil(2) });
        self.transfer(source, ENGINE, above + run);
        self.clear(home, self.unsettled(home), home).then_some(())?;
        let pushed = self.room(ENGINE, home).min(run);
        self.transfer(ENGINE, home, pushed);
        self.transfer(ENGINE, source, self.room(ENGINE, source));
        self.unload().filter(|()| self.is_wanted(home, self.settled[home]))
    }

    /// Parks the `cars` cars at the head of `stack`, and returns whether there was room for all.
    fn clear(&mut self, stack: usize, mut cars: usize, home: usize) -> bool {
        while let Some(parked) = self.park(stack, cars, home) {
            cars -= parked;
        }
        cars == 0
    }

    /// Takes up to `cars` cars from `stack` to another track, and to `home` only if it must.
    /// Returns how many, unless that is none.
    fn park(&mut self, stack: usize, cars: usize, home: usize) -> Option<usize> {
        let cars = cars.min(self.room(stack, ENGINE));
        let (target, cars) = self.best_target(stack, cars, home)?;
        self.transfer(stack, ENGINE, cars);
        self.transfer(ENGINE, target, cars);
        Some(cars)
    }

    /// Empties the engine.
    fn unload(&mut self) -> Option<()> {
        while !self.stacks[ENGINE].is_empty() {
            let (target, cars) = self.best_target(ENGINE, self.stacks[ENGINE].len(), ENGINE)?;
            self.transfer(ENGINE, target, cars);
        }
        Some(())
    }

    /// A track for some of the `cars` cars at the open end of `stack`, and how many it takes.
    fn best_target(&self, stack: usize, cars: usize, home: usize) -> Option<(usize, usize)> {
        let others = self.job.open.iter().filter(|&&target| target != stack && cars > 0);
        let takers = others.map(|&target| (target, cars.min(self.room(stack, target))));
        takers.filter(|&(_, cars)| cars > 0).max_by_key(|&(target, cars)| {
            (target != home, self.is_siding[target], cars, Reverse(self.stacks[target].len()))
        })
    }

    /// How many cars from the open end of `from` fit on `to`.
    fn room(&self, from: usize, to: usize) -> usize {
        self.job.room_for(to, &self.stacks[to], self.stacks[from].iter().rev())
    }

    /// Moves `cars` cars. One of the two stacks is the engine.
    fn transfer(&mut self, from: usize, to: usize, cars: usize) {
        let kept = self.stacks[from].len() - cars;
        let moved = self.stacks[from].split_off(kept);
        self.stacks[to].extend(moved.iter().rev());
        let step = PackedMove { stack: from.max(to) as u8, held: self.stacks[ENGINE].len() as u16 };
        job::append(&mut self.steps, step);
    }
}
