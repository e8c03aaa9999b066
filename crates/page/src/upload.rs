//! The body of a request: a line of JSON, and then the bytes of the files that it names.

use std::collections::HashMap;
use std::time::Duration;

use http_body_util::{BodyExt, Limited};
use hyper::StatusCode;
use hyper::body::{Body, Bytes, Incoming};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use tmp_planner::Source;

use crate::reply::Refusal;

/// The most that the files of one question may have. A workbook with a year of a yard's trains is smaller.
pub(crate) const MOST_FILE_BYTES: usize = 16 << 20;
/// Room for the form of a yard with thousands of tracks and destinations.
const MOST_FORM_BYTES: usize = 1 << 20;
/// A body that takes this long to cross one machine will not come.
const PATIENCE: Duration = Duration::from_secs(60);

/// A file as a form names it.
#[derive(Clone, Deserialize)]
pub(crate) struct Upload {
    /// For messages. It is never opened.
    pub(crate) name: String,
    id: String,
}

/// The bytes that came with a form, by the id of each file.
pub(crate) struct Files(HashMap<String, Bytes>);

impl Files {
    /// A file that was not sent is empty.
    pub(crate) fn bytes(&self, file: &Upload) -> &[u8] {
        self.0.get(&file.id).map_or(&[], |bytes| bytes)
    }

    pub(crate) fn source(&self, file: &Upload) -> Source {
        Source::bytes(&file.name, self.bytes(file))
    }
}

#[derive(Deserialize)]
struct FirstLine<T> {
    form: T,
    /// The id and the size of each file that follows.
    sizes: Vec<(String, usize)>,
}

fn too_large() -> Refusal {
    let text = format!("The page takes files of up to {} MiB in all.", MOST_FILE_BYTES >> 20);
    Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, text)
}

/// All of `body`.
pub(crate) async fn collect(body: Incoming) -> Result<Bytes, Refusal> {
    let most = MOST_FORM_BYTES + MOST_FILE_BYTES;
    if body.size_hint().lower() > most as u64 {
        return Err(too_large());
    }
    let collected = tokio::time::timeout(PATIENCE, Limited::new(body, most).collect())
        .await
        .map_err(|_| Refusal::new(StatusCode::REQUEST_TIMEOUT, "The file did not arrive."))?;
    // The other fault is a broken connection, on which no reply is read.
    Ok(collected.map_err(|_| too_large())?.to_bytes())
}

/// The form and the files that `body` holds.
pub(crate) fn split<T: DeserializeOwned>(mut body: Bytes) -> Result<(T, Files), Refusal> {
    let end = body.iter().position(|&byte| byte == b'\n').map_or(body.len(), |at| at + 1);
    if end > MOST_FORM_BYTES || body.len() - end > MOST_FILE_BYTES {
        return Err(too_large());
    }
    let FirstLine { form, sizes } =
        serde_json::from_slice(&body.split_to(end)).map_err(|cause| {
            let text = format!("The request was not understood ({cause}). Reload the page.");
            Refusal::new(StatusCode::BAD_REQUEST, text)
        })?;
    let files = sizes.into_iter().map(|(id, size)| (id, body.split_to(size.min(body.len()))));
    Ok((form, Files(files.collect())))
}
