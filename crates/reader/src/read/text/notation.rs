//! Lists as papers and programs print them: with a name, in brackets, quoted, or with bullets.

use std::ops::Range;

use itertools::Itertools;

use super::items::BRACKETS;
use super::list::ListText;
use super::shape::is_token;
use super::sniff::{head, written_lines};
use crate::Role;
use crate::read::Form;
use crate::read::cell::{is_ellipsis, is_null, is_number};
use crate::read::vocabulary::{CAR_PLURALS, is_among, simplify};

/// What programs print before the bracket of a list.
const FUNCTIONS: [&str; 7] = ["c", "array", "np.array", "numpy.array", "tensor", "list", "tuple"];
/// How LaTeX spells brackets, and what it puts around them.
const LATEX: [(&str, &str); 7] = [
    ("\\langle", "⟨"),
    ("\\rangle", "⟩"),
    ("\\left", ""),
    ("\\right", ""),
    ("\\{", "{"),
    ("\\}", "}"),
    ("$", ""),
];
const QUOTES: [(char, &str); 8] = [
    ('"', "\""),
    ('\'', "'"),
    ('`', "`'"),
    ('‘', "’"),
    ('“', "”"),
    ('„', "“”"),
    ('«', "»"),
    ('「', "」"),
];
const BULLETS: [&str; 4] = ["- ", "* ", "• ", "– "];
/// Names of a list, besides the headers that are known.
const LIST_NAMES: &str = "inbound input incoming consist order list instance example eingang";
/// No name of a list has more bytes.
const LONGEST_NAME: usize = 40;

/// Rewrites a printed list as a plain one with the same lines, and gives its form. It declines if
/// the text shows no such notation.
pub(super) fn unwrap(list_text: &mut ListText) -> Option<Form> {
    if let Some(stop) = full_stop(&list_text.text) {
        list_text.text.truncate(stop);
    }
    if let Some(text) = without_bullets(&list_text.text) {
        list_text.text = text;
        return Some(Form::Lines);
    }
    let indexed = without_indices(&list_text.text);
    let (is_indexed, inside) = (indexed.is_some(), indexed.or_else(|| enclosed(&list_text.text)));
    let requoted = requoted(inside.as_deref().unwrap_or(&list_text.text));
    let form = match &inside {
        _ if requoted.is_some() || is_indexed => Form::Words,
        Some(inside) if written_lines(inside).count() > 1 && is_upright(inside) => Form::Lines,
        _ => Form::List,
    };
    (list_text.text, list_text.is_printed) = (requoted.or(inside)?, true);
    Some(form)
}

/// The only full stop of a sentence such as `1, 2, 1, 3.`, where it is no part of the last label.
fn full_stop(text: &str) -> Option<usize> {
    let sentence = text.trim_end().strip_suffix(['.', '。']).filter(|rest| !rest.contains('.'))?;
    let (before, last) = sentence.rsplit_once([',', ';'])?;
    let recurs = before.split([',', ';']).any(|label| label.trim() == last.trim());
    (is_token(last.trim()) || recurs || text.contains('。')).then_some(sentence.len())
}

/// Every line starts with the same bullet.
fn without_bullets(text: &str) -> Option<String> {
    let bullet = BULLETS
        .into_iter()
        .find(|bullet| written_lines(text).all(|line| line.starts_with(bullet)))?;
    let mut lines =
        text.split('\n').map(|line| line.trim_start().strip_prefix(bullet).unwrap_or(""));
    (written_lines(text).count() > 1).then(|| lines.join("\n"))
}

/// R starts each line with the index of its first value, as in `[1] 4 2 4`.
fn without_indices(text: &str) -> Option<String> {
    fn values(line: &str) -> &str {
        let index = line.trim_start().strip_prefix('[').and_then(|rest| rest.split_once("] "));
        index.filter(|(index, _)| is_number(index)).map_or(line, |(_, values)| values)
    }
    text.trim_start().starts_with("[1] ").then(|| text.split('\n').map(values).join("\n"))
}

/// `text` without the commands of LaTeX, if it is a formula.
fn without_latex(text: &str) -> Option<String> {
    let is_in_dollars = text.trim_start().starts_with('$') && text.trim_end().ends_with('$');
    let has_commands =
        LATEX.iter().any(|(command, _)| command.starts_with('\\') && head(text).contains(command));
    let plain = |text: String, (command, sign): &(&str, &str)| text.replace(command, sign);
    (is_in_dollars || has_commands).then(|| LATEX.iter().fold(text.to_owned(), plain))
}

/// What is left without a name and without brackets, if there are either.
fn enclosed(text: &str) -> Option<String> {
    let formula = without_latex(text);
    let text = formula.as_deref().unwrap_or(text);
    let mut span = after_name(text).unwrap_or(0)..text.len();
    // A function's brackets, a list's, and those of a matrix with one row.
    for _ in 0..3 {
        let Some(inner) = peel(&text[span.clone()]) else { break };
        span = span.start + inner.start..span.start + inner.end;
    }
    let lines_before = "\n".repeat(text[..span.start].matches('\n').count());
    (span.len() < text.len()).then(|| lines_before + &text[span])
}

