//! What each address does.

use std::sync::Arc;

use hyper::body::{Bytes, Incoming};
use hyper::header::{CONTENT_SECURITY_POLICY, HeaderValue};
use hyper::{Method, Request, StatusCode};
use serde_json::json;
use tmp_planner::{After, Error, Format, StepView};
use tokio::sync::Semaphore;

use crate::found::Found;
use crate::opened::Opening;
use crate::reply::{self, Refusal, Reply};
use crate::runs::Runs;
use crate::task::Task;
use crate::today::Readings;
use crate::wording::Remark;
use crate::yard::YardForm;
use crate::{assets, guard, upload};

/// The files that are read and the answers that are written at once. Others wait.
const MOST_CHORES: usize = 2;

type Received = Result<Request<Bytes>, Refusal>;

pub(crate) struct Routes {
    port: u16,
    runs: Runs,
    chores: Arc<Semaphore>,
}

impl Routes {
    pub(crate) fn new(port: u16) -> Self {
        Self { port, runs: Runs::new(), chores: Arc::new(Semaphore::new(MOST_CHORES)) }
    }

    /// Waits for the whole of a request that may be answered.
    pub(crate) async fn receive(&self, request: Request<Incoming>) -> Received {
        let (head, body) = request.into_parts();
        guard::admit(&head.headers, self.port)?;
        Ok(Request::from_parts(head, upload::collect(body).await?))
    }

    pub(crate) async fn reply(&self, request: Received) -> Reply {
        guard::protect(self.route(request).await.unwrap_or_else(Refusal::into_reply))
    }

    async fn route(&self, request: Received) -> Result<Reply, Refusal> {
        let (head, body) = request?.into_parts();
        let path: Vec<_> = head.uri.path().split('/').skip(1).collect();
        match (head.method, &path[..]) {
            (Method::GET | Method::HEAD, [name]) => {
                assets::get(name).ok_or_else(Refusal::not_found)
            }
            (Method::POST, ["files", "open"]) => {
                let (opening, files) = upload::split::<Opening>(body)?;
                self.chore(move || Ok(reply::json(&opening.open(&files)?))).await
            }
            (Method::POST, ["cars", "read"]) => {
                let (question, files) = upload::split(body)?;
                self.chore(move || Ok(reply::json(&Readings::new(question, &files)))).await
            }
            (Method::POST, ["yard", "write"]) => {
                let (form, _) = upload::split::<YardForm>(body)?;
                Ok(reply::whole(reply::TEXT, form.spec(None)?.to_toml()))
            }
            (Method::POST, ["yard", "width", width]) => {
                let ((question, files), width) = (upload::split(body)?, number(width)?);
                self.chore(move || {
                    let picture = Task::new(&question, &files)?.picture(width);
                    Ok(reply::json(
                        &json!({ "title": "The yard as it stands", "picture": picture }),
                    ))
                })
                .await
            }
            (Method::POST, ["runs", tab, run]) => {
                let (question, files) = upload::split(body)?;
                self.runs.start(tab, number(run)?, question, files)
            }
            (Method::POST, ["runs", tab, run, "stop"]) => {
                self.runs.stop(tab, number(run)?)?;
                Ok(reply::json(&()))
            }
            (Method::GET, ["runs", tab, run, plan, "steps", step, "width", width]) => {
                let found = self.runs.found(tab, number(run)?, plan)?;
                let (step, width) = (number(step)?, number(width)?);
                self.chore(move || show_step(&found, step, width).ok_or_else(Refusal::not_found))
                    .await
            }
            (Method::GET, ["runs", tab, run, plan, "as", format]) => {
                let found = self.runs.found(tab, number(run)?, plan)?;
                let format = format.parse().map_err(|_| Refusal::not_found())?;
                self.chore(move || Ok(document(&found, format))).await
            }
            (Method::GET, ["runs", tab, run, plan, "inventory", after]) => {
                let found = self.runs.found(tab, number(run)?, plan)?;
                let after = after.parse().map_err(|_| Refusal::not_found())?;
                self.chore(move || inventory(&found, after)).await
            }
            _ => Err(Refusal::not_found()),
        }
    }

    /// Does `work` on a thread of its own, so that Stop is heard meanwhile.
    async fn chore(
        &self,
        work: impl FnOnce() -> Result<Reply, Refusal> + Send + 'static,
    ) -> Result<Reply, Refusal> {
        let turn = Arc::clone(&self.chores).acquire_owned().await;
        let done = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            work()
        });
        done.await.unwrap_or_else(|_| {
            Err(Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, "That failed, which is a bug."))
        })
    }
}

fn number(text: &str) -> Result<usize, Refusal> {
    text.parse().map_err(|_| Refusal::not_found())
}

/// One step of a schedule, or the only step of a plan, for a screen with `width` pixels.
fn show_step(found: &Found, step: usize, width: usize) -> Option<Reply> {
    let StepView { title, picture, html, .. } = found.view(step, width)?;
    Some(reply::json(&match html {
        Some(tables) => json!({ "title": title, "picture": picture, "tables": tables }),
        None => json!({ "title": title, "picture": picture, "text": found.render(Format::Text) }),
    }))
}

fn inventory(found: &Found, after: After) -> Result<Reply, Refusal> {
    match found.inventory(after) {
        Ok(rows) => Ok(reply::whole(reply::CSV, rows)),
        Err(Error::NoInventory(cause)) => Err(Remark::plain(cause).into()),
        Err(error) => Err(Remark::from(error).into()),
    }
}

/// What the command line would write in `format`.
fn document(found: &Found, format: Format) -> Reply {
    let kind = match format {
        Format::Html => reply::HTML,
        Format::Svg => reply::SVG,
        Format::Json | Format::Ras => reply::JSON,
        Format::Csv => reply::CSV,
        _ => reply::TEXT,
    };
    let mut reply = reply::whole(kind, found.render(format));
    let policy = HeaderValue::from_static(guard::DOCUMENT_POLICY);
    reply.headers_mut().insert(CONTENT_SECURITY_POLICY, policy);
    reply
}
