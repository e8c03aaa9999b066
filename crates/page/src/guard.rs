//! Whom the server answers, and what a browser may do with the answer.

use hyper::StatusCode;
use hyper::header::{self, HeaderMap, HeaderValue};

use crate::reply::{Refusal, Reply};

/// The page runs its own script, and reaches nothing but this server.
const PAGE_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
     connect-src 'self'; frame-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/// A written answer has styles of its own and no script. The page frames it in order to print it.
pub(crate) const DOCUMENT_POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; \
     base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

/// A browser leaves this port out of an address.
const HTTP_PORT: u16 = 80;

/// Refuses a request that was meant for another host, as after a name was rebound to this machine,
/// or that a page of another origin has sent.
pub(crate) fn admit(headers: &HeaderMap, port: u16) -> Result<(), Refusal> {
    let values = |name| headers.get_all(name).iter().map(|value| value.to_str().unwrap_or(""));
    let refuse = |text: String| Err(Refusal::new(StatusCode::FORBIDDEN, text));
    match values(header::HOST).collect::<Vec<_>>()[..] {
        [host] if is_own_host(host, port) => {
            if values(header::ORIGIN).all(|origin| origin.strip_prefix("http://") == Some(host)) {
                Ok(())
            } else {
                refuse("This server answers only its own page.".to_owned())
            }
        }
        _ => refuse(format!("This server answers only at http://127.0.0.1:{port}/.")),
    }
}

fn is_own_host(host: &str, port: u16) -> bool {
    let (name, given) = match host.split_once(':') {
        Some((name, given)) => (name, given.parse().ok()),
        None => (host, Some(HTTP_PORT)),
    };
    matches!(name, "127.0.0.1" | "localhost") && given == Some(port)
}

/// Adds the headers that every reply has. A policy that it has already stays.
pub(crate) fn protect(mut reply: Reply) -> Reply {
    for (name, value) in [
        ("content-security-policy", PAGE_POLICY),
        ("cross-origin-resource-policy", "same-origin"),
        ("x-content-type-options", "nosniff"),
        ("cache-control", "no-store"),
    ] {
        reply.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    reply
}