/// Where the list starts after `T =`, `x <-` or `Train 4711:`.
fn after_name(text: &str) -> Option<usize> {
    let start = text.len() - text.trim_start().len();
    let first = head(&text[start..]).lines().next()?;
    let marks =
        [":=", "<-", "=", ":", "："].into_iter().filter_map(|mark| Some((first.find(mark)?, mark)));
    let (at, mark) = marks.min_by_key(|&(at, _)| at)?;
    let (name, values) = (first[..at].trim(), first[at + mark.len()..].trim());
    let is_a_name = name.len() <= LONGEST_NAME
        && name.starts_with(|c: char| c.is_alphabetic() || c == '\\')
        && name.chars().all(|c| c.is_alphanumeric() || " _'^\\{}".contains(c));
    let rest = &text[start + at + mark.len()..];
    let is_bracketed = peel(rest).is_some();
    // "Köln: Süd, Ulm" has no name, and "Zug = 4711" is a title.
    let says_train = |word: &str| {
        word.chars().count() == 1
            || is_among(&simplify(word), LIST_NAMES)
            || Role::of_cell(word).is_some()
            || is_among(&simplify(word), CAR_PLURALS)
    };
    let is_marked = !matches!(mark, ":" | "：") || name.split(' ').any(says_train);
    let opens_a_list = values.contains([' ', ',', ';']) && !rest.contains(mark) && runs_on(rest);
    (is_a_name && (is_bracketed || is_marked && opens_a_list)).then_some(text.len() - rest.len())
}

/// Whether each line of `text` carries on the one before, so that the first is no title.
fn runs_on(text: &str) -> bool {
    let is_carried_on =
        written_lines(text).tuple_windows().all(|(line, _)| line.ends_with([',', ';']));
    is_carried_on || text.split([' ', '\n', ',', ';']).all(|word| word.is_empty() || is_token(word))
}

/// Whether a list in brackets has a line for each label, and one for the closing bracket.
fn is_upright(inside: &str) -> bool {
    inside.ends_with('\n')
        && !inside.contains([',', ';', '"'])
        && !inside.split_whitespace().all(is_token)
}

/// The inside of one pair of brackets that holds all of `text`, but for a function's name before it
/// and a full stop after it.
fn peel(text: &str) -> Option<Range<usize>> {
    let trimmed = text.trim_start();
    let called = FUNCTIONS
        .iter()
        .find_map(|name| trimmed.strip_prefix(name).filter(|rest| rest.starts_with('(')));
    let opened = called.unwrap_or(trimmed);
    let &(open, close) = BRACKETS.iter().find(|(open, _)| opened.starts_with(*open))?;
    let inside = opened[open.len_utf8()..]
        .trim_end()
        .trim_end_matches(['.', ';', '。'])
        .strip_suffix(close)?;
    let mut depths = inside.matches([open, close]).scan(0, |depth, bracket| {
        *depth += if bracket.starts_with(open) { 1 } else { -1 };
        Some(*depth)
    });
    let is_a_map = open == '{' && inside.contains(':');
    let inside = inside
        .rsplit_once("dtype=")
        .map_or(inside, |(values, _)| values.trim_end().trim_end_matches(','));
    let start = text.len() - opened.len() + open.len_utf8();
    (!is_a_map && depths.all(|depth| depth >= 0)).then_some(start..start + inside.len())
}

/// The first item of `text` and what follows it, if it is quoted or is what programs print unquoted.
fn item(text: &str) -> Option<(&str, &str)> {
    let ends_an_item = |c: char| c.is_whitespace() || matches!(c, ',' | ';');
    let Some((open, closers)) = QUOTES.iter().find(|(open, _)| text.starts_with(*open)) else {
        let (word, rest) = text.split_at(text.find(ends_an_item).unwrap_or(text.len()));
        return (is_number(word) || is_null(word) || is_ellipsis(word)).then_some((word, rest));
    };
    let (inside, rest) = text[open.len_utf8()..].split_once(|c| closers.contains(c))?;
    (!inside.contains('\n') && rest.chars().next().is_none_or(ends_an_item))
        .then_some((inside, rest))
}

/// Words in double quotes, if all words of `text` are quoted and some in another way. So the
/// apostrophe of 's-Hertogenbosch opens nothing.
fn requoted(text: &str) -> Option<String> {
    let is_other_quote = |c: char| QUOTES[1..].iter().any(|(open, _)| c == *open);
    if !head(text).contains(is_other_quote) {
        return None;
    }
    let (mut words, mut rest, mut has_other_quotes) = (String::new(), text, false);
    loop {
        let next = rest.trim_start();
        words.extend(rest[..rest.len() - next.len()].matches('\n'));
        if next.is_empty() {
            return has_other_quotes.then_some(words);
        }
        has_other_quotes |= next.starts_with(is_other_quote);
        let (label, after) = item(next)?;
        // An empty word at the end of a line would not show.
        let label = if label.trim().is_empty() { "None" } else { label };
        words.extend(["\"", &label.replace('"', "\"\""), "\" "]);
        rest = after.trim_start_matches(' ').strip_prefix([',', ';']).unwrap_or(after);
    }
}
