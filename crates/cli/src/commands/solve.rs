//! `tmp solve` and `tmp decide`.

use std::io::{self, IsTerminal, Write};

use anyhow::{Result, anyhow};
use tmp_formats::write::{self, MAX_PICTURE_CARS, Summary};
use tmp_formats::{Consist, Report, Status};

use crate::args::{Format, SolveArgs};
use crate::batch;
use crate::exit::{self, Exit};
use crate::input::Loaded;
use crate::run::Runner;
use crate::sink::Sink;

pub(crate) fn run(args: &SolveArgs, asked: Option<usize>) -> Result<Exit> {
    let format = args.format.map_or_else(|| Format::of(args.output.as_deref()), Ok)?;
    let Loaded { trains, mut exit } = args.input.load(&args.files, &args.rules.parse()?, false)?;
    let mut printer = Printer {
        sink: Sink::open(args.output.as_deref(), &args.files)?,
        format,
        args,
        trains: &trains,
        is_batch: trains.len() > 1 || args.files.len() > 1 && !args.input.combine,
        summary: None,
        held: Vec::new(),
        written: 0,
    };

    let runner = Runner::new(args.method, &args.limits);
    let work = |consist, threads, meter: &_| {
        let consist: &Consist = consist;
        if format == Format::Svg && consist.train().cars() > MAX_PICTURE_CARS {
            return Err(anyhow!(
                "{}: a picture shows at most {MAX_PICTURE_CARS} cars",
                consist.title()
            ));
        }
        runner.report(consist, asked, threads, meter)
    };
    batch::in_order(&trains, runner.threads, &runner.stop, work, |result| {
        match result {
            Ok(report) => {
                exit = exit.max(exit_of(&report));
                printer.add(report)?;
            }
            Err(error) => exit = exit.max(exit::report(&error)),
        }
        Ok(())
    })?;
    printer.finish()?;
    Ok(if runner.stop.is_requested() { Exit::Interrupted } else { exit })
}

fn exit_of(report: &Report) -> Exit {
    match report.status() {
        Status::Infeasible => Exit::No,
        Status::Unknown => Exit::Stopped,
        _ => Exit::Answered,
    }
}

struct Printer<'a> {
    sink: Sink,
    format: Format,
    args: &'a SolveArgs,
    trains: &'a [Consist],
    is_batch: bool,
    summary: Option<Summary>,
    /// A picture or a page is written when all its trains are there.
    held: Vec<Report<'a>>,
    written: usize,
}

impl<'a> Printer<'a> {
    fn width(&self) -> usize {
        let is_shown = self.args.output.is_none() && io::stdout().is_terminal();
        let terminal =
            || terminal_size::terminal_size().filter(|_| is_shown).map(|(width, _)| width.0.into());
        self.args.width.map(Into::into).or_else(terminal).unwrap_or(80)
    }

    fn add(&mut self, report: Report<'a>) -> io::Result<()> {
        let (width, out) = (self.width(), &mut self.sink);
        // An answer that is not a proved plan must not pass unseen, in a file or in bare rows.
        let is_unseen = self.format == Format::Csv || self.args.output.is_some();
        if is_unseen && (report.stopped.is_some() || report.fitting_plan().is_none()) {
            exit::note(format_args!("{}: {}", report.consist.title(), report.verdict()));
        }
        match self.format {
            Format::Text if self.is_batch && !self.args.detail => {
                let summary = match &mut self.summary {
                    Some(summary) => summary,
                    none => none.insert(Summary::begin(out, self.trains, width)?),
                };
                summary.row(out, &report)?;
            }
            Format::Text => {
                if self.written > 0 {
                    writeln!(out)?;
                }
                write::text(out, &report, width)?;
            }
            Format::Json => write::json(out, &report)?,
            Format::Csv if report.fitting_plan().is_none() => return Ok(()),
            Format::Csv => {
                if self.written == 0 {
                    write::csv_header(out)?;
                }
                write::csv(out, &report, self.is_batch && self.args.files.len() > 1)?;
            }
            Format::Svg | Format::Html => self.held.push(report),
        }
        self.written += 1;
        out.flush()
    }

    /// With nothing to write, an existing file stays as it is.
    fn finish(mut self) -> Result<()> {
        if self.written == 0 {
            return Ok(());
        }
        match (self.format, self.summary) {
            (Format::Svg, _) => write::svg(&mut self.sink, &self.held)?,
            (Format::Html, _) => write::html(&mut self.sink, &self.held)?,
            (_, Some(summary)) => summary.end(&mut self.sink)?,
            _ => {}
        }
        self.sink.commit()
    }
}
