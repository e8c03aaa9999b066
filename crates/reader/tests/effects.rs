//! Where two readings give the same train, nothing is said. Where they differ, the read stops or
//! says so.

mod support;

use support::{check, check_with, is_quiet, notes, numbers, open};
use tmp_reader::{Length, ReadOptions, Setting, read, read_with_preview};

#[test]
fn two_columns_for_one_role() {
    let alike = "Dest;Block\n11;Ems\n12;Gera\n11;Ems\n";
    check(&[
        (alike, "Ems|Gera|Ems"),
        ("Dest;Block\n11;Ems\n12;Gera\n12;Ems\n", "line 1: could each be the destination"),
        ("Dest,Block\nEms,\nGera,\n", "Ems|Gera"),
        ("Car,Dest,Block\nA1,,Ems\nA2,Gera,Hof\n", "line 1: could each be the destination"),
        ("Pos,Seq,Block\n2,20,Ems\n1,10,Gera\n", "Gera|Ems"),
        ("Pos,Seq,Block\n2,10,Ems\n1,20,Gera\n", "line 1: could each be the position"),
        ("Train,Zug,Block\n7,A,Ems\n8,B,Gera\n", "Ems / Gera"),
    ]);
    is_quiet(alike);
    let late = format!("Dest;Block\n{}12;Ems\n", "11;Ems\n".repeat(12_000));
    check(&[(late, "line 1: could each be the destination")]);
}

#[test]
fn a_header_that_only_hints_at_the_destination() {
    check(&[
        ("Wagen;Von;Nach\nA1;Hof;Ems\nA2;Hof;Gera\n", "Ems|Gera"),
        ("Car,Dest. City\nA1,Ems\nA2,Gera\n", "Ems|Gera"),
        ("Car,Lot,To Station\nA1,L7,Ems\nA2,L8,Gera\nA3,L9,Ems\n", "Ems|Gera|Ems"),
        ("Car,Lot,To\nA1,L7,Ems\nA2,L7,Gera\nA3,L9,Ems\n", "line 1: could each be"),
        ("Car,Block,To\nA1,East,Ems\nA2,East,Gera\n", "East|East"),
        ("Wagen;to\nA1;20\nA2;30\n", "line 1: no column is known"),
    ]);
    notes("Car,Lot,Consignee\nA1,L7,Ems\nA2,L8,Ems\n", "--destination-column");
}

#[test]
fn an_unused_column_that_numbers_the_rows() {
    notes("Block,Sıra\nEms,1\nEms,3\nGera,2\n", "--position-column 2");
    notes("No,Block\n10,Ems\n30,Ems\n20,Gera\n", "--position-column 1");
    notes("Train,Block,X\n7,Ems,2\n7,Gera,1\n8,Ems,1\n", "--position-column 3");
    check(&[("Block,Place in train\nEms,2\nGera,1\n", "line 1: --position-column 2")]);
    is_quiet("Block,Axles\nEms,4\nGera,2\nEms,6\n");
    is_quiet("Block,Order\nEms,1\nGera,2\nEms,3\n");
    is_quiet("Block,X\nEms,2\nEms,1\nGera,3\n");
}

#[test]
fn an_unused_column_that_may_split_trains_or_destinations() {
    notes("Service,Block\nMon A,Ems\nMon A,Gera\nMon B,Ems\n", "--train-column 1");
    notes("Vlak,Block\n4711,Ems\n4711,Gera\n4712,Ems\n4712,Hof\n", "--train-column 1");
    notes("Block,Country\nBrest,FR\nBrest,BY\n", "differ in column 2");
    is_quiet("Service,Block,Country,Type\nA,Brest,FR,Box\nA,Ems,DE,Box\nA,Brest,FR,Tank\n");
}

#[test]
fn a_second_table_beside_the_first() {
    let text = "Car,Block,,Car,Block\nA1,Ems,,A3,Hof\nA2,Gera,,A4,Ulm\n";
    check(&[(text, "line 1: second table")]);
    let notes_given = open(text, &[(Setting::DestinationColumn, "2")]).0.unwrap().notes;
    assert!(notes_given[0].contains("second table"), "{notes_given:?}");
    notes("Car,Block,,Unit,Zone\nA1,Ems,,A3,Hof\n", "second table");
}

