//! Errors and notes, with each setting spelled as the page's menu, field or button for it.

use serde::Serialize;
use tmp_planner::{Error, InputError, Message, Setting};

/// The settings of reading, each with the label of its control. The keyword is the control's name.
const READING: [(Setting, &str); 17] = [
    (Setting::Sheet, "Sheet"),
    (Setting::DestinationColumn, "Destination column"),
    (Setting::CarColumn, "Car number column"),
    (Setting::LengthColumn, "Length column"),
    (Setting::PositionColumn, "Position column"),
    (Setting::CountColumn, "Count column"),
    (Setting::TrainColumn, "Train column"),
    (Setting::DateColumn, "Date column"),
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

/// The setting of reading whose control is called `name`.
pub(crate) fn reading_setting(name: &str) -> Option<Setting> {
    READING.iter().map(|&(setting, _)| setting).find(|setting| setting.keyword() == name)
}

/// An error or a note.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Remark {
    text: String,
    /// The controls to which it points for a value, by name.
    controls: Vec<&'static str>,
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
        Self { label, control: setting.keyword(), value: value.to_owned() }
    }
}

fn is_switch(setting: Setting) -> bool {
    matches!(setting, Setting::NoHeader | Setting::SkipBlank | Setting::ExactLabels)
}

fn label(setting: Setting) -> String {
    match READING.iter().find(|&&(known, _)| known == setting) {
        Some((_, label)) => (*label).to_owned(),
        None => capitalised(&setting.keyword().replace('_', " ")),
    }
}

fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

impl Remark {
    pub(crate) fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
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
                return label(setting);
            }
            match value.or(is_switch(setting).then_some("true")) {
                Some(value) => {
                    let button = Button::new(setting, value);
                    let quoted = format!("“{}”", button.label);
                    buttons.push(button);
                    quoted
                }
                None => {
                    controls.push(setting.keyword());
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
    use super::READING;
    use crate::assets::PAGE;

    #[test]
    fn each_setting_has_a_control_with_the_label_that_messages_quote() {
        for (setting, label) in READING {
            let name = format!("name=\"{}\"", setting.keyword());
            let control = PAGE.split("<label").find(|control| control.contains(&name));
            assert!(control.is_some_and(|control| control.contains(label)), "{label}");
        }
    }
}
