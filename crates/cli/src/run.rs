//! Running a method on one train, within the limits of the command line.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use clap::ValueEnum;
use tmp_brute::NoOptimum;
use tmp_core::{Error, Options, Plan, Rules, Stop, StopReason, Track};
use tmp_formats::{Consist, Report};

use crate::args::{Limits, Method};
use crate::audit::{self, Subject};
use crate::exit::Exit;
use crate::meter::Meter;

const AUTO_TIME_LIMIT: Duration = Duration::from_secs(60);

/// What the runs of one command share.
pub(crate) struct Runner {
    method: Method,
    time_limit: Option<Duration>,
    memory: u64,
    seed: u64,
    pub(crate) threads: usize,
    pub(crate) stop: Stop,
}

impl Runner {
    /// From here on, Ctrl-C stops the runs; a second one ends the program.
    pub(crate) fn new(method: Method, limits: &Limits) -> Self {
        let stop = Stop::new();
        let handle = stop.clone();
        // Without a handler Ctrl-C still ends the program, so a failure here is no reason to stop.
        let _ = ctrlc::set_handler(move || match handle.is_requested() {
            true => std::process::exit(Exit::Interrupted.code().into()),
            false => handle.request(),
        });
        let has_tables = !matches!(method, Method::Auto | Method::Brute);
        let memory = limits.memory_limit.map(|mebibytes| mebibytes.saturating_mul(1 << 20));
        Self {
            method,
            time_limit: limits.time_limit,
            memory: memory.or_else(|| has_tables.then(available_memory)?).unwrap_or(4 << 30),
            seed: limits.seed,
            threads: limits
                .threads
                .or_else(|| std::thread::available_parallelism().ok())
                .map_or(1, Into::into),
            stop,
        }
    }

    /// The options for a run on `threads` of the threads, and the same share of the memory.
    pub(crate) fn options(&self, threads: usize, meter: &Meter) -> Options {
        let method = match self.method {
            Method::Auto | Method::Brute => tmp_core::Method::Auto,
            Method::InclusionExclusion => tmp_core::Method::InclusionExclusion,
            Method::Paper => tmp_core::Method::Paper,
            Method::SubsetDp => tmp_core::Method::SubsetDp,
        };
        let meter = meter.clone();
        Options::new()
            .method(method)
            .seed(self.seed)
            .threads(threads)
            .memory_limit(self.memory / (self.threads / threads) as u64)
            .time_limit(self.time_limit.unwrap_or(Duration::MAX))
            .stop(self.stop.clone())
            .on_progress(move |progress| meter.show(progress))
    }

    /// Solves `consist`, or decides the tracks `asked`, and has the verifier check the result.
    pub(crate) fn report<'a>(
        &self,
        consist: &'a Consist,
        asked: Option<usize>,
        threads: usize,
        meter: &Meter,
    ) -> Result<Report<'a>> {
        let (train, rules) = (consist.train(), consist.solver_rules()?);
        let started = Instant::now();
        let found = if self.method == Method::Brute {
            self.enumerate(consist, rules, meter)
        } else {
            let mut options = self.options(threads, meter).rules(rules);
            if self.method == Method::Auto && self.time_limit.is_none() {
                options = options.time_limit(AUTO_TIME_LIMIT);
            }
            let solution = match asked {
                Some(tracks) => {
                    tmp_core::decide(train, tracks, &options).map(|decision| decision.solution)
                }
                None => tmp_core::solve(train, &options),
            };
            solution.map(|solution| Report::from_solution(consist, solution)).map_err(Into::into)
        };
        let mut report = found.map_err(|error| match error.downcast_ref() {
            Some(Error::Rules(cause)) => consist.explain(cause).into(),
            Some(Error::RulesUnsupported) => {
                anyhow!(
                    "{}: --method {} does not support yard rules; auto and brute do",
                    consist.title(),
                    self.name()
                )
            }
            _ => error.context(consist.title()),
        })?;
        (report.asked, report.method, report.seconds) =
            (asked, self.name(), started.elapsed().as_secs_f64());
        audit::check(&report).with_context(|| {
            format!("{}: the verifier refused the result; this is a bug", consist.title())
        })?;
        Ok(report)
    }

    pub(crate) fn name(&self) -> String {
        self.method.to_possible_value().map_or(String::new(), |value| value.get_name().to_owned())
    }

    fn enumerate<'a>(
        &self,
        consist: &'a Consist,
        rules: Rules,
        meter: &Meter,
    ) -> Result<Report<'a>> {
        let (train, started) = (consist.train(), Instant::now());
        // A track for each car is decided at once, and tells why rules cannot be met.
        tmp_core::decide(train, train.cars(), &Options::new().rules(rules))?;
        let subject = Subject::new(consist);
        let go_on = |fraction| {
            meter.show_fraction(fraction);
            !self.stop.is_requested()
                && self.time_limit.is_none_or(|limit| started.elapsed() < limit)
        };
        let assignment = match tmp_brute::optimum(&subject.train, &subject.rules, go_on) {
            Err(NoOptimum::Stopped) if self.stop.is_requested() => {
                Err(Error::Stopped(StopReason::Interrupted))?
            }
            Err(NoOptimum::Stopped) => Err(Error::Stopped(StopReason::TimeLimit))?,
            result => result?,
        };
        let assignment: Vec<_> = assignment.into_iter().filter_map(Track::from_number).collect();
        let plan = Plan::from_assignment(train, &assignment)?;
        let tracks = plan.tracks();
        Ok(Report::new(consist, plan, tracks))
    }
}

fn available_memory() -> Option<u64> {
    let mut system = sysinfo::System::new().ok()?;
    system.refresh_memory();
    let in_container = system.cgroup_limits().map(|limits| limits.total_memory);
    Some(system.available_memory()).filter(|&bytes| bytes > 0).into_iter().chain(in_container).min()
}
