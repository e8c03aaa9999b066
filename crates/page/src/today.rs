//! What the page is told of the inbound cars and the inventory, each alone and both together.

use serde::Serialize;
use tmp_planner::{Consist, Destination};

use crate::question::{Question, Slot};
use crate::reading::{Reading, tracks_of};
use crate::refit::refit;
use crate::upload::Files;
use crate::wording::Remark;
use crate::yard::YardForm;

#[derive(Serialize)]
pub(crate) struct Readings {
    inbound: Option<Reading>,
    standing: Option<Reading>,
    /// There are none while a list is at fault.
    cars: Option<Today>,
    /// Why two lists that are right do not go together.
    problem: Option<Remark>,
    /// What the user should know of the two together.
    notes: Vec<Remark>,
}

#[derive(Serialize)]
struct Today {
    /// Each label with its number of cars.
    destinations: Vec<(String, usize)>,
    /// Each of the yard's names that spells a destination, with that one's label.
    spellings: Vec<(String, String)>,
    /// Those on which cars stand, and those of them that the yard lacks.
    tracks: Vec<String>,
    missing_tracks: Vec<String>,
}

impl Readings {
    pub(crate) fn new(mut question: Question, files: &Files) -> Self {
        let [(inbound, arriving), (standing, waiting)] = Slot::BOTH.map(|slot| {
            let needs = question.needs(slot);
            let refit = refit(question.list_mut(slot), files, needs);
            let cars = question.read(slot, files, needs);
            let train = cars.as_ref().map_or(Ok(None), |cars| cars.train.clone());
            (cars.map(|cars| Reading::new(cars, refit)), train)
        });
        let mut readings = Self { inbound, standing, cars: None, problem: None, notes: Vec::new() };
        if let (Ok(arriving), Ok(waiting)) = (arriving, waiting) {
            match question.join(arriving, waiting) {
                Ok((cars, notes)) => {
                    readings.cars = Some(Today::new(&cars, &question.yard));
                    readings.notes = notes.iter().map(|note| note.message().into()).collect();
                }
                Err(problem) => readings.problem = Some(problem),
            }
        }
        readings
    }
}

impl Today {
    fn new(consist: &Consist, yard: &YardForm) -> Self {
        let (train, label) = (consist.train(), |to| consist.label(to).to_owned());
        let destinations = (0..train.destinations()).map(Destination::from_index);
        let spelling = |name: &String| Some((name.clone(), label(consist.find(name)?)));
        let tracks: Vec<_> = tracks_of(consist).into_iter().map(str::to_owned).collect();
        Self {
            destinations: destinations.map(|to| (label(to), train.cars_of(to).len())).collect(),
            spellings: yard.destinations().filter_map(spelling).collect(),
            missing_tracks: yard.lacks(&tracks),
            tracks,
        }
    }
}
