//! Formats that are not read. Taken for a list, each of their lines would be a car.

use itertools::Itertools;

use super::sniff::{head, written_lines};
use crate::{ErrorKind, InputError, Message, Setting};

/// How files begin, in lower case.
const OPENINGS: [(&str, &str); 16] = [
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
    ("%pdf", "PDF"),
    ("{\\rtf", "RTF"),
    ("\\begin{", "LaTeX"),
    ("\\documentclass", "LaTeX"),
    ("insert into ", "SQL"),
    ("create table ", "SQL"),
];

/// Refuses `text` if it is in such a format.
pub(crate) fn refuse_foreign(text: &str) -> Result<(), InputError> {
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
