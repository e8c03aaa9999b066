//! Which of the choices for one table hold for the next, such as a corrected file or another sheet.

use serde::Serialize;
use tmp_formats::Preview;
use tmp_planner::Setting;

use crate::cars::{CarList, Earlier, Needs, Settings};
use crate::upload::Files;
use crate::wording::{is_column, label, reading_setting};

/// What has become of the choices.
#[derive(Serialize)]
pub(crate) struct Refit {
    choices: Choices,
    /// The labels of those that were not kept.
    dropped: Vec<String>,
}

#[derive(Serialize)]
struct Choices {
    settings: Settings,
    earlier: Option<Earlier>,
}

/// Fits the settings of `list` to its file, if they were chosen for another table.
pub(crate) fn refit(list: &mut CarList, files: &Files, needs: Needs) -> Option<Refit> {
    let (earlier, before) = (list.earlier.clone()?, list.settings.clone());
    // Rows may have moved, and leaving out the wrong one would lose a car.
    retain(list, |setting| !matches!(setting, Setting::SkipRows | Setting::KeepRows));
    let (mut plain, name) = (list.clone(), list.file.as_ref()?.name.clone());
    retain(&mut plain, |setting| !is_column(setting));
    let mut table = plain.read(files, needs)?.preview;
    let sheet = Setting::Sheet.keyword();
    if list.settings.get(sheet).is_some_and(|sheet| !table.sheets.contains(sheet)) {
        list.settings.remove(sheet);
        plain.settings.remove(sheet);
        table = plain.read(files, needs)?.preview;
    }
    let has_headers = earlier.headers.iter().any(|header| !header.is_empty());
    let is_alike = name == earlier.name || has_headers && headers(&table).eq(&earlier.headers);
    if !is_alike {
        retain(list, |setting| setting == Setting::Sheet || is_column(setting));
        retain(&mut plain, |setting| setting == Setting::Sheet);
    }
    let cars = plain.read(files, needs)?;
    // Until there is a table, as when a sheet must be chosen first, its columns are unknown.
    if cars.train.is_ok() || !cars.preview.columns.is_empty() {
        list.earlier = None;
        list.settings.retain(|name, value| {
            !reading_setting(name).is_some_and(is_column)
                || find_column(value, &earlier, &cars.preview, is_alike)
                    .map(|it| *value = it)
                    .is_some()
        });
    }
    let dropped = before.keys().filter(|name| !list.settings.contains_key(*name));
    let dropped = dropped.filter_map(|name| reading_setting(name)).map(label).collect();
    let choices = Choices { settings: list.settings.clone(), earlier: list.earlier.clone() };
    Some(Refit { choices, dropped })
}

fn retain(list: &mut CarList, keep: impl Fn(Setting) -> bool) {
    list.settings.retain(|name, _| reading_setting(name).is_some_and(&keep));
}

fn headers(table: &Preview) -> impl Iterator<Item = &String> {
    table.columns.iter().map(|column| &column.name)
}

/// The value for the column of `table` that `value` was of the `earlier` one. A column goes by its
/// header, and by its place only in a table that `is_alike`.
fn find_column(value: &str, earlier: &Earlier, table: &Preview, is_alike: bool) -> Option<String> {
    let Some(number) = value.strip_prefix('#').and_then(|number| number.parse::<usize>().ok())
    else {
        return is_alike.then(|| value.to_owned());
    };
    let header = earlier.headers.get(number.checked_sub(1)?)?;
    let namesakes = (1..).zip(headers(table)).filter(|&(_, other)| other == header);
    match namesakes.map(|(number, _)| number).collect::<Vec<usize>>()[..] {
        [only] if !header.is_empty() => Some(format!("#{only}")),
        ref several => (is_alike && several.contains(&number)).then(|| value.to_owned()),
    }
}