#[test]
fn a_row_with_its_own_number_is_one_car() {
    let text = "Wagen;Ziel;Anzahl;Einheit\nA1;Ems;2;Box\nA2;Gera;1;Box\n";
    check(&[
        (text, "Ems|Gera"),
        ("Car,Block,Count\nUP 4471,Ems,2\n", "Ems"),
        ("Car,Block,Count\nA1,Ems,2\n", "Ems|Ems"),
        ("Nr;Ziel;Anzahl\n1;Ems;2\n2;Gera;1\n", "Ems|Ems|Gera"),
        ("Block,Qty\nEms,800 kg\nGera,950 kg\n", "Ems|Gera"),
        ("Block,Cars\nEms,1\nGera,1\n", "Ems|Gera"),
        ("Block,Count\nEms,1.9999999999999998\n", "Ems|Ems"),
    ]);
    notes(text, "--count-column 3");
}

#[test]
fn cars_keep_their_names() {
    for (text, expected) in [
        ("Init,Nbr,Block\nCN,12,Ems\nKCS,12,Gera\n", "CN 12|KCS 12"),
        ("Car Initials,Car,Block\nCN,100,Ems\nCN,101,Gera\n", "CN 100|CN 101"),
        ("No.,Mark,Block\n1,CN,Ems\n2,UP,Gera\n", "1|2"),
        ("Owner,Car,Block\nGATX,4471,Ems\nUP,18003,Gera\n", "GATX 4471|UP 18003"),
        ("Type,Car,Block\nBOX,4471,Ems\nTANK,18003,Gera\n", "4471|18003"),
        ("No.,Reporting Mark,Block\n1,CN 4471,Ems\n2,UP 18003,Gera\n", "CN 4471|UP 18003"),
        ("Car,Vůz,Block\n1,21 81 2471 217-3,Ems\n", "21 81 2471 217-3"),
        ("Vehicle,Wagon,Block\nflat,A7,Ems\n", "A7"),
    ] {
        assert_eq!(numbers(text), expected, "{text}");
    }
    notes("Car,Block\n2.18125E+11,Ems\n", "rounded");
    notes("Car,Block\n218125000000,Ems\n", "rounded");
}

#[test]
fn a_column_can_be_named_by_its_number_alone() {
    let text = "0,1,2\nA1,Ems,Hof\n";
    let given = |column| [(Setting::HeaderRow, "1"), (Setting::DestinationColumn, column)];
    check_with(&given("2"), &[(text, "Hof")]);
    check_with(&given("#2"), &[(text, "Ems")]);
    let menu = open(text, &given("")[..1]).1.doubt.unwrap().choices;
    assert_eq!(menu[1].value.as_deref(), Some("#2"));
}

#[test]
fn a_preview_shows_the_train_that_is_asked_for() {
    let mut options = ReadOptions::default();
    options.preview_train = Some("8".to_owned());
    let (_, preview) = read_with_preview("-", b"Train,Block\n7,Ems\n8,Gera\n", &options);
    assert_eq!(preview.rows.iter().map(|row| row.line).collect::<Vec<_>>(), [3]);
}

#[test]
fn a_mark_that_may_separate_thousands() {
    for text in ["1,200", "1.200", "12,345"] {
        assert!(text.parse::<Length>().unwrap_err().to_string().contains("may mean"), "{text}");
    }
    for (text, shown) in
        [("1,2", "1.2"), ("0,125", "0.125"), ("1.234", "1.234"), ("1200,500", "1200.5")]
    {
        assert_eq!(text.parse::<Length>().unwrap().to_string(), shown);
    }
    let mut options = ReadOptions::default();
    options.lengths = true;
    let with =
        |other| read("-", format!("Ziel;Länge\nEms;1,200\nHof;{other}\n").as_bytes(), &options);
    assert!(with("14,5").unwrap().notes[0].contains("decimal mark"));
    assert!(with("950").unwrap().trains.remove(0).unwrap_err().to_string().contains("thousands"));
}

#[test]
fn dates_in_milliseconds() {
    let with = |second: u64| {
        let record = |time| format!(r#"{{"Date": {time}, "Train": 7, "Block": "Ems"}}"#);
        format!("[{}, {}]", record(1_777_622_400_000), record(1_777_622_400_000 + second))
    };
    is_quiet(with(600_000));
    check(&[(with(86_400_000), "line 2: \"2026-05-01\" and \"2026-05-02\"")]);
}

#[test]
fn what_is_not_read_is_named() {
    check(&[
        (&b""[..], "line 0: the file is empty"),
        (b"%PDF-1.7\n\x01", "line 0: a PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0", "line 0: a picture"),
        (b"\xff\xd8\xff\xe0\0\x10JFIF", "line 0: a picture"),
        (b"\x1f\x8b\x08\0", "line 0: unpack it"),
        (b"UNB+UNOA:1+A+B'UNH+1+IFCSUM'EQD+RR+2181'", "line 0: EDI"),
        (b"W2*CN*4471~\nW3*1**EMS~\n", "line 0: EDI"),
    ]);
}
