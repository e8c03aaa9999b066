//! What the text of one cell can be, other than a name.

use itertools::Itertools;

use crate::label::trim;

/// Stands for a formula that was never worked out, so that its row does not pass for empty.
pub(super) const UNSAVED_FORMULA: &str = "(formula with no saved value)";
/// Stands for an error cell whose own text would pass for a name.
pub(super) const FAILED_FORMULA: &str = "#ERROR!";
/// Stands for a list or an object in a JSON record.
pub(super) const NESTED_VALUE: &str = "(nested JSON value)";

pub(super) fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}

pub(super) fn is_number(text: &str) -> bool {
    let text = trim(text);
    text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.,".contains(&byte)) && has_digit(text)
}

/// Digits, perhaps ending as a spreadsheet ends them: `3.`, `3.0`, `3,00` or `3E+00`. `1.000` is
/// refused, since it may be a thousand.
pub fn whole_number(text: &str) -> Option<u64> {
    let text = trim(text);
    if let Ok(number) = text.parse() {
        return Some(number);
    }
    if text.contains("E+") {
        let number = decimal(text).filter(|n| n.fract() == 0.0 && (0.0..1e6).contains(n));
        return number.map(|n| n as u64);
    }
    let (digits, decimals) = text.split_once(['.', ','])?;
    let number: u64 = digits.parse().ok()?;
    match decimals {
        "" | "0" | "00" => Some(number),
        // What floating point makes of a whole number.
        _ if decimals.starts_with("000000000000") => Some(number),
        _ if decimals.starts_with("999999999999") => number.checked_add(1),
        _ => None,
    }
}

/// A number with a decimal point or a decimal comma.
pub(super) fn decimal(text: &str) -> Option<f64> {
    let text = trim(text);
    if !text.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    text.parse().ok().or_else(|| text.replace(',', ".").parse().ok())
}

/// Whether a spreadsheet has written a long number as `3,18046E+11`, or saved that as `318046000000`.
pub(super) fn is_rounded(text: &str) -> bool {
    const SHORTEST: usize = 12;
    let is_padded = text.len() >= SHORTEST && text.ends_with("00000") && is_number(text);
    is_padded || text.contains("E+") && decimal(text).is_some_and(|number| number >= 1e6)
}

/// Whether two cells with digits are built alike, as `W17` and `K23` are.
pub(super) fn have_one_pattern(a: &str, b: &str) -> bool {
    let class = |c: char| match c {
        '0'..='9' => '0',
        _ if c.is_alphabetic() => 'a',
        _ => c,
    };
    has_digit(a) && a.trim().chars().map(class).eq(b.trim().chars().map(class))
}

/// Whether a trimmed cell begins with a date that has its full year, as the stamp of a printout does.
pub(super) fn is_date_stamp(text: &str) -> bool {
    let is_year = |part: &str| part.len() == 4 && part.starts_with("20");
    let is_small =
        |part: &str| part.len() <= 2 && part.parse().is_ok_and(|n: u8| (1..=31).contains(&n));
    let is_separator = |byte: &u8| b"-./".contains(byte);
    if !text.as_bytes().iter().take(5).any(is_separator) {
        return false;
    }
    let parts =
        text.split([' ', 'T']).next().and_then(|date| date.split(['-', '.', '/']).collect_tuple());
    parts.is_some_and(|(a, b, c)| {
        is_small(b) && (is_year(a) && is_small(c) || is_small(a) && is_year(c))
    })
}

/// Whether `text` is what a spreadsheet shows for a failed formula, in any language.
pub(super) fn is_error(text: &str) -> bool {
    const WITHOUT_MARK: &str = "N/A NV N/D N/B ND Н/Д I/T BRAK YOK GETTING_DATA ERROR Error Fehler";
    let Some(name) = text.strip_prefix('#') else {
        let code = text.strip_prefix("Err:").or_else(|| text.strip_prefix("Fehler:"));
        return code.is_some_and(|code| code.len() == 3 && is_number(code));
    };
    let is_exclaimed = name.ends_with(['!', '?'])
        && !name.starts_with(' ')
        && name.contains(char::is_alphabetic)
        && name.split(' ').count() <= 2;
    let is_too_narrow = name.len() > 2 && name.bytes().all(|byte| byte == b'#');
    is_exclaimed || is_too_narrow || WITHOUT_MARK.split(' ').any(|known| known == name)
}

