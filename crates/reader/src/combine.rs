//! Several lists of cars as one.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use tmp_core::Car;

use crate::account::Account;
use crate::builder::{Builder, Entry};
use crate::consist::{Origin, text_of};
use crate::error::{counted, quoted};
use crate::{Consist, InputError, Message, Setting, label};

impl Consist {
    /// The train that `parts` make when humped one after another, under all their rules, and a
    /// note on each pair of spellings that became one destination.
    ///
    /// # Errors
    /// If there are no parts, or too many cars.
    pub fn combine(parts: &[Self]) -> Result<(Self, Vec<String>), InputError> {
        let (whole, notes) = Self::combine_with_messages(parts)?;
        Ok((whole, notes.iter().map(Message::to_string).collect()))
    }

    /// As [`Consist::combine`], with the settings in its notes typed.
    ///
    /// # Errors
    /// If there are no parts, or too many cars.
    pub fn combine_with_messages(parts: &[Self]) -> Result<(Self, Vec<Message>), InputError> {
        let file = parts.iter().map(Self::file).unique().join(" + ");
        let is_named = parts.iter().any(|part| part.has_numbers() || part.name.is_some());
        let stand_in = |part: &Self, car: Car| {
            is_named.then(|| part.name().map_or(String::new(), |name| format!("{name}/{car}")))
        };
        if let Some(inventory) = parts.iter().find(|part| part.standing() > 0 && parts.len() > 1) {
            let cause = "these cars stand in the yard, and cannot be combined with other lists";
            return Err(inventory.rule_error(cause));
        }
        let (mut whole, mut notes) = concatenate(&parts.iter().collect_vec(), stand_in)
            .map_err(|error| error.in_file(&file))?;
        let numbers =
            parts.iter().flat_map(|part| part.numbered_cars().map(|(key, _)| key).unique());
        if let repeats @ 1.. = numbers.duplicates().count() {
            let numbers = counted(repeats, "car number");
            notes.push(format!("the trains that are combined share {numbers}").into());
        }
        whole.reading =
            parts.iter().map(|part| part.reading.clone()).all_equal_value().ok().flatten();
        let accounts = parts.iter().filter_map(|part| Some((part.file(), part.account.as_ref()?)));
        let has_many_files = !parts.iter().map(Self::file).all_equal();
        whole.account = Account::combine(&accounts.collect_vec(), has_many_files);
        Ok((Self { file, ..whole }, notes))
    }

    /// The standing cars of `inventory`, and then the `inbound` ones, whose file and name it keeps.
    /// The notes are those of [`Consist::combine_with_messages`].
    ///
    /// A standing car without a number goes by its track and its place there, as in `21/3`.
    ///
    /// # Errors
    /// If a car of the inventory has no track, an inbound one has, or a car is in both lists.
    pub fn join(inventory: &Self, inbound: &Self) -> Result<(Self, Vec<Message>), InputError> {
        inventory.check_standing()?;
        if inbound.standing() > 0 {
            return Err(inbound.rule_error("these cars stand in the yard, and are not inbound"));
        }
        check_apart(inventory, inbound)?;
        let mut places = FxHashMap::default();
        let stand_in = |part: &Self, car: Car| {
            let Some(track) = part.track_of(car) else { return Some(car.to_string()) };
            let place = places.entry(label::key(track, false)).or_insert(0);
            *place += 1;
            Some(format!("{track}/{place}"))
        };
        let (mut whole, notes) = concatenate(&[inventory, inbound], stand_in)
            .map_err(|error| error.in_file(inbound.file()))?;
        let own =
            inventory.reading.iter().map(|how| format!("Inventory {}. {how}", inventory.file));
        whole.reading = inbound.reading.iter().cloned().chain(own).reduce(|a, b| a + " " + &b);
        whole.account = inbound.account.clone();
        if let Some(account) = &inventory.account {
            whole.account.get_or_insert_default().add_rows_of(account, inventory.file());
        }
        Ok((Self { file: inbound.file.clone(), name: inbound.name.clone(), ..whole }, notes))
    }

    /// Checks that each car has a track, as in an inventory.
    #[doc(hidden)]
    pub fn check_standing(&self) -> Result<(), InputError> {
        if self.standing() == self.train.cars() {
            return Ok(());
        }
        let cause = "an inventory is a table that gives each car's track; name that column with ";
        Err(self.rule_error(Message::from(cause).setting(Setting::TrackColumn)).in_train(None))
    }

    /// The cars that have numbers of their own, each with what all spellings of it share.
    fn numbered_cars(&self) -> impl Iterator<Item = (String, Car)> {
        let cars = self.train.iter().map(|(car, _)| car);
        cars.filter(|&car| self.origin_of(car).has_numbers).filter_map(|car| {
            let number = text_of(&self.details.numbers, car)?;
            label::tells_a_car(number).then(|| (label::skeleton(number), car))
        })
    }
}

/// The cars of `parts` in turn, under all their rules. `stand_in` numbers those of a part that has
/// no numbers.
fn concatenate(
    parts: &[&Consist],
    mut stand_in: impl FnMut(&Consist, Car) -> Option<String>,
) -> Result<(Consist, Vec<Message>), InputError> {
    let mut builder = Builder::new(parts.iter().any(|part| part.exact));
    let (mut origins, mut cars, mut notes) = (Vec::new(), 0, Vec::new());
    for part in parts {
        for (car, destination) in part.train.iter() {
            let owned = |column| text_of(column, car).map(str::to_owned);
            let entry = Entry {
                number: owned(&part.details.numbers).or_else(|| stand_in(part, car)),
                length: part.length(car),
                line: part.line_of(car),
                track: owned(&part.details.tracks),
                outbound: owned(&part.details.outbound),
                note: owned(&part.details.notes),
            };
            builder.push(part.label(destination), entry)?;
        }
        origins
            .extend(part.origins.iter().map(|it| Origin { start: cars + it.start, ..it.clone() }));
        cars += part.train.cars();
    }
    let mut whole = Consist { origins, ..builder.finish(&mut notes)? };
    parts.iter().for_each(|part| whole.add_rules(&part.rules));
    Ok((whole, notes))
}

/// Stops at a car that both stands in the yard and arrives.
fn check_apart(inventory: &Consist, inbound: &Consist) -> Result<(), InputError> {
    let standing: FxHashMap<_, _> = inventory.numbered_cars().collect();
    let mut twice =
        inbound.numbered_cars().filter_map(|(key, car)| Some((car, standing.get(&key)?)));
    let Some((car, &twin)) = twice.next() else { return Ok(()) };
    let row = inventory.line_of(twin).map_or(String::new(), |line| format!(", row {line}"));
    let others = match twice.count() {
        0 => String::new(),
        more => format!(", and the same goes for {}", counted(more, "other car")),
    };
    let cause = Message::from(format!(
        "car {} arrives, but already stands on track {} ({}{row}){others}; ",
        quoted(&inbound.car_number(car)),
        quoted(inventory.track_of(twin).unwrap_or_default()),
        inventory.file(),
    ));
    let cure = "keep each car in one list only, or if these are no car numbers say ";
    Err(inbound.error_at(car, cause.text(cure).setting_to(Setting::CarColumn, "none")))
}
