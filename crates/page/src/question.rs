//! What the page asks: the user's work as it stands.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tmp_formats::ClaimKind;
use tmp_formats::write::MAX_PICTURE_CARS;
use tmp_planner::{Consist, Input, Note};

use crate::cars::{CarList, Cars, Needs};
use crate::upload::{Files, Upload};
use crate::wording::Remark;
use crate::yard::{TrackForm, YardForm};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Question {
    inbound: CarList,
    standing: CarList,
    /// The user's own plan.
    pub(crate) plan: Option<Upload>,
    pub(crate) goal: Goal,
    /// What to keep low in a flat yard, or nothing for the default.
    pub(crate) minimize: String,
    /// The track on which the inbound cars stand in a flat yard.
    arrival: String,
    /// What every track is like, if the fewest are asked for.
    pub(crate) each: TrackForm,
    pub(crate) yard: YardForm,
    /// The one more track of the comparison.
    pub(crate) spare: TrackForm,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Goal {
    /// The fewest tracks for one hump. Of the yard, only the orders hold.
    #[default]
    Fewest,
    /// The least work in the user's hump yard.
    Hump,
    /// The least work in the user's flat yard.
    Flat,
}

impl Goal {
    /// The one that a plan of `kind` answers.
    pub(crate) fn of(kind: ClaimKind) -> Self {
        match kind {
            ClaimKind::Solve => Self::Fewest,
            ClaimKind::Shunt => Self::Hump,
            _ => Self::Flat,
        }
    }
}

/// One of the two lists of cars.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Slot {
    Inbound,
    Standing,
}

impl Slot {
    pub(crate) const BOTH: [Self; 2] = [Self::Inbound, Self::Standing];
}

impl Question {
    pub(crate) fn list_mut(&mut self, slot: Slot) -> &mut CarList {
        match slot {
            Slot::Inbound => &mut self.inbound,
            Slot::Standing => &mut self.standing,
        }
    }

    pub(crate) fn needs(&self, slot: Slot) -> Needs {
        let lengths = match self.goal {
            Goal::Fewest => self.each.has_length(),
            Goal::Hump => self.yard.has_track_lengths(),
            Goal::Flat => self.yard.has_track_lengths() || self.yard.has_lead_length(),
        };
        Needs { lengths, tracks: slot == Slot::Standing }
    }

    /// `None` if the list has no file.
    pub(crate) fn read(&self, slot: Slot, files: &Files, needs: Needs) -> Option<Cars> {
        if slot == Slot::Inbound {
            return self.inbound.read(files, needs);
        }
        let mut cars = self.standing.read(files, needs)?;
        // A flat yard's only list may do without tracks, and then stands on the first.
        let needs_tracks = self.goal != Goal::Flat || self.inbound.file.is_some();
        if needs_tracks
            && let Ok(Some(inventory)) = &cars.train
            && let Err(error) = inventory.check_standing()
        {
            cars.train = Err(error.into());
        }
        Some(cars)
    }

    /// All cars, the standing ones first. Their lengths are read wherever they can be, so that an
    /// inventory which is written later has them.
    pub(crate) fn cars(&self, files: &Files) -> Result<Arc<Consist>, Remark> {
        let [inbound, standing] = Slot::BOTH.map(|slot| {
            let read = |needs| self.read(slot, files, needs).map_or(Ok(None), |cars| cars.train);
            read(Needs { lengths: true, ..self.needs(slot) }).or_else(|_| read(self.needs(slot)))
        });
        let (mut cars, _) = self.join(inbound?, standing?)?;
        if self.goal == Goal::Flat && cars.standing() < cars.train().cars() {
            let track = self.arrival_track(cars.standing() > 0)?;
            Arc::make_mut(&mut cars).stand_on(&track);
        }
        Ok(cars)
    }

    fn arrival_track(&self, has_inventory: bool) -> Result<String, Remark> {
        let is_chosen = self.inbound.file.is_some() && !self.arrival.is_empty();
        if is_chosen && self.yard.lacks(std::slice::from_ref(&self.arrival)).is_empty() {
            Ok(self.arrival.clone())
        } else if is_chosen || has_inventory {
            let text = "in a flat yard all cars stand on tracks; choose one under “The inbound cars \
                        stand on”";
            Err(Remark::plain(text).at("arrival"))
        } else {
            Ok(self.yard.track_name(0))
        }
    }

    /// The cars of both lists as one table, if the page can draw that many.
    pub(crate) fn join(
        &self,
        inbound: Option<Arc<Consist>>,
        standing: Option<Arc<Consist>>,
    ) -> Result<(Arc<Consist>, Vec<Note>), Remark> {
        if inbound.is_none() && standing.is_none() {
            return Err(Remark::plain("no cars stand in the yard, and none are inbound"));
        }
        let mut input = Input::default();
        let mut joined = match inbound {
            Some(inbound) => {
                input.standing = standing;
                input.take([inbound])
            }
            None => input.take(standing),
        };
        let notes = std::mem::take(&mut joined.notes);
        let cars = joined.one("the page")?;
        match cars.train().cars() {
            ..=MAX_PICTURE_CARS => Ok((cars, notes)),
            count => Err(Remark::plain(format!(
                "the page takes up to {MAX_PICTURE_CARS} cars, and there are {count}; the commands \
                 of tmp take more"
            ))),
        }
    }
}
