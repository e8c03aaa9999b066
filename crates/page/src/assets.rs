//! The files of the page, which are part of the program.

use crate::reply::{self, HTML, Reply, SVG, TEXT};
use crate::upload::MOST_FILE_BYTES;

pub(crate) const PAGE: &str = include_str!("../assets/index.html");

macro_rules! files {
    ($($kind:expr => [$($name:literal),*],)*) => {
        &[$($(($name, $kind, include_str!(concat!("../assets/", $name))),)*)*]
    };
}

/// The name, the media type and the content of each file but the page itself.
const FILES: &[(&str, &str, &str)] = files! {
    "text/javascript; charset=utf-8" => [
        "answer.js", "api.js", "cars.js", "comparison.js", "dom.js", "fields.js", "files.js",
        "main.js", "notice.js", "opening.js", "outbound.js", "picture.js", "remarks.js",
        "steps.js", "store.js",
        "table.js", "tracks.js", "views.js", "work.js", "yard.js"
    ],
    "text/css; charset=utf-8" => ["base.css", "cars.css", "yard.css", "answer.css", "screens.css"],
    SVG => ["icon.svg"],
    TEXT => [
        "example.csv", "example-yard.toml", "example-standing.csv", "example-hump.toml",
        "example-flat.csv", "example-flat.toml"
    ],
};

/// The file called `name`. The page has the empty name.
pub(crate) fn get(name: &str) -> Option<Reply> {
    if name.is_empty() {
        let page = PAGE.replace("MOST_FILE_BYTES", &MOST_FILE_BYTES.to_string());
        return Some(reply::whole(HTML, page));
    }
    let &(_, kind, content) = FILES.iter().find(|file| file.0 == name)?;
    Some(reply::whole(kind, content))
}
