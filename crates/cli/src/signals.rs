//! Ctrl-C.

use std::sync::OnceLock;

use tmp_planner::Stop;

use crate::exit::Exit;

static STOP: OnceLock<Stop> = OnceLock::new();

/// From here on, Ctrl-C requests the handle that this returns; a second one ends the program.
pub(crate) fn stop_handle() -> Stop {
    let watch = || {
        let stop = Stop::new();
        let handle = stop.clone();
        // Without a handler Ctrl-C still ends the program, so a failure here is no reason to stop.
        let _ = ctrlc::set_handler(move || match handle.is_requested() {
            true => std::process::exit(Exit::Interrupted.code().into()),
            false => handle.request(),
        });
        stop
    };
    STOP.get_or_init(watch).clone()
}

pub(crate) fn is_interrupted() -> bool {
    STOP.get().is_some_and(Stop::is_requested)
}
