//! Lists, tables, TOML and JSON, as people write them.

use tmp_reader::{Consist, ErrorKind, Form, InputError, ReadOptions, read};

fn read_one(
    bytes: impl AsRef<[u8]>,
    set: impl FnOnce(&mut ReadOptions),
) -> Result<Consist, InputError> {
    let mut options = ReadOptions::default();
    set(&mut options);
    read("-", bytes.as_ref(), &options)?.trains.remove(0)
}

fn labels(consist: &Consist) -> String {
    consist.train().iter().map(|(_, to)| consist.label(to)).collect::<Vec<_>>().join("|")
}

#[track_caller]
fn reads(text: impl AsRef<[u8]>, expected: &str) {
    assert_eq!(labels(&read_one(text, |_| {}).unwrap()), expected);
}

#[track_caller]
fn refuses(text: impl AsRef<[u8]>, kind: ErrorKind, line: usize, words: &str) {
    let error = read_one(text, |_| {}).map(|consist| labels(&consist)).unwrap_err();
    assert_eq!((error.kind(), error.line().unwrap_or(0)), (kind, line), "{error}");
    assert!(error.to_string().contains(words), "{error}");
}

#[test]
fn lists() {
    reads("1 2 1 3", "1|2|1|3");
    reads("# front\n1 2\t1 # middle\n3 #rear\n", "1|2|1|3");
    reads("A B C\nB A", "A|B|C|B|A");
    reads("1,2,3\n2,1,3\n", "1|2|3|2|1|3");
    reads("Bad Ems, Ulm,\nKiel, Bad Ems", "Bad Ems|Ulm|Kiel|Bad Ems");
    reads("Ulm; Kiel; Ulm;\n", "Ulm|Kiel|Ulm");
    reads("\"Frankfurt, Oder\", Ulm", "Frankfurt, Oder|Ulm");
    reads("Bad Ems\n\nTrack #3\nBad Ems\n", "Bad Ems|Track #3|Bad Ems");
    reads("Block A\nBlock B\nBlock A\n", "Block A|Block B|Block A");
    reads("Block 1\nBlock 2\nBlock 3\n", "Block 1|Block 2|Block 3");
    reads("Ulm\nBlock\nUlm\n", "Ulm|Block|Ulm");
    reads("```text\nUlm\nKiel\n```\n", "Ulm|Kiel");
}

#[test]
fn tables() {
    for text in [
        "Destination\nBad Ems\nUlm\n",
        "Consist 12\n\nZIEL\nBad Ems\nUlm\n",
        "Ziel;Hamm;\n;;\nNr.;Wagen;Ziel\n1;7;Bad Ems\n;;\n2;8;Ulm\n",
        ",,\n,N° wagon,Gare de destination\n,7,Bad Ems\n,8,Ulm\n",
        "Posizione\tStazione di destinazione\r10\tUlm\r9\tBad Ems\r",
        "Wagen / Wagon;Ziel / Destination\n1;Bad Ems\n2;Ulm",
        "Wagen;Ziel\nWagon;Destination\n1;Bad Ems\n2;Ulm",
        "car,type,block\nx,wagon,Bad Ems\ny,car,Ulm",
        "sep=|\nid|block\n1|Bad Ems\n2|Ulm",
        "car destination\n7 \"Bad Ems\"\n8 Ulm\n",
        "Car number  Destination\n----------  -----------\n7 001       Bad Ems\n8 002       Ulm\n",
        "car,remark,block\n7,\"two\nlines\",Bad Ems\ncar,remark,block\n8, \"a, \"\"b\"\"\" ,Ulm\n",
    ] {
        reads(text, "Bad Ems|Ulm");
    }
    reads("block,count\nUlm,2\nKiel,1.0\nHof,1E+00\n", "Ulm|Ulm|Kiel|Hof");
}

#[test]
fn a_table_is_never_read_as_a_list() {
    for text in [
        "ref,area\nW1,Ulm\nW2,Kiel\n",
        "ref;area;\nW1;Ulm;\nW2;Kiel;\n",
        "Our train\nref,area\nW1,Ulm\nW2,Ulm\n",
        "ref area\n1 Ulm\n2 Kiel\n3 Ulm\n",
        "car zone\nx Ulm\ny Ulm\n",
        "W1,Ulm\nW2,Kiel\nW3,Ulm\n",
        "W1 Ulm\nW2 Kiel\nW3 Ulm\n",
        "Zug;4711\nZiel;Ulm\n\nWagen;Empfänger\n1;A\n2;B\n",
        "Zug;4711;Ziel;Ulm\nPos;Wagen;Ort;Länge\n1;11;A;14\n",
        "Car ID,Car Type,Zone\n1,Box,A\n2,Tank,B",
        "1,5\n2,7\n3,5\n",
        "1 5\n2 7\n3 5\n",
        "1 Ulm\n2 Bad Ems\n3 Ulm\n",
    ] {
        let error = read_one(text, |_| {}).map(|consist| labels(&consist)).expect_err(text);
        assert!(error.to_string().contains("--destination-column"), "{error}");
    }
}

