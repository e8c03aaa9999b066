//! One trip over the hump, and the yard after it.

use itertools::Itertools;
use tmp_core::{Car, Hump, Schedule, Track, YardState};

use super::{Load, Site};
use crate::error::counted;

/// One step of a schedule: the cars that roll, and what stands on each track afterwards.
#[derive(Clone, Debug)]
pub struct Step<'a> {
    pub(super) site: &'a Site,
    pub(super) schedule: &'a Schedule,
    number: usize,
    pub(super) state: YardState,
    /// The tracks that this step empties or adds to, in the yard's order.
    changed: Vec<Track>,
}

/// Neighbours that roll to one track together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cut<'a> {
    /// Where they go.
    pub track: Track,
    /// The cars as they roll.
    pub cars: &'a [Car],
}

/// The cuts of `hump` as they roll.
pub(super) fn cuts(hump: &Hump) -> impl Iterator<Item = Cut<'_>> {
    let mut rest = &hump.cars[..];
    hump.to.chunk_by(PartialEq::eq).map(move |run| {
        let cars;
        (cars, rest) = rest.split_at(run.len());
        Cut { track: run[0], cars }
    })
}

impl<'a> Step<'a> {
    pub(super) fn first(site: &'a Site, schedule: &'a Schedule) -> Self {
        let state = site.instance().start();
        let mut step = Self { site, schedule, number: 0, state, changed: Vec::new() };
        step.roll();
        step
    }

    /// Becomes the next step, unless it is the last. Returns whether it did.
    pub fn advance(&mut self) -> bool {
        let has_next = !self.is_last();
        if has_next {
            self.number += 1;
            self.roll();
        }
        has_next
    }

    fn roll(&mut self) {
        let Hump { pull, to, .. } = self.hump();
        self.state.hump(*pull, to);
        self.changed = to.iter().dedup().chain(pull).copied().sorted_unstable().dedup().collect();
    }

    /// 0 for the first hump, and s for the s-th pull.
    pub fn number(&self) -> usize {
        self.number
    }

    /// Whether the outbound trains now stand ready.
    pub fn is_last(&self) -> bool {
        self.number + 1 == self.schedule.humps().len()
    }

    /// The track that is pulled, and the cars that roll.
    pub fn hump(&self) -> &'a Hump {
        &self.schedule.humps()[self.number]
    }

    /// What the crew does, such as `Pull 1 of 2, from track 22: 7 cars in 4 cuts`.
    pub fn title(&self) -> String {
        let (cars, cuts) =
            (counted(self.hump().cars.len(), "car"), counted(self.cuts().count(), "cut"));
        match self.hump().pull {
            None => format!("First hump: {cars} in {cuts}"),
            Some(track) => format!(
                "Pull {} of {}, from track {}: {cars} in {cuts}",
                self.number,
                self.schedule.humps().len() - 1,
                self.site.track_name(track)
            ),
        }
    }

    /// The cuts as they roll.
    pub fn cuts(&self) -> impl Iterator<Item = Cut<'a>> + use<'a> {
        cuts(self.hump())
    }

    /// The cars on `track` after this step, first in first.
    ///
    /// # Panics
    /// If the yard has no such track, as do [`Step::arrivals`] and [`Step::load`].
    pub fn cars_on(&self, track: Track) -> &[Car] {
        self.state.cars_on(track)
    }

    /// The last of those, which came in this step.
    pub fn arrivals(&self, track: Track) -> &[Car] {
        let cars = self.cars_on(track);
        &cars[cars.len() - self.hump().to.iter().filter(|&&to| to == track).count()..]
    }

    /// How full `track` is after this step.
    pub fn load(&self, track: Track) -> Load {
        self.site.load(track, self.cars_on(track))
    }

    /// The tracks that this step empties or adds to.
    pub(super) fn changed(&self) -> &[Track] {
        &self.changed
    }

    /// Those, and all that hold a car.
    pub(super) fn in_use(&self) -> Vec<Track> {
        let is_in_use =
            |&track: &Track| !self.cars_on(track).is_empty() || self.hump().pull == Some(track);
        self.site.yard().each_track().filter(is_in_use).collect_vec()
    }
}
