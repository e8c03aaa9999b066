//! The socket and its connections.

use std::convert::Infallible;
use std::io;
use std::net::Ipv4Addr;
use std::sync::Arc;
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::{TcpListener, TcpStream};
use tokio::runtime::{Builder, Runtime};
use tokio::sync::Semaphore;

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

async fn accept(listener: TcpListener, routes: Arc<Routes>) -> Infallible {
    let places = Arc::new(Semaphore::new(MOST_CONNECTIONS));
    loop {
        let place = Arc::clone(&places).acquire_owned().await;
        let Ok((stream, _)) = listener.accept().await else {
            tokio::time::sleep(PAUSE).await;
            continue;
        };
        let routes = Arc::clone(&routes);
        tokio::spawn(async move {
            converse(stream, &routes).await;
            drop(place);
        });
    }
}

async fn converse(stream: TcpStream, routes: &Routes) {
    let service = service_fn(|request| async { Ok::<_, Infallible>(routes.reply(request).await) });
    // Events are small, and should not wait for more.
    let _ = stream.set_nodelay(true);
    // The timer ends a connection that sends no request. One that breaks concerns only its peer.
    let mut http = http1::Builder::new();
    let _ = http.timer(TokioTimer::new()).serve_connection(TokioIo::new(stream), service).await;
}