#[test]
fn what_is_ambiguous_is_asked_about() {
    refuses("ab cd ef\ncd ab ef\n", ErrorKind::Ambiguous, 1, "--input-format");
    refuses("Frankfurt, Oder\nUlm\nFrankfurt, Oder\n", ErrorKind::Ambiguous, 1, "--input-format");
    refuses(
        "block,destination\nA,B\nA,C\n",
        ErrorKind::Ambiguous,
        1,
        "1 \"block\" and 2 \"destination\"",
    );
    refuses("block,cars\nA,3\n", ErrorKind::Ambiguous, 1, "--count-column");
    refuses("Destination;N° wagons\nLyon;101\n", ErrorKind::Ambiguous, 1, "--count-column");
    refuses("Wagen;Ziel\n1;A\n\nZiel;Wagen\nA;3\n", ErrorKind::Ambiguous, 4, "another table");
    refuses(
        "Ziel;Wagen\nA;1\nZug 12;\nZiel;Wagen\nA;3\n",
        ErrorKind::Ambiguous,
        3,
        "another table",
    );
    let as_form =
        |text: &str, form| labels(&read_one(text, |options| options.form = Some(form)).unwrap());
    assert_eq!(as_form("ab cd\nef", Form::Words), "ab|cd|ef");
    assert_eq!(as_form("Frankfurt, Oder\nUlm", Form::Lines), "Frankfurt, Oder|Ulm");
}

#[test]
fn a_column_is_named_or_numbered() {
    let column = |text: &str, name: &str| {
        labels(&read_one(text, |options| options.destination_column = Some(name.into())).unwrap())
    };
    assert_eq!(column("Title\nref,Area\nW1,Ulm\nW2,Kiel\n", " area"), "Ulm|Kiel");
    assert_eq!(column("ref,area\nW1,Ulm\nW2,Kiel\n", "2"), "Ulm|Kiel");
    assert_eq!(column("1,Ulm\n2,Kiel\n", "2"), "Ulm|Kiel");
    assert_eq!(column("zone\nBad Ems\nUlm\n", "zone"), "Bad Ems|Ulm");
    assert_eq!(column("zone\nBad Ems\nBad Orb\n", "1"), "Bad Ems|Bad Orb");
}

#[test]
fn faults_name_their_line() {
    refuses("car,block\n1,A\n2, \n", ErrorKind::Value, 3, "--skip-blank");
    refuses("A,,B", ErrorKind::Value, 1, "blank");
    refuses("car,block\n1,\"A\n2,B\n", ErrorKind::Syntax, 2, "never closed");
    refuses("car,block\n1,A\n2,Frankfurt, Oder\n", ErrorKind::Syntax, 3, "3 cells for 2 columns");
    refuses(
        "Wagen  Ziel     Notiz\n1      Bad Ems\n",
        ErrorKind::Syntax,
        2,
        "2 cells for 3 columns",
    );
    refuses("car,block\n1,#N/A\n", ErrorKind::Value, 2, "spreadsheet error");
    refuses("pos,block\n1,A\n2,B\n01,C\n", ErrorKind::Value, 4, "position 1 is repeated");
    refuses("pos;block\n1.000;A\n", ErrorKind::Value, 2, "not a whole number");
    refuses("train,block\nX,A\n,B\n", ErrorKind::Value, 3, "the train is blank");
    refuses("block,count\nA,0\n", ErrorKind::Value, 2, "from 1 up");
    refuses("block,count\nA,4000000000\n", ErrorKind::Limit, 2, "1000000 cars");
    refuses("car,block\n", ErrorKind::Empty, 1, "no cars");
    refuses("n = 2\nt = 1\n1 -> 1\n3 -> 1\n", ErrorKind::Syntax, 4, "2 -> destination");
    refuses("n = 2\nt = 1\n1 -> 1\n2 -> 2\n", ErrorKind::Value, 2, "declares 1 destination");
    refuses("[destinations]\nA = [1]\nB = [4000000000]", ErrorKind::Syntax, 1, "car 2 is missing");
    refuses("{\"destinations\": {\"A\": [1],\n\"A\": [2]}}", ErrorKind::Syntax, 2, "stands twice");
    refuses("cars = [1, 2]\nlengths = [3]", ErrorKind::Value, 2, "1 length for 2 cars");
    refuses("cars = ['Ulm']\n[rules]\norder = ['Um']", ErrorKind::Rules, 3, "did you mean \"Ulm\"");
    refuses("[".repeat(100_000), ErrorKind::Syntax, 1, "taken for JSON");
    refuses(format!("cars = {}", "[".repeat(100_000)), ErrorKind::Syntax, 1, "recurs");
    refuses("1 ".repeat(1_000_001), ErrorKind::Limit, 1, "1000000 cars");
}

