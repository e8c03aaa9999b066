//! Yard rules as they apply to the cars of one list.

use itertools::Itertools;
use tmp_core::{Car, RuleError, Rules};

use crate::error::{quoted, some_of};
use crate::{Consist, ErrorKind, InputError, Length, Message, Setting, YardRules, label};

impl YardRules {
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
