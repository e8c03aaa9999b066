//! Ctrl-C, SIGTERM and SIGHUP, which all mean the same: write what there is, and end.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use tmp_planner::{Stop, exit_without_drafts};

use crate::exit::Exit;

/// A signal this soon after the first is the same one: `timeout` signals both the process and its
/// group, and a closing terminal both the shell and its jobs.
const MOMENT: Duration = Duration::from_millis(250);

static STOP: OnceLock<Stop> = OnceLock::new();

/// From here on, a signal ends the program and leaves no draft.
pub(crate) fn watch() {
    let mut first: Option<Instant> = None;
    on_signal(move || match (STOP.get(), first) {
        (Some(stop), None) => {
            first = Some(Instant::now());
            stop.request();
        }
        (_, Some(first)) if first.elapsed() < MOMENT => {}
        _ => exit_without_drafts(Exit::Interrupted.code()),
    });
}

/// From here on there is a result to lose, so the first signal only requests this handle.
pub(crate) fn stop_handle() -> Stop {
    STOP.get_or_init(Stop::new).clone()
}

pub(crate) fn is_interrupted() -> bool {
    STOP.get().is_some_and(Stop::is_requested)
}

/// Calls `handle` for each signal, on a thread of its own. Without a handler a signal still ends
/// the program, so a failure here is no reason to stop.
#[cfg(unix)]
fn on_signal(mut handle: impl FnMut() + Send + 'static) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    let wanted = [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&signal| !is_ignored(signal));
    let Ok(mut signals) = signal_hook::iterator::Signals::new([0; 0]) else { return };
    let registry = signals.handle();
    // The thread comes first: a signal that is caught and never read could not end the program.
    if std::thread::Builder::new().spawn(move || signals.forever().for_each(|_| handle())).is_ok() {
        wanted.for_each(|signal| drop(registry.add_signal(signal)));
    }
}

#[cfg(not(unix))]
fn on_signal(handle: impl FnMut() + Send + 'static) {
    let _ = ctrlc::set_handler(handle);
}

/// Whether the parent set `signal` to be ignored, which a handler would undo: `nohup` does that to
/// SIGHUP, and a script to SIGINT for its background jobs. Where the system does not tell, there is
/// only a guess for SIGHUP, as `nohup` never leaves a terminal on standard error.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    use std::io::IsTerminal;

    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
        Some(ignored) => ignored & (1 << (signal - 1)) != 0,
        None => signal == signal_hook::consts::SIGHUP && !std::io::stderr().is_terminal(),
    }
}
