//! Finding the header, and the roles of its columns.

mod support;

use support::{check, check_with, notes, open};
use tmp_reader::{Reason, Role, Setting};

#[test]
fn headers_in_nine_languages() {
    for header in [
        "Nº de vagón;Estación de destino",
        "Wagennummer;Bestemming",
        "Nr wagonu;Stacja przeznaczenia",
        "№ вагона;Станция назначения",
        "车号;到站",
    ] {
        let (document, preview) = open(format!("{header}\n17;Ems\n"), &[]);
        assert!(document.is_ok(), "{header}");
        let roles: Vec<_> = preview.columns.iter().map(|column| column.role).collect();
        assert_eq!(roles, [Some(Role::Car), Some(Role::Destination)], "{header}");
    }
}

#[test]
fn a_header_of_several_rows() {
    check(&[
        ("Car,Block,Length\n,(yard),[m]\nA1,Ems,14\n", "Ems -2:Units"),
        ("Car,Block,Load\n,,kN\nA1,Ems,14\n", "Ems -2:Units"),
        ("Car,Block,Weight\n,,t\nA1,Ems,14\n", "Ems -2:Units"),
        ("Car,Destination,\nNo.,Station,Track\nA1,Ems,1\nA2,Gera,2\n", "Ems|Gera -2:Header"),
        ("Wagen;Ziel\nCar;Destination\nA1;Ems\n", "Ems -2:Header"),
        ("Ziel\nDestination\nEms\n", "line 2: second row of the header"),
        ("Car,Block\nA1,M\nA2,T\n", "M|T"),
        ("Art;Ziel\nWagen;Zug\nTank;Ems\n", "Zug|Ems"),
    ]);
}

#[test]
fn a_second_header_in_an_unknown_language_gets_a_note() {
    for text in [
        "Type,Block\nTyyppi,Asema\nTank,Ems\nBox,Gera\nTank,Ems\n",
        "Block,Weight\nAsema,Paino\nEms,20\nGera,30\n",
        "Block\nCílová stanice\nEms\nGera\n",
    ] {
        notes(text, "looks like a second row of the header");
    }
    assert!(open("Block\nJena\nEms\nGera\nEms\n", &[]).0.unwrap().notes.is_empty());
}

#[test]
fn a_guessed_header_that_comes_again_may_be_a_car() {
    let (text, column) = ("Ems,Tank\nGera,Box\nEms,Tank\n", (Setting::DestinationColumn, "1"));
    check_with(&[column], &[(text, "line 1: comes again in row 3")]);
    check_with(&[column, (Setting::NoHeader, "true")], &[(text, "Ems|Gera|Ems")]);
}

#[test]
fn no_car_is_lost_above_the_header() {
    let text = "Art;Ziel\nTank;Ems\nWagen;Gera\nTank;Jena\n";
    check_with(
        &[(Setting::DestinationColumn, "2")],
        &[
            (text, "Ems|Gera|Jena"),
            ("Art;Ort\nTank;Ems\nWagen;Gera\nTank;Jena\n", "Ems|Gera|Jena"),
            ("Tank;Ems\nWagen;Gera\nTank;Jena\n", "Ems|Gera|Jena"),
        ],
    );
    let text = "A1,Ems\nA2,Gera\nCar,Block\nA3,Ems\n";
    check(&[(text, "line 1: stands above the header")]);
    check_with(&[(Setting::HeaderRow, "3")], &[(text, "Ems -1:Title -2:Title")]);
}

#[test]
fn a_refusal_lists_the_columns_of_the_real_header() {
    let text = "Night goods;;;West yard\n\nNo;Wagon;From;Zone\n1;A1;Jena;Ems\n2;A2;Jena;Gera\n";
    check(&[(text, "line 3: 3 \"From\", 4 \"Zone\"")]);
    for column in ["Zone", "4"] {
        check_with(&[(Setting::DestinationColumn, column)], &[(text, "Ems|Gera -1:Title")]);
    }
}

#[test]
fn cars_that_run_across_are_refused() {
    check(&[
        ("Block,Ems,Gera,Ems\nCar,A1,A2,A3\n", "line 1: transpose"),
        ("Car,A1,A2,A3\nBlock,Ems,Gera,Jena\n", "line 2: transpose"),
    ]);
}

