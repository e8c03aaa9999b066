//! Replaying the engine's moves car by car, straight from the definition.

use crate::{Couplings, Departure, Goal, Room, ScheduleFault, Yard};

/// One trip of the engine to a track.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Move {
    /// It draws out the `cars` cars at the head of `track`, behind those that it holds.
    Pull { track: usize, cars: usize },
    /// It leaves its last `cars` cars at the head of `track`.
    Push { track: usize, cars: usize },
}

/// What valid moves yield.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Switched {
    /// The pulls and the pushes.
    pub moves: usize,
    /// Each car that the engine holds after each move.
    pub cars_moved: usize,
    /// The working time, in the unit of [`Yard::times`].
    pub time: u128,
    /// The cars on each track in the end, from the head.
    pub tracks: Vec<Vec<usize>>,
    /// The outbound trains that have a car, in the yard's order.
    pub departures: Vec<Departure>,
}

/// Why moves are not valid. They count from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum MoveFault {
    #[error("car {car} stands on no track at the start")]
    NotStanding { car: usize },
    #[error("move {step} names track {track}, which the yard does not have")]
    NoSuchTrack { step: usize, track: usize },
    #[error("move {step} takes no car and leaves none")]
    NoCars { step: usize },
    #[error("move {step} needs more cars than {cars:?}")]
    TooFewCars { step: usize, cars: Vec<usize> },
    #[error("move {step} uses track {track}, which is closed")]
    Closed { step: usize, track: usize },
    #[error("after move {step}, track {track} has no room for cars {cars:?}")]
    TrackOverfull { step: usize, track: usize, cars: Vec<usize> },
    #[error("after move {step}, the lead has no room for cars {cars:?}")]
    LeadOverfull { step: usize, cars: Vec<usize> },
    #[error("in the end, the engine still holds cars {cars:?}")]
    StillHeld { cars: Vec<usize> },
    /// The cars cannot start as the yard says, or do not end as it asks.
    #[error(transparent)]
    Goal(#[from] ScheduleFault),
}

/// Replays `moves`. A train that `couplings` names must be coupled in that order.
///
/// ```
/// use tmp_brute::Move::{Pull, Push};
/// use tmp_brute::{Couplings, Room, Yard, replay_moves};
///
/// let mut yard = Yard::default();
/// (yard.tracks, yard.standing) = (vec![Room::default(); 2], vec![1, 2]);
/// let moves = [Pull { track: 1, cars: 1 }, Push { track: 2, cars: 1 }];
/// let switched = replay_moves(&[7, 8], &yard, &moves, &Couplings::new());
/// assert_eq!(switched.expect("they are valid").tracks, [vec![], vec![1, 2]]);
/// ```
///
/// # Errors
/// With every fault, up to the first move that cannot be carried out at all.
pub fn replay_moves(
    train: &[usize],
    yard: &Yard,
    moves: &[Move],
    couplings: &Couplings,
) -> Result<Switched, Vec<MoveFault>> {
    let (goal, tracks) = start(train, yard).map_err(|fault| vec![fault])?;
    let mut engine = Engine { yard, tracks, held: Vec::new(), at: 0, cars_moved: 0, time: 0 };
    let mut faults = Vec::new();
    for (step, &next) in (1..).zip(moves) {
        if let Err(fault) = engine.make(step, next) {
            faults.push(fault);
            return Err(faults);
        }
        faults.extend(engine.misuse(step, next));
    }
    let Engine { tracks, held, cars_moved, time, .. } = engine;
    if !held.is_empty() {
        faults.push(MoveFault::StillHeld { cars: held });
        return Err(faults);
    }
    match goal.check(&tracks, couplings) {
        Ok(departures) if faults.is_empty() => {
            Ok(Switched { moves: moves.len(), cars_moved, time, tracks, departures })
        }
        end => {
            faults.extend(end.err().into_iter().flatten().map(MoveFault::Goal));
            Err(faults)
        }
    }
}

/// The goal, and the cars on each track before the first move.
pub(super) fn start<'a>(
    train: &'a [usize],
    yard: &'a Yard,
) -> Result<(Goal<'a>, Vec<Vec<usize>>), MoveFault> {
    if yard.standing.len() < train.len() {
        return Err(MoveFault::NotStanding { car: yard.standing.len() + 1 });
    }
    Ok((Goal::new(train, yard)?, yard.start(train.len())?))
}

struct Engine<'a> {
    yard: &'a Yard,
    /// The cars on each track, from the one nearest to the lead.
    tracks: Vec<Vec<usize>>,
    /// From the car next to the engine.
    held: Vec<usize>,
    /// The track of the last move; 0 before the first.
    at: usize,
    cars_moved: usize,
    time: u128,
}

impl Engine<'_> {
    /// Makes the move, whether or not there is room for it.
    fn make(&mut self, step: usize, next: Move) -> Result<(), MoveFault> {
        let (Move::Pull { track, cars } | Move::Push { track, cars }) = next;
        let standing = self.tracks.get_mut(track.wrapping_sub(1));
        let standing = standing.ok_or(MoveFault::NoSuchTrack { step, track })?;
        let is_pull = matches!(next, Move::Pull { .. });
        let source = if is_pull { &*standing } else { &self.held };
        if cars == 0 {
            return Err(MoveFault::NoCars { step });
        } else if cars > source.len() {
            return Err(MoveFault::TooFewCars { step, cars: source.clone() });
        }
        let cars_in = self.held.len();
        for _ in 0..cars {
            if is_pull {
                self.held.push(standing.remove(0));
            } else {
                standing.insert(0, self.held.remove(self.held.len() - 1));
            }
        }
        self.cars_moved += self.held.len();
        self.time += self.yard.times.of_move(self.at, track, cars_in + self.held.len());
        self.at = track;
        Ok(())
    }

    /// What is wrong with the move just `made`. Only the side that has gained cars can be at fault.
    fn misuse(&self, step: usize, made: Move) -> Option<MoveFault> {
        let (track, room) = (self.at, self.yard.tracks[self.at - 1]);
        let excess = |room: Room, cars: &Vec<usize>| {
            (!room.holds(cars.len(), self.yard.length_of(cars))).then(|| cars.clone())
        };
        match made {
            _ if room.closed => Some(MoveFault::Closed { step, track }),
            Move::Pull { .. } => excess(self.yard.lead, &self.held)
                .map(|cars| MoveFault::LeadOverfull { step, cars }),
            Move::Push { .. } => excess(room, &self.tracks[track - 1])
                .map(|cars| MoveFault::TrackOverfull { step, track, cars }),
        }
    }
}
