//! The progress line, on a terminal only.

use std::io::{IsTerminal, stderr};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressState, ProgressStyle};
use tmp_core::Progress;

/// A run that ends sooner shows nothing.
const QUIET: Duration = Duration::from_millis(250);
const STEPS: f64 = 1e15;

/// Clones share one line, which appears with the first report after a quiet start.
#[derive(Clone)]
pub(crate) struct Meter {
    started: Option<Instant>,
    bar: Arc<OnceLock<ProgressBar>>,
}

impl Meter {
    pub(crate) fn new() -> Self {
        Self { started: stderr().is_terminal().then(Instant::now), bar: Arc::default() }
    }

    pub(crate) fn hidden() -> Self {
        Self { started: None, bar: Arc::default() }
    }

    fn bar(&self, length: u64, template: &str) -> Option<&ProgressBar> {
        let elapsed =
            self.started.map(|started| started.elapsed()).filter(|&elapsed| elapsed > QUIET)?;
        Some(self.bar.get_or_init(|| {
            let style = ProgressStyle::with_template(template)
                .unwrap_or_else(|_| ProgressStyle::default_bar())
                .with_key("left", time_left);
            let bar = ProgressBar::new(length).with_style(style).with_elapsed(elapsed);
            bar.enable_steady_tick(Duration::from_millis(200));
            bar
        }))
    }

    /// Shows the bounds of a search, or the share of an enumeration.
    pub(crate) fn show(&self, progress: &Progress) {
        if let Some(fraction) = progress.fraction {
            self.show_fraction(fraction);
        } else if let (Some(lower), Some(tracks)) = (progress.lower_bound, progress.tracks)
            && let Some(bar) = self.bar(0, "{spinner} {msg}, {elapsed}")
        {
            bar.set_message(format!("lower bound {lower}, best plan {tracks} tracks"));
        }
    }

    pub(crate) fn show_fraction(&self, fraction: f64) {
        if let Some(bar) = self.bar(STEPS as u64, "{wide_bar} {percent}%, {elapsed}{left}") {
            bar.set_position((fraction * STEPS) as u64);
        }
    }

    pub(crate) fn show_trains(&self, done: usize, all: usize) {
        if let Some(bar) = self.bar(all as u64, "{wide_bar} {pos}/{len} trains, {elapsed}{left}") {
            bar.set_position(done as u64);
        }
    }

    /// Runs `print` with the line out of the way.
    pub(crate) fn aside<T>(&self, print: impl FnOnce() -> T) -> T {
        match self.bar.get() {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    pub(crate) fn clear(&self) {
        self.bar.get().inspect(|bar| bar.finish_and_clear());
    }
}

/// The estimate, once there is something to base it on.
fn time_left(state: &ProgressState, out: &mut dyn std::fmt::Write) {
    let (done, all) = (state.pos() as f64, state.len().unwrap_or(0) as f64);
    if let Ok(left) =
        Duration::try_from_secs_f64(state.elapsed().as_secs_f64() * (all - done) / done)
    {
        // The line is a string, which takes any text.
        let _ =
            write!(out, ", about {} left", HumanDuration(left.min(Duration::from_secs(1 << 50))));
    }
}