#[test]
fn counts() {
    check(&[
        ("Car,Block,#Cars in Cut\nA1,Ems,2\nA3,Gera,1\n", "Ems|Ems|Gera"),
        ("Ziel;Anzahl (Wagen)\nEms;2\n", "Ems|Ems"),
        ("Block,Quantity (t)\nEms,60\n", "Ems"),
        ("Ziel;Anzahl (Achsen)\nEms;4\n", "Ems"),
        ("Ziel;Anzahl\n;(Achsen)\nEms;4\n", "Ems -2:Units"),
        ("Nombre;Destino\n7;Vigo\n", "Vigo"),
        ("Nombre;Destination\n2;Metz\n", "Metz|Metz"),
        ("Cargo,Quantity,Block\ncoal,60,Ems\n", "line 1: --count-column none"),
        ("Block,Cars to hump\nEms,2\n", "line 1: --count-column 2"),
        ("Block,Quantity\nEms,60\nGera,55\n", "line 1: --count-column none"),
        ("Ziel;Anz. Wg.\nEms;2\n", "Ems|Ems"),
        ("Block,Count of Car\nEms,2\n", "line 1: --count-column 2"),
        ("Block,NumCars\nEms,2\n", "Ems|Ems"),
    ]);
    notes("Ziel;Anzahl Einheiten\nEms;3\nGera;1\n", "--count-column 2");
    notes("Block,Units\nEms,3\nGera,1\n", "--count-column 2");
    notes("Ziel;Wagen\nEms;3\nGera;1\nJena;3\n", "--count-column 2");
}

#[test]
fn the_size_of_a_cut_on_each_of_its_cars() {
    let text = "Car,Block,Cut size\nA1,Ems,2\nA2,Ems,2\nA3,Gera,1\n";
    check(&[(text, "line 2: may repeat the size of a cut")]);
    check_with(&[(Setting::CountColumn, "none")], &[(text, "Ems|Ems|Gera")]);
    check_with(&[(Setting::CountColumn, "3")], &[(text, "Ems|Ems|Ems|Ems|Gera")]);
    notes("Block,Count\nEms,2\nEms,2\n", "--count-column none");
}

#[test]
fn one_train_number_on_two_dates() {
    let text = "Datum;Zug;Ziel\n1.5.26;7;Ems\n1.5.26;7;Gera\n2.5.26;7;Jena\n";
    check(&[
        (text, "line 4: --date-column 1"),
        ("Datum;Zug;Ziel\n1.5.26;7;Ems\n2.5.26;8;Jena\n", "Ems / Jena"),
    ]);
    check_with(&[(Setting::DateColumn, "Datum")], &[(text, "Ems|Gera / Jena")]);
    check_with(&[(Setting::DateColumn, "none")], &[(text, "Ems|Gera|Jena")]);
    notes("Run,Train,Block\n2026-05-01,7,Ems\n2026-05-02,7,Gera\n", "--date-column 1");
    notes("Date,Train,Block\n2026-05-01 23:58,7,Ems\n2026-05-02 00:01,7,Gera\n", "several dates");
}

#[test]
fn a_preview_shows_the_table_and_offers_a_menu() {
    let text = "Night goods\nCar,Block,Destination\nA1,Ems,Jena\nA2,Ems,Hof\nTotal,2,\n";
    let (document, preview) = open(text, &[]);
    let doubt = preview.doubt.unwrap();
    assert_eq!(doubt.error, document.unwrap_err());
    assert_eq!(doubt.settings, [Setting::DestinationColumn]);
    let menu: Vec<_> =
        doubt.choices.iter().map(|it| (it.value.as_deref().unwrap(), &*it.label)).collect();
    assert_eq!(menu, [("1", "Car"), ("2", "Block"), ("3", "Destination")]);
    assert_eq!((preview.header_line, preview.columns[0].role), (Some(2), Some(Role::Car)));
    assert_eq!(preview.rows[0].cells, ["A1", "Ems", "Jena"]);

    let (_, preview) = open(text, &[(Setting::DestinationColumn, "2")]);
    let left_out: Vec<_> = preview.left_out.iter().map(|row| (row.line, row.reason)).collect();
    assert_eq!((left_out, preview.doubt), (vec![(1, Reason::Title), (5, Reason::Total)], None));
}
