//! Separators that are no single ASCII character, rewritten as one.

use std::borrow::Cow;

use itertools::Itertools;

use super::shape::is_token;
use super::sniff::{head, written_lines};

const PLAIN: [char; 4] = ['\t', ';', ',', '|'];
const FULL_WIDTH: [char; 4] = ['，', '、', '；', '｜'];
const WIDE_SPACE: char = '\u{3000}';
/// The uprights of a table that is drawn with box characters.
const UPRIGHTS: [char; 5] = ['│', '┆', '┃', '║', '┊'];
/// With a space on each side, these separate.
const DASHES: [&str; 9] = ["·", "-", "–", "—", "--", "->", "→", ">", "/"];

/// `text` with plain separators, if it has others. Its lines keep their numbers.
pub(super) fn plain(text: &str) -> Cow<'_, str> {
    let lines = written_lines(head(text)).collect_vec();
    let most_have = |test: &dyn Fn(&str) -> bool| {
        2 * lines.iter().filter(|line| test(line)).count() >= lines.len().max(1)
    };
    let is_one_line = lines.len() == 1;
    if lines.iter().any(|line| line.starts_with(UPRIGHTS) && line.ends_with(UPRIGHTS)) {
        text.replace(UPRIGHTS, "|").into()
    } else if most_have(&|line| line.contains(FULL_WIDTH))
        && (is_one_line || !most_have(&|line| line.contains(PLAIN)))
    {
        outside_quotes(text, |part| {
            part.replace('；', ";").replace('｜', "|").replace(FULL_WIDTH, ",")
        })
        .into()
    } else if !lines.iter().any(|line| line.contains(PLAIN))
        && most_have(&|line| is_dashed(line, is_one_line))
    {
        let undash = |part: &str| {
            DASHES
                .iter()
                .fold(part.to_owned(), |part, dash| part.replace(&format!(" {dash} "), ";"))
        };
        outside_quotes(text, |part| undash(&format!("{part} ")).trim_end_matches(' ').to_owned())
            .into()
    } else if is_one_line && text.contains(WIDE_SPACE) {
        text.replace(WIDE_SPACE, " ").into()
    } else {
        text.into()
    }
}

/// Whether dashes separate the labels of `line`. Among several lines, one dash is part of a name
/// such as "Köln - Süd"; and in `1 2 - 3` the spaces separate.
fn is_dashed(line: &str, is_only_line: bool) -> bool {
    let words = line.split(' ').filter(|word| !word.is_empty()).collect_vec();
    let labels = words.split(|word| DASHES.contains(word)).collect_vec();
    let is_run_of_tokens = |label: &&[&str]| {
        label.len() > 1 && label.iter().all(|word| is_token(word) && *word != "=")
    };
    labels.len() > if is_only_line { 1 } else { 2 }
        && !labels[0].is_empty()
        && !labels.iter().any(is_run_of_tokens)
}

/// Applies `rewrite` to what is not between two quotes of one line.
fn outside_quotes(text: &str, rewrite: impl Fn(&str) -> String) -> String {
    let line = |line: &str| {
        let parts = line.split('"').collect_vec();
        let is_quoted = |index: usize| index % 2 == 1 && index + 1 < parts.len();
        parts
            .iter()
            .enumerate()
            .map(|(index, part)| if is_quoted(index) { (*part).to_owned() } else { rewrite(part) })
            .join("\"")
    };
    text.split('\n').map(line).join("\n")
}
