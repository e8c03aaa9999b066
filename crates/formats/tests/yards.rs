//! Yard files, and what a train makes of them.

use tmp_core::{Options, shunt};
use tmp_formats::shunting::{ShuntReport, Site, YardSpec, write};
use tmp_formats::{Consist, InputError, ReadOptions, Values};

fn yard(text: &str) -> YardSpec {
    YardSpec::read("yard.toml", text.as_bytes()).unwrap()
}

/// Cars W1, W2, … of length 10.5.
fn train(labels: &str) -> Consist {
    let mut values = Values::new(labels.split(' '));
    values.car_numbers = Some((1..=values.labels.len()).map(|car| format!("W{car}")).collect());
    values.lengths = Some(vec!["10.5".parse().ok(); values.labels.len()]);
    Consist::from_values(&values).unwrap().0
}

fn report(labels: &str, text: &str) -> ShuntReport {
    let site = Site::new(train(labels), &yard(text)).unwrap();
    let options = Options::new().rules(site.solver_rules());
    let shunting = shunt(site.consist().train(), &site.solver_yard(), None, &options).unwrap();
    ShuntReport::new(site, shunting)
}

#[test]
fn a_yard_survives_toml_and_json() {
    let yard = yard(
        "format = 1\n[[track]]\nname = 21\nlength = 650.5\n[[track]]\n\
         [[track]]\nname = 'a \"b\"'\ncapacity = 4\n\
         [[outbound]]\nname = 'Local'\norder = ['Kiel', 7]\ndestinations = ['Hof']\n[[outbound]]",
    );
    assert_eq!(yard.to_string(), "3 tracks: 21 (length 650.5), 2 (no limit), a \"b\" (4 cars)");
    assert_eq!(yard.outbound()[0].order, ["Kiel", "7"]);
    assert_eq!(YardSpec::read("saved", yard.to_toml().as_bytes()).unwrap(), yard);
    let json = serde_json::to_string(&yard).unwrap();
    assert_eq!(serde_json::from_str::<YardSpec>(&json).unwrap(), yard);
    assert!(serde_json::from_str::<YardSpec>(r#"{"track": [{"capacity": 0}]}"#).is_err());
}

#[test]
fn every_key_of_a_yard_is_read_and_written() {
    let yard = yard(
        "pulls = 4\n[[track]]\nname = 21\nclosed = true\nseconds = 101\n[[track]]\n\
         [[outbound]]\nfirst = ['Hof']\nlast = [9]\ntracks = 3\non = [21, '2']\nmax_cars = 150\n\
         [stay]\ndestinations = ['Hold']\ntogether = ['Bonn']\nothers = true\n\
         [lead]\ncapacity = 40\nlength = 600.5\n[time]\nmove = 60\ncar = 1.15\nladder = 1.08",
    );
    let json = serde_json::to_string(&yard).unwrap();
    assert_eq!(
        json,
        r#"{"pulls":4,"track":[{"name":"21","closed":true,"seconds":101},{}],"outbound":[{"first":["Hof"],"last":["9"],"tracks":3,"on":["21","2"],"max_cars":150}],"stay":{"destinations":["Hold"],"together":["Bonn"],"others":true},"lead":{"capacity":40,"length":600.5},"time":{"move":60,"car":1.15,"ladder":1.08}}"#
    );
    assert_eq!(yard.time().unwrap().car.milliseconds(), 1150);
    assert_eq!(serde_json::from_str::<YardSpec>(&json).unwrap(), yard);
    assert_eq!(YardSpec::read("saved", yard.to_toml().as_bytes()).unwrap(), yard);
}

#[test]
fn a_bad_yard_file_gets_its_line_and_cause() {
    for (text, expected) in [
        ("", "yard.toml: the yard has no tracks; begin each with [[track]]"),
        ("format = 2\n[[track]]", "yard.toml: the yard has format 2"),
        ("[track]\nname = 1", "line 1: expected a list; write [[track]]"),
        ("[[track]]\nlenght = 3", "line 2: unknown field `lenght`"),
        (
            "[[track]]\ncapacity = -1",
            "line 2: invalid value: integer `-1`, expected a whole number",
        ),
        ("[[track]]\nlength = 0", "line 2: \"0\" is not a length"),
        ("[[track]]\n[[track]]\ncapacity = 0", "line 2: track 2 must hold at least one car"),
        ("[[track]]\nname = ' '", "line 1: the name of track 1 is blank"),
        ("[[track]]\nname = 2\n[[track]]", "line 3: tracks 1 and 2 are both called \"2\"; a track"),
        ("[[track]]\n[[outbound]]\norder = ['A', 'A']", "line 2: \"A\" stands twice in the order"),
        (
            "[[track]]\n[[outbound]]\nname = 'x'\n[[outbound]]\nname = 'X'",
            "line 4: outbound trains 1",
        ),
        ("[[track]]\n[[outbound]]\non = [7]", "line 2: outbound train 1 is to end on track \"7\""),
        ("[[track]]\n[[outbound]]\non = []", "line 2: outbound train 1 must be allowed at least"),
        (
            "[[track]]\n[[outbound]]\ntracks = 0",
            "line 2: outbound train 1 must be allowed at least",
        ),
        ("[[track]]\n[[outbound]]\nmax_cars = 0", "line 2: outbound train 1 must take at least"),
        ("[[track]]\n[[outbound]]\nfirst = [1]\nlast = [1]", "line 2: \"1\" stands twice among"),
        ("[[track]]\n[stay]\ndestinations = [1]\ntogether = [1]", "line 2: \"1\" is to stay both"),
        ("[[track]]\n[[stay]]\nothers = true", "line 2: expected one table; write [stay]"),
        ("[[track]]\n[lead]\ncapacity = 0", "line 2: the lead must hold at least one car"),
        ("[[track]]\n[time]\ncar = -1", "line 3: \"-1\" is not a time"),
        (&"[[track]]\n".repeat(10_001), "more than 10000 tracks"),
    ] {
        let error = YardSpec::read("yard.toml", text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    let damaged = YardSpec::read("y", b"# \xc3\xa4\n# \xff").unwrap_err().to_string();
    assert_eq!(damaged, "y, line 2: this is not valid text; save the file as UTF-8");
    assert!(YardSpec::with_tracks(usize::MAX).unwrap_err().to_string().starts_with("--tracks: "));
}

#[test]
fn what_has_no_car_is_skipped_and_each_car_has_one_train() {
    let yard = yard(
        "[[track]]\n[[outbound]]\nname = 'Idle'\norder = ['Hof']\n\
         [[outbound]]\norder = ['ulm', 'Gone', 'Kiel']\ndestinations = ['Twice', 'Hamburk']\n\
         [[outbound]]\nname = 'Night'\ndestinations = ['Twice']",
    );
    let site = Site::new(train("Kiel Ulm"), &yard).unwrap();
    assert_eq!(site.outbound().len(), 1);
    assert_eq!(site.premises()[1], "Rules: Ulm before Kiel.");

    let refusal = |labels| Site::new(train(labels), &yard).unwrap_err().to_string();
    assert_eq!(
        refusal("Kiel Twice"),
        "train: both outbound train 2 and Night take car W2 (Twice); name a destination once, or \
         give the earlier train `max_cars`"
    );
    assert_eq!(
        refusal("Kiel Ems Ems"),
        "train: no outbound train takes cars W2 (Ems), W3 (Ems); add each destination to a train, \
         or keep its cars with [stay]"
    );
    assert!(refusal("Hamburg").ends_with("the yard has \"Hamburk\", where no car goes"));
}

#[test]
fn cars_go_to_the_first_train_with_room_and_else_stay() {
    let takers = |labels, text: &str| {
        let site = Site::new(train(labels), &yard(&format!("[[track]]\n{text}")))?;
        let title = |(car, _)| site.taker(car).map_or("-", |train| &train.title);
        Ok(site.consist().train().iter().map(title).collect::<Vec<_>>().join(", "))
    };
    let refusal = |result: Result<String, InputError>| result.unwrap_err().to_string();
    let early = "[[outbound]]\nname = 'Early'\nmax_cars = 2\ndestinations = ['A']\n";
    let both = format!("{early}[[outbound]]\nlast = ['A']\n[[outbound]]\norder = ['B']\n");
    assert_eq!(takers("A A A", &both).unwrap(), "Early, Early, outbound train 2");
    assert_eq!(takers("A B", &both).unwrap(), "Early, outbound train 3");
    assert!(refusal(takers("A A A", early)).contains("car W3 (A), since Early is full"));
    assert_eq!(
        takers("A A A", &format!("{early}[stay]\nothers = true")).unwrap(),
        "Early, Early, -"
    );
    // With no train listed, what does not stay leaves as one. A train with no car changes that.
    assert_eq!(takers("A B", "[stay]\ntogether = ['b']").unwrap(), "the outbound train, -");
    assert_eq!(takers("A B", "[stay]\nothers = true").unwrap(), "-, -");
    assert!(refusal(takers("B", early)).contains("no outbound train takes car W1 (B)"));
}

#[test]
fn an_inventory_must_go_with_the_tracks_and_the_trains() {
    let yard = yard(
        "[[track]]\nname = 'Nord'\ncapacity = 2\n[[track]]\nlength = 25\n[[track]]\nclosed = true\n\
         [[outbound]]\nname = 'Day'\nmax_cars = 1\norder = ['A']\n[[outbound]]\norder = ['A']",
    );
    let site = |rows: &str| {
        let mut options = ReadOptions::default();
        (options.inventory, options.lengths) = (true, true);
        let text = format!("track,car,destination,length,outbound\n{}", rows.replace(' ', "\n"));
        let mut file = tmp_formats::read("now.csv", text.as_bytes(), &options).unwrap();
        Site::new(file.trains.remove(0).unwrap(), &yard).map_err(|error| error.to_string())
    };
    // A car that names its train is dealt first, and one on a closed track needs none.
    let dealt = site("nord,W1,A,9, 2,W2,A,9,day 2,W3,B,9,2 3,W4,C,9,").unwrap();
    let takers = dealt.consist().train().iter().map(|(car, _)| Some(dealt.taker(car)?.index));
    assert_eq!(takers.collect::<Vec<_>>(), [Some(1), Some(0), Some(1), None]);

    for (rows, expected) in [
        ("2,W1,A,9, 7,W2,A,9,", "line 3: car W2 (A) stands on track \"7\", and the yard has only"),
        (
            "Nord,W1,A,9, Nord,W2,A,9, Nord,W3,A,9,",
            "line 4: 3 cars stand on track Nord, which holds 2",
        ),
        ("2,W1,A,20, 2,W2,A,9, 2,W3,A,9,", "line 3: the cars on track 2 have a length of 38, and"),
        (
            "2,W1,A,9,Night",
            "line 2: car W1 (A) is to leave with \"Night\", and the yard forms only",
        ),
        ("2,W1,A,9,Day 2,W2,A,9,Day", "gives Day more cars than its `max_cars`"),
    ] {
        let error = site(rows).unwrap_err();
        assert!(error.starts_with("now.csv") && error.contains(expected), "{error}");
    }
}

#[test]
fn an_obstacle_is_told_in_the_users_names_and_units() {
    let two =
        "[[outbound]]\nname = 'Day'\norder = ['A']\n[[outbound]]\nname = 'Night'\norder = ['B']";
    let tracks = |rooms: &[&str]| {
        rooms.iter().map(|room| format!("[[track]]\n{room}\n")).collect::<String>()
    };
    let cases: [(String, &str); 7] = [
        (tracks(&[""]), "one track cannot change the order"),
        (tracks(&[""]) + two, "2 outbound trains need a track each, and the yard has 1"),
        (tracks(&["capacity = 1"; 3]), "the train has 4 cars, and all tracks together hold 3"),
        (tracks(&["length = 20"; 2]), "a length of 42, and all tracks together of 40"),
        (tracks(&["length = 40"; 2]), "has a length of 42, and the longest track of 40"),
        (tracks(&["capacity = 1"; 4]) + two, "Day has 2 cars, and no track holds more than 1"),
        (
            tracks(&["name = 'Long'", "capacity = 1"]) + two,
            "Day, Night need a track each, and fit only on track Long",
        ),
    ];
    for (yard, expected) in cases {
        let verdict = report("A B A B", &yard).verdict();
        assert!(
            verdict.starts_with("No schedule exists: ") && verdict.contains(expected),
            "{verdict}"
        );
    }
}

#[test]
fn a_step_shows_its_cuts_and_the_yard_after_it() {
    let report = report(
        "B B A",
        "[[track]]\nname = '<x>'\n[[track]]\nname = '=y'\ncapacity = 2\n[[outbound]]\norder = ['A', 'B']",
    );
    let written = |write: &dyn Fn(&mut Vec<u8>) -> std::io::Result<()>| {
        let mut bytes = Vec::new();
        write(&mut bytes).unwrap();
        String::from_utf8(bytes).unwrap()
    };
    let first = report.step(0).unwrap();
    assert_eq!(
        written(&|out| write::step_text(out, &first, 80)),
        "First hump: 3 cars in 2 cuts
  Cut  Cars  To         Car (destination)
    1     2  track =y   W1, W2 (B)
    2     1  track <x>  W3 (A)

  Then on the tracks
    Track <x>: 1 car
      W3 (A)
    Track =y: 2 of 2 cars, 100% full
      W1, W2 (B)
"
    );
    assert_eq!(report.step(1).unwrap().title(), "Pull 1 of 1, from track =y: 2 cars in 1 cut");
    assert!(report.step(2).is_none());

    for markup in [
        written(&|out| write::step_svg(out, &first)),
        written(&|out| write::svg(out, &[&report])),
        written(&|out| write::html(out, &[&report])),
    ] {
        assert!(markup.contains("Track &lt;x&gt;") && !markup.contains("<x>"));
    }
    let rows = written(&|out| write::csv(out, &report, false));
    assert_eq!(rows.lines().last(), Some(",1,'=y,1,W2,B,<x>,2,outbound train 1"));
}
