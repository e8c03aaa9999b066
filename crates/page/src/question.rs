//! What the page asks, and the yards with one track more or fewer to compare it with.

use std::sync::Arc;

use serde::Deserialize;
use tmp_planner::{Consist, Input, OutboundSpec, Planner, TrackSpec, YardSpec};

use crate::cars::CarsForm;
use crate::found::Found;
use crate::wording::Remark;
use crate::yard::{TrackForm, YardForm, whole_number};

#[derive(Deserialize)]
pub(crate) struct Question {
    cars: CarsForm,
    #[serde(default)]
    yard: YardForm,
    goal: GoalForm,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum GoalForm {
    /// In one hump, on tracks that are all like `track`. Of the yard, only the orders hold.
    FewestTracks { track: TrackForm },
    /// On the yard's tracks, in at most `pulls` if that is given.
    LeastWork { pulls: String },
}

/// A question that has been checked.
pub(crate) struct Task {
    train: Arc<Consist>,
    goal: Goal,
}

enum Goal {
    FewestTracks { outbound: Vec<OutboundSpec> },
    LeastWork { yard: YardSpec, pulls: Option<usize> },
}

impl Question {
    pub(crate) fn task(&self, file: &[u8]) -> Result<Task, Remark> {
        let train = self.cars.read(file).train?;
        match &self.goal {
            GoalForm::FewestTracks { track } => {
                let (track, outbound) = (track.spec("Each track")?, self.yard.outbound());
                let mut input = Input::default();
                input.rules.track_capacity = track.capacity;
                input.rules.track_length = track.length;
                // A yard outlives the day's cars, so its orders may name others.
                let today = |outbound: &OutboundSpec| {
                    let has_cars = |name: &&String| train.find(name).is_some();
                    outbound.order.iter().filter(has_cars).cloned().collect()
                };
                input.rules.orders = outbound.iter().map(today).collect();
                let train = input.take([train]).one("the page")?;
                Ok(Task { train, goal: Goal::FewestTracks { outbound } })
            }
            GoalForm::LeastWork { pulls } => {
                let pulls = whole_number(pulls, 0, "pulls").map_err(Remark::plain)?;
                Ok(Task { train, goal: Goal::LeastWork { yard: self.yard.spec()?, pulls } })
            }
        }
    }
}

impl Task {
    pub(crate) fn solve(&self, planner: &Planner) -> Result<Found, Remark> {
        match &self.goal {
            Goal::FewestTracks { .. } => Ok(Arc::new(planner.solve(Arc::clone(&self.train))?)),
            Goal::LeastWork { yard, .. } => self.shunt(planner, yard),
        }
    }

    /// Whether the answer is a schedule on the user's tracks.
    pub(crate) fn is_shunting(&self) -> bool {
        matches!(self.goal, Goal::LeastWork { .. })
    }

    /// The least work on `tracks` tracks. The user's yard loses its last tracks, or gains more like
    /// the last.
    pub(crate) fn shunt_on(&self, planner: &Planner, tracks: usize) -> Result<Found, Remark> {
        let (mut specs, outbound) = match &self.goal {
            Goal::FewestTracks { outbound } => (Vec::new(), &outbound[..]),
            Goal::LeastWork { yard, .. } => (yard.tracks().to_vec(), yard.outbound()),
        };
        specs.resize(tracks, specs.last().cloned().unwrap_or_default());
        // Only the work is shown, and a copy must not have its model's name.
        specs.iter_mut().for_each(|spec: &mut TrackSpec| spec.name = None);
        self.shunt(planner, &YardSpec::new(specs, outbound.to_vec())?)
    }

    fn shunt(&self, planner: &Planner, yard: &YardSpec) -> Result<Found, Remark> {
        let pulls = match self.goal {
            Goal::FewestTracks { .. } => None,
            Goal::LeastWork { pulls, .. } => pulls,
        };
        Ok(Arc::new(planner.shunt(Arc::clone(&self.train), yard, pulls)?))
    }
}
