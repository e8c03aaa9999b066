//! The body of a request: a line of JSON, and then the bytes of a file, if there is one.

use std::time::Duration;

use http_body_util::{BodyExt, Limited};
use hyper::StatusCode;
use hyper::body::{Body, Bytes, Incoming};
use serde::de::DeserializeOwned;

use crate::reply::Refusal;

/// The largest file. A workbook with a year of a yard's trains is smaller.
pub(crate) const MOST_FILE_BYTES: usize = 16 << 20;
/// Room for the form of a yard with thousands of tracks and destinations.
const MOST_FORM_BYTES: usize = 1 << 20;
/// A body that takes this long to cross one machine will not come.
const PATIENCE: Duration = Duration::from_secs(60);

fn too_large() -> Refusal {
    let text = format!("The page takes files of up to {} MiB.", MOST_FILE_BYTES >> 20);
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

/// The form and the file that `bytes` hold.
pub(crate) fn split<T: DeserializeOwned>(bytes: &Bytes) -> Result<(T, Bytes), Refusal> {
    let end = bytes.iter().position(|&byte| byte == b'\n').map_or(bytes.len(), |at| at + 1);
    if end > MOST_FORM_BYTES || bytes.len() - end > MOST_FILE_BYTES {
        return Err(too_large());
    }
    match serde_json::from_slice(&bytes[..end]) {
        Ok(form) => Ok((form, bytes.slice(end..))),
        Err(cause) => {
            let text = format!("The request was not understood ({cause}). Reload the page.");
            Err(Refusal::new(StatusCode::BAD_REQUEST, text))
        }
    }
}
