//! Forming the trains with the first hump alone. For each train this is the Train Marshalling
//! Problem on tracks of limited size.

use itertools::Itertools;

use super::housing::{fewest_homes, rooms_for};
use super::job::{CARS, Job, Kind, LENGTH, Size, fits, less};
use super::routes;
use super::single_stage::improve;
use crate::model::Problem;
use crate::run::Control;
use crate::solvers::Incumbent;
use crate::{Car, Plan, Schedule, StopReason};

pub(super) struct NoPull<'a> {
    job: &'a Job<'a>,
    /// By outbound train, on tracks that are all as large as its largest.
    incumbents: Vec<Incumbent>,
}

impl<'a> NoPull<'a> {
    /// Spends about `work` on each train's fewest tracks.
    pub(super) fn solve(job: &'a Job, work: u64, control: Control) -> Result<Self, StopReason> {
        let solve = |(index, part): (usize, &super::job::Part)| {
            let largest = |by: usize| rooms_for(job, index).map(|room| room[by]).max().unwrap_or(0);
            let mut rules =
                part.formation.own_rules().clone().track_capacity(largest(CARS) as usize);
            if part.total[LENGTH] > largest(LENGTH) {
                let lengths = part.cars.iter().map(|car| job.sizes[car.index()][LENGTH]);
                rules = rules.track_length(largest(LENGTH), lengths);
            }
            let problem = Problem::new(part.train, &rules).expect("each car fits on some home");
            let mut incumbent = Incumbent::new(&problem, None);
            improve(&problem, &mut incumbent, work / job.parts.len() as u64, control)?;
            Ok(incumbent)
        };
        Ok(Self { job, incumbents: job.parts.iter().enumerate().map(solve).try_collect()? })
    }

    /// The fewest tracks on which the trains can end with no pull; `None` if the yard has too few.
    pub(super) fn fewest_tracks(&self) -> Option<usize> {
        let job = self.job;
        let planned = |group| self.incumbents.get(group).map_or(0, Incumbent::lower);
        let needs = (0..job.groups.len()).map(|it| planned(it).max(fewest_homes(job, it)));
        let needs = needs.collect_vec();
        let each_may = needs.iter().zip(&job.groups).all(|(&need, group)| need <= group.most_homes);
        let suffice = each_may && needs.iter().sum::<usize>() <= job.open.len();
        suffice.then(|| needs[..job.parts.len()].iter().sum())
    }

    /// Whether more work could find a plan on fewer tracks.
    pub(super) fn is_open(&self) -> bool {
        !self.incumbents.iter().all(Incumbent::is_settled)
    }

    /// Gives each track of each plan the smallest vacant track that holds it, and then finds room
    /// for the cars that stay. It fails where a train has standing cars.
    pub(super) fn schedule(&self) -> Option<Schedule> {
        let job = self.job;
        let mut vacant = job.tracks_by_room();
        vacant.retain(|&track| job.standing_on(track).is_empty());
        let mut homes = vec![0; job.sizes.len()];
        let plans = self.incumbents.iter().map(Incumbent::plan).enumerate();
        let tracks = plans.flat_map(|(part, plan)| by_track(plan, job.parts[part].cars));
        for cars in tracks.sorted_by_key(|cars| job.size_of(cars)).rev() {
            let (size, (group, _)) = (job.size_of(&cars), job.place_of(cars[0]));
            let suits = |&on: &usize| fits(size, job.rooms[on]) && job.may_house(group, on);
            let home = vacant.remove(vacant.iter().position(suits)?);
            cars.iter().for_each(|car| homes[car.index()] = home);
        }
        for group in &job.groups[job.parts.len()..] {
            let mut room: Option<(usize, Size)> = None;
            for block in &group.blocks {
                let is_loose = group.kind == Kind::Loose;
                for cars in block.chunks(if is_loose { 1 } else { block.len() }) {
                    let size = job.size_of(cars);
                    let shared = room.filter(|room| is_loose && fits(size, room.1));
                    let (home, free) =
                        shared.or_else(|| vacant.pop().map(|on| (on, job.rooms[on])))?;
                    room = Some((home, fits(size, free).then(|| less(free, size))?));
                    cars.iter().for_each(|car| homes[car.index()] = home);
                }
            }
        }
        routes::schedule(job, &[], |car| (&[], homes[car.index()]))
    }
}

/// `cars` by their tracks in `plan`.
fn by_track(plan: &Plan, cars: &[Car]) -> Vec<Vec<Car>> {
    let mut tracks = vec![Vec::new(); plan.tracks()];
    plan.assignment().iter().zip(cars).for_each(|(track, &car)| tracks[track.index()].push(car));
    tracks
}
