//! Lists as people, papers and programs write them.

mod support;

use support::{check, check_with, notes};
use tmp_reader::Setting;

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
        ("Ems\nGera\nEND\n", "line 3: or the end of the list"),
        ("END\nGera\nEND\n", "END|Gera|END"),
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
        ("Ems, ---, Gera", "line 1: --skip-blank"),
        ("Ems, 2x Gera", "line 1: several cars"),
        ("1, 2 and 1", "line 1: several cars"),
        ("Tyne and Wear, Ems, Tyne and Wear", "Tyne and Wear|Ems|Tyne and Wear"),
        ("1-2-1-3", "line 1: several cars"),
        ("A = {1, 3}, B = {2}", "line 1: --keep-rows"),
        ("Ems, Halle (Saale), Aix-en-Provence", "Ems|Halle (Saale)|Aix-en-Provence"),
    ]);
}

#[test]
fn labels_that_may_mean_something_else_get_a_note() {
    check(&[("Ems, ?, Gera", "Ems|?|Gera"), ("+ - + *", "+|-|+|*")]);
    notes("Ems, ?, Gera", "--skip-blank");
    notes("Ems (2)\nGera (1)\n", "count column");
}

#[test]
fn brackets_and_names() {
    let texts = [
        "(4, 2, 4)",
        "[4 2\n 4]",
        "{4; 2; 4}",
        "⟨4, 2, 4⟩.",
        "<4,2,4>",
        "[4, 2, 4,]",
        "（4，2，4）",
        "T = 4, 2, 4",
        "T = 4, 2, 4.",
        "4, 2, 4.",
        "Inbound: 4, 2, 4",
        "t = (4, 2, 4)",
        "σ_1 := [4 2 4];",
        "Train 12: 4 2 4",
        "x <- c(4, 2, 4)",
        "array([4, 2, 4], dtype=int32)",
        "[1] 4 2\n[3] 4\n",
        "$T = \\langle 4, 2, 4 \\rangle$",
        "# tonight\nT = (\n  4, 2,\n  4\n)\n",
        "- 4\n- 2\n- 4\n",
    ];
    check(&texts.map(|text| (text, "4|2|4")));
    check(&[
        ("(\nBad Orb\nEms\n)", "Bad Orb|Ems"),
        ("Zug: 12 nach Jena\nEms\nGera\n", "line 1: --input-format"),
        ("(a), (b), (a)", "(a)|(b)|(a)"),
        ("<b>x</b>, <b>y</b>", "<b>x</b>|<b>y</b>"),
        ("Köln: Süd, Ems", "Köln: Süd|Ems"),
        ("{{1, 3}, {2}}", "line 1: opens a bracket"),
        ("T = (1, 2)\nU = (2, 1)\n", "line 1: "),
        ("\n\n(1, 2,\n ..., 9)", "line 4: not printed"),
        ("[1, 2 3]", "line 1: several cars"),
    ]);
}

#[test]
fn quotes() {
    let texts = [
        "['Bad Orb', 'Ems']",
        "['Bad Orb'\n 'Ems']",
        "('Bad Orb', \"Ems\")",
        "“Bad Orb”, “Ems”",
        "«Bad Orb» «Ems»",
        "[Bad Orb, Ems]",
    ];
    check(&texts.map(|text| (text, "Bad Orb|Ems")));
    check(&[
        ("['a, b', \"l'Isle\", 7]", "a, b|l'Isle|7"),
        ("'s-Hertogenbosch, 't Harde", "'s-Hertogenbosch|'t Harde"),
        ("\"ref\",\"area\"\n\"A1\",\"l'Isle\"\n", "line 1: --destination-column"),
        ("['Ems', None]", "line 1: --skip-blank"),
        ("['Ems', '']", "line 1: --skip-blank"),
        ("[1. nan 2.]", "line 1: --skip-blank"),
        ("['Ems', 'Gera]", "line 1: quote"),
    ]);
}

#[test]
fn other_separators() {
    check(&[
        ("Bad Orb - Ems - Bad Orb", "Bad Orb|Ems|Bad Orb"),
        ("T = 4 – 2 – 4", "4|2|4"),
        ("Ems → Gera → Jena →\nGera → Ems", "Ems|Gera|Jena|Gera|Ems"),
        ("西安\u{3000}成都", "西安|成都"),
        ("西安、成都，西安", "西安|成都|西安"),
        ("车号，到站\n17，西安\n18，\"成都，东\"\n", "西安|成都，东"),
        ("Köln - Süd\nEms\nKöln - Süd\n", "Köln - Süd|Ems|Köln - Süd"),
        ("Köln - Süd, Ems", "Köln - Süd|Ems"),
        ("A1 - Ems - 14\nA2 - Gera - 15\n", "line 1: --destination-column"),
    ]);
}

#[test]
fn a_json_syntax_error_says_that_the_file_was_taken_for_json() {
    let texts = [
        "[\"Ems\", \"Gera",
        "{\"cars\": [1 2]}",
        "{'Ems': 1}",
        "[\"Ems\", \"Gera\" \"Jena\"]",
        "[West] Ems, Gera",
    ];
    check(&texts.map(|text| (text, "line 1: taken for JSON")));
}

#[test]
fn a_header_may_lead_the_only_line() {
    check(&[("Ziel;Ems;Gera;Ems", "Ems|Gera|Ems -1:Header"), ("Lot Ems Lot", "Lot|Ems|Lot")]);
}
