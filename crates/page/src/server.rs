//! The socket and its connections.

use std::convert::Infallible;
use std::io;
use std::net::Ipv4Addr;
use std::sync::{Arc, Weak};
use std::time::Duration;

use http_body_util::BodyExt;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::{TcpListener, TcpStream};
use tokio::runtime::{Builder, Runtime};
use tokio::task::JoinHandle;

use crate::routes::Routes;

/// A browser keeps six. With the size of an upload, this bounds the memory that requests hold.
const MOST_CONNECTIONS: usize = 64;
/// The wait after a connection could not be taken, as when no file descriptor is left.
const PAUSE: Duration = Duration::from_millis(100);

/// A server that listens on 127.0.0.1, and nowhere else.
#[derive(Debug)]
pub struct Server {
    listener: TcpListener,
    port: u16,
    runtime: Runtime,
}

impl Server {
    /// Listens on `port`, or on any free one if that is 0. Requests wait for [`Server::run`].
    ///
    /// # Errors
    /// If the port is taken or not allowed.
    pub fn bind(port: u16) -> io::Result<Self> {
        let runtime = Builder::new_current_thread().enable_all().build()?;
        let listener = runtime.block_on(TcpListener::bind((Ipv4Addr::LOCALHOST, port)))?;
        Ok(Self { port: listener.local_addr()?.port(), listener, runtime })
    }

    /// The address of the page.
    pub fn url(&self) -> String {
        format!("http://{}:{}/", Ipv4Addr::LOCALHOST, self.port)
    }

    /// Answers requests until the process ends.
    pub fn run(self) -> ! {
        match self.runtime.block_on(accept(self.listener, Arc::new(Routes::new(self.port)))) {}
    }
}

struct Connection {
    task: JoinHandle<()>,
    /// Held from when a request has arrived whole until its reply has ended.
    work: Weak<()>,
}

impl Connection {
    /// Whether it is silent or in the middle of a request. Its own task always holds `work` once.
    fn waits_for_peer(&self) -> bool {
        self.work.strong_count() == 1
    }
}

async fn accept(listener: TcpListener, routes: Arc<Routes>) -> Infallible {
    let mut connections = Vec::new();
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            tokio::time::sleep(PAUSE).await;
            continue;
        };
        while !make_room(&mut connections) {
            tokio::time::sleep(PAUSE).await;
        }
        let held = Arc::new(());
        let work = Arc::downgrade(&held);
        let task = tokio::spawn(converse(stream, Arc::clone(&routes), held));
        connections.push(Connection { task, work });
    }
}

/// Whether there is room for one more. If need be, the oldest that waits for its peer is closed,
/// so that stalled connections keep nobody out.
fn make_room(connections: &mut Vec<Connection>) -> bool {
    connections.retain(|connection| !connection.task.is_finished());
    if connections.len() == MOST_CONNECTIONS
        && let Some(oldest) = connections.iter().position(Connection::waits_for_peer)
    {
        connections.remove(oldest).task.abort();
    }
    connections.len() < MOST_CONNECTIONS
}

async fn converse(stream: TcpStream, routes: Arc<Routes>, work: Arc<()>) {
    let service = service_fn(|request| async {
        let request = routes.receive(request).await;
        let working = Arc::clone(&work);
        let reply = routes.reply(request).await;
        // The body owns this closure, and so holds `work` until it has been sent.
        let hold = move |error| {
            let _ = &working;
            io::Error::other(error)
        };
        Ok::<_, Infallible>(reply.map(|body| body.map_err(hold).boxed_unsync()))
    });
    // Events are small, and should not wait for more.
    let _ = stream.set_nodelay(true);
    // The timer ends a connection that sends no request. One that breaks concerns only its peer.
    let mut http = http1::Builder::new();
    let _ = http.timer(TokioTimer::new()).serve_connection(TokioIo::new(stream), service).await;
}
