//! Exit codes, and messages on standard error.

use std::fmt::Display;
use std::io::{self, Write};

use tmp_core::StopReason;
use tmp_formats::printable;

/// How a run ended. In a batch the last of these that occurs is the one reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    Answered,
    Stopped,
    No,
    BadInput,
    Interrupted,
}

impl Exit {
    pub(crate) fn code(self) -> u8 {
        match self {
            Self::Answered => 0,
            Self::No => 1,
            Self::BadInput => 2,
            Self::Stopped => 3,
            Self::Interrupted => 130,
        }
    }
}

impl From<StopReason> for Exit {
    fn from(reason: StopReason) -> Self {
        if reason == StopReason::Interrupted { Self::Interrupted } else { Self::Stopped }
    }
}

/// Prints `error`, and returns the exit that it calls for.
pub(crate) fn report(error: &anyhow::Error) -> Exit {
    say("error", format_args!("{error:#}"));
    match error.downcast_ref() {
        Some(&tmp_core::Error::Stopped(reason)) => reason.into(),
        _ => Exit::BadInput,
    }
}

/// A damaged workbook can make its library panic. The reader turns that into an error, so the
/// panic's own message would only alarm.
pub(crate) fn hush_workbook_panics() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|place| place.file().contains("calamine")) {
            usual(panic);
        }
    }));
}

pub(crate) fn note(text: impl Display) {
    say("note", text);
}

fn say(kind: &str, text: impl Display) {
    // With standard error closed there is nowhere left to complain.
    let _ = writeln!(io::stderr(), "{kind}: {}", printable(&text.to_string()));
}
