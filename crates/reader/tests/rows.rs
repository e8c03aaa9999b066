//! Each rule for the rows below a header: what it claims, and what it must leave alone.

mod support;

use support::{check, check_with, notes};
use tmp_reader::Setting;

#[test]
fn ordinary_car() {
    check(&[
        ("Art;Ziel\nTank;Ems\nWagen;Zug\nTank;Gera\n", "Ems|Zug|Gera"),
        ("Car,Block\nA1,Ems\n\n\nA2,Gera\n", "Ems|Gera"),
        ("Block\nEms\nGera\n\nBad Orb\n", "Ems|Gera|Bad Orb"),
        (
            "Car,Block,Note\nA1,Ems,Total loss\nA2,Gera,Page 2\nA3,Jena,Note: slow\n",
            "Ems|Gera|Jena",
        ),
        ("Owner,Block\nTotal,Ems\nShell,Gera\nTotal,Jena\n", "Ems|Gera|Jena"),
        ("Car,Block\nA1,Ems\n,Gera\nA3,Ems\n", "Ems|Gera|Ems"),
    ]);
}

#[test]
fn comment() {
    check(&[
        ("Car,Block\nA1,Ems\n# checked\nA2,Gera\n", "Ems|Gera -3:Comment"),
        ("Car Block\nA1 Ems\n# all checked\nA2 Gera\n", "Ems|Gera -3:Comment"),
        ("Car,Block\n#1,Ems\n# 2,Gera\n", "Ems|Gera"),
    ]);
}

#[test]
fn ellipsis() {
    check(&[("Car,Block\nA1,Ems\n...,...\nA9,Gera\n", "line 3: not printed")]);
}

#[test]
fn ruled_line() {
    check(&[
        ("Car,Block\n---,---\nA1,Ems\n======\nA2,Gera\n", "Ems|Gera -2:RuledLine -4:RuledLine"),
        ("Block\nEms\n---\nGera\n", "line 3: --skip-blank"),
        ("Car,Block\nA1,Ems\nA2,---\n", "Ems|---"),
        ("Block\nEms\nGera\n-----\nTotal: 2\n", "Ems|Gera -4:RuledLine -5:Total"),
    ]);
}

#[test]
fn repeated_header() {
    check(&[
        ("Car,Block\nA1,Ems\nCAR,BLOCK\nA2,Gera\n", "Ems|Gera -3:Header"),
        (
            "Night list\nBlock,Car\nEms,A1\nNight list\nBlock,Car\nGera,A2\n",
            "Ems|Gera -1:Title -4:Header -5:Header",
        ),
    ]);
}

#[test]
fn another_table() {
    check(&[("Car,Block\nA1,Ems\n\nZiel,Wagen\nGera,A2\n", "line 4: another table")]);
}

#[test]
fn page_footer() {
    check(&[
        (
            "Car,Block\nA1,Ems\nSeite 1 von 2,Zug 12\nCar,Block\nA2,Gera\n",
            "Ems|Gera -3:PageFooter -4:Header",
        ),
        ("Block\nEms\n- 1 -\nGera\nPage 2\n", "Ems|Gera -3:PageFooter -5:PageFooter"),
        ("Car Block\nA1 Ems\nPage 1\nA2 Gera\n", "Ems|Gera -3:PageFooter"),
        ("Type,Block\nTank,Blatt 4\nBox,Ems\n", "line 2: or a page footer"),
        ("Car,Block\nA1,Page\nA2,Page 2\n", "Page|Page 2"),
        ("Train 11\nCar,Block\nA1,Ems\nPage 2,Train 12\nA2,Gera\n", "line 4: another table"),
    ]);
}

