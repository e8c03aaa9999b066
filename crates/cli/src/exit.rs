//! Exit codes, and messages on standard error.

use std::fmt::Display;
use std::io::{self, Write};

use tmp_formats::printable;
use tmp_planner::{Error, Note, Status, StopReason};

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
    /// This outcome, unless it could not be `written`. A closed pipe does not change it.
    pub(crate) fn after(self, written: anyhow::Result<()>) -> anyhow::Result<Self> {
        match written {
            Err(error) if !is_closed_pipe(&error) => Err(error),
            _ => Ok(self),
        }
    }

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

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Optimal | Status::Feasible => Self::Answered,
            Status::Infeasible => Self::No,
            _ => Self::Stopped,
        }
    }
}

/// Prints `error`, and returns the exit that it calls for.
pub(crate) fn report(error: impl Into<anyhow::Error>) -> Exit {
    let error = error.into();
    say("error", format_args!("{error:#}"));
    match error.downcast_ref() {
        Some(&Error::Stopped { reason, .. }) => reason.into(),
        Some(Error::Invalid { .. }) => Exit::No,
        _ => Exit::BadInput,
    }
}

/// Prints what reading or judging left to say, and returns the exit that it calls for.
pub(crate) fn report_all(notes: Vec<Note>, errors: Vec<Error>) -> Exit {
    notes.into_iter().for_each(note);
    errors.into_iter().map(report).fold(Exit::Answered, Exit::max)
}

/// Whether `error` only says that the reader of our output has gone.
pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let cause = match error.downcast_ref() {
        Some(Error::Write { cause, .. }) => Some(cause),
        _ => error.downcast_ref::<io::Error>(),
    };
    cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

pub(crate) fn note(text: impl Display) {
    say("note", text);
}

fn say(kind: &str, text: impl Display) {
    // With standard error closed there is nowhere left to complain.
    let _ = writeln!(io::stderr(), "{kind}: {}", printable(&text.to_string()));
}
