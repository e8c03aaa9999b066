//! When two labels are one destination, and how a label is shown.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;

use itertools::Itertools;
use serde::de::Visitor;
use serde::{Deserialize, Deserializer};
use unicode_normalization::UnicodeNormalization;

/// Characters that show nothing, and come along when text is pasted.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
}

#[inline]
pub fn is_blank(text: &str) -> bool {
    !text.as_bytes().first().is_some_and(u8::is_ascii_graphic)
        && text.chars().all(|c| c.is_whitespace() || is_invisible(c))
}

/// As [`str::trim`], but quick for the cells that need none, which are nearly all.
#[inline]
pub(crate) fn trim(text: &str) -> &str {
    let ends = text.as_bytes().first().zip(text.as_bytes().last());
    if ends.is_some_and(|(first, last)| first.is_ascii_graphic() && last.is_ascii_graphic()) {
        text
    } else {
        text.trim()
    }
}

/// `text` with single spaces between its words, and its accents composed.
pub fn tidy(text: &str) -> String {
    let is_plain = text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
    if is_plain && trim(text).len() == text.len() && !text.contains("  ") {
        return text.to_owned();
    }
    text.nfc().filter(|&c| !is_invisible(c)).collect::<String>().split_whitespace().join(" ")
}

/// What begins a formula. A spreadsheet in an East Asian locale takes the full-width signs too.
pub const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// `text` without the apostrophe by which our CSV keeps a spreadsheet from running it.
pub(crate) fn undefused(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| rest.starts_with(FORMULA_SIGNS)).unwrap_or(text)
}

/// How `text` is shown as a destination.
pub(crate) fn spelling(text: &str, exact: bool) -> String {
    if exact { text.nfc().collect() } else { tidy(text) }
}

/// What the spellings of one destination have in common.
pub fn key(text: &str, exact: bool) -> String {
    let spelling = spelling(text, exact);
    if exact {
        return spelling;
    }
    let folded = if spelling.is_ascii() {
        spelling.to_ascii_lowercase()
    } else {
        caseless::default_case_fold_str(&spelling).nfc().map(narrow).collect()
    };
    // Only between digits does a space say something: "1 23" is not "12 3".
    let is_digit = |c: char| c.is_ascii_digit();
    folded.split(' ').fold(String::new(), |key, word| {
        let gap = if key.ends_with(is_digit) && word.starts_with(is_digit) { " " } else { "" };
        key + gap + word
    })
}

/// The ASCII character for a full-width one.
fn narrow(c: char) -> char {
    if matches!(c, '\u{ff01}'..='\u{ff5e}') { char::from((c as u32 - 0xfee0) as u8) } else { c }
}

/// The letters and digits of `text`, without case or accents. Labels that share them may be a slip
/// of the hand, or two places.
pub(crate) fn skeleton(text: &str) -> String {
    if text.is_ascii() {
        return text
            .chars()
            .filter(char::is_ascii_alphanumeric)
            .map(|c| c.to_ascii_lowercase())
            .collect();
    }
    text.nfd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether `number` tells one car from all others, as `?` and `caboose` do not.
pub(crate) fn tells_a_car(number: &str) -> bool {
    number.contains(char::is_numeric)
}

/// The pairs of `labels` that differ only in accents or punctuation, or as `10` and `10.0` do.
pub(crate) fn look_alikes(labels: &[String]) -> impl Iterator<Item = (&str, &str)> {
    let mut seen = HashMap::new();
    labels.iter().filter_map(move |label| {
        let whole = label
            .split_once(['.', ','])
            .filter(|(_, decimals)| decimals.bytes().all(|byte| byte == b'0'));
        let look = match label.contains(char::is_alphabetic) {
            true => skeleton(label),
            false => whole.map_or(&**label, |(digits, _)| digits).to_owned(),
        };
        Some((seen.insert(look, &**label)?, &**label))
    })
}

/// `text` with the characters that would steer a terminal or break XML written as escapes.
pub fn printable(text: &str) -> Cow<'_, str> {
    let steers = |c: char| {
        c.is_control()
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) || !text.contains(steers) {
        return text.into();
    }
    text.chars()
        .map(|c| if steers(c) { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

/// A string, or a whole number as its digits.
pub struct Label(pub String);

impl<'de> Deserialize<'de> for Label {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Text;

        impl Visitor<'_> for Text {
            type Value = String;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a label: text in quotes, or a whole number")
            }

            fn visit_str<E>(self, text: &str) -> Result<String, E> {
                Ok(text.to_owned())
            }

            fn visit_i64<E>(self, number: i64) -> Result<String, E> {
                Ok(number.to_string())
            }

            fn visit_u64<E>(self, number: u64) -> Result<String, E> {
                Ok(number.to_string())
            }
        }

        deserializer.deserialize_any(Text).map(Self)
    }
}
