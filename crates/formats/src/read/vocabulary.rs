//! The headers that are known, in English, German, French and Italian.

use std::collections::HashMap;
use std::sync::LazyLock;

use itertools::iproduct;
use unicode_normalization::UnicodeNormalization;

use super::ReadOptions;
use crate::Setting;

/// What a column is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Destination,
    Train,
    Car,
    Position,
    Count,
    Length,
}

impl Role {
    pub(super) const ALL: [Self; 6] =
        [Self::Destination, Self::Train, Self::Car, Self::Position, Self::Count, Self::Length];

    /// As in its flag, `--NAME-column`.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Destination => "destination",
            Self::Train => "train",
            Self::Car => "car",
            Self::Position => "position",
            Self::Count => "count",
            Self::Length => "length",
        }
    }

    /// The option that names its column.
    pub(super) fn setting(self) -> Setting {
        match self {
            Self::Destination => Setting::DestinationColumn,
            Self::Train => Setting::TrainColumn,
            Self::Car => Setting::CarColumn,
            Self::Position => Setting::PositionColumn,
            Self::Count => Setting::CountColumn,
            Self::Length => Setting::LengthColumn,
        }
    }

    /// The column that the user named for it.
    pub(super) fn named(self, options: &ReadOptions) -> Option<&str> {
        match self {
            Self::Destination => &options.destination_column,
            Self::Train => &options.train_column,
            Self::Car => &options.car_column,
            Self::Position => &options.position_column,
            Self::Count => &options.count_column,
            Self::Length => &options.length_column,
        }
        .as_deref()
    }

    /// Its headers after [`simplify`].
    fn headers(self) -> &'static str {
        match self {
            Self::Destination => {
                "destination destinations dest destn destinationstation deststation destinationyard \
                 destinationcode destinationname finaldestination block blocks yardblock outboundblock \
                 blockname blockcode blockid destinationblock \
                 ziel zielbahnhof zielbf zielort zielstation bestimmung bestimmungsbahnhof bestimmungsort \
                 bestbf empfangsbahnhof richtung richtungsgruppe wagengruppe \
                 garedestination garedestinataire garearrivee bloc lot \
                 destinazione stazionedestinazione stazionedestinataria stazionearrivo destino blocco"
            }
            Self::Train => {
                "train trainno trainid trainname trainsymbol inboundtrain inboundtrainid inboundtrainno \
                 zug zugno zugid eingangszug notrain treno notreno idtreno"
            }
            Self::Car => {
                "car carno carid railcar railcarno railcarid wagon wagonno wagonid waggon waggonno vehicle \
                 vehicleno equipmentid equipmentno wagen wagenno wagenid fahrzeugno nowagon novoiture \
                 vehicule carro nocarro vagone novagone matricola"
            }
            Self::Position => {
                "position pos positionno posno seq seqno sequence sequenceno arrivalorder humporder \
                 carposition trainposition positionintrain lfdno laufendeno reihung reihungsno reihenfolge \
                 positionimzug rang ordre noordre posizione sequenza progressivo noprogressivo"
            }
            Self::Count => {
                "count carcount wagoncount carsincut cutsize countcars countwagons quantity qty anzahl wagenanzahl \
                 anzahlwagen wagenzahl nombre nombrewagons nbwagons quantite quantita"
            }
            Self::Length => {
                "length len carlength wagonlength lengthoverbuffers lange laenge wagenlange wagenlaenge \
                 lup luep langeuberpuffer longueur longueurhorstampons lunghezza"
            }
        }
    }

    /// Whether a simplified header names it.
    pub(super) fn is(self, header: &str) -> bool {
        Self::of(header) == Some(self)
    }

    /// The role that a simplified header names. A length may end in its unit.
    pub(super) fn of(header: &str) -> Option<Self> {
        static KNOWN: LazyLock<HashMap<String, Role>> = LazyLock::new(|| {
            let spellings = |role: Role| {
                let units = if role == Role::Length {
                    " m inm enm mm cm dm ft feet meters metres"
                } else {
                    ""
                };
                iproduct!(role.headers().split(' '), units.split(' '))
                    .map(move |(stem, unit)| (format!("{stem}{unit}"), role))
            };
            Role::ALL.into_iter().flat_map(spellings).collect()
        });
        KNOWN.get(header).copied()
    }

    /// Headers that stand for it only when no column has a better one.
    pub(super) fn might_be(self, header: &str) -> bool {
        match self {
            Self::Car => matches!(header, "no" | "id"),
            Self::Position => matches!(header, "order" | "ordine"),
            // "N° wagons" may be their numbers, or how many they are.
            Self::Count => matches!(
                header,
                "cars"
                    | "wagons"
                    | "carri"
                    | "vagoni"
                    | "nocars"
                    | "nowagons"
                    | "nocarri"
                    | "novagoni"
            ),
            _ => false,
        }
    }
}

/// `header` in lower case, without accents, spaces, marks, linking words or a part in brackets,
/// and with each way to write "number" as `no`.
pub(crate) fn simplify(header: &str) -> String {
    if header.len() > 100 {
        return String::new();
    }
    // Of two languages, as in "Ziel / Destination", the first will do.
    let first =
        header.split(" / ").flat_map(|part| part.split(['(', '['])).next().unwrap_or(header);
    let plain = first
        .to_lowercase()
        .replace(['°', 'º'], " ")
        .replace("number of", "count")
        .replace("no. of", "count");
    let plain: String =
        plain.replace('#', " no ").nfd().filter(|c| !('\u{300}'..'\u{370}').contains(c)).collect();
    let words = plain.split(|c: char| !c.is_alphanumeric());
    let words = words.filter(|word| !matches!(*word, "of" | "de" | "du" | "d" | "di" | "del"));
    let mut simple = String::new();
    for word in words {
        let stem = ["nummer", "number", "numero", "num", "nbr", "nr"]
            .iter()
            .find_map(|end| word.strip_suffix(end));
        match stem.or((word == "n").then_some("")) {
            Some(stem) => simple.extend([stem, "no"]),
            None => simple.push_str(word),
        }
    }
    simple
}
