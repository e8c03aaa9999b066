//! The progress line, on a terminal only.

use std::fmt::Display;
use std::io::{IsTerminal, stderr};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressState, ProgressStyle};
use tmp_planner::{Cost, Gap, Measure, Progress};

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

    pub(crate) fn show(&self, progress: Progress) {
        if let Some(Gap { bound, best, .. }) = progress.gap() {
            let best = best.map_or_else(|| "none yet".to_owned(), in_words);
            self.spin(format_args!("at least {}; best {best}", in_words(bound)));
        }
        match progress {
            Progress::Fraction(fraction) => {
                let template = "{wide_bar} {percent}%, {elapsed}{left}";
                self.fill((fraction * STEPS) as u64, STEPS as u64, template);
            }
            Progress::Trains { done, all, .. } => {
                let template = "{wide_bar} {pos}/{len} trains, {elapsed}{left}";
                self.fill(done as u64, all as u64, template);
            }
            _ => {}
        }
    }

    fn spin(&self, message: impl Display) {
        if let Some(bar) = self.bar(0, "{spinner} {msg}, {elapsed}") {
            bar.set_message(message.to_string());
        }
    }

    fn fill(&self, done: u64, all: u64, template: &str) {
        if let Some(bar) = self.bar(all, template) {
            bar.set_position(done);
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

fn in_words(cost: Cost) -> String {
    let words = cost.iter().map(|(measure, amount)| match measure {
        Measure::Tracks => format!("{amount} tracks"),
        Measure::Pulls => format!("{amount} pulls"),
        Measure::CarsMoved => format!("{amount} moved"),
        Measure::Moves => format!("{amount} moves"),
        Measure::Milliseconds => format!("{} s of work", amount / 1000),
        _ => amount.to_string(),
    });
    words.collect::<Vec<_>>().join(", ")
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
