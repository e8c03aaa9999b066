//! The `tmp` command as a function, for each program that holds it.

mod args;
mod commands;
mod exit;
mod input;
mod meter;
mod reading;
mod run;
mod signals;
mod sink;

use std::ffi::OsString;
use std::io::{self, Write};

use clap::{CommandFactory, Parser};

use args::{Cli, Command};
use exit::Exit;
use sink::Sink;

/// Runs the command with `arguments`, of which the first is the program's name, and returns its
/// exit code.
///
/// It takes over the process: its standard streams, its signals and its panic hook. Call it once,
/// and then exit.
#[doc(hidden)]
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    tmp_planner::hush_workbook_panics();
    signals::watch();
    let exit = match Cli::try_parse_from(arguments.into_iter().map(Into::into)) {
        Ok(cli) => dispatch(cli.command).unwrap_or_else(exit_of_failure),
        Err(usage) => {
            // Help that cannot be printed has no reader.
            let _ = usage.print();
            if usage.use_stderr() { Exit::BadInput } else { Exit::Answered }
        }
    };
    // A host that is not written in Rust would not flush it.
    let _ = io::stdout().flush();
    exit.code()
}

/// A command with an outcome to lose keeps it by [`Exit::after`], so a closed pipe that gets here
/// has only cut off an answer.
fn exit_of_failure(error: anyhow::Error) -> Exit {
    match exit::is_closed_pipe(&error) {
        true if signals::is_interrupted() => Exit::Interrupted,
        true => Exit::Answered,
        false => exit::report(error),
    }
}

fn dispatch(command: Option<Command>) -> anyhow::Result<Exit> {
    match command {
        Some(Command::Solve(args)) => commands::solve::run(&args, None),
        Some(Command::Decide(args)) => commands::solve::run(&args.solve, Some(args.tracks)),
        Some(Command::Shunt(args)) => commands::shunt::run(&args),
        Some(Command::Switch(args)) => commands::switch::run(&args),
        Some(Command::Serve(args)) => commands::serve::run(&args),
        Some(Command::Count(args)) => commands::count::run(&args),
        Some(Command::Orders(args)) => commands::orders::run(&args),
        Some(Command::Graph(args)) => commands::graph::run(&args),
        Some(Command::Verify(args)) => commands::verify::run(&args),
        Some(Command::Replay(args)) => commands::replay::run(&args),
        Some(Command::Gen(args)) => commands::generate::run(&args),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "tmp", &mut script);
            let mut sink = Sink::open(None, &[])?;
            sink.write_all(&script)?;
            sink.commit()?;
            Ok(Exit::Answered)
        }
        None => {
            Cli::command().print_help()?;
            Ok(Exit::Answered)
        }
    }
}
