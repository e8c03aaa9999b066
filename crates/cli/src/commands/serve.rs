//! `tmp serve`.

use std::io::{self, Write};

use anyhow::{Context, Result};
use tmp_page::Server;

use crate::args::ServeArgs;
use crate::exit::{self, Exit};

pub(crate) fn run(args: &ServeArgs) -> Result<Exit> {
    let server = Server::bind(args.port.unwrap_or(0)).with_context(|| match args.port {
        Some(port) => format!("cannot listen on port {port} (without --port, any free one does)"),
        None => "cannot listen on 127.0.0.1".to_owned(),
    })?;
    let url = server.url();
    // The page works whether or not anyone reads this.
    let _ = writeln!(io::stdout(), "{url}").and_then(|()| io::stdout().flush());
    exit::note("the page works for as long as this runs; Ctrl-C ends it");
    if !args.no_open && open::that_detached(&url).is_err() {
        exit::note("no browser could be started; open the address in one");
    }
    server.run()
}
