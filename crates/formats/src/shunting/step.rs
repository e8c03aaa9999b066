//! One trip over the hump, and the yard after it.

use itertools::Itertools;
use tmp_core::{Car, Hump, Schedule, Track, YardState};

use super::{Load, Site};
use crate::Consist;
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

/// Neighbours that roll to one track together. No cut spans two inbound trains.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cut<'a> {
    /// Where they go.
    pub track: Track,
    /// The cars as they roll.
    pub cars: &'a [Car],
}

/// The cuts that one sheet lists: all of a step, or those of one of several inbound trains.
pub(super) struct CutList<'a> {
    /// Only one of several has it.
    pub(super) heading: Option<String>,
    /// Each with its number in the step, from 1.
    pub(super) cuts: Vec<(usize, Cut<'a>)>,
}

/// The cuts of `hump` as they roll.
pub(super) fn cuts<'a>(consist: &'a Consist, hump: &'a Hump) -> impl Iterator<Item = Cut<'a>> {
    let (mut cars, mut to) = (&hump.cars[..], &hump.to[..]);
    std::iter::from_fn(move || {
        let &track = to.first()?;
        let goes_along = |&(&car, &to): &(&Car, &Track)| {
            to == track && (hump.pull.is_some() || !consist.begins_a_list(car))
        };
        let size = 1 + cars.iter().zip(to).skip(1).take_while(goes_along).count();
        let cut = Cut { track, cars: &cars[..size] };
        (cars, to) = (&cars[size..], &to[size..]);
        Some(cut)
    })
}

fn size(cars: usize, cuts: usize) -> String {
    format!("{} in {}", counted(cars, "car"), counted(cuts, "cut"))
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
        let size = size(self.hump().cars.len(), self.cuts().count());
        match self.hump().pull {
            None if self.is_idle() => "Nothing arrives".to_owned(),
            None => format!("First hump: {size}"),
            Some(track) => format!(
                "Pull {} of {}, from track {}: {size}",
                self.number,
                self.schedule.humps().len() - 1,
                self.site.track_name(track)
            ),
        }
    }

    /// The cuts as they roll.
    pub fn cuts(&self) -> impl Iterator<Item = Cut<'a>> + use<'a> {
        cuts(self.site.consist(), self.hump())
    }

    /// Whether it is a first hump at which nothing arrives.
    pub(super) fn is_idle(&self) -> bool {
        self.number == 0 && self.hump().cars.is_empty()
    }

    /// The cuts as they roll, with each inbound train's apart.
    pub(super) fn cut_lists(&self) -> Vec<CutList<'a>> {
        let (consist, cuts) = (self.site.consist(), (1..).zip(self.cuts()).collect_vec());
        let lists =
            cuts.chunk_by(|_, (_, next)| self.number > 0 || !consist.begins_a_list(next.cars[0]));
        let trains = lists.clone().count();
        let list = |(number, cuts): (usize, &[(usize, Cut<'a>)])| {
            let name = consist.train_of(cuts[0].1.cars[0]).unwrap_or_default();
            let size = size(cuts.iter().map(|(_, cut)| cut.cars.len()).sum(), cuts.len());
            let heading = format!("Inbound train {number} of {trains}, {name}: {size}");
            CutList { heading: (trains > 1).then_some(heading), cuts: cuts.to_vec() }
        };
        (1..).zip(lists).map(list).collect()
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
