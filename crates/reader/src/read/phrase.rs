//! The wording of rows that are no cars: totals, page footers, remarks and headings.
//!
//! Wording alone seldom decides, since a destination may be called anything. The rules that weigh
//! it are in `table::rules` and `text::items`.

use std::borrow::Cow;
use std::sync::LazyLock;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::cell::{has_digit, is_dash};
use crate::label::skeleton;

/// What a cell seems to say.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Phrase {
    /// "Total", "Grand total: 12". It is `certain` if no place could be called so.
    Total { certain: bool },
    /// "Kiel Total", but also "Total Energies". It holds the skeletons of what may be meant.
    TotalOf([String; 3]),
    /// "12 cars".
    Tally,
    /// "Page 1 of 2".
    Page,
    /// "Printed on 3 March" is `certain`, and "Source Perrier" is not.
    Remark { certain: bool },
    /// "Train 4711", with the number.
    Train(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Word {
    /// It can only mean a total.
    Subtotal,
    /// It means a total, or is part of a name.
    Total,
    Cars,
    Page,
    Continued,
    /// It opens a remark if more follows.
    Participle,
    /// It opens a remark if a colon follows.
    Opener,
    /// It closes a list, and otherwise is an opener.
    End,
    Train,
    /// It may stand in a total without naming anything.
    Filler,
    Number,
    Other,
}

/// In lower case; English, German, French, Italian, Spanish, Dutch, Polish, Russian and Chinese.
const WORDS: [(Word, &str); 10] = [
    (
        Word::Subtotal,
        "subtotal subtotals totals summe summen zwischensumme gesamtsumme endsumme teilsumme insgesamt \
         gesamt gesamtergebnis teilergebnis gesamtzahl gesamtanzahl gesamtgewicht gesamtlänge übertrag \
         totaux subtotale totali totales totaal subtotaal eindtotaal razem ogółem łącznie podsuma \
         итого всего итог подытог 合计 总计 小计 共计 汇总 总数 合計 總計 小計",
    ),
    (
        Word::Total,
        "total totale sum somme somma suma som ergebnis count anzahl average mittelwert \
         zusammen tot σ forward 共",
    ),
    (
        Word::Cars,
        "cars wagons railcars vehicles row rows records wagen waggons wagenzahl carri vagoni vagones \
         wagens wagonów wagony вагонов вагона 辆",
    ),
    (Word::Page, "page seite blatt pagina página pág pag blad strona страница стр лист 页"),
    (Word::Continued, "continued fortsetzung continúa vervolg продолжение 续表"),
    (
        Word::Participle,
        "printed generated created exported prepared checked signed issued approved updated compiled \
         gedruckt ausgedruckt erstellt geprüft imprimé édité établi stampato impreso generado \
         afgedrukt opgesteld wydrukowano sporządził напечатано составил сформировано 打印 制表",
    ),
    (
        Word::Opener,
        "note notes remark remarks comment source attention caution warning signature date \
         hinweis bemerkung bemerkungen anmerkung achtung unterschrift quelle stand datum \
         remarque nota observaciones fecha opmerking uwaga uwagi podpis \
         примечание внимание подпись дата 备注 注意 说明",
    ),
    (Word::End, "end eof ende fin einde koniec конец 结束"),
    (Word::Train, "train zug zugnummer treno tren trein pociąg поезд 车次"),
    (
        Word::Filler,
        "grand sub overall running all of for in the no nr number weight length axles tons tonnes t m kg \
         ft loads empties x columns selected affected carried brought list report file der des für alle gewicht länge achsen liste sous \
         général de du general generale complessivo gran końcowa общий по 第",
    ),
];

/// No word of [`WORDS`] has more bytes.
const LONGEST_WORD: usize = 32;

fn kind(word: &str) -> Word {
    static KINDS: LazyLock<FxHashMap<&[u8], Word>> = LazyLock::new(|| {
        let each = |(kind, words): (Word, &'static str)| {
            words.split(' ').map(move |word| (word.as_bytes(), kind))
        };
        WORDS.into_iter().flat_map(each).collect()
    });
    let known = |word: &[u8]| KINDS.get(word).copied().unwrap_or(Word::Other);
    if word.starts_with(|c: char| c.is_ascii_digit()) {
        Word::Number
    } else if word.len() > LONGEST_WORD {
        Word::Other
    } else if word.is_ascii() {
        let lower = &mut [0; LONGEST_WORD][..word.len()];
        lower.copy_from_slice(word.as_bytes());
        lower.make_ascii_lowercase();
        known(lower)
    } else {
        known(word.to_lowercase().as_bytes())
    }
}

/// `text` with each accent joined to its letter, as in [`WORDS`].
fn composed(text: &str) -> Cow<'_, str> {
    let is_accent = |c: char| matches!(c, '\u{300}'..'\u{370}');
    if !text.is_ascii() && text.contains(is_accent) { text.nfc().collect() } else { text.into() }
}

