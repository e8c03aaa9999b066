//! What the page asks: the user's work as it stands.

use std::sync::Arc;

use serde::Deserialize;
use tmp_formats::write::MAX_PICTURE_CARS;
use tmp_planner::{Consist, Input, Note};

use crate::cars::{CarList, Cars, Needs};
use crate::upload::Files;
use crate::wording::Remark;
use crate::yard::{TrackForm, YardForm};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Question {
    inbound: CarList,
    standing: CarList,
    pub(crate) goal: Goal,
    /// What every track is like, if the fewest are asked for.
    pub(crate) each: TrackForm,
    pub(crate) yard: YardForm,
    /// The one more track of the comparison.
    pub(crate) spare: TrackForm,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Goal {
    /// The fewest tracks for one hump. Of the yard, only the orders hold.
    #[default]
    Fewest,
    /// The least work in the user's hump yard.
    Hump,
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
            Goal::Hump => self.yard.tracks.iter().any(TrackForm::has_length),
        };
        Needs { lengths, tracks: slot == Slot::Standing }
    }

    /// `None` if the list has no file.
    pub(crate) fn read(&self, slot: Slot, files: &Files) -> Option<Cars> {
        if slot == Slot::Inbound {
            return self.inbound.read(files, self.needs(slot));
        }
        let mut cars = self.standing.read(files, self.needs(slot))?;
        if let Ok(Some(inventory)) = &cars.train
            && let Err(error) = inventory.check_standing()
        {
            cars.train = Err(error.into());
        }
        Some(cars)
    }

    /// All cars, the standing ones first.
    pub(crate) fn cars(&self, files: &Files) -> Result<Arc<Consist>, Remark> {
        let [inbound, standing] =
            Slot::BOTH.map(|slot| self.read(slot, files).map_or(Ok(None), |cars| cars.train));
        Ok(self.join(inbound?, standing?)?.0)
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
        input.standing = standing;
        let mut joined = input.take(inbound);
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
