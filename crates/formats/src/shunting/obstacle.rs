//! Why there is no schedule, in the user's own names and units.

use itertools::Itertools;
use tmp_core::{Car, Destination, Obstacle, Role};

use super::{MOST_NAMED, Site, TrackSpec};
use crate::error::{counted, some_of};
use crate::{Length, Message, Setting};

impl Site {
    /// `obstacle`, which must be one of this site, as a clause, with its cure if it has one.
    #[doc(hidden)]
    pub fn explain(&self, obstacle: &Obstacle) -> String {
        self.obstacle_message(obstacle).to_string()
    }

    /// The same, with the keys of the yard that it names as settings.
    pub(crate) fn obstacle_message(&self, obstacle: &Obstacle) -> Message {
        let all =
            if self.open_tracks().count() < self.yard().tracks().len() { "open " } else { "" };
        let has_standing = self.consist().standing() > 0;
        Message::from(match obstacle {
            &Obstacle::NoTrackFits { outbound, .. } => return self.fits_nowhere(outbound),
            &Obstacle::NeedsMoreTracks { outbound, needed, allowed, .. } => {
                let (title, needed) = (&self.outbound()[outbound].title, counted(needed, "track"));
                let cause = format!("{title} needs at least {needed}, and may have {allowed}");
                return Message::from(cause).text("; raise its ").setting(Setting::TrainTracks);
            }
            &Obstacle::BlockFitsNowhere { destination, .. } => return self.block(destination),
            Obstacle::TooFewFit { outbound, tracks, .. } => {
                let cause = format!(
                    "{} need a track each, and fit only on {} {}",
                    some_of(outbound.iter().map(|&at| &self.outbound()[at].title), MOST_NAMED),
                    if tracks.len() == 1 { "track" } else { "tracks" },
                    some_of(tracks.iter().map(|&track| self.track_name(track)), MOST_NAMED),
                );
                return self.with_more_tracks(cause, outbound.iter().copied());
            }
            Obstacle::NoPlacement => {
                return self.with_more_tracks(obstacle.to_string(), 0..self.outbound().len());
            }
            Obstacle::TooManyCars { cars, capacity, .. } => {
                let subject = if has_standing { "there are" } else { "the train has" };
                format!("{subject} {cars} cars, and all {all}tracks together hold {capacity}")
            }
            Obstacle::TooLong { length, room, .. } => format!(
                "{} a length of {}, and all {all}tracks together of {}",
                if has_standing { "the cars have" } else { "the train has" },
                Length::from_millionths(*length),
                Length::from_millionths(*room)
            ),
            Obstacle::TooFewOpen { needed, open, .. } => format!(
                "the trains and the cars that stay need {}, and the yard has {open} open; open \
                 or add a track, or form fewer trains",
                counted(*needed, "track")
            ),
            Obstacle::OneTrack if self.open_tracks().count() > 1 => {
                format!("only one track is long enough for a car, and {obstacle}")
            }
            Obstacle::OneTrack if !all.is_empty() => {
                format!("only one track is open, and {obstacle}")
            }
            Obstacle::NoRoomToWork => {
                format!("{obstacle}; free some room, add a track, or ask for less order")
            }
            &Obstacle::LeadTooShort { car, .. } => {
                let car = self.consist().car_number(car);
                let cause = format!("car {car} has to move, and does not fit on the lead");
                return Message::from(cause)
                    .text("; check its length, and ")
                    .setting(Setting::Lead);
            }
            Obstacle::TooFewPulls { needed, .. } => {
                format!("it takes at least {}", counted(*needed, "pull"))
            }
            _ => obstacle.to_string(),
        })
    }

    fn open_tracks(&self) -> impl Iterator<Item = &TrackSpec> + Clone {
        self.yard().tracks().iter().filter(|track| !track.closed)
    }

    /// `cause`, and the advice to give the outbound `trains` more tracks to end on.
    fn with_more_tracks(&self, cause: String, trains: impl Iterator<Item = usize>) -> Message {
        let specs = trains.filter_map(|at| self.yard().outbound().get(self.outbound()[at].index));
        let cure = Message::from(cause).text("; with ").setting(Setting::TrainTracks);
        let cure = match self.yard().outbound() {
            [] => cure.text(" in a yard file,"),
            _ => cure,
        };
        let cure = cure.text(" a train may be built on several tracks and coupled");
        match specs.into_iter().any(|spec| spec.on.is_some()) {
            true => cure.text(", and ").setting(Setting::On).text(" says on which"),
            false => cure,
        }
    }

    fn fits_nowhere(&self, outbound: usize) -> Message {
        let (title, formation) =
            (&self.outbound()[outbound].title, &self.instance().formations()[outbound]);
        let allowed = self.yard().each_track().filter(|&track| formation.may_end_on(track));
        let allowed = allowed.map(|track| &self.yard().tracks()[track.index()]);
        let allowed = allowed.filter(|track| !track.closed).collect_vec();
        if allowed.is_empty() {
            return format!("every track on which {title} may end is closed; open one").into();
        }
        let has_any = allowed.len() == self.open_tracks().count();
        let kind = if has_any { "track" } else { "track on which it may end" };
        let cause = self.too_large(title, formation.cars(), kind, allowed.into_iter());
        self.with_more_tracks(cause, [outbound].into_iter())
    }

    fn block(&self, to: Destination) -> Message {
        let stays = |&car: &Car| self.instance().role_of(car) == Role::Block;
        let cars = self.consist().train().cars_of(to).filter(stays).collect_vec();
        let title =
            format!("the block for {}, which must stay together,", self.consist().label(to));
        Message::from(self.too_large(&title, &cars, "track", self.open_tracks()))
            .text("; let it stay loose, under ")
            .setting(Setting::Stay)
    }

    /// Why none of `tracks`, each of which is a `kind`, holds the `cars` of `title`.
    fn too_large<'a>(
        &self,
        title: &str,
        cars: &[Car],
        kind: &str,
        mut tracks: impl Iterator<Item = &'a TrackSpec> + Clone,
    ) -> String {
        let (count, length) = (cars.len(), Length::from_millionths(self.length_of(cars)));
        // Each is `None` if some track has no such limit.
        let most_cars = tracks.clone().try_fold(0, |most, track| Some(track.capacity?.max(most)));
        let longest = tracks.try_fold(Length::from_millionths(0), |longest, track| {
            Some(track.length?.max(longest))
        });
        let cars = counted(count, "car");
        match (most_cars.filter(|&most| most < count), longest.filter(|&longest| longest < length))
        {
            (Some(most), _) => format!("{title} has {cars}, and no {kind} holds more than {most}"),
            (_, Some(longest)) => {
                format!("{title} has a length of {length}, and the longest {kind} of {longest}")
            }
            _ => format!("{title} has {cars} and a length of {length}, and no {kind} takes both"),
        }
    }
}
