//! What stands on each destination's cars in a picture.

use std::collections::HashSet;

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use crate::printable;

/// The columns of text that fit on a car.
const WIDTH: usize = 3;

/// The ways to make a code from a label, the most telling first.
const ABBREVIATIONS: [fn(&str) -> Option<String>; 4] =
    [whole, beginning, both_ends, ends_and_middle];

/// A different code for each of `labels`. An abbreviation that two would share goes to neither.
/// Where all fail, the code is letters, since a number would be taken for a track's.
pub(super) fn codes(labels: &[String]) -> Vec<String> {
    let (mut codes, mut taken) = (vec![None; labels.len()], HashSet::new());
    for abbreviate in ABBREVIATIONS {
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
    fn the_longest_train_that_is_drawn_has_codes_that_fit_and_differ() {
        let labels = (1..=crate::write::MAX_PICTURE_CARS).map(|n| n.to_string()).collect_vec();
        let codes = super::codes(&labels);
        assert!(codes.iter().all_unique() && codes.iter().all(|code| super::fits(code)));
        assert_eq!((codes.len(), &codes[..999]), (labels.len(), &labels[..999]));
    }
}