#[test]
fn total() {
    check(&[
        ("Block,Count\nEms,2\nGera,1\nTotal,3\n", "Ems|Ems|Gera -4:Total"),
        (
            "Block,Count\nEms,1\nEms,1\nEms Total,2\nGera,1\nTotal Gera,1\n",
            "Ems|Ems|Gera -4:Total -6:Total",
        ),
        ("Wagen;Ziel;t\nA1;Ems;20\nA2;Gera;30\nSumme;;50\n", "Ems|Gera -4:Total"),
        ("Pos;Wagen;Ziel\n1;A1;Ems\n2;A2;Gera\nGesamt;2;\n", "Ems|Gera -4:Total"),
        ("Car,Block\nA1,Ems\nA2,Gera\n2 cars,\n", "Ems|Gera -4:Total"),
        ("Вагон;Назначение\n51;Омск\n52;Уфа\nИтого;2\n", "Омск|Уфа -4:Total"),
        ("Block,Count\nEms,2\nGera,1\nNumber of cars,3\n", "Ems|Ems|Gera -4:Total"),
        ("Block\nEms\nGera\n(2 rows affected)\n", "Ems|Gera -4:Total"),
        ("Block,Count\nEms,2\nGera,1\nTotal of both blocks,3\n", "line 4: or a total"),
        ("Block,Count\nEms,2\nGera,1\nTotal,7\n", "line 4: --keep-rows 4"),
        ("Block\nEms\nGera\nTotal\n", "line 4: may be a car or a total"),
    ]);
}

#[test]
fn a_destination_may_have_total_in_its_name() {
    check(&[
        ("Block\nEms\nSomme\nGera\nSomme\n", "Ems|Somme|Gera|Somme"),
        ("Block\nEms\nTotal Energies\n", "Ems|Total Energies"),
        ("Block,Count\nEms,1\nTotal Energies,1\n", "Ems|Total Energies"),
        ("Car,Block\nA1,Ems\nA2,Total\nA3,Somme\n", "Ems|Total|Somme"),
        ("Car,Owner,Block\nA1,Esso,Ems\nA2,Total,\n", "line 3: --skip-blank"),
    ]);
    notes("Block,Count\nEms,1\nGera,1\nTotal Energies,2\n", "looks like a total");
}

#[test]
fn unworded_total() {
    check(&[
        ("Block,Count\nEms,6\nGera,3\nEms,4\nCelkem,13\n", "line 5: or a total"),
        ("Block,Count\nEms,2\nGera,1\n\nCelkem,3\n", "line 5: or a total"),
        ("Car,Block,Cars in cut\nA1,Ems,2\nA3,Gera,1\n,Celkem,3\n", "line 4: or a total"),
        ("Car,Block\nA1,Ems\nA2,Gera\n2,cars\n", "Ems|Gera -4:Total"),
        ("Block,Count\nEms,1\nGera,1\nJena,2\n", "Ems|Gera|Jena|Jena"),
    ]);
    notes("Block,Tons\nEms,20\nGera,35\nCelkem,55\n", "looks like a total");
    notes("Block,Count\nEms,2\nGera,3\nCelkem,5\n", "looks like a total");
}

#[test]
fn split_footer() {
    check(&[
        ("Car Block\nA1 Ems\nA2 Gera\n2 cars\nPrinted on 9 May\n", "Ems|Gera -4:Total -5:Remark"),
        ("Block Tons\nEms 20\nPage 2\n", "line 3: or a footer"),
        ("Block,Tons\nEms,20\nPage,2\n", "Ems|Page"),
        ("Block   Tons\nEms     20\nPage    2\nPage 2\n", "Ems|Page -4:PageFooter"),
    ]);
}

#[test]
fn train_heading() {
    check(&[
        ("Block,Car\nEms,A1\nTrain 12\nGera,A2\n", "line 3: another table"),
        ("Block,Car\nTrain 12\nEms,A1\nGera,A2\n", "Ems|Gera -2:Remark"),
        ("Car,Block\nA1,Train 12\nA2,Train 13\n", "Train 12|Train 13"),
    ]);
}

#[test]
fn end_mark() {
    check(&[
        ("Block\nEms\nGera\nEND\n", "line 4: or the end of the list"),
        ("Block\nEms\nGera\n** EOF **\nPage 1\n", "line 4: or the end of the list"),
        ("Block\nEms\nEND\nGera\n", "Ems|END|Gera"),
        ("Block\nEnde\nEms\nEnde\n", "Ende|Ems|Ende"),
        ("Car,Block\nA1,Ems\nA2,END\n", "Ems|END"),
    ]);
}

