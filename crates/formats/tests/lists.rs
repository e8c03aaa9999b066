//! Lists as people, papers and programs write them.

mod support;

use support::{check, check_with, notes};
use tmp_formats::Setting;

#[test]
fn dittos() {
    check(&[
        ("Ems\n\"\nBad Orb\n\"\n", "Ems|Ems|Bad Orb|Bad Orb"),
        ("Ems, \", Gera, ditto", "Ems|Ems|Gera|Gera"),
        ("\"\nEms\n", "line 1: no car before it"),
    ]);
}

#[test]
fn lines_that_are_no_cars() {
    check(&[
        ("Ems\nGera\nEms\n------\nTotal: 3\n", "Ems|Gera|Ems -4:RuledLine -5:Total"),
        ("Ems\nGera\nPage 1\nEms\nPrinted on Monday\n", "Ems|Gera|Ems -3:PageFooter -5:Remark"),
        ("Ems\nGera\nTotal: 7\n", "line 3: or a total"),
        ("Train 12\nTrain 13\nTrain 12\n", "Train 12|Train 13|Train 12"),
        ("Ems\nTotal Energies\nTotal\n", "Ems|Total Energies|Total"),
    ]);
    check_with(
        &[(Setting::SkipRows, "1")],
        &[("Our train, tonight\nEms\nGera\n", "Ems|Gera -1:Skipped")],
    );
    check_with(&[(Setting::KeepRows, "1")], &[("#1\nEms\n", "#1|Ems")]);
    check_with(
        &[(Setting::InputFormat, "lines")],
        &[("Train 12\nEms\nGera\n", "line 1: heading of a train")],
    );
    notes("Station\nEms\nGera\n", "looks like a header");
}

#[test]
fn what_is_no_whole_list_is_refused() {
    check(&[
        ("1, 2, ..., 9", "line 1: not printed"),
        ("Ems, ?, Gera", "line 1: --skip-blank"),
        ("1-2-1-3", "line 1: several cars"),
        ("A = {1, 3}, B = {2}", "line 1: --keep-rows"),
        ("Ems, Halle (Saale), Aix-en-Provence", "Ems|Halle (Saale)|Aix-en-Provence"),
    ]);
}
