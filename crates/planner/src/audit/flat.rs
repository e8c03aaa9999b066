//! A flat yard as the verifier sees it, and the faults of moves in the user's names.

use itertools::Itertools;
use tmp_brute::{Couplings, MoveFault, ScheduleFault, Switched};
use tmp_core::{Car, Move, Track};
use tmp_formats::Length;
use tmp_formats::shunting::{Seconds, Site};

use super::{Fault, YardSubject};

/// A [`Site::flat`] in plain numbers, with its lead and its times in milliseconds.
pub(crate) struct FlatSubject<'a>(pub(crate) YardSubject<'a>);

impl<'a> FlatSubject<'a> {
    pub(crate) fn new(site: &'a Site) -> Self {
        let (mut subject, spec) = (YardSubject::new(site), site.yard());
        let (lead, times) = (&mut subject.yard.lead, &mut subject.yard.times);
        if let Some(room) = spec.lead() {
            (lead.capacity, lead.length) = (room.capacity, room.length.map(Length::millionths));
        }
        if let Some(time) = spec.time() {
            [times.each_move, times.each_car, times.ladder] =
                [time.per_move, time.car, time.ladder].map(Seconds::milliseconds);
        }
        let seconds = spec.tracks().iter().map(|track| track.seconds.unwrap_or_default());
        times.tracks = seconds.map(Seconds::milliseconds).collect();
        Self(subject)
    }

    /// What `moves` yield, or all their faults.
    pub(crate) fn replay(
        &self,
        moves: &[Move],
        couplings: &Couplings,
    ) -> Result<Switched, Vec<Fault>> {
        let plain = |next: &Move| match *next {
            Move::Pull { track, cars } => tmp_brute::Move::Pull { track: track.number(), cars },
            Move::Push { track, cars } => tmp_brute::Move::Push { track: track.number(), cars },
        };
        let plain = moves.iter().map(plain).collect_vec();
        tmp_brute::replay_moves(&self.0.train, &self.0.yard, &plain, couplings)
            .map_err(|faults| faults.iter().map(|fault| self.explain(fault, moves)).collect())
    }

    fn explain(&self, fault: &MoveFault, moves: &[Move]) -> Fault {
        let (subject, site) = (&self.0, self.0.site);
        let typed =
            |cars: &[usize]| cars.iter().copied().filter_map(Car::from_number).collect_vec();
        let name = |step: usize| {
            let (made, track) = (moves[step - 1], site.track_name(moves[step - 1].track()));
            match made {
                Move::Pull { cars, .. } => format!("move {step} (pull {cars} from track {track})"),
                Move::Push { cars, .. } => format!("move {step} (push {cars} into track {track})"),
            }
        };
        match *fault {
            MoveFault::TooFewCars { step, ref cars } => {
                let is_pull = matches!(moves[step - 1], Move::Pull { .. });
                let source = if is_pull { "the track" } else { "the engine" };
                match &cars[..] {
                    [] => format!("{} finds no car on {source}", name(step)),
                    cars => format!("{} finds on {source} only {}", name(step), subject.cars(cars)),
                }
            }
            MoveFault::Closed { step, .. } => format!("{} uses a closed track", name(step)),
            MoveFault::TrackOverfull { step, track, ref cars } => {
                let load = site.load(Track::from_index(track - 1), &typed(cars));
                format!("{} overfills the track: {load}", name(step))
            }
            MoveFault::LeadOverfull { step, ref cars } => {
                format!("{} overfills the lead: {}", name(step), site.load_of_lead(&typed(cars)))
            }
            MoveFault::StillHeld { ref cars } => {
                format!("after the last move, the engine still holds {}", subject.cars(cars))
            }
            MoveFault::Goal(ScheduleFault::OutOfOrder { track, first, second }) => format!(
                "after the last step, {} must stand nearer to the lead than {} on track {}",
                subject.label(first),
                subject.label(second),
                subject.track(track)
            ),
            MoveFault::Goal(ref fault) => subject.explain_end(fault),
            _ => fault.to_string(),
        }
    }
}
