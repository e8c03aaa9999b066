//! Formats that are not read. Taken for a list, each of their lines would be a car.

use itertools::Itertools;

use super::text::{head, written_lines};
use crate::error::not_read;
use crate::{ErrorKind, InputError, Message, Setting};

/// How files that are no text begin.
const SIGNATURES: [(&[u8], &str); 14] = [
    (b"%PDF", "a PDF"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
    (b"GIF87a", "a picture"),
    (b"GIF89a", "a picture"),
    (b"II*\0", "a picture"),
    (b"MM\0*", "a picture"),
    (b"\x1f\x8b", "a gzip archive"),
    (b"7z\xbc\xaf", "a 7z archive"),
    (b"Rar!\x1a", "a RAR archive"),
    (b"PK\x05\x06", "a zip archive"),
    (b"PAR1\x15", "a Parquet file"),
    (b"SQLite format 3\0", "a database"),
    (b"\0\x01\0\0Standard ", "a database"),
];

/// How texts begin, in lower case.
const OPENINGS: [(&str, &str); 15] = [
    ("<?xml", "XML"),
    ("<!doctype", "HTML"),
    ("<!--", "HTML or XML"),
    ("<html", "HTML"),
    ("<head", "HTML"),
    ("<meta", "HTML"),
    ("<body", "HTML"),
    ("<table", "HTML"),
    ("mime-version:", "a web archive"),
    ("%yaml", "YAML"),
    ("{\\rtf", "RTF"),
    ("\\begin{", "LaTeX"),
    ("\\documentclass", "LaTeX"),
    ("insert into ", "SQL"),
    ("create table ", "SQL"),
];

/// Refuses `bytes` if they are none, or in a format that is no text.
pub(super) fn refuse_bytes(bytes: &[u8]) -> Result<(), InputError> {
    if bytes.is_empty() {
        let cause =
            "the file is empty; it needs a list or a table of cars, with their destinations";
        return Err(ErrorKind::Empty.error(cause));
    }
    // BMP, WebP and a telephone's HEIC state a size first.
    let is_a_picture = matches!(bytes, [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..])
        || bytes.get(4..).is_some_and(|rest| rest.starts_with(b"ftyphei"))
        || bytes.get(8..).is_some_and(|rest| rest.starts_with(b"WEBPVP8"));
    let known = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature));
    let format = known.map(|&(_, format)| format).or(is_a_picture.then_some("a picture"));
    format.map_or(Ok(()), |format| Err(not_read(format)))
}

/// Refuses `text` if it is in such a format.
pub(super) fn refuse_text(text: &str) -> Result<(), InputError> {
    let Some(format) = format(text) else { return Ok(()) };
    let cause = format!(
        "this is {format}, which is not read; save the cars as CSV, JSON or a workbook, or if each line is a car say "
    );
    Err(ErrorKind::Syntax.error(Message::from(cause).setting_to(Setting::InputFormat, "lines")))
}

fn format(text: &str) -> Option<&'static str> {
    let lines = written_lines(head(text)).collect_vec();
    let first = lines.first()?.to_lowercase();
    match OPENINGS.iter().find(|(opening, _)| first.starts_with(opening)) {
        Some((_, format)) => Some(format),
        None if head(text).contains("</td>") && head(text).contains("</tr>") => Some("HTML"),
        None if is_one_element(text.trim()) || is_all_tags(&lines) => Some("XML or HTML"),
        None if is_edi(&lines) => Some("an EDI message"),
        None => is_yaml(&lines).then_some("YAML"),
    }
}

/// One element holds all the text, and other elements.
fn is_one_element(text: &str) -> bool {
    let name = text.strip_prefix('<').and_then(|rest| rest.split(['>', ' ', '\n']).next());
    name.is_some_and(|name| {
        let inside = text[1..].strip_suffix(&format!("</{name}>"));
        inside.is_some_and(|inside| inside.contains('<') && !inside.contains(&format!("</{name}>")))
    })
}

/// Several lines, each of which is a tag or an element.
fn is_all_tags(lines: &[&str]) -> bool {
    let closes = |line: &&str| line.contains("</") || line.ends_with("/>");
    lines.len() > 1
        && lines.iter().all(|line| line.starts_with('<') && line.ends_with('>'))
        && lines.iter().any(closes)
}

/// Segments of EDIFACT, such as `UNH+1+IFCSUM'`, or of X12, such as `W2*BNSF*12345~`.
fn is_edi(lines: &[&str]) -> bool {
    let opens = ["UNA:+", "UNB+", "UNH+", "ISA*", "ISA|", "GS*", "ST*"];
    let is_a_segment = |line: &&str| {
        let tag = line.trim_start_matches(|c: char| c.is_ascii_uppercase() || c.is_ascii_digit());
        matches!(line.len() - tag.len(), 2 | 3)
            && tag.starts_with(['*', '+'])
            && line.ends_with(['~', '\''])
    };
    opens.iter().any(|tag| lines[0].starts_with(tag))
        && lines[0].matches(['*', '+', '|']).count() > 1
        || lines.iter().all(is_a_segment)
}

/// The key of a line such as `cars:` or `name: 4711`.
fn key(line: &str) -> Option<&str> {
    let key = line.split_once(": ").map(|(key, _)| key).or(line.strip_suffix(':'))?;
    (!key.contains([',', ';', '\t', '[', '{'])).then_some(key)
}

/// Only keys and items, over several lines. `Track: 3` above `Track: 4` repeats its key, and is a list.
fn is_yaml(lines: &[&str]) -> bool {
    let is_an_item = |line: &str| line.starts_with("- ") || line == "-";
    let is_a_fence = |line: &str| matches!(line, "---" | "...");
    let is_a_record = |line: &str| is_an_item(line) && line.contains(':');
    let has_structure =
        lines.iter().any(|line| is_a_record(line) || is_a_fence(line) || line.ends_with(':'));
    let mut keys =
        lines.iter().filter(|line| !is_an_item(line)).filter_map(|line| key(line)).peekable();
    let is_a_map = keys.peek().is_some() && keys.all_unique();
    lines.len() > 1
        && lines.iter().all(|line| is_an_item(line) || is_a_fence(line) || key(line).is_some())
        && (has_structure || is_a_map)
}
