//! What the switch list, the picture and the page all say.

use tmp_core::{Car, Move};

use crate::error::counted;
use crate::switching::{Scene, SwitchReport};

pub(super) const HOW_TO_READ: &str = "Cars are listed from the engine, and on a track from the \
    lead. In each move the engine couples to what stands on the track, and the crew then cuts.";

/// The head of the list of moves.
pub(super) const TITLES: [&str; 5] = ["Move", "Track", "Work", "Cut", "The engine then holds"];

/// The most of the engine's cars that a move names, unless it has just pulled more.
const MOST_HELD: usize = 6;

/// How the file was read, the yard with its lead, and the rules in force.
pub(super) fn premises(report: &SwitchReport) -> impl Iterator<Item = String> {
    report.site.consist().reading.clone().into_iter().chain(report.site.premises())
}

/// As a file of moves spells it.
pub(super) fn verb(made: Move) -> &'static str {
    match made {
        Move::Pull { .. } => "pull",
        Move::Push { .. } => "push",
    }
}

/// The cells under the first four of [`TITLES`].
pub(super) fn cells(scene: &Scene, made: Move) -> [String; 4] {
    let cut = match (scene.cut_behind(), made) {
        (Some(car), _) => format!("behind {}", scene.site.consist().car_number(car)),
        (None, Move::Pull { .. }) => "none: take all".to_owned(),
        (None, Move::Push { .. }) => "at the engine".to_owned(),
    };
    let track = scene.site.track_name(made.track()).into_owned();
    [scene.number().to_string(), track, format!("{} {}", verb(made), made.cars()), cut]
}

/// What the engine holds: the count in words, and then the last cars, which are to be named.
pub(super) fn held<'a>(scene: &'a Scene) -> (String, &'a [Car]) {
    let cars = scene.state().engine();
    let pulled = match scene.last_move() {
        Some(Move::Pull { cars, .. }) => cars,
        _ => 0,
    };
    let (front, last) = cars.split_at(cars.len().saturating_sub(pulled.max(MOST_HELD)));
    let count = match (cars.len(), front.len()) {
        (0, _) => "no cars".to_owned(),
        (all, 0) => counted(all, "car") + ":",
        (all, front) => format!("{all} cars: {front} as before,"),
    };
    (count, last)
}
