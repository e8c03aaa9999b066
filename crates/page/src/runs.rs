//! The latest run of each tab, and the turns that runs take.

use std::collections::VecDeque;
use std::future::poll_fn;
use std::pin::pin;
use std::sync::{Arc, Mutex};
use std::task::Poll;

use hyper::StatusCode;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, mpsc};

use crate::found::Found;
use crate::question::Question;
use crate::reply::{self, Refusal, Reply};
use crate::search::{Event, Run, Search, lock};
use crate::upload::Files;

/// The runs that work at once. Each uses every core, so more would only slow all of them.
const MOST_RUNS: usize = 2;
/// The tabs whose answers are kept for stepping, printing and downloading.
const MOST_TABS: usize = 32;

pub(crate) struct Runs {
    /// The tab that asked last is at the back.
    tabs: Mutex<VecDeque<Tab>>,
    turns: Arc<Semaphore>,
}

struct Tab {
    /// Random, so that no other user of the machine can ask for its answer.
    name: String,
    /// A tab numbers its runs upwards.
    number: usize,
    run: Arc<Run>,
}

impl Runs {
    pub(crate) fn new() -> Self {
        Self { tabs: Mutex::default(), turns: Arc::new(Semaphore::new(MOST_RUNS)) }
    }

    /// Cancels the tab's older run, and replies with the events of this one.
    pub(crate) fn start(
        &self,
        tab: &str,
        number: usize,
        question: Question,
        files: Files,
    ) -> Result<Reply, Refusal> {
        let run = self.replace(tab, number)?;
        let (events, receiver) = mpsc::unbounded_channel();
        let reply = reply::stream(receiver, run.stop.clone());
        let turns = Arc::clone(&self.turns);
        tokio::spawn(async move {
            let turn = match Arc::clone(&turns).try_acquire_owned() {
                Ok(turn) => turn,
                Err(_) => {
                    let _ = events.send(Event::Waiting);
                    let Some(turn) = wait(turns, &events).await else { return };
                    turn
                }
            };
            tokio::task::spawn_blocking(move || {
                Search::new(run, events).answer(&question, &files);
                drop(turn);
            });
        });
        Ok(reply)
    }

    /// Makes the run end with the best that it has.
    pub(crate) fn stop(&self, tab: &str, number: usize) -> Result<(), Refusal> {
        self.find(tab, number).map(|run| run.stop.request())
    }

    /// The best answer of the run so far, or the user's own, as `plan` says.
    pub(crate) fn found(&self, tab: &str, number: usize, plan: &str) -> Result<Found, Refusal> {
        self.find(tab, number)?.found(plan).ok_or_else(Refusal::not_found)
    }

    fn replace(&self, name: &str, number: usize) -> Result<Arc<Run>, Refusal> {
        let mut tabs = lock(&self.tabs);
        let leaving = match tabs.iter().position(|tab| tab.name == name) {
            Some(index) if tabs[index].number >= number => {
                return Err(Refusal::new(StatusCode::CONFLICT, "A newer request came first."));
            }
            Some(index) => tabs.remove(index),
            None if tabs.len() == MOST_TABS => tabs.pop_front(),
            None => None,
        };
        let before = leaving.inspect(|tab| tab.run.stop.request()).filter(|tab| tab.name == name);
        let run = Arc::new(before.map(|tab| tab.run.next()).unwrap_or_default());
        tabs.push_back(Tab { name: name.to_owned(), number, run: Arc::clone(&run) });
        Ok(run)
    }

    fn find(&self, name: &str, number: usize) -> Result<Arc<Run>, Refusal> {
        let tabs = lock(&self.tabs);
        let tab = tabs.iter().find(|tab| tab.name == name && tab.number == number);
        tab.map(|tab| Arc::clone(&tab.run))
            .ok_or_else(|| Refusal::new(StatusCode::GONE, "This answer is no longer kept."))
    }
}

/// Waits for a turn, unless the listener leaves first: a run that waits holds its file in memory.
async fn wait(
    turns: Arc<Semaphore>,
    events: &mpsc::UnboundedSender<Event>,
) -> Option<OwnedSemaphorePermit> {
    let (mut turn, mut left) = (pin!(turns.acquire_owned()), pin!(events.closed()));
    poll_fn(|context| match left.as_mut().poll(context) {
        Poll::Ready(()) => Poll::Ready(None),
        Poll::Pending => turn.as_mut().poll(context).map(Result::ok),
    })
    .await
}