/// What a trimmed cell is, if it has no value at all, to follow "the destination is".
#[inline]
pub(super) fn fault(text: &str) -> Option<String> {
    match text {
        _ if !matches!(text.as_bytes().first(), Some(b'#' | b'(' | b'E' | b'F')) => None,
        UNSAVED_FORMULA => Some(
            "a formula with no saved value; open the workbook in a spreadsheet and save it".into(),
        ),
        NESTED_VALUE => Some("a list or an object, where text or a number belongs".into()),
        _ => is_error(text).then(|| format!("the spreadsheet error {text}")),
    }
}

pub(super) fn is_dash(c: char) -> bool {
    matches!(c, '-' | '‐'..='―' | '−' | '－')
}

/// Whether a trimmed cell says "as above".
pub(super) fn is_ditto(text: &str) -> bool {
    const MARKS: &str = "\"'„“”‘’″〃＂»^↑";
    let Some(first) = text.chars().next().filter(|c| !c.is_ascii_digit()) else { return false };
    if !first.is_alphabetic() {
        let mark = text.trim_matches(|c| is_dash(c) || c == ' ');
        let is_quotes = !mark.is_empty() && mark.chars().all(|c| MARKS.contains(c) || c == ' ');
        let is_between_dashes =
            mark.len() < text.len() && matches!(mark, "//" | "||" | "do" | "ii");
        return is_quotes || is_between_dashes || mark == ",,";
    }
    is_ditto_word(text)
}

/// It is asked of every destination, so it allocates only for short words that are not ASCII.
fn is_ditto_word(text: &str) -> bool {
    const LONGEST: usize = "same as above".len();
    let mut buffer = [0; LONGEST];
    let Some(lower) = buffer.get_mut(..text.len()) else { return false };
    if !text.is_ascii() {
        return matches!(
            &*text.to_lowercase(),
            "ídem" | "jak wyżej" | "то же" | "тоже" | "同上" | "同前"
        );
    }
    lower.copy_from_slice(text.as_bytes());
    lower.make_ascii_lowercase();
    match &*lower {
        // "DO" and "ID" are codes of places, and Same is a town.
        b"do" => text == "do",
        b"same" => text == "same",
        b"ditto" | b"ditto." | b"do." | b"as above" | b"same as above" | b"see above" => true,
        b"dito" | b"dito." | b"dto" | b"dto." | b"desgl." | b"dgl." | b"ebenso" => true,
        b"s.o." | b"s. o." | b"wie oben" | b"jw." | b"j.w." => true,
        b"idem" | b"id." | b"ibid" | b"ibid." => true,
        _ => false,
    }
}

/// Whether a trimmed cell is only the dashes, dots or question marks that fill an empty box.
pub(super) fn is_placeholder(text: &str) -> bool {
    !text.is_empty()
        && text.chars().all(|c| is_dash(c) || matches!(c, '?' | '？' | '_' | '.' | '…' | ','))
}

/// Whether a trimmed cell multiplies a name, as `Kiel x2`, `2x Kiel` and `Kiel*2` do.
pub(super) fn is_multiplied(text: &str) -> bool {
    /// With more digits it is a code, and no cut.
    const MOST_DIGITS: usize = 2;
    let is_digit = |c: char| c.is_ascii_digit();
    let is_factor = |rest: &str| (1..=MOST_DIGITS).contains(&(text.len() - rest.len()));
    let (after, before) = (text.trim_start_matches(is_digit), text.trim_end_matches(is_digit));
    let leads = || {
        let signed = after.trim_start();
        let name = ["x ", "X ", "×", "*"].iter().find_map(|sign| signed.strip_prefix(sign));
        name.is_some_and(|name| name.trim_start().starts_with(char::is_alphabetic))
    };
    // "Track X2" is a name.
    let trails = || {
        let name = [" x", "×", "*"].iter().find_map(|sign| before.trim_end().strip_suffix(sign));
        name.is_some_and(|name| name.contains(char::is_alphabetic))
    };
    is_factor(after) && leads() || is_factor(before) && trails()
}