#[test]
fn worded_remark() {
    check(&[
        ("Block,Car\nEms,A1\nGera,A2\nPrinted on 9 May\n", "Ems|Gera -4:Remark"),
        ("Wagen;Ziel\nA1;Ems\nA2;Gera\nUnterschrift:;Meier\n", "Ems|Gera -4:Remark"),
        ("Art;Ziel\nTank;Ems\nFlach;Gera\nFahrer: Meier;Halle 2\n", "line 4: or a remark"),
        ("Block\nEms\nPrinted Circuits\nSource Perrier\n", "Ems|Printed Circuits|Source Perrier"),
    ]);
}

#[test]
fn remark_without_destination() {
    check(&[
        ("Car,Block\nA1,Ems\nA2,Gera\nBrakes tested at noon\n", "Ems|Gera -4:Remark"),
        ("Car,Block\nA1,Ems\nA2,Gera\nA3\n", "line 4: --skip-blank"),
    ]);
}

#[test]
fn lone_destination() {
    check(&[
        ("Block,Car\nEms,A1\nGera,A2\nBrakes tested at noon\n", "line 4: or a remark"),
        ("Block\nEms\nGera\n\nBrakes tested at noon\n", "line 5: or a remark"),
        ("Block\nEms\nGera\n2026-05-09 14:22\n", "line 4: or a remark"),
        ("Block,Car\nEms,A1\nGera,A2\nJena\n", "Ems|Gera|Jena"),
    ]);
    notes("Block,Car\nEms,A1\nGera,A2\nJena\n", "--skip-rows 4");
}

#[test]
fn odd_car_number() {
    check(&[
        ("Car,Block\nA1,Ems\nA2,Gera\nDriver,Meier\n", "line 4: or a remark"),
        ("Car,Block\nA1,Ems\nA2,Gera\n09.05.2026,Meier\n", "line 4: or a remark"),
        ("Car,Block\nA1,Ems\nA2,Gera\nunknown,Jena\n", "Ems|Gera|Jena"),
        ("Wagen;Ziel\nLok;Jena\n41;Ems\n42;Gera\n", "Jena|Ems|Gera"),
        ("Car,Block\nA1,Ems\nA2,Gera\nno number,Jena\n", "Ems|Gera|Jena"),
    ]);
    notes("Car,Block\nA1,Ems\nCrane,Jena\nA2,Gera\n", "--skip-rows 3");
}

#[test]
fn a_dash_or_a_question_mark_is_a_destination_in_a_row_that_is_plainly_a_car() {
    let text = "Car,Block\nA1,Ems\nA2,?\nA3,-\n";
    check(&[
        (text, "Ems|?|-"),
        ("Block\nEms\n?\nGera\n", "Ems|?|Gera"),
        ("Type,Block\nTank,Ems\n-,-\n", "line 3: only \"-\""),
        ("Car,Block\nA1,Ems\nA2,Gera\n,-\n", "line 4: only \"-\""),
    ]);
    notes(text, "--skip-blank");
    check_with(&[(Setting::SkipBlank, "true")], &[(text, "Ems -3:Blank -4:Blank")]);
}

#[test]
fn a_multiplied_destination_stops() {
    let text = "Block\nEms x2\nGera\n";
    check(&[(text, "line 2: several cars")]);
    check_with(&[(Setting::KeepRows, "2")], &[(text, "Ems x2|Gera")]);
}

#[test]
fn the_user_has_the_last_word() {
    let text = "Block\nEms\nSubtotal\nGera\n";
    check(&[(text, "Ems|Gera -3:Total")]);
    notes(text, "--keep-rows 3");
    check_with(&[(Setting::KeepRows, "3")], &[(text, "Ems|Subtotal|Gera")]);
    check_with(&[(Setting::SkipRows, "3-")], &[(text, "Ems -3:Skipped -4:Skipped")]);
}

#[test]
fn dittos() {
    check(&[
        ("Car,Block\nA1,Ems\nA2,\"\nA3,Gera\nA4,\"\n", "Ems|Ems|Gera|Gera"),
        ("Car,Block\nA1,Ems\nA2,\"\"\"\"\nA3,dto.\nA4,〃\n", "Ems|Ems|Ems|Ems"),
        ("Zug;Ziel;Wagen\n7;Ems;A1\n\";\";A2\n8;idem;A3\n", "Ems|Ems / Ems"),
        ("Car,Note,Block\nA1,\",\",Ems\nA2,\"\nslow\n\",Gera\n", "Ems|Gera"),
        ("Car,Block\nA1,ditto\nA2,Ems\n", "line 2: no car before it"),
        ("Block\nDO\nID\n", "DO|ID"),
    ]);
}

