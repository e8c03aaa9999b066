//! `tmp orders`.

use std::io::Write;
use std::time::{Duration, Instant};

use anyhow::Result;
use tmp_planner::{Method, OrderWriter};

use crate::args::OrdersArgs;
use crate::exit::{self, Exit};

/// The first orders are shown one by one, as they may be slow to come.
const FLUSHED_SINGLY: usize = 100;
/// Later ones are shown at this interval, since a flush for each would set the pace.
const FLUSH_INTERVAL: Duration = Duration::from_millis(20);

pub(crate) fn run(args: &OrdersArgs) -> Result<Exit> {
    let Some(train) = args.train.load("orders")? else { return Ok(Exit::BadInput) };
    let (mut sink, format) = args.output.open(std::slice::from_ref(&args.train.file))?;
    let (title, writer) = (train.title(), OrderWriter::new(&train, format));
    let orders = args.limits.run(Method::Auto, |planner, _| planner.orders(train, args.tracks))?;
    let mut orders = orders.peekable();
    if orders.peek().is_none() {
        exit::note(format_args!("{title}: no order fits"));
        sink.commit()?;
        return Ok(Exit::No);
    }

    let mut flushed = Instant::now();
    for (count, order) in orders.take(args.limit.unwrap_or(usize::MAX)).enumerate() {
        match order {
            Ok(order) => writer.write(&mut sink, &order)?,
            Err(reason) => {
                let flushed = sink.flush();
                exit::note(format_args!(
                    "{title}: {reason} after {count} orders; the list is not complete"
                ));
                return Exit::from(reason).after(flushed.map_err(Into::into));
            }
        }
        if count < FLUSHED_SINGLY || flushed.elapsed() > FLUSH_INTERVAL {
            sink.flush()?;
            flushed = Instant::now();
        }
    }
    sink.commit()?;
    Ok(Exit::Answered)
}