/// Whether a trimmed cell is a name with a small figure that may count its cars: `2 Kiel`,
/// `Kiel (2)` or `Kiel: 2`.
pub(super) fn has_figure_beside_name(text: &str) -> bool {
    let is_small =
        |figure: &str| figure.len() <= 2 && !figure.starts_with('0') && is_number(figure);
    let leading = text.split_once(' ').map(|(figure, name)| (name, figure));
    let bracketed = text.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
    let mut splits = [leading, bracketed, text.rsplit_once(": ")].into_iter().flatten();
    splits.any(|(name, figure)| is_small(figure) && name.starts_with(char::is_alphabetic))
}

/// Whether a trimmed cell is the dots that stand for what was not printed.
pub(super) fn is_ellipsis(text: &str) -> bool {
    matches!(text, ".." | "..." | "…" | "⋮" | "⋯" | "\\dots" | "\\ldots" | "\\cdots")
}

/// Whether `text` is how programs print a missing value.
pub(super) fn is_null(text: &str) -> bool {
    matches!(text, "NaN" | "nan" | "None" | "<NA>" | "NaT" | "null" | "NULL")
}

/// Whether `text` is how people or programs write that they have no value. `NA` is not: it is
/// the code of several places.
pub(super) fn says_unknown(text: &str) -> bool {
    const WORDS: [&str; 8] =
        ["n/a", "n.a.", "k.a.", "tbd", "unknown", "unbekannt", "inconnu", "none"];
    is_null(text) || WORDS.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether a trimmed cell is a piece of a line drawn across a printed table.
pub(super) fn is_ruling(text: &str) -> bool {
    let draws =
        |c: char| is_dash(c) || "=+:_*~ ".contains(c) || matches!(c, '\u{2500}'..='\u{257f}');
    text.chars().all(draws) && text.chars().count() > 2
}

/// Whether a trimmed cell is a whole ruled line, being too long to fill one empty box.
pub(super) fn is_ruled_line(text: &str) -> bool {
    const SHORTEST: usize = 5;
    is_ruling(text) && text.chars().count() >= SHORTEST
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn separates(rule: fn(&str) -> bool, yes: &[&str], no: &[&str]) {
        yes.iter().for_each(|text| assert!(rule(text), "{text}"));
        no.iter().for_each(|text| assert!(!rule(text), "{text}"));
    }

    #[test]
    fn errors() {
        let errors =
            ["#SPILL!", "#NAME?", "#DIV/0!", "#¡REF!", "#ЗНАЧ!", "#N/A", "Err:502", "#####"];
        separates(is_error, &errors, &["#1", "#Kiel", "# look out!", "#1!", "Err", "N/A"]);
    }

    #[test]
    fn dittos() {
        let dittos = ["\"", "''", "〃", "-\"-", "– „ –", "-//-", "Ditto", "dto.", "То же", "同上"];
        separates(is_ditto, &dittos, &["", "-", "DO", "ID", "Same", "Dittau", "'s", "//", "1\""]);
    }

    #[test]
    fn placeholders() {
        separates(is_placeholder, &["-", "---", "—", "??", "..."], &["", "-1", "A-", "+"]);
    }

    #[test]
    fn multiples() {
        let multiples = ["Ems x2", "Ems x 12", "2x Ems", "2 X Ems", "Ems*2", "西安×3"];
        separates(is_multiplied, &multiples, &["x2", "Box 2", "Track X2", "4x4 Depot", "2*3"]);
        let names = ["Track 2", "01 Ems", "Halle (Saale)", "4711 Ems"];
        separates(has_figure_beside_name, &["2 Ems", "Ems (2)", "Ems: 2"], &names);
    }

    #[test]
    fn patterns() {
        assert!(have_one_pattern("W17", " K23"));
        assert!(!have_one_pattern("Zug 4711", "W17") && !have_one_pattern("Ulm", "Hof"));
    }
}
