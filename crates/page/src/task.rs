//! A question that has been checked, and the same with a track more or fewer.

use std::sync::Arc;

use tmp_planner::{Claims, Error, Minimize, Source, Switched, yard_picture};
use tmp_planner::{Consist, Input, OutboundSpec, Planner, Shunted, Site, TrackSpec, YardSpec};

use crate::found::{self, Found};
use crate::question::{Goal, Question};
use crate::upload::Files;
use crate::wording::Remark;

#[derive(Clone)]
pub(crate) struct Task {
    cars: Arc<Consist>,
    goal: Goal,
    /// If the fewest tracks are asked for, it has the trains and just the first track.
    yard: YardSpec,
    /// What a further track is like.
    spare: TrackSpec,
    minimize: Option<Minimize>,
}

impl Task {
    pub(crate) fn new(question: &Question, files: &Files) -> Result<Self, Remark> {
        let (cars, goal) = (question.cars(files)?, question.goal);
        let minimize = question.minimize.parse().ok();
        if goal != Goal::Fewest {
            let yard = question.yard.spec(Some(goal))?;
            return Ok(Self { cars, goal, yard, spare: question.spare.spec("", "")?, minimize });
        }
        let each = question.each.spec("each", "Each track")?;
        let yard = question.yard.without_tracks().spec(Some(goal))?;
        let mut input = Input::default();
        (input.rules.track_capacity, input.rules.track_length) = (each.capacity, each.length);
        input.rules.orders = yard.outbound().iter().flat_map(|it| orders(it, &cars)).collect();
        let cars = input.take([cars]).one("the page")?;
        Ok(Self { cars, goal, yard, spare: TrackSpec::default(), minimize })
    }

    /// The answer, which is no worse than any of the `earlier` ones that holds for this question.
    pub(crate) fn solve(&self, planner: &Planner, earlier: &[Found]) -> Result<Found, Remark> {
        let is_start = |found: &&Found| match self.goal {
            Goal::Fewest => false,
            Goal::Hump => found::of_kind(found).and_then(Shunted::schedule).is_some(),
            Goal::Flat => found::of_kind(found).and_then(Switched::plan).is_some(),
        };
        let mut starts: Vec<_> = earlier.iter().filter(is_start).collect();
        starts.sort_by_key(|found| found.cost());
        // One that does not hold is refused before any search.
        let mut tries = starts.into_iter().map(|start| self.solve_from(planner, Some(start)));
        tries.find(Result::is_ok).unwrap_or_else(|| self.solve_from(planner, None))
    }

    fn solve_from(&self, planner: &Planner, start: Option<&Found>) -> Result<Found, Remark> {
        let cars = Arc::clone(&self.cars);
        Ok(match self.goal {
            Goal::Fewest => Arc::new(planner.solve(cars)?),
            Goal::Hump => {
                let start = start.and_then(found::of_kind).and_then(Shunted::schedule);
                Arc::new(planner.shunt_from(Site::new(cars, &self.yard)?, None, start)?)
            }
            Goal::Flat => {
                let start = start.and_then(found::of_kind).and_then(Switched::plan);
                Arc::new(planner.switch_from(
                    Site::flat(cars, &self.yard)?,
                    self.minimize,
                    start,
                )?)
            }
        })
    }

    /// The user's own `plan` in this yard, or all that is wrong with it.
    pub(crate) fn replay(&self, plan: Source) -> Result<Found, Vec<Remark>> {
        let faults = |error| match error {
            Error::Invalid { faults, .. } => faults.into_iter().map(Remark::plain).collect(),
            error => vec![error.into()],
        };
        let claims = Claims::read(plan).map_err(faults)?;
        if Goal::of(claims.kind()) != self.goal {
            return Err(vec![Remark::plain("this plan is for another kind of yard")]);
        }
        claims.in_yard(self.yard.clone()).and_then(|it| it.replay(&self.cars)).map_err(faults)
    }

    /// The yard before any work, for a screen with `width` pixels.
    pub(crate) fn picture(&self, width: usize) -> String {
        yard_picture(&self.yard, &self.cars, width)
    }

    /// Whether the answer is on the user's own tracks.
    pub(crate) fn has_tracks(&self) -> bool {
        self.goal != Goal::Fewest
    }

    /// The least work on `count` tracks: the yard loses its last, or gains spare ones.
    pub(crate) fn on_tracks(&self, count: usize) -> Result<Self, Remark> {
        let (mut tracks, mut outbound) =
            (self.yard.tracks().to_vec(), self.yard.outbound().to_vec());
        tracks.resize(count, self.spare.clone());
        let is_kept =
            |name: &String| self.yard.find_track(name).is_some_and(|it| it.index() < count);
        outbound.iter_mut().flat_map(|train| &mut train.on).for_each(|on| on.retain(is_kept));
        let yard = self.yard.clone().with_entries(tracks, outbound)?;
        Ok(Self {
            yard,
            goal: if self.has_tracks() { self.goal } else { Goal::Hump },
            ..self.clone()
        })
    }
}

/// The rules of `train` as plain orders. A yard outlives the day's cars, so it may name others.
fn orders(train: &OutboundSpec, cars: &Consist) -> Vec<Vec<String>> {
    let has_ends = !train.first.is_empty() || !train.last.is_empty();
    let free = train.destinations.chunks(1).filter(|_| has_ends);
    let between_ends = |middle: &[String]| {
        let names = train.first.iter().chain(middle).chain(&train.last);
        names.filter(|name| cars.find(name).is_some()).cloned().collect()
    };
    free.chain([&train.order[..]]).map(between_ends).collect()
}
