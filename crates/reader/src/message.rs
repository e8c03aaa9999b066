//! Text for the user, in which options stay typed until a front end spells them.

use std::fmt;

use itertools::Itertools;

use crate::{Setting, printable};

/// Text with [`Setting`]s in it. It displays them as flags.
///
/// ```
/// use tmp_reader::{Message, Setting};
///
/// let message = Message::from("if \"--cars\" is no count, say ").setting_to(Setting::CountColumn, "none");
/// assert_eq!(message.to_string(), "if \"--cars\" is no count, say --count-column none");
/// assert_eq!(message.settings(), [Setting::CountColumn]);
///
/// let python = message.spell(|setting, value| match value {
///     Some(value) => format!("{}={value:?}", setting.keyword()),
///     None => setting.keyword().to_owned(),
/// });
/// assert_eq!(python, "if \"--cars\" is no count, say count_column=\"none\"");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Message {
    /// No text is empty or follows another, so that equal messages have equal parts.
    parts: Vec<Part>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Part {
    Text(String),
    Setting(Setting, Option<String>),
}

impl Message {
    /// Appends `text`, which is never respelled.
    #[must_use]
    pub fn text(mut self, text: impl AsRef<str>) -> Self {
        match (self.parts.last_mut(), text.as_ref()) {
            (_, "") => {}
            (Some(Part::Text(last)), text) => last.push_str(text),
            (_, text) => self.parts.push(Part::Text(text.to_owned())),
        }
        self
    }

    /// Appends the name of `setting`.
    #[must_use]
    pub fn setting(mut self, setting: Setting) -> Self {
        self.parts.push(Part::Setting(setting, None));
        self
    }

    /// Appends `setting` with a value, as in `--count-column none`.
    #[must_use]
    pub fn setting_to(mut self, setting: Setting, value: impl fmt::Display) -> Self {
        self.parts.push(Part::Setting(setting, Some(value.to_string())));
        self
    }

    /// Appends `other`, with its settings.
    #[must_use]
    pub fn then(self, other: impl Into<Self>) -> Self {
        other.into().parts.into_iter().fold(self, |mut message, part| match part {
            Part::Text(text) => message.text(text),
            setting => {
                message.parts.push(setting);
                message
            }
        })
    }

    /// The text, with each setting and its value, if it has one, as `spelling` writes them.
    pub fn spell(&self, mut spelling: impl FnMut(Setting, Option<&str>) -> String) -> String {
        let spell = |part: &Part| match part {
            Part::Text(text) => text.clone(),
            Part::Setting(setting, value) => spelling(*setting, value.as_deref()),
        };
        self.parts.iter().map(spell).collect()
    }

    /// The settings that it names, each once, in order of appearance.
    pub fn settings(&self) -> Vec<Setting> {
        self.advice().map(|(setting, _)| setting).unique().collect()
    }

    /// Whether it opens with a setting, and so tells of one that was given and advises none.
    #[doc(hidden)]
    pub fn is_about_a_setting(&self) -> bool {
        matches!(self.parts.first(), Some(Part::Setting(..)))
    }

    /// The settings that it names, each with its value if it has one.
    pub(crate) fn advice(&self) -> impl Iterator<Item = (Setting, Option<&str>)> {
        self.parts.iter().filter_map(|part| match part {
            Part::Text(_) => None,
            Part::Setting(setting, value) => Some((*setting, value.as_deref())),
        })
    }

    /// The same message with its text and its values made [`printable`].
    pub(crate) fn printable(mut self) -> Self {
        for part in &mut self.parts {
            if let Part::Text(text) | Part::Setting(_, Some(text)) = part {
                *text = printable(text).into_owned();
            }
        }
        self
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        Self::default().text(text)
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self::default().text(text)
    }
}

impl From<Setting> for Message {
    fn from(setting: Setting) -> Self {
        Self::default().setting(setting)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spell(|setting, value| match value {
            // A shell would take it for a comment.
            Some(value) if value.starts_with('#') => format!("{} '{value}'", setting.flag()),
            Some(value) => format!("{} {value}", setting.flag()),
            None => setting.flag().to_owned(),
        }))
    }
}
