//! The planner of a command, wired to the signals, the progress line and the output.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use tmp_planner::{Answer, Consist, Error, Format, Input, Loaded, Method, Planner, Printer};

use crate::args::{Limits, OutputArgs};
use crate::exit::{self, Exit};
use crate::meter::Meter;
use crate::sink::Sink;
use crate::{input, signals};

impl Limits {
    /// Runs `work` with a planner that a signal stops, and shows its progress meanwhile.
    pub(crate) fn run<T>(&self, method: Method, work: impl FnOnce(&Planner, &Meter) -> T) -> T {
        let meter = Meter::new();
        let line = meter.clone();
        let planner = Planner::new()
            .method(method)
            .time_limit(self.time_limit)
            .memory_limit(self.memory_limit.map(|mebibytes| mebibytes.saturating_mul(1 << 20)))
            .threads(self.threads.map_or(0, Into::into))
            .seed(self.seed)
            .stop(signals::stop_handle())
            .on_progress(move |progress| line.show(progress));
        let result = work(&planner, &meter);
        meter.clear();
        result
    }
}

/// A command that has an answer for each train of its files.
pub(crate) struct Batch<'a> {
    pub(crate) files: &'a [PathBuf],
    /// The inventory, which is one of `other_files`.
    pub(crate) standing: Option<&'a Path>,
    /// What else the command has read, which the output must not replace.
    pub(crate) other_files: &'a [PathBuf],
    pub(crate) input: Input,
    pub(crate) method: Method,
    pub(crate) limits: &'a Limits,
    pub(crate) output: &'a OutputArgs,
    /// Whether exit 0 says yes for every train, which a run that was cut short cannot.
    pub(crate) is_question: bool,
}

impl Batch<'_> {
    /// Reads the trains, does `work` on each, and writes the answers in order.
    pub(crate) fn run<A: Answer>(
        &self,
        work: impl Fn(&Planner, Arc<Consist>, &Loaded) -> Result<A, Error> + Sync,
    ) -> Result<Exit> {
        let (format, path) = (self.output.format()?, self.output.output.as_deref());
        let files = input::expand(self.files);
        let (loaded, mut exit) = input::load(&self.input, self.standing, &files)?;
        let mut sink = Sink::open(path, &[&files, self.other_files].concat())?;
        let mut printer =
            Printer::new(&mut sink, format).width(self.width()).trains(&loaded, self.output.detail);
        let is_verdict_unseen = matches!(format, Format::Csv | Format::Ras) || path.is_some();

        let work = |planner: &Planner, train: &Arc<Consist>| {
            format.admit(train).and_then(|()| work(planner, Arc::clone(train), &loaded))
        };
        let mut take = |result: Result<A, Error>| match result {
            Ok(answer) => {
                exit = exit.max(answer.status().into());
                if is_verdict_unseen && let Some(caveat) = answer.caveat() {
                    exit::note(caveat);
                }
                printer.add(answer)
            }
            Err(error) => {
                exit = exit.max(exit::report(error));
                Ok(())
            }
        };
        let mut unanswered = loaded.trains.len();
        let added = self.limits.run(self.method, |planner, meter| {
            planner.batch(&loaded.trains, work, |result| {
                unanswered -= 1;
                if unanswered == 0 {
                    // Or it would be drawn again, into what the next program of a pipe prints.
                    meter.clear();
                }
                meter.aside(|| take(result))
            })
        });
        let written = match added.and_then(|()| printer.finish()) {
            Ok(true) => sink.commit(),
            Ok(false) => Ok(()),
            Err(error) => Err(error.into()),
        };
        if self.is_question && unanswered > 0 {
            exit = exit.max(Exit::Stopped);
        }
        if signals::is_interrupted() {
            exit = Exit::Interrupted;
        }
        exit.after(written)
    }

    fn width(&self) -> Option<usize> {
        let is_shown = self.output.output.is_none() && io::stdout().is_terminal();
        let terminal =
            || terminal_size::terminal_size().filter(|_| is_shown).map(|(width, _)| width.0.into());
        self.output.width.map(Into::into).or_else(terminal)
    }
}
