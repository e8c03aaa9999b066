//! The page of `tmp serve`, and the server that shows it on the user's own machine.
//!
//! ```no_run
//! let server = tmp_page::Server::bind(0)?;
//! println!("{}", server.url());
//! server.run()
//! # ; Ok::<(), std::io::Error>(())
//! ```
//!
//! Every answer comes from `tmp-planner`, and every picture and list from its writers. The
//! requests between the page and the server are private to this crate, and change with it.

mod assets;
mod cars;
mod found;
mod guard;
mod opened;
mod question;
mod reading;
mod refit;
mod reply;
mod routes;
mod runs;
mod search;
mod server;
mod task;
mod today;
mod upload;
mod wording;
mod yard;

pub use server::Server;
