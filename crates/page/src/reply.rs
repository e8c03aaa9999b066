//! Replies: whole, as a stream of events, or as a refusal.

use std::convert::Infallible;
use std::pin::Pin;
use std::task::{Context, Poll};

use http_body_util::{Either, Full};
use hyper::body::{Body, Bytes, Frame};
use hyper::header::{CONTENT_TYPE, HeaderValue};
use hyper::{Response, StatusCode};
use serde::Serialize;
use tmp_planner::Stop;
use tokio::sync::mpsc::UnboundedReceiver;

use crate::search::Event;
use crate::wording::Remark;

pub(crate) type Reply = Response<Either<Full<Bytes>, Events>>;

pub(crate) const CSV: &str = "text/csv; charset=utf-8";
pub(crate) const HTML: &str = "text/html; charset=utf-8";
pub(crate) const JSON: &str = "application/json";
pub(crate) const SVG: &str = "image/svg+xml";
pub(crate) const TEXT: &str = "text/plain; charset=utf-8";

fn typed(kind: &'static str, body: Either<Full<Bytes>, Events>) -> Reply {
    let mut reply = Response::new(body);
    reply.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(kind));
    reply
}

pub(crate) fn whole(kind: &'static str, body: impl Into<Bytes>) -> Reply {
    typed(kind, Either::Left(Full::new(body.into())))
}

pub(crate) fn json(value: &impl Serialize) -> Reply {
    whole(JSON, line(value))
}

/// Sends each of `events` as it comes. `stop` is requested once nobody listens any more.
pub(crate) fn stream(events: UnboundedReceiver<Event>, stop: Stop) -> Reply {
    typed("application/x-ndjson", Either::Right(Events { events, stop }))
}

fn line(value: &impl Serialize) -> Bytes {
    (serde_json::to_string(value).expect("every key is text") + "\n").into()
}

/// A body with a line of JSON for each event.
pub(crate) struct Events {
    events: UnboundedReceiver<Event>,
    stop: Stop,
}

impl Body for Events {
    type Data = Bytes;
    type Error = Infallible;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context,
    ) -> Poll<Option<Result<Frame<Bytes>, Infallible>>> {
        self.events.poll_recv(context).map(|event| Some(Ok(Frame::data(line(&event?)))))
    }
}

impl Drop for Events {
    fn drop(&mut self) {
        self.stop.request();
    }
}

/// Why a request gets nothing, in words that the page can show.
pub(crate) struct Refusal {
    status: StatusCode,
    remark: Remark,
}

impl Refusal {
    pub(crate) fn new(status: StatusCode, text: impl Into<String>) -> Self {
        Self { status, remark: Remark::plain(text) }
    }

    pub(crate) fn not_found() -> Self {
        Self::new(StatusCode::NOT_FOUND, "There is nothing at this address.")
    }

    pub(crate) fn into_reply(self) -> Reply {
        let mut reply = json(&self.remark);
        *reply.status_mut() = self.status;
        reply
    }
}

/// A fault in what the user gave.
impl From<Remark> for Refusal {
    fn from(remark: Remark) -> Self {
        Self { status: StatusCode::UNPROCESSABLE_ENTITY, remark }
    }
}