fn is_chinese(c: char) -> bool {
    matches!(c, '\u{4e00}'..='\u{9fff}')
}

/// `text` with spaces around the Chinese words that are known, since Chinese has none.
fn spaced(text: &str) -> Cow<'_, str> {
    static CHINESE: LazyLock<Vec<&str>> = LazyLock::new(|| {
        let words = WORDS.iter().flat_map(|(_, words)| words.split(' '));
        words
            .filter(|word| word.starts_with(is_chinese))
            .sorted_by_key(|word| word.len())
            .rev()
            .collect()
    });
    if text.is_ascii() || !text.contains(is_chinese) {
        return text.into();
    }
    let (mut spaced, mut rest) = (String::new(), text);
    while let Some(first) = rest.chars().next() {
        let word = CHINESE.iter().find(|word| rest.starts_with(**word));
        match word {
            Some(word) => spaced.extend([" ", word, " "]),
            None => spaced.push(first),
        }
        rest = &rest[word.map_or(first.len_utf8(), |word| word.len())..];
    }
    spaced.into()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// The words of a cell, each with its kind.
struct Wording<'a> {
    words: Vec<(Word, &'a str)>,
    has_colon: bool,
}

impl Phrase {
    /// Whether the trimmed `text` says "total", and names nothing.
    pub(super) fn is_total(text: &str) -> bool {
        matches!(Self::of(text), Some(Self::Total { .. }))
    }

    /// What the trimmed `text` says, if it is any of these.
    pub(super) fn of(text: &str) -> Option<Self> {
        if is_page_number(text) {
            return Some(Self::Page);
        }
        // Numbers and codes such as `D17` are the most common cells that are not seen twice.
        if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) && has_digit(text) {
            return None;
        }
        let is_marked = text.ends_with(':')
            || text.contains(": ")
            || text.contains('：')
            || text.starts_with(['*', '©']);
        let marked = is_marked.then_some(Self::Remark { certain: false });
        let text = composed(text);
        let text = spaced(&text);
        if words(&text).all(|word| matches!(kind(word), Word::Filler | Word::Number | Word::Other))
        {
            return marked;
        }
        let wording = Wording {
            words: words(&text).map(|word| (kind(word), word)).collect(),
            has_colon: has_label(&text),
        };
        let rules =
            [Wording::page, Wording::total, Wording::tally, Wording::remark, Wording::train];
        rules.into_iter().find_map(|rule| rule(&wording)).or(marked)
    }
}

/// Whether a colon follows a word, unlike that of `06:30` or `B2:B9`.
fn has_label(text: &str) -> bool {
    text.match_indices([':', '：'])
        .any(|(at, _)| !text[..at].ends_with(|c: char| c.is_ascii_digit()))
}

/// "- 2 -".
fn is_page_number(text: &str) -> bool {
    let inside = text.strip_prefix(is_dash).and_then(|rest| rest.strip_suffix(is_dash));
    inside.is_some_and(|inside| inside.starts_with(' ') && inside.trim().parse::<u32>().is_ok())
}

impl Wording<'_> {
    fn kinds(&self) -> impl Iterator<Item = Word> {
        self.words.iter().map(|&(kind, _)| kind)
    }

    fn has(&self, kind: Word) -> bool {
        self.kinds().contains(&kind)
    }

    fn page(&self) -> Option<Phrase> {
        let is_numbered =
            |pair| matches!(pair, (Word::Page, Word::Number) | (Word::Number, Word::Page));
        (self.kinds().tuple_windows().any(is_numbered) || self.words[0].0 == Word::Continued)
            .then_some(Phrase::Page)
    }

    fn total(&self) -> Option<Phrase> {
        let is_total = |kind: Word| matches!(kind, Word::Total | Word::Subtotal);
        if !self.kinds().any(is_total) {
            return None;
        }
        let opens_with_colon = self.has_colon && is_total(self.words[0].0);
        if self.has(Word::Subtotal) || opens_with_colon {
            return Some(Phrase::Total { certain: true });
        }
        if !self.has(Word::Other) {
            let worded = self.kinds().filter(|&kind| kind != Word::Number).count();
            return Some(Phrase::Total { certain: worded > 1 });
        }
        let without = |skipped: Option<usize>| {
            let kept = self.words.iter().enumerate().filter(|&(at, _)| Some(at) != skipped);
            kept.map(|(_, (_, word))| skeleton(word)).collect()
        };
        let names = self.words.iter().filter(|(kind, _)| *kind == Word::Other);
        let totals = || self.kinds().positions(is_total);
        Some(Phrase::TotalOf([
            without(totals().next()),
            without(totals().last()),
            names.map(|(_, word)| skeleton(word)).collect(),
        ]))
    }

    /// "Wagen 12" is a car's name, so the number comes first or after a colon.
    fn tally(&self) -> Option<Phrase> {
        if !self.has(Word::Cars) || self.has(Word::Other) {
            return None;
        }
        if !self.has(Word::Number) {
            // "Number of cars", with the figure in another cell.
            return self.has(Word::Filler).then_some(Phrase::Total { certain: false });
        }
        (self.has_colon || self.words[0].0 == Word::Number).then_some(Phrase::Tally)
    }

    fn remark(&self) -> Option<Phrase> {
        let ((first, _), rest) = self.words.split_first()?;
        let is_lower = |word: &str| word.starts_with(char::is_lowercase);
        let certain = match first {
            // "Printed on Monday", unlike "Printed Circuits".
            Word::Participle => {
                self.has_colon
                    || rest.first().is_some_and(|&(kind, word)| {
                        kind == Word::Number
                            || is_lower(word)
                            || matches!(word, "ON" | "BY" | "AT" | "AM")
                    })
            }
            Word::Opener => self.has_colon,
            // "End of list", unlike "End Yard".
            Word::End => self.has_colon || rest.len() > 1 && !self.has(Word::Other),
            _ => return None,
        };
        Some(Phrase::Remark { certain })
    }

    fn train(&self) -> Option<Phrase> {
        /// As in "Inbound train no. ICE 12".
        const REACH: usize = 2;
        let at = self.kinds().take(REACH).position(|kind| kind == Word::Train)?;
        let (_, number) =
            self.words[at + 1..].iter().take(REACH).find(|(_, word)| has_digit(word))?;
        Some(Phrase::Train((*number).to_owned()))
    }
}

