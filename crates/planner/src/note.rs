//! What the user should know, though nothing failed.

use std::fmt;

use tmp_formats::shunting::YardSpec;
use tmp_formats::{Message, Setting};

/// The most notes on the reading of one file.
const MOST_NOTES: usize = 12;

/// What the user should know, though nothing failed. It displays as its [`Note::message`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Note {
    /// How a file was read.
    Reading { file: String, message: Message },
    /// A file has this many further notes on its reading.
    More { file: String, notes: usize },
    /// A file has this many plans for trains that were not given.
    UnusedPlans { file: String, plans: usize },
    /// An answer has no plan, or its search was stopped.
    Caveat { train: String, verdict: String },
    /// A yard has a lead, which a schedule of pulls does not keep to.
    LeadUnused,
    /// A flat yard has a lead at each end, and a plan uses one.
    SecondLeadUnused,
}

impl Note {
    /// The text, for a front end that spells settings in its own way.
    pub fn message(&self) -> Message {
        match self {
            Self::Reading { file, message } => {
                Message::from(format!("{file}: ")).then(message.clone())
            }
            Self::More { file, notes } => format!("{file}: and {notes} more notes").into(),
            Self::UnusedPlans { file, plans } => {
                format!("{file}: not checked, being for other trains: {plans} of its plans").into()
            }
            Self::Caveat { train, verdict } => format!("{train}: {verdict}").into(),
            Self::LeadUnused => Message::from("shunt does not use ").setting(Setting::Lead).text(
                ": a pull takes a whole track, however long; switch, for flat yards, keeps to it",
            ),
            Self::SecondLeadUnused => Message::from(
                "this is a through yard, and it is planned from its left lead alone; no such plan \
                 is called optimal",
            ),
        }
    }

    /// What [`Planner::shunt`](crate::Planner::shunt) leaves unused of `yard`, where that matters.
    #[doc(hidden)]
    pub fn on_shunting(yard: &YardSpec) -> Option<Self> {
        yard.lead().map(|_| Self::LeadUnused)
    }

    /// What [`Planner::switch`](crate::Planner::switch) leaves unused of `yard`.
    pub fn on_switching(yard: &YardSpec) -> Option<Self> {
        yard.is_through().then_some(Self::SecondLeadUnused)
    }

    /// The first of the `messages` on reading `file`, and the number of the others.
    #[doc(hidden)]
    pub fn on_reading(file: &str, messages: Vec<Message>) -> Vec<Self> {
        let notes = messages.len().saturating_sub(MOST_NOTES);
        let more = (notes > 0).then(|| Self::More { file: file.to_owned(), notes });
        let note = |message| Self::Reading { file: file.to_owned(), message };
        messages.into_iter().take(MOST_NOTES).map(note).chain(more).collect()
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}