#[test]
fn encodings() {
    let text = "Ziel\r\nKöln\r\nZürich\r\n";
    let wide = |bytes: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    for mark in ["", "\u{feff}"] {
        reads(format!("{mark}{text}"), "Köln|Zürich");
        reads(wide(u16::to_le_bytes, mark), "Köln|Zürich");
        reads(wide(u16::to_be_bytes, mark), "Köln|Zürich");
    }
    reads(b"Ziel\r\nK\xf6ln\r\nZ\xfcrich\r\n", "Köln|Zürich");
    reads(b"Forl\xec, Cant\xf9, Milano", "Forlì|Cantù|Milano");
    reads(b"\xcc\xee\xf1\xea\xe2\xe0, \xca\xe0\xe7\xe0\xed\xfc", "Москва|Казань");
    let named = read_one(b"Plze\xf2", |options| options.encoding = Some("windows-1250".into()));
    assert_eq!(labels(&named.unwrap()), "Plzeň");
    refuses(b"K\xc3\xb6ln\nK\xf6ln\n", ErrorKind::Encoding, 2, "not valid UTF-8");
    refuses(b"Ems\n\x01\x02", ErrorKind::Encoding, 2, "not text");
}

#[test]
fn labels_are_text_and_spelling_does_not_split_them() {
    reads("A 1, a1, Ａ１, 1 23, 12 3", "A 1|A 1|A 1|1 23|12 3");
    let notes = read("-", "Zürich, Zurich.".as_bytes(), &ReadOptions::default()).unwrap().notes;
    assert_eq!(notes, ["\"Zürich\" and \"Zurich.\" look alike, but are two destinations"]);
    reads("007 7 NA null 7.0", "007|7|NA|null|7.0");
    reads("[5, \"5\", \"05\"]", "5|5|05");
    let text = "Bad  Ems\nBAD\u{a0}EMS\nZu\u{308}rich\nZürich\n";
    reads(text, "Bad Ems|Bad Ems|Zürich|Zürich");
    assert_eq!(
        read_one(text, |options| options.exact_labels = true).unwrap().train().destinations(),
        3
    );
}

#[test]
fn one_bad_train_does_not_lose_the_others() {
    let text = "train,car,block\nA,01,x\nB,02,\nC,03,y\nA,04,Y\nD,05,Portland, OR\n";
    let trains = read("yard.csv", text.as_bytes(), &ReadOptions::default()).unwrap().trains;
    assert_eq!(trains[1].as_ref().unwrap_err().train(), Some("B"));
    let good: Vec<_> = trains.into_iter().flatten().collect();
    let (whole, notes) = Consist::combine(&good).unwrap();
    assert_eq!((labels(&whole).as_str(), notes.len()), ("x|Y|Y", 1));
    assert_eq!(
        whole.train().iter().map(|(car, _)| whole.car_number(car)).collect::<Vec<_>>(),
        ["01", "04", "03"]
    );
}

#[test]
fn what_is_read_in_doubt_gets_a_note() {
    for (text, words) in [
        ("car,block,note\n1,A,\"5 pipe\n2,B,x\n3,A,6\"\n", "lines that look like rows"),
        ("car,block\n1,A\n1,B\n", "stands 2 times"),
        ("car,block\nW1,A\nW2,Total\n", "looks like a total"),
        ("10 20 10.0 1.5 15", "\"10\" and \"10.0\" look alike"),
        ("block\nA\nnan\n", "may mean that a car has none"),
        ("#1\nA\nB\n", "as a comment"),
    ] {
        let notes = read("-", text.as_bytes(), &ReadOptions::default()).unwrap().notes;
        assert!(notes.len() == 1 && notes[0].contains(words), "{notes:?}");
    }
}

#[test]
fn lengths_are_exact_and_matter_only_when_needed() {
    let lengths = |text: &str| {
        let consist = read_one(text, |options| options.lengths = true)?;
        Ok::<Vec<_>, InputError>(
            consist
                .train()
                .iter()
                .map(|(car, _)| consist.length(car).map(|l| l.millionths()))
                .collect(),
        )
    };
    assert_eq!(
        lengths("Ziel;LüP (m)\nA;14,04\nB;0.1 m\nC;\n"),
        Ok(vec![Some(14_040_000), Some(100_000), None])
    );
    assert_eq!(lengths("block;length\nA;14 m\nB;50 ft\n").unwrap_err().line(), Some(3));
    assert_eq!(lengths("block;length\nA;-1\n").unwrap_err().line(), Some(2));
    reads("block;length\nA;unknown\n", "A");
}
