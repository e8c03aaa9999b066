//! Yard rules in the user's own names and units.

use std::fmt;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use tmp_core::{Car, RuleError, Rules};

use crate::error::{counted, quoted, some_of};
use crate::read::{Delimiter, Rows};
use crate::{Consist, ErrorKind, InputError, Length, Message, Setting, label};

/// What a track holds, and which destinations leave in which order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table of rules")]
#[non_exhaustive]
pub struct YardRules {
    /// The most cars on a track.
    pub track_capacity: Option<usize>,
    /// The length of a track, in the unit of the cars' lengths.
    pub track_length: Option<Length>,
    /// Each list of labels leaves in that relative order.
    #[serde(rename = "order", deserialize_with = "crate::read::one_order_or_more")]
    pub orders: Vec<Vec<String>>,
}

impl YardRules {
    /// Whether there is no rule.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Adds the order `A,B,C`. A label with a comma in it goes in double quotes.
    ///
    /// # Errors
    /// If a label is blank or a quote is not closed.
    pub fn add_order(&mut self, list: &str) -> Result<(), InputError> {
        let mut labels = Vec::new();
        for row in Rows::new(list, Delimiter::Byte(b',')) {
            labels.extend(
                row.map_err(|error| error.in_setting(Setting::Order))?
                    .cells
                    .iter()
                    .map(|c| c.trim().to_owned()),
            );
        }
        if labels.is_empty() || labels.iter().any(|name| label::is_blank(name)) {
            return Err(ErrorKind::Rules
                .error(format!("{} has a blank name", quoted(list)))
                .in_setting(Setting::Order));
        }
        self.orders.push(labels);
        Ok(())
    }

    /// Checks that each name in the orders is a destination of one of `trains` at least.
    ///
    /// # Errors
    /// With the first name that is not, and the nearest label; `source` says where it stood.
    pub fn check_names(&self, source: &str, trains: &[Consist]) -> Result<(), InputError> {
        let known = |name: &&String| trains.iter().any(|train| train.find(name).is_some());
        let Some(name) = self.orders.iter().flatten().find(|name| !known(name)) else {
            return Ok(());
        };
        let wanted = label::key(name, false);
        let distance = |label: &&String| strsim::osa_distance(&wanted, &label::key(label, false));
        let nearest = trains.iter().flat_map(Consist::labels).min_by_key(distance);
        let hint =
            nearest.map_or(String::new(), |label| format!("; did you mean {}?", quoted(label)));
        Err(ErrorKind::Rules
            .error(format!("no car goes to {}{hint}", quoted(name)))
            .in_file(source))
    }
}

impl fmt::Display for YardRules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let capacity =
            self.track_capacity.map(|cars| format!("at most {} a track", counted(cars, "car")));
        let length = self.track_length.map(|length| format!("tracks of length {length}"));
        let orders = self.orders.iter().map(|order| order.join(" before "));
        f.write_str(&capacity.into_iter().chain(length).chain(orders).join("; "))
    }
}

impl Consist {
    /// Adds `rules` to its own: the tighter of two limits holds, and so does every order. Names
    /// that this train lacks are skipped.
    pub fn add_rules(&mut self, rules: &YardRules) {
        fn tighter<T: Ord>(a: Option<T>, b: Option<T>) -> Option<T> {
            a.into_iter().chain(b).min()
        }
        self.rules.track_capacity = tighter(self.rules.track_capacity, rules.track_capacity);
        self.rules.track_length = tighter(self.rules.track_length, rules.track_length);
        for order in &rules.orders {
            let present = order.iter().filter_map(|name| self.find(name));
            let order = present.map(|to| self.label(to).to_owned()).collect_vec();
            if order.len() > 1 && !self.rules.orders.contains(&order) {
                self.rules.orders.push(order);
            }
        }
    }

    /// Its rules for the solver.
    ///
    /// # Errors
    /// If there is a track length and a car has no length.
    pub fn solver_rules(&self) -> Result<Rules, InputError> {
        let mut rules = Rules::new();
        if let Some(cars) = self.rules.track_capacity {
            rules = rules.track_capacity(cars);
        }
        if let Some(track) = self.rules.track_length {
            rules = rules.track_length(track.millionths(), self.car_lengths()?);
        }
        for order in &self.rules.orders {
            rules = rules.order(order.iter().filter_map(|name| self.find(name)));
        }
        Ok(rules)
    }

    /// The length of each car in millionths, which a track with a length needs.
    #[doc(hidden)]
    pub fn car_lengths(&self) -> Result<Vec<u64>, InputError> {
        let cars = || self.train().iter().map(|(car, _)| car);
        let missing = cars().filter(|&car| self.length(car).is_none()).collect_vec();
        if missing.len() == self.train().cars() {
            return Err(self.rule_error(
                Message::from("a track length needs the length of each car, and none is given; ")
                    .text("name the column with ")
                    .setting(Setting::LengthColumn)
                    .text(", or give `lengths` in a TOML file"),
            ));
        } else if !missing.is_empty() {
            return Err(
                self.rule_error(format!("no length is given for {}", self.name_cars(&missing)))
            );
        }
        Ok(cars().filter_map(|car| self.length(car)).map(Length::millionths).collect())
    }

    /// The solver's `error` in this train's own names.
    pub fn explain(&self, error: &RuleError) -> InputError {
        self.rule_error(match (error, self.rules.track_length) {
            (RuleError::CarsTooLong(cars), Some(track)) => {
                let verb = if cars.len() == 1 { "is" } else { "are" };
                format!("{} {verb} longer than a track, which takes {track}", self.name_cars(cars))
            }
            (RuleError::Contradiction(cycle), _) => {
                let mut round = cycle.iter().chain(cycle.first()).map(|&to| quoted(self.label(to)));
                format!("the orders contradict each other: {}", round.join(" before "))
            }
            _ => error.to_string(),
        })
    }

    /// `cars` by number and destination, for a message.
    pub fn name_cars(&self, cars: &[Car]) -> String {
        let named =
            cars.iter().map(|&car| format!("{} ({})", self.car_number(car), self.label_of(car)));
        format!("{} {}", if cars.len() == 1 { "car" } else { "cars" }, some_of(named, 12))
    }

    #[doc(hidden)]
    pub fn rule_error(&self, cause: impl Into<Message>) -> InputError {
        ErrorKind::Rules.error(cause).in_train(self.name()).in_file(self.file())
    }
}
