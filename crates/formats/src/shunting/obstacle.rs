//! Why there is no schedule, in the user's own names and units.

use itertools::Itertools;
use tmp_core::Obstacle;

use super::Site;
use crate::Length;
use crate::error::{counted, some_of};

/// The most trains or tracks that one message names.
const MOST_NAMED: usize = 12;

impl Site {
    /// `obstacle`, which must be one of this site, as a clause.
    pub fn explain(&self, obstacle: &Obstacle) -> String {
        match obstacle {
            Obstacle::TooManyCars { cars, capacity, .. } => {
                format!("the train has {cars} cars, and all tracks together hold {capacity}")
            }
            Obstacle::TooLong { length, room, .. } => format!(
                "the train has a length of {}, and all tracks together of {}",
                Length::from_millionths(*length),
                Length::from_millionths(*room)
            ),
            Obstacle::NoTrackFits { outbound, .. } => self.fits_nowhere(*outbound),
            Obstacle::TooFewFit { outbound, tracks, .. } => format!(
                "{} need a track each, and fit only on {} {}",
                some_of(outbound.iter().map(|&index| &self.outbound()[index].title), MOST_NAMED),
                if tracks.len() == 1 { "track" } else { "tracks" },
                some_of(tracks.iter().map(|&track| self.track_name(track)), MOST_NAMED),
            ),
            Obstacle::OneTrack if self.yard().tracks().len() > 1 => {
                format!("only one track is long enough for a car, and {}", Obstacle::OneTrack)
            }
            Obstacle::TooFewPulls { needed, .. } => {
                format!("it takes at least {}", counted(*needed, "pull"))
            }
            _ => obstacle.to_string(),
        }
    }

    fn fits_nowhere(&self, outbound: usize) -> String {
        let (train, tracks) = (&self.outbound()[outbound], self.yard().tracks());
        let inbound = self.consist().train();
        let cars = train.destinations.iter().flat_map(|&to| inbound.cars_of(to)).collect_vec();
        let (count, length) = (cars.len(), Length::from_millionths(self.length_of(&cars)));
        // Each is `None` if some track has no such limit.
        let most_cars = tracks.iter().try_fold(0, |most, track| Some(track.capacity?.max(most)));
        let longest = tracks.iter().try_fold(Length::from_millionths(0), |longest, track| {
            Some(track.length?.max(longest))
        });
        let (title, cars) = (&train.title, counted(count, "car"));
        match (most_cars.filter(|&most| most < count), longest.filter(|&longest| longest < length))
        {
            (Some(most), _) => format!("{title} has {cars}, and no track holds more than {most}"),
            (_, Some(longest)) => {
                format!("{title} has a length of {length}, and the longest track of {longest}")
            }
            _ => format!("{title} has {cars} and a length of {length}, and no track takes both"),
        }
    }
}
