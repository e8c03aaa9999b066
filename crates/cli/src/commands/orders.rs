//! `tmp orders`.

use std::io::Write;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use itertools::Itertools;
use tmp_core::Destination;
use tmp_formats::printable;

use crate::args::{Method, OrdersArgs, PlainFormat};
use crate::exit::{self, Exit};
use crate::meter::Meter;
use crate::run::Runner;

pub(crate) fn run(args: &OrdersArgs) -> Result<Exit> {
    let Some(consist) = args.train.load("orders")? else { return Ok(Exit::BadInput) };
    let (mut sink, format) = args.output.open(std::slice::from_ref(&args.train.file))?;
    let (runner, meter) = (Runner::new(Method::Auto, &args.limits), Meter::new());
    let options = runner.options(runner.threads, &meter);
    let orders = tmp_core::orders(consist.train(), args.tracks, &options);
    meter.clear();
    let mut orders = orders.with_context(|| consist.title())?.peekable();
    if orders.peek().is_none() {
        exit::note(format_args!("{}: no order fits", consist.title()));
        sink.commit()?;
        return Ok(Exit::No);
    }

    // A line reads back as a plain list.
    let labels = (0..consist.train().destinations())
        .map(|index| consist.label(Destination::from_index(index)))
        .collect_vec();
    let [open, between, close] = match format {
        PlainFormat::Json => ["[", ",", "]"],
        PlainFormat::Text if labels.iter().any(|label| label.contains(char::is_whitespace)) => {
            ["", ", ", ""]
        }
        PlainFormat::Text => ["", " ", ""],
    };
    let spell = |label: &str| match format {
        PlainFormat::Json => serde_json::Value::from(label).to_string(),
        PlainFormat::Text if label.contains([',', ';', '|', '"', '#']) => {
            format!("\"{}\"", printable(label).replace('"', "\"\""))
        }
        PlainFormat::Text => printable(label).into_owned(),
    };
    let words = labels.into_iter().map(spell).collect_vec();

    let mut flushed = Instant::now();
    for (count, order) in orders.take(args.limit.unwrap_or(usize::MAX)).enumerate() {
        let order = match order {
            Ok(order) => order,
            Err(reason) => {
                sink.flush()?;
                exit::note(format_args!(
                    "{}: {reason} after {count} orders; the list is not complete",
                    consist.title()
                ));
                return Ok(reason.into());
            }
        };
        writeln!(
            sink,
            "{open}{}{close}",
            order.iter().map(|to| &words[to.index()]).format(between)
        )?;
        if count < 100 || flushed.elapsed() > Duration::from_millis(20) {
            sink.flush()?;
            flushed = Instant::now();
        }
    }
    sink.commit()?;
    Ok(Exit::Answered)
}
