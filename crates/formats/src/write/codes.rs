//! What stands on each destination's cars in a picture, and under a car for each track.

use std::collections::HashSet;

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use crate::printable;

/// The columns of text that fit on a car.
const WIDTH: usize = 3;

/// Under a car there is room for one more.
const TRACK_WIDTH: usize = 4;

type Abbreviation = fn(&str) -> Option<String>;

/// A different code for each of the destinations' `labels`.
pub(super) fn codes(labels: &[String]) -> Vec<String> {
    assign(labels, &[whole, beginning, both_ends, ends_and_middle])
}

/// A different code for each of the tracks' `names`. It is never another track's name.
pub(crate) fn track_codes(names: &[String]) -> Vec<String> {
    assign(names, &[short_name, last_word, both_ends, ends_and_middle])
}

/// Tries the `abbreviations`, the most telling first. One that two labels would share goes to
/// neither. Where all fail, the code is letters, since a number would be taken for a track's.
fn assign(labels: &[String], abbreviations: &[Abbreviation]) -> Vec<String> {
    let (mut codes, mut taken) = (vec![None; labels.len()], HashSet::new());
    for abbreviate in abbreviations {
        let open = codes.iter_mut().zip(labels).filter(|(code, _)| code.is_none());
        let wanted = open.filter_map(|(code, label)| Some((abbreviate(label)?, code)));
        for (text, mut claimants) in wanted.into_group_map() {
            if let (true, [code]) = (taken.insert(text.clone()), &mut claimants[..]) {
                **code = Some(text);
            }
        }
    }
    let mut free = letter_codes().filter(|code| !taken.contains(code));
    codes.into_iter().filter_map(|code| code.or_else(|| free.next())).collect()
}

fn fits(text: &str) -> bool {
    !text.is_empty() && printable(text).width() <= WIDTH
}

fn whole(label: &str) -> Option<String> {
    fits(label).then(|| label.to_owned())
}

fn short_name(name: &str) -> Option<String> {
    (1..=TRACK_WIDTH).contains(&printable(name).width()).then(|| name.to_owned())
}

/// "3" for Gleis 3, and "Ost" for Gleis Ost.
fn last_word(name: &str) -> Option<String> {
    let word = name.rsplit(|c: char| !c.is_alphanumeric()).next()?;
    short_name(word).or_else(|| short_name(word.trim_start_matches(char::is_alphabetic)))
}

/// "Bas" for Basel.
fn beginning(label: &str) -> Option<String> {
    let start = |letters| label.chars().filter(|c| c.is_alphanumeric()).take(letters).collect();
    (1..=WIDTH).rev().map(start).find(|code: &String| fits(code))
}

/// "Hrg" for Hamburg, and "B12" for Block 12.
fn both_ends(label: &str) -> Option<String> {
    ends_around(label, |letters| letters - 2)
}

/// "Bmn" for Bremen, which begins and ends as Bremerhaven does.
fn ends_and_middle(label: &str) -> Option<String> {
    ends_around(label, |letters| letters / 2)
}

/// The first and the last letter, around the one whose index `inner` finds from their number.
/// Digits alone are no code: they would read as another number.
fn ends_around(label: &str, inner: fn(usize) -> usize) -> Option<String> {
    let letters = label.chars().filter(|c| c.is_alphanumeric()).collect_vec();
    let [first, _, .., last] = letters[..] else { return None };
    let code = String::from_iter([first, letters[inner(letters.len())], last]);
    (fits(&code) && code.contains(char::is_alphabetic)).then_some(code)
}

/// A to Z, then AA, AB and so on.
fn letter_codes() -> impl Iterator<Item = String> {
    let of_length = |length| (0..length).map(|_| 'A'..='Z').multi_cartesian_product();
    (1..).flat_map(of_length).map(String::from_iter)
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    fn codes(labels: &str) -> String {
        super::codes(&labels.split(',').map(str::to_owned).collect_vec()).join(",")
    }

    #[test]
    fn labels_that_begin_alike_get_their_ends_or_else_letters() {
        assert_eq!(codes("Hamm,Hamburg,Basel,Ulm"), "Hmm,Hrg,Bas,Ulm");
        assert_eq!(codes("Bremen,Bremerhaven"), "Bmn,Brn");
        assert_eq!(codes("Ham,Hamm,Block 12,Block 13"), "Ham,Hmm,B12,B13");
        assert_eq!(codes("Hamburg,Hamberg,A,1000,1001,????"), "B,C,A,D,E,F");
    }

    #[test]
    fn a_track_goes_by_the_end_of_its_name_and_never_by_another_name() {
        let names = ["Gleis 3", "Gleis1", "Gleis 2", "2", "Gleis Ost", "Nord 7", "West 7"];
        assert_eq!(super::track_codes(&names.map(String::from)).join(","), "3,1,Gs2,2,Ost,Nd7,Wt7");
    }

    #[test]
    fn the_longest_train_that_is_drawn_has_codes_that_fit_and_differ() {
        let labels = (1..=crate::write::MAX_PICTURE_CARS).map(|n| n.to_string()).collect_vec();
        let codes = super::codes(&labels);
        assert!(codes.iter().all_unique() && codes.iter().all(|code| super::fits(code)));
        assert_eq!((codes.len(), &codes[..999]), (labels.len(), &labels[..999]));
    }
}
