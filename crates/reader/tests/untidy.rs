//! A known train, written as a table with any mix of untidiness, is read back exactly or refused. A
//! tidy table is always read.

mod support;

use std::cell::Cell;

use itertools::Itertools;
use proptest::prelude::*;
use proptest::sample::{Index, select, subsequence};
use proptest::test_runner::{RngSeed, TestRunner};
use rust_xlsxwriter::{Format, Workbook};
use tmp_reader::{InputError, Setting};

/// Several are hard on purpose: they are words of headers, totals or remarks too.
const PLACES: [&str; 14] = [
    "Ems",
    "Gera",
    "Bad Orb",
    "Frankfurt am Main",
    "Zug",
    "Total Energies",
    "Page",
    "Source Perrier",
    "M",
    "Gleis 3",
    "410",
    "Омск",
    "西安",
    "Halle (Saale)",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Column {
    Destination,
    Car,
    Position,
    Count,
    Kind,
    Tonnes,
    Owner,
}

/// Headers in the order of [`Column`].
const LANGUAGES: [[&str; 7]; 6] = [
    ["Destination", "Car", "Position", "#Cars in Cut", "Type", "Quantity (t)", "Owner"],
    ["Ziel", "Wagen-Nr.", "Lfd. Nr.", "Anzahl Wagen", "Gattung", "Anzahl (Achsen)", "Halter"],
    ["Destino", "Vagón", "Posición", "Número de vagones", "Tipo", "Peso", "Nombre"],
    ["Bestemming", "Wagennummer", "Volgnr.", "Aantal wagens", "Soort", "Gewicht", "Houder"],
    ["Станция назначения", "№ вагона", "№ п/п", "Кол-во вагонов", "Род", "Вес", "Владелец"],
    ["到站", "车号", "序号", "辆数", "车种", "重量", "货主"],
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Medium {
    Separated(char),
    Aligned,
    Sheet,
}

/// A row of cars: a place, how many if the table has counts, and a number for its other cells.
type Counted = (&'static str, usize, usize);

#[derive(Clone, Debug)]
struct Table {
    cuts: Vec<Counted>,
    columns: Vec<Column>,
    names: [&'static str; 7],
    medium: Medium,
}

/// What is done at some row of cars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mess {
    Title,
    Units,
    SecondHeader,
    Gap,
    Rule,
    PageBreak,
    Subtotal,
    Total,
    Remark,
    Ditto,
    Merge,
    Hide,
    ErrorCell,
}

const MESSES: [Mess; 13] = {
    use Mess::*;
    [
        Title,
        Units,
        SecondHeader,
        Gap,
        Rule,
        PageBreak,
        Subtotal,
        Total,
        Remark,
        Ditto,
        Merge,
        Hide,
        ErrorCell,
    ]
};

/// A kind of mess, where it is, and which of its wordings it has.
type Messes = [(Mess, Index, Index)];

#[derive(Default)]
struct Line {
    cells: Vec<String>,
    is_hidden: bool,
    /// Whether its destination is merged with the one above.
    is_merged: bool,
}

impl From<Vec<String>> for Line {
    fn from(cells: Vec<String>) -> Self {
        Self { cells, ..Self::default() }
    }
}

impl Table {
    fn cars(&self, cuts: &[Counted]) -> Vec<&'static str> {
        let has_counts = self.columns.contains(&Column::Count);
        cuts.iter()
            .flat_map(|&(place, count, _)| vec![place; if has_counts { count } else { 1 }])
            .collect()
    }

    fn destination(&self) -> usize {
        self.columns.iter().position(|&column| column == Column::Destination).unwrap()
    }

    fn line(&self, cell: impl Fn(Column) -> String) -> Line {
        self.columns.iter().map(|&column| cell(column)).collect_vec().into()
    }

    fn header(&self, names: [&str; 7]) -> Line {
        self.line(|column| names[column as usize].to_owned())
    }

    fn car(&self, row: usize) -> Line {
        let (place, count, salt) = self.cuts[row];
        self.line(|column| match column {
            Column::Destination => place.to_owned(),
            Column::Car => format!("{}{}", ["W", "", "ABCX "][self.cuts[0].2 % 3], 4100 + row),
            Column::Position => (row + 1).to_string(),
            Column::Count => count.to_string(),
            Column::Kind => ["Tank", "Wagen", "Box", "car"][salt % 4].to_owned(),
            Column::Tonnes => (20 + salt).to_string(),
            Column::Owner => ["Rail Cargo", "VTG", "Total Energies"][salt % 3].to_owned(),
        })
    }

    /// A total of `cuts`, with its `word` in the destination's column or in the first.
    fn total(&self, word: &str, cuts: &[Counted], is_first: bool) -> Line {
        let mut line = self.line(|column| match column {
            Column::Count => self.cars(cuts).len().to_string(),
            Column::Tonnes => cuts.iter().map(|cut| 20 + cut.2).sum::<usize>().to_string(),
            _ => String::new(),
        });
        line.cells[if is_first { 0 } else { self.destination() }] = word.to_owned();
        line
    }

    fn lines(&self, messes: &Messes) -> Vec<Line> {
        let text = |text: &&str| Line::from(vec![(*text).to_owned()]);
        let anywhere = |mess| messes.iter().find(|it| it.0 == mess).map(|it| it.2);
        let mut lines = Vec::new();
        lines.extend(
            anywhere(Mess::Title)
                .map(|it| text(it.get(&["Night goods", "Wagenliste Zug 4711", "Date: 1 May"]))),
        );
        lines.push(self.header(self.names));
        if anywhere(Mess::SecondHeader).is_some() && self.names != LANGUAGES[0] {
            lines.push(self.header(LANGUAGES[0]));
        }
        lines.extend(
            anywhere(Mess::Units).map(|_| self.header(["(station)", "", "", "", "", "[t]", ""])),
        );
        let mut since_total = 0;
        for row in 0..self.cuts.len() {
            let here = |mess| {
                messes
                    .iter()
                    .find(|it| it.0 == mess && it.1.index(self.cuts.len()) == row)
                    .map(|it| it.2)
            };
            let repeats = row > 0 && self.cuts[row - 1].0 == self.cuts[row].0;
            let follows_a_car = row > 0 && lines.last().unwrap().cells == self.car(row - 1).cells;
            let mut car = self.car(row);
            let place = &mut car.cells[self.destination()];
            if let Some(which) = here(Mess::ErrorCell) {
                (*which.get(&["#N/A", "#SPILL!", "#ЗНАЧ!"])).clone_into(place);
            } else if let Some(which) = anywhere(Mess::Ditto).filter(|_| repeats) {
                (*which.get(&["\"", "〃", "ditto", "dto."])).clone_into(place);
            } else if anywhere(Mess::Merge).is_some() && self.medium == Medium::Sheet {
                car.is_merged = repeats && follows_a_car && !lines.last().unwrap().is_merged;
            }
            car.is_hidden = here(Mess::Hide).is_some();
            lines.push(car);
            if let Some(which) = here(Mess::Subtotal) {
                let named = format!("{} Total", self.cuts[row].0);
                let word = ["Subtotal", "Zwischensumme", &named][which.index(3)];
                lines.push(self.total(
                    word,
                    &self.cuts[since_total..=row],
                    which.index(6) % 2 == 0,
                ));
                since_total = row + 1;
            }
            lines.extend(here(Mess::Gap).map(|_| Line::default()));
            lines.extend(here(Mess::Rule).map(|_| text(&"----------")));
            if let Some(which) = here(Mess::PageBreak) {
                lines.extend([
                    text(which.get(&["Page 1 of 2", "Seite 1", "- 1 -"])),
                    self.header(self.names),
                ]);
            }
        }
        if let Some(which) = anywhere(Mess::Total) {
            let word =
                which.get(&["Total", "Grand Total", "Summe", "TOTAL CARS:", "Итого", "合计"]);
            lines.push(self.total(word, &self.cuts, which.index(12) % 2 == 0));
        }
        let remarks = [
            "Printed on 3 May",
            "Note: brakes tested",
            "Do not uncouple the last car",
            "*** END OF LIST ***",
        ];
        lines.extend(anywhere(Mess::Remark).map(|which| text(which.get(&remarks))));
        lines
    }

    fn write(&self, messes: &Messes) -> Vec<u8> {
        let lines = self.lines(messes);
        let text = |line: &Line| match self.medium {
            Medium::Separated(mark) => line.cells.join(&mark.to_string()),
            _ => {
                line.cells.iter().map(|cell| format!("{cell:22}  ")).join("").trim_end().to_owned()
            }
        };
        match self.medium {
            Medium::Sheet => self.workbook(&lines),
            _ => lines.iter().map(text).join("\n").into_bytes(),
        }
    }

    fn workbook(&self, lines: &[Line]) -> Vec<u8> {
        let mut book = Workbook::new();
        let (sheet, column) = (book.add_worksheet(), self.destination());
        for (row, line) in (0..).zip(lines) {
            sheet.write_row(row, 0, &line.cells).unwrap();
            if line.is_merged {
                sheet
                    .merge_range(
                        row - 1,
                        column as u16,
                        row,
                        column as u16,
                        &line.cells[column],
                        &Format::new(),
                    )
                    .unwrap();
            }
            if line.is_hidden {
                sheet.set_row_hidden(row).unwrap();
            }
        }
        book.save_to_buffer().unwrap()
    }

    fn read(bytes: &[u8], given: support::Given) -> Result<String, InputError> {
        let trains: Vec<_> = support::open(bytes, given).0?.trains.into_iter().try_collect()?;
        Ok(trains.iter().map(support::labels).join(" / "))
    }
}

fn tables() -> impl Strategy<Value = Table> {
    use Column::*;
    let cuts = subsequence(&PLACES, 1..5).prop_flat_map(|places| {
        prop::collection::vec((select(places), 1..4usize, 0..60usize), 1..12)
    });
    let columns = subsequence(&[Car, Position, Count, Kind, Tonnes, Owner], 0..5)
        .prop_map(|others| [vec![Destination], others].concat())
        .prop_shuffle();
    // A workbook takes the longest to write.
    let media = prop_oneof![
        6 => select(&[',', ';', '\t']).prop_map(Medium::Separated),
        2 => Just(Medium::Aligned),
        1 => Just(Medium::Sheet),
    ];
    (cuts, columns, select(&LANGUAGES), media).prop_map(|(cuts, columns, names, medium)| Table {
        cuts,
        columns,
        names,
        medium,
    })
}

const CASES: u32 = 800;

fn runner() -> TestRunner {
    let rng_seed = RngSeed::Fixed(12);
    TestRunner::new(ProptestConfig {
        cases: CASES,
        rng_seed,
        failure_persistence: None,
        ..ProptestConfig::default()
    })
}

fn shown(table: &Table, messes: &Messes) -> String {
    table.lines(messes).iter().map(|line| line.cells.join(" | ")).join("\n")
}

#[test]
fn an_untidy_table_gives_its_train_or_an_error() {
    let messes = prop::collection::vec((select(&MESSES), any::<Index>(), any::<Index>()), 1..6);
    let read = Cell::new(0);
    let outcome =
        runner().run(&(tables(), messes, any::<bool>()), |(table, messes, names_the_column)| {
            // As a user would who follows the advice of a refusal.
            let number = (table.destination() + 1).to_string();
            let given = [(Setting::DestinationColumn, &*number)];
            if let Ok(train) =
                Table::read(&table.write(&messes), &given[..usize::from(names_the_column)])
            {
                read.set(read.get() + 1);
                prop_assert_eq!(
                    train,
                    table.cars(&table.cuts).join("|"),
                    "\n{}\n",
                    shown(&table, &messes)
                );
            }
            Ok(())
        });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(read.get() > CASES / 2, "only {} tables were read", read.get());
}

#[test]
fn a_tidy_table_is_never_refused() {
    // Two numbered rows of one place that each say "2" may be two cars or four.
    let is_plain = |table: &Table| {
        let may_repeat_a_size =
            table.cuts.windows(2).any(|pair| pair[0].0 == pair[1].0 && pair[0].1 == pair[1].1);
        !(may_repeat_a_size
            && table.columns.contains(&Column::Count)
            && table.columns.contains(&Column::Car))
    };
    let outcome = runner().run(&tables().prop_filter("a true doubt", is_plain), |table| {
        let train = Table::read(&table.write(&[]), &[]).map_err(|error| error.to_string());
        prop_assert_eq!(train, Ok(table.cars(&table.cuts).join("|")), "\n{}\n", shown(&table, &[]));
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// A header, and the cell for a row and a random number.
type Irrelevant = (&'static str, fn(usize, usize) -> String);

fn pick(words: &str, salt: usize) -> String {
    words.split('|').cycle().nth(salt).unwrap().to_owned()
}

/// Many have headers or cells like those of a column that matters.
const IRRELEVANT: [Irrelevant; 20] = [
    ("Quantity", |_, salt| (salt * 7).to_string()),
    ("Qty", |_, salt| format!("{salt}00 GAL")),
    ("Pieces", |_, salt| (1 + salt % 3).to_string()),
    ("Order", |row, salt| (70_000 + 100 * salt + row).to_string()),
    ("No.", |row, _| (row + 1).to_string()),
    ("ID", |row, salt| format!("K{salt}-{row}")),
    ("Rating", |_, salt| (salt % 5).to_string()),
    ("From", |_, salt| pick("Hof|Ems|Zug", salt)),
    ("To", |_, salt| pick("Mill|Port|Depot", salt)),
    ("State", |_, salt| pick("loaded|empty", salt)),
    ("Track", |_, salt| (salt % 4).to_string()),
    ("Vehicle", |_, salt| pick("flat|tank|wagon", salt)),
    ("Service", |_, salt| pick("Express|Local", salt)),
    ("Customer", |_, salt| pick("Total|Page 2|Same|Train 7|Engine", salt)),
    ("Remark", |_, salt| pick("|Note: slow|Total loss|ditto|#N/A|2 cars", salt)),
    ("Built", |_, salt| format!("2020-03-{:02}", 1 + salt % 28)),
    ("Length", |_, salt| pick("long|14,5 m|", salt)),
    ("Destination ETA", |_, salt| format!("{:02}:30", salt % 24)),
    ("Seq", |_, _| String::new()),
    ("Dest", |_, _| String::new()),
];

#[test]
fn irrelevant_columns_change_nothing() {
    let rows = prop::collection::vec((select(&PLACES), any::<[u8; 6]>()), 1..12);
    let columns = subsequence((2..2 + IRRELEVANT.len()).collect_vec(), 1..=6)
        .prop_map(|others| [vec![0, 1], others].concat())
        .prop_shuffle();
    let cases = (rows, columns, select(&LANGUAGES), select(&[";", "\t"]));
    let outcome = runner().run(&cases, |(rows, columns, names, mark)| {
        let header =
            |&column: &usize| if column < 2 { names[column] } else { IRRELEVANT[column - 2].0 };
        let line = |(row, (place, salts)): (usize, &(&str, [u8; 6]))| {
            let cell = |(at, &column): (usize, &usize)| match column {
                0 => (*place).to_owned(),
                1 => format!("W{}", 4100 + row),
                _ => IRRELEVANT[column - 2].1(row, salts[at % salts.len()].into()),
            };
            columns.iter().enumerate().map(cell).join(mark)
        };
        let lines = rows.iter().enumerate().map(line).join("\n");
        let text = format!("{}\n{lines}\n", columns.iter().map(header).join(mark));
        let train = Table::read(text.as_bytes(), &[]).map_err(|error| error.to_string());
        prop_assert_eq!(train, Ok(rows.iter().map(|row| row.0).join("|")), "\n{}", text);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}