#[test]
fn cells_with_no_value() {
    check(&[
        ("Car,Block\nA1,#SPILL!\n", "line 2: destination is the spreadsheet error"),
        ("Train,Block\n#REF!,Ems\n", "line 2: train is the spreadsheet error"),
        ("Car,Block\nA1,Ems\nErr:502,Ems\n", "line 3: --car-column none"),
        ("Car,Block,Weight\nA1,Ems,#DIV/0!\n", "Ems"),
    ]);
}

#[test]
fn total_among_figures() {
    check(&[
        ("No,Car,Block\n1,4101,Ems\n2,4102,Gera\nTotal,2,2\n", "Ems|Gera -4:Total"),
        ("Axles,Car,Block\n4,4101,7\n2,4102,2\nSum,1,2\n", "7|2 -4:Total"),
        ("Type,Car,Block\nBox,4101,Ems\nTank,4102,Gera\nTotal,2,2\n", "Ems|Gera -4:Total"),
    ]);
}

#[test]
fn engine() {
    check(&[
        ("Car,Type,Block\n4014,SD70 Locomotive,\nA1,Box,Ems\n", "Ems -2:Engine"),
        ("Wagen;Ziel\nLok 185 001;-\nA1;Ems\n", "Ems -2:Engine"),
        ("Wagen;Ziel\n91 80 6101 001-6;\nA1;Ems\n", "Ems -2:Engine"),
        ("Car,Load,Block\nA1,Engine parts,\nA2,Coal,Ems\n", "line 2: --skip-blank"),
    ]);
    notes("Car,Type,Block\n4014,Loco,Hof\nA1,Box,Ems\n", "--skip-rows 2");
}

#[test]
fn unused_row() {
    check(&[
        ("Pos,Car,Block\n1,A1,Ems\n2,,\n3,A2,Gera\n4,,\n", "Ems|Gera -3:Unused -5:Unused"),
        ("No,Block\n1,Ems\n2,\n3,\n", "Ems -3:Unused -4:Unused"),
        ("Pos,Block\n1,Ems\n2,\n", "line 3: --skip-blank"),
        ("Pos,Block\n1,Ems\n2,\n3,\n4,Ems\n", "line 4: --skip-blank"),
        ("Car,Block\nA1,Ems\n0,0\n0,0\n", "Ems -3:Unused -4:Unused"),
        ("Car,Block\n0,0\n1,1\n2,0\n", "0|1|0"),
        ("Car,Block\n1,Ems\n2,Gera\n3,\n4,\n", "line 4: --skip-blank"),
    ]);
}

#[test]
fn a_word_that_may_be_a_place_is_no_ditto() {
    check(&[("Block\nMoshi\nSame\n", "Moshi|Same"), ("Block\nMoshi\nsame\n", "Moshi|Moshi")]);
    notes("Block\nMoshi\nSame\n", "write ditto");
    let texts = [
        ("Block\nEms\nDito\nHof\nDito\n", "Ems|Dito|Hof|Dito"),
        ("A\nEms\nDito\nHof\nDito\n", "A|Ems|Dito|Hof|Dito"),
    ];
    check_with(&[(Setting::KeepRows, "3")], &texts);
}

#[test]
fn quotes_that_are_not_doubled_matter_only_where_they_are_read() {
    check(&[
        ("Car,Owner,Block\nA1,\"The \"Big\" Mill\",Ems\nA2,\"Big\" Mill,Hof\n", "Ems|Hof"),
        ("Car,Block\nA1,Hof\nA2,\"Ems \"Nord\"\"\n", "line 3: must be doubled"),
        ("Car,Owner,Block\nA1,\"Mill \"B\", Ems\"\n", "line 2: must be doubled"),
    ]);
}

#[test]
fn only_line_feeds_and_carriage_returns_end_a_row() {
    check(&[("Block,Car\nBad\u{2028}Ems,A1\rHof\u{85}Nord,A2\n", "Bad Ems|Hof Nord")]);
}
