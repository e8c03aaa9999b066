//! Errors and notes, with each setting spelled as the page's menu, field or button for it.

use serde::Serialize;
use tmp_planner::{Error, InputError, Message, Setting};

/// The settings of reading, each with the label of its control. The keyword is the control's name.
const READING: [(Setting, &str); 20] = [
    (Setting::Sheet, "Sheet"),
    (Setting::DestinationColumn, "Destination column"),
    (Setting::CarColumn, "Car number column"),
    (Setting::LengthColumn, "Length column"),
    (Setting::PositionColumn, "Position column"),
    (Setting::CountColumn, "Count column"),
    (Setting::TrainColumn, "Train column"),
    (Setting::DateColumn, "Date column"),
    (Setting::TrackColumn, "Track column"),
    (Setting::OutboundColumn, "Outbound train column"),
    (Setting::NoteColumn, "Note column"),
    (Setting::HeaderRow, "Header row"),
    (Setting::SkipRows, "Rows to leave out"),
    (Setting::KeepRows, "Rows that are cars"),
    (Setting::HiddenRows, "Hidden rows"),
    (Setting::InputFormat, "Read as"),
    (Setting::Encoding, "Encoding"),
    (Setting::NoHeader, "There is no header"),
    (Setting::SkipBlank, "Leave out rows with no destination"),
    (Setting::ExactLabels, "Tell capitals and spacing apart"),
];

/// The other settings that a message may name, each with the label of its control and the name that
/// the control has, if there is one to mark.
const YARD: [(Setting, &str, Option<&str>); 14] = [
    (Setting::Pulls, "Most pulls", Some("pulls")),
    (Setting::TrackCapacity, "Most cars on a track", Some("track_capacity")),
    (Setting::TrackLength, "Length of a track", Some("track_length")),
    (Setting::TrainTracks, "Most tracks for the train", Some("train_tracks")),
    (Setting::MaxCars, "Most cars in the train", Some("max_cars")),
    (Setting::Lead, "Lead", Some("lead")),
    (Setting::On, "Only on these tracks", None),
    (Setting::Stay, "Cars that stay", None),
    (Setting::Standing, "Inventory", None),
    (Setting::Order, "In this order", None),
    (Setting::Tracks, "Tracks", None),
    (Setting::Yard, "Tracks", None),
    (Setting::Train, "Train", None),
    (Setting::Combine, "Train", None),
];

/// The setting of reading whose control is called `name`.
pub(crate) fn reading_setting(name: &str) -> Option<Setting> {
    READING.iter().map(|&(setting, _)| setting).find(|setting| setting.keyword() == name)
}

/// An error or a note.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Remark {
    text: String,
    /// The controls to which it points for a value, by name or id.
    controls: Vec<String>,
    /// A button for each value that it advises. The text quotes their labels.
    buttons: Vec<Button>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Button {
    label: String,
    control: &'static str,
    value: String,
}

impl Button {
    pub(crate) fn new(setting: Setting, value: &str) -> Self {
        let label = match (setting, value) {
            (Setting::KeepRows, row) => format!("Keep row {row}"),
            (Setting::SkipRows, row) => format!("Leave out row {row}"),
            (Setting::HiddenRows, "keep") => "Read hidden rows".to_owned(),
            (Setting::HiddenRows, _) => "Leave out hidden rows".to_owned(),
            (Setting::InputFormat, "words") => "One car a word".to_owned(),
            (Setting::InputFormat, "lines") => "One car a line".to_owned(),
            _ if is_switch(setting) => label(setting),
            _ => format!("{}: {value}", label(setting)),
        };
        // A bare number could be taken for a header.
        let sign = if is_column(setting) && value.parse::<usize>().is_ok() { "#" } else { "" };
        Self { label, control: setting.keyword(), value: format!("{sign}{value}") }
    }
}

fn is_switch(setting: Setting) -> bool {
    matches!(setting, Setting::NoHeader | Setting::SkipBlank | Setting::ExactLabels)
}

/// Whether `setting` gives a column its role.
pub(crate) fn is_column(setting: Setting) -> bool {
    setting.keyword().ends_with("_column")
}

/// What the page calls `setting`.
pub(crate) fn label(setting: Setting) -> String {
    let labels = READING.into_iter().chain(YARD.map(|(setting, label, _)| (setting, label)));
    let label = labels.into_iter().find(|&(known, _)| known == setting).map(|(_, label)| label);
    label.map_or_else(|| setting.keyword().replace('_', " "), str::to_owned)
}

impl Remark {
    pub(crate) fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// The same, pointing to `control` too.
    pub(crate) fn at(mut self, control: impl Into<String>) -> Self {
        self.controls.push(control.into());
        self
    }

    /// Whether all that it advises is to keep the row in `line`.
    pub(crate) fn only_offers_to_keep(&self, line: usize) -> bool {
        matches!(&self.buttons[..], [button]
            if button.control == Setting::KeepRows.keyword() && button.value == line.to_string())
    }
}

impl From<Message> for Remark {
    fn from(message: Message) -> Self {
        let (mut controls, mut buttons) = (Vec::new(), Vec::new());
        let text = message.spell(|setting, value| {
            if reading_setting(setting.keyword()).is_none() {
                let Some((_, _, control)) = YARD.iter().find(|known| known.0 == setting) else {
                    return format!("{} on the command line", setting.flag());
                };
                controls.extend(control.map(str::to_owned));
                let value = value.map(|value| format!(" = {value}")).unwrap_or_default();
                return format!("“{}”{value}", label(setting));
            }
            match value.or(is_switch(setting).then_some("true")) {
                Some(value) => {
                    let button = Button::new(setting, value);
                    let quoted = format!("“{}”", button.label);
                    buttons.push(button);
                    quoted
                }
                None => {
                    controls.push(setting.keyword().to_owned());
                    format!("“{}”", label(setting))
                }
            }
        });
        Self { text, controls, buttons }
    }
}

impl From<Error> for Remark {
    fn from(error: Error) -> Self {
        error.message().into()
    }
}

impl From<InputError> for Remark {
    fn from(error: InputError) -> Self {
        error.message().into()
    }
}

#[cfg(test)]
mod tests {
    use super::{READING, YARD};
    use crate::assets::PAGE;

    #[test]
    fn the_page_has_each_label_and_control_of_the_yard_that_messages_name() {
        let page = PAGE.to_owned() + include_str!("../assets/outbound.js");
        for (_, label, control) in YARD {
            assert!(page.contains(label), "{label}");
            assert!(control.is_none_or(|name| page.contains(&format!("\"{name}\""))), "{label}");
        }
    }

    #[test]
    fn each_setting_has_a_control_with_the_label_that_messages_quote() {
        for (setting, label) in READING {
            let name = format!("name=\"{}\"", setting.keyword());
            let control = PAGE.split("<label").find(|control| control.contains(&name));
            assert!(control.is_some_and(|control| control.contains(label)), "{label}");
        }
    }
}
