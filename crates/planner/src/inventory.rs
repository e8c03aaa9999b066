//! The cars in the yard at some moment of an answer.

use std::str::FromStr;

use itertools::Itertools;
use tmp_core::YardState;
use tmp_formats::shunting::{Site, write};

use crate::answer::to_text;
use crate::{Answer, Error};

/// A moment of the work, for [`Answer::inventory`]. It parses from a number or from `departure`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum After {
    /// After the step of this number. Step 0 is the first hump or, in a flat yard, the start.
    Step(usize),
    /// When all work is done, and the outbound trains have left.
    Departure,
}

impl FromStr for After {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.parse() {
            Ok(step) => Ok(Self::Step(step)),
            Err(_) if text.eq_ignore_ascii_case("departure") => Ok(Self::Departure),
            Err(_) => Err(Error::NoInventory(format!(
                "\"{text}\" is neither the number of a step nor departure"
            ))),
        }
    }
}

pub(crate) fn of(answer: &(impl Answer + ?Sized), after: After) -> Result<String, Error> {
    let (site, state) = state(answer, after).map_err(Error::NoInventory)?;
    let on = |track| state.cars_on(track).iter().map(move |&car| (track, car));
    let mut cars = site.instance().tracks().flat_map(on).collect_vec();
    cars.retain(|&(_, car)| after != After::Departure || site.taker(car).is_none());
    Ok(to_text(|out| write::inventory(out, site, &cars)))
}

/// The yard at that moment, if every car then stands on a track.
fn state(answer: &(impl Answer + ?Sized), after: After) -> Result<(&Site, YardState), String> {
    let site = answer.site().ok_or("a plan for one hump has no yard")?;
    let no_steps = || format!("there are no steps, as the status is {}", answer.status());
    let last = answer.steps().checked_sub(1).ok_or_else(no_steps)?;
    let step = if let After::Step(step) = after { step } else { last };
    let state = answer.state_after(step);
    let state = state.ok_or_else(|| format!("there is no step {step}; the last is {last}"))?;
    if state.engine().is_empty() {
        return Ok((site, state));
    }
    let is_at_rest =
        |&step: &usize| answer.state_after(step).is_some_and(|it| it.engine().is_empty());
    let (earlier, later) = ((0..step).rfind(is_at_rest), (step..=last).find(is_at_rest));
    Err(format!(
        "after step {step} the engine holds {}; all cars stand on tracks after step {}",
        site.consist().name_cars(state.engine()),
        earlier.iter().chain(&later).join(" or ")
    ))
}
