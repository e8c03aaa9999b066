//! A generated yard as text. It is spelled out here, since a seed must keep its bytes.

use std::ops::Range;

use super::{BlockOrder, Car, YardKind, YardShape};

/// The seconds of a move, of a car on the engine, and of a track passed, as in a usual flat yard.
const TIME: &str = "[time]\nmove = 60\ncar = 1.15\nladder = 1.08\n";
/// The way in and out of a track takes this many seconds for each car that it holds, up to an hour.
const SECONDS_A_CAR: usize = 3;
const MOST_SECONDS: usize = 3600;
const MEAN_CAR_LENGTH: usize = 20;

/// The text of the files that `tmp shunt` or `tmp switch` reads.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct YardFiles {
    /// The yard file, under a comment that says how to make it again.
    pub yard: String,
    /// The inventory as CSV, unless the yard starts empty.
    pub standing: Option<String>,
    /// The inbound cars as CSV, unless none arrives.
    pub inbound: Option<String>,
}

impl YardFiles {
    /// Each file with its name: `NAME.toml`, `NAME.standing.csv` and `NAME.csv`.
    pub fn named(&self, name: &str) -> impl Iterator<Item = (String, &str)> {
        let texts = [Some(&self.yard), self.standing.as_ref(), self.inbound.as_ref()];
        let files = ["toml", "standing.csv", "csv"].into_iter().zip(texts);
        files.filter_map(move |(ending, text)| Some((format!("{name}.{ending}"), text?.as_str())))
    }

    pub(super) fn new(
        shape: &YardShape,
        seed: u64,
        rooms: Option<&[usize]>,
        standing: &[Vec<Car>],
        inbound: &[Car],
    ) -> Self {
        let header = if shape.lengths { "car,destination,length\n" } else { "car,destination\n" };
        let mut number = 0;
        let mut row = |car: &Car| {
            number += 1;
            let length = if shape.lengths { format!(",{}", car.size) } else { String::new() };
            format!("W{number:04},{}{length}\n", label(car.destination))
        };
        let placed =
            (1..).zip(standing).flat_map(|(track, cars)| cars.iter().map(move |car| (track, car)));
        let standing: String = placed.map(|(track, car)| format!("{track},{}", row(car))).collect();
        let inbound: String = inbound.iter().map(row).collect();
        Self {
            yard: yard_file(shape, seed, rooms),
            standing: (!standing.is_empty()).then(|| format!("track,{header}{standing}")),
            inbound: (!inbound.is_empty()).then(|| format!("{header}{inbound}")),
        }
    }
}

fn label(destination: usize) -> String {
    format!("D{:02}", destination + 1)
}

/// The line that gives `key` these `destinations`, if there are any.
fn list(key: &str, destinations: Range<usize>) -> String {
    let labels: Vec<_> = destinations.map(label).collect();
    if labels.is_empty() { String::new() } else { format!("{key} = {labels:?}\n") }
}

fn yard_file(shape: &YardShape, seed: u64, rooms: Option<&[usize]>) -> String {
    let (limit, car) = if shape.lengths { ("length", MEAN_CAR_LENGTH) } else { ("capacity", 1) };
    let is_flat = shape.kind == YardKind::Flat;
    let mut text = format!("# {}\nformat = 1\n", command(shape, seed));
    for track in 0..shape.tracks {
        text += &format!("\n[[track]]\nname = \"{}\"\n", track + 1);
        if let Some(rooms) = rooms {
            text += &format!("{limit} = {}\n", rooms[track]);
        }
        if is_flat {
            let cars = rooms.map_or(shape.cars, |rooms| rooms[track] / car);
            text += &format!("seconds = {}\n", (SECONDS_A_CAR * cars).min(MOST_SECONDS));
        }
    }
    for (number, Range { start, end }) in (1..).zip(shape.outbound()) {
        text += &format!("\n[[outbound]]\nname = \"Train {number}\"\n");
        text += &match shape.block_order {
            BlockOrder::Ends if end - start > 1 => [
                list("first", start..start + 1),
                list("destinations", start + 1..end - 1),
                list("last", end - 1..end),
            ]
            .concat(),
            BlockOrder::Full => list("order", start..end),
            _ => list("destinations", start..end),
        };
        if shape.train_tracks > 1 {
            text += &format!("tracks = {}\n", shape.train_tracks);
        }
    }
    if shape.staying > 0 {
        let [loose, together] = shape.stay();
        text += &format!("\n[stay]\n{}{}", list("destinations", loose), list("together", together));
    }
    if is_flat {
        if let Some(longest) = rooms.and_then(|rooms| rooms.iter().max()) {
            text += &format!("\n[lead]\n{limit} = {longest}\n");
        }
        text += &format!("\n{TIME}");
    }
    text
}

fn command(shape: &YardShape, seed: u64) -> String {
    let YardShape { kind, cars, destinations, tracks, .. } = *shape;
    let YardShape { trains, train_tracks, block_order, staying, standing, .. } = *shape;
    let fill = shape.fill.map(|fill| format!(" --fill {fill}")).unwrap_or_default();
    let lengths = if shape.lengths { " --lengths" } else { "" };
    format!(
        "tmp gen {kind} --cars {cars} --destinations {destinations} --tracks {tracks} \
         --trains {trains} --train-tracks {train_tracks} --block-order {block_order} --staying {staying} \
         --standing {standing}{fill}{lengths} --seed {seed}"
    )
}