/// Whether `text` is just a word such as `END`, perhaps between stars or dashes.
pub(super) fn is_end_mark(text: &str) -> bool {
    words(text).exactly_one().is_ok_and(|word| kind(word) == Word::End)
}

/// The words of `text` that are made of letters. Two Chinese characters count as one.
pub(super) fn word_count(text: &str) -> usize {
    let is_word =
        |word: &&str| word.starts_with(char::is_alphabetic) && !word.starts_with(is_chinese);
    text.split_whitespace().filter(is_word).count() + text.matches(is_chinese).count() / 2
}

/// Whether `text` is written as places are: a few words, of which only short inner ones such as
/// "am" or "upon" are in lower case, and no sentence's punctuation.
pub(super) fn is_like_a_name(text: &str) -> bool {
    const MOST_WORDS: usize = 5;
    const LONGEST_LINK: usize = 5;
    let words = text.split_whitespace().collect_vec();
    let [first, inner @ .., last] = &words[..] else {
        return word_count(text) <= MOST_WORDS && !text.contains(['。', '：', '！']);
    };
    let is_lower = |word: &&str| word.starts_with(char::is_lowercase);
    let links = || inner.iter().copied().filter(is_lower);
    let is_punctuated = text.contains([':', '!', '©']) || text.ends_with('.') && !inner.is_empty();
    words.len() <= MOST_WORDS
        && !is_lower(first)
        && !is_lower(last)
        && links().all(|word| word.len() <= LONGEST_LINK)
        && !is_punctuated
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn says(texts: &[&str], phrase: Option<Phrase>) {
        texts.iter().for_each(|text| assert_eq!(Phrase::of(text), phrase, "{text}"));
    }

    #[test]
    fn totals() {
        let certain =
            ["Grand Total", "TOTAL CARS:", "Summe Nord", "Sous-total", "Итого", "北京汇总"];
        says(&certain, Some(Phrase::Total { certain: true }));
        says(&["Ogo\u{301}łem", "U\u{308}bertrag"], Some(Phrase::Total { certain: true }));
        says(&["Total", "Somme", "10 Total"], Some(Phrase::Total { certain: false }));
        says(
            &["Total for Kiel"],
            Some(Phrase::TotalOf(["forkiel", "forkiel", "kiel"].map(String::from))),
        );
        says(&["12 cars", "Wagen: 3", "[3 rows x 2 columns]"], Some(Phrase::Tally));
    }

    #[test]
    fn footers_remarks_and_headings() {
        says(&["Page 1 of 2", "Seite 2/3", "- 2 -", "第1页", "(continued)"], Some(Phrase::Page));
        let certain = ["Printed on 3 March", "Hinweis: Bremse", "*** END OF LIST ***"];
        says(&certain, Some(Phrase::Remark { certain: true }));
        let doubtful = ["Source Perrier", "Printed Circuits", "End Yard", "Driver:"];
        says(&doubtful, Some(Phrase::Remark { certain: false }));
        says(&["Zug 4711", "Inbound train no. 4711"], Some(Phrase::Train("4711".into())));
    }

    #[test]
    fn names_say_nothing() {
        says(
            &["TotalEnergies", "Page", "Zug", "Wagen 12", "Sumy", "ABCX 100001", "北京", "-2-"],
            None,
        );
        assert!(
            ["Frankfurt am Main", "Köln Hbf.", "kiel", "Gleis 3"].into_iter().all(is_like_a_name)
        );
        assert!(!["Bremsprobe erledigt", "Do not hump W3."].into_iter().any(is_like_a_name));
    }
}
