//! The `tmp` command. `main` only maps outcomes to exit codes.

mod args;
mod audit;
mod batch;
mod commands;
mod exit;
mod input;
mod meter;
mod reading;
mod run;
mod sink;

use std::io;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Cli, Command};
use exit::Exit;

fn main() -> ExitCode {
    exit::hush_workbook_panics();
    let exit = dispatch(Cli::parse().command).unwrap_or_else(|error| {
        let kind = error.root_cause().downcast_ref::<io::Error>().map(io::Error::kind);
        if kind == Some(io::ErrorKind::BrokenPipe) { Exit::Answered } else { exit::report(&error) }
    });
    ExitCode::from(exit.code())
}

fn dispatch(command: Option<Command>) -> anyhow::Result<Exit> {
    match command {
        Some(Command::Solve(args)) => commands::solve::run(&args, None),
        Some(Command::Decide(args)) => commands::solve::run(&args.solve, Some(args.tracks)),
        Some(Command::Count(args)) => commands::count::run(&args),
        Some(Command::Orders(args)) => commands::orders::run(&args),
        Some(Command::Graph(args)) => commands::graph::run(&args),
        Some(Command::Verify(args)) => commands::verify::run(&args),
        Some(Command::Gen(args)) => commands::generate::run(&args),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "tmp", &mut script);
            io::Write::write_all(&mut io::stdout(), &script)?;
            Ok(Exit::Answered)
        }
        None => {
            Cli::command().print_help()?;
            Ok(Exit::Answered)
        }
    }
}
