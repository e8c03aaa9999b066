//! The headers that are known, in English, German, French, Italian, Spanish, Dutch, Polish, Russian
//! and Chinese. Every list holds its words as [`simplify`] leaves them.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use crate::Role;

const UNITS_OF_LENGTH: &str = "m inm enm mm cm dm ft feet meters metres м";

/// Words for "how many" that name no thing.
pub(super) const COUNT_WORDS: &str = "count cnt anzahl anz nombre nb nbre aantal liczba число";
/// Words for "how many" that are as often "how much".
pub(super) const QUANTITY_WORDS: &str =
    "quantity qty quantite qte quantita qta cantidad ilosc количество колво 数量";
/// Plurals that, after a word for "how many", make a count of cars.
pub(super) const CAR_PLURALS: &str =
    "cars wagons railcars waggons carri vagoni vagones carros wagens wagonow wagony вагонов вагоны";
/// Headers that can only be a count of cars.
const CUT_SIZES: &str = "carcount carcnt wagoncount railcarcount carqty wagonqty cutsize cutcount sizecut \
     wagenanzahl wagenzahl wagenanz 车数 辆数 车辆数 车辆数量";
/// What may follow the cars in a count's header, as in "cars in cut".
const IN_A_CUT: &str = "incut inthecut percut cut ingroup pergroup inblock jegruppe ingruppe progruppe \
     imablauf вотцепе вгруппе";

const TRACKS: &str = "track trackno trackid trackname trk currenttrack yardtrack siding road gleis \
     gleisno standgleis voie novoie binario via spoor spoorno tor notoru путь noпути 股道 股道号";
const OUTBOUND_TRAINS: &str = "outbound outboundtrain outboundtrainid outboundtrainno ausgangszug";
pub(super) const HAZARDS: &str = "hazmat hazard dangerousgoods gefahrgut rid";
const REMARKS: &str = "note notes remark remarks comment comments bemerkung bemerkungen hinweis \
     remarque remarques observations observaciones opmerking opmerkingen uwagi примечание 备注";

/// Headers of columns that have no role, and words that stand in a header's second row.
const OTHER_HEADERS: &str = "no id name code type kind number station yard track to from origin town city \
     place weight tons tonnes axles load loaded empty gross net tare status remark remarks note notes \
     comment owner customer time initial initials mark unit \
     bahnhof bf gleis nach von ort gattung typ art bauart gewicht achsen ladung brutto netto versand \
     empfanger bemerkung zeit kurzel bezeichnung nom gare voie poids essieux nome stazione binario \
     tipo peso estacion via origen codigo naam spoor naar nazwa stacja tor masa kod \
     станция путь тип вес код название наименование 站名 名称 车种 股道 重量 备注";

/// Whether the `simple` header is one of `words`.
pub(super) fn is_among(simple: &str, words: &str) -> bool {
    words.split(' ').any(|word| word == simple)
}

impl Role {
    fn headers(self) -> &'static [&'static str] {
        match self {
            Self::Destination => &[
                "destination destinations dest destn destinationstation deststation destinationyard \
                 destinationcode destinationname finaldestination block blocks yardblock outboundblock \
                 blockname blockcode blockid destinationblock",
                "ziel zielbahnhof zielbf zielort zielstation bestimmung bestimmungsbahnhof bestimmungsort \
                 bestbf empfangsbahnhof richtung richtungsgruppe wagengruppe",
                "garedestination garedestinataire garearrivee bloc lot",
                "destinazione stazionedestinazione stazionedestinataria stazionearrivo blocco",
                SPANISH_DESTINATIONS,
                "bestemming bestemmingen bestemmingsstation eindbestemming stationvanbestemming \
                 stationbestemming eindstation richting",
                "stacjadocelowa stacjaprzeznaczenia przeznaczenie miejsceprzeznaczenia miejscedocelowe \
                 stacjakoncowa cel kierunek relacja",
                "станцияназначения стназначения стназн назначение пунктназначения направление \
                 кодстанцииназначения",
                "到站 到达站 目的地 目的站 终到站 终点站 去向 到站名 到達站",
            ],
            Self::Train => &[
                "train trainno trainid trainname trainsymbol inboundtrain inboundtrainid inboundtrainno",
                "zug zugno zugid eingangszug notrain treno notreno idtreno tren notren trenno",
                "trein treinno pociag nopociagu поезд noпоезда поездno индекспоезда 车次 列车 列车号 車次",
            ],
            Self::Car => &[
                "car carno carid railcar railcarno railcarid wagon wagonno wagonid waggon waggonno vehicle \
                 vehicleno equipmentid equipmentno",
                "wagen wagenno wagenid fahrzeugno nowagon novoiture vehicule",
                "carro nocarro vagone novagone matricola vagon novagon vagonno matricula",
                "nowagonu вагон noвагона вагонno 车号 车辆号 车辆编号 车厢号 车皮号 車號",
            ],
            Self::Position => &[
                "position pos positionno posno seq seqno sequence sequenceno arrivalorder humporder \
                 carposition trainposition positionintrain",
                "lfdno laufendeno reihung reihungsno reihenfolge positionimzug rang ordre noordre",
                "posizione sequenza progressivo noprogressivo posicion secuencia noorden",
                "positie volgno volgorde lp pozycja kolejnosc noпп пп позиция порядковыиno 序号 顺位 顺序 序號",
            ],
            Self::Count => &[COUNT_WORDS, QUANTITY_WORDS, CUT_SIZES],
            Self::Length => &[
                "length len carlength wagonlength lengthoverbuffers",
                "lange laenge wagenlange wagenlaenge lup luep langeuberpuffer",
                "longueur longueurhorstampons lunghezza longitud lengte dlugosc длина 长度 车长 長度",
            ],
            // These never make a row the header of an inbound list.
            Self::Date | Self::Track | Self::Outbound | Self::Note => &[],
        }
    }

    /// The role that a simplified header names. A length may end in its unit.
    pub(super) fn of(simple: &str) -> Option<Self> {
        static KNOWN: LazyLock<FxHashMap<&str, Role>> = LazyLock::new(|| {
            let headers = |role: Role| {
                role.headers().iter().flat_map(|list| list.split(' ')).map(move |word| (word, role))
            };
            Role::ALL.into_iter().flat_map(headers).collect()
        });
        let is_length_with_unit = || {
            let mut stems = UNITS_OF_LENGTH.split(' ').filter_map(|unit| simple.strip_suffix(unit));
            stems.any(|stem| KNOWN.get(stem) == Some(&Self::Length))
        };
        match KNOWN.get(simple) {
            Some(&role) => Some(role),
            None if simple.len() < SHORTEST_COMPOUND => None,
            None if is_length_with_unit() => Some(Self::Length),
            None => counts_cars(simple).then_some(Self::Count),
        }
    }

    /// The role that the text of a cell names.
    pub(super) fn of_cell(text: &str) -> Option<Self> {
        Self::of(&simplify(text))
    }

    /// Whether a simplified header names it.
    pub(super) fn is_named_by(self, simple: &str) -> bool {
        match self {
            Self::Track => is_among(simple, TRACKS),
            Self::Outbound => is_among(simple, OUTBOUND_TRAINS),
            Self::Note => is_among(simple, HAZARDS) || is_among(simple, REMARKS),
            _ => Self::of(simple) == Some(self),
        }
    }
}

/// No header that is put together from parts is shorter than "lenm".
const SHORTEST_COMPOUND: usize = 4;

pub(super) const SPANISH_DESTINATIONS: &str =
    "destino destinos estaciondestino destinofinal codigodestino lugardestino";

/// Whether a simplified header is "how many", "cars" and "in a cut", or two of the three.
fn counts_cars(simple: &str) -> bool {
    let how_many = COUNT_WORDS.split(' ').chain(QUANTITY_WORDS.split(' ')).chain(["num", "no", ""]);
    let counts = |(word, rest): (&str, &str)| {
        let cars = CAR_PLURALS.split(' ').chain(["wagen", "wg", "ваг"]);
        cars.filter_map(|cars| rest.strip_prefix(cars)).any(|end| match end {
            "" => !matches!(word, "no" | ""),
            _ => is_among(end, IN_A_CUT) || word.is_empty() && matches!(end, "count" | "qty"),
        })
    };
    how_many.filter_map(|word| Some((word, simple.strip_prefix(word)?))).any(counts)
}

/// The words of a header, each simplified. `CarNo` has two.
pub(super) fn words_of(header: &str) -> Vec<String> {
    let mut spaced = String::new();
    for c in header.chars() {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    spaced.split(|c: char| !c.is_alphanumeric()).map(simplify).filter(|it| !it.is_empty()).collect()
}

/// Whether `text` is a word that headers are made of, with a role or without.
pub(super) fn is_header_word(text: &str) -> bool {
    let simple = simplify(text);
    Role::of(&simple).is_some() || is_among(&simple, OTHER_HEADERS)
}

/// Whether `text`, though a header for destinations, may also be the name of one.
pub(super) fn may_be_a_place(text: &str) -> bool {
    is_among(&simplify(text), "block bloc blocco lot cel")
}

/// Whether `text` is a word for a locomotive.
pub(super) fn is_engine(text: &str) -> bool {
    const WORDS: &str = "loco locomotive engine lok elok diesellok lokomotive zuglok triebfahrzeug tfz \
         locomotiva locomotora loc locomotief lokomotywa локомотив тепловоз электровоз 机车";
    is_among(&simplify(text), WORDS)
}

/// Whether `text`, in place of a car's number, says what the vehicle is or that it has no number.
pub(super) fn is_unnumbered_vehicle(text: &str) -> bool {
    const WORDS: &str = "caboose brakevan buffercar idler nono unnumbered schutzwagen ohne ohneno \
         sansno sinno brak бno";
    is_engine(text) || is_among(&simplify(text), WORDS)
}

/// Whether `text` is a unit of measure, or a type as data frames print it.
pub(super) fn is_unit(text: &str) -> bool {
    const UNITS: &str = "m mm cm dm km ft feet meter meters metres t to kg lb lbs ton tons tonnes tonnen \
         toneladas m3 m³ l litres liter kmh h min teu м т кг тонн 米 吨 str i64 f64 int chr dbl";
    let text = text.strip_prefix("in ").unwrap_or(text);
    is_among(&text.to_lowercase().replace(['.', '/', '<', '>'], ""), UNITS)
}

/// The part of `header` in brackets, if it has one.
pub(super) fn qualifier(header: &str) -> Option<&str> {
    let (_, rest) = header.split_once(['(', '[', '（']).or_else(|| header.split_once(" / "))?;
    Some(rest.trim_end_matches([')', ']', '）', ' ']).trim())
}

/// `header` in lower case, without accents, spaces, marks, linking words or a part in brackets,
/// and with each way to write "number" as `no`.
pub fn simplify(header: &str) -> String {
    /// No known header has more bytes, even with a second language.
    const LONGEST: usize = 100;
    const HOW_MANY: [(&str, &str); 8] = [
        ("number of", "count"),
        ("no. of", "count"),
        ("no of ", "count "),
        ("# of", "count"),
        ("#cars", "count cars"),
        ("# cars", "count cars"),
        ("num cars", "count cars"),
        ("número de vagones", "count vagones"),
    ];
    if header.len() > LONGEST {
        return String::new();
    }
    // Of two languages, as in "Ziel / Destination", the first will do.
    let first =
        header.split(" / ").flat_map(|part| part.split(['(', '[', '（'])).next().unwrap_or(header);
    let mut lower = first.to_lowercase();
    for (phrase, count) in HOW_MANY {
        if lower.starts_with(phrase) {
            lower.replace_range(..phrase.len(), count);
        }
    }
    let mut plain = String::with_capacity(lower.len());
    for c in lower.nfd() {
        match c {
            '\u{300}'..'\u{370}' => {}
            '°' | 'º' | '_' => plain.push(' '),
            '#' | '№' => plain.push_str(" no "),
            'ł' => plain.push('l'),
            _ => plain.push(c),
        }
    }
    let words = plain.split(|c: char| !c.is_alphanumeric());
    let words = words.filter(|word| !matches!(*word, "of" | "de" | "du" | "d" | "di" | "del"));
    let mut simple = String::new();
    for word in words {
        let stem = ["nummer", "number", "numero", "numer", "num", "nbr", "nr", "номер"]
            .iter()
            .find_map(|end| word.strip_suffix(end));
        match stem.or((word == "n").then_some("")) {
            Some(stem) => simple.extend([stem, "no"]),
            None => simple.push_str(word),
        }
    }
    simple
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headers_as_people_write_them() {
        for (role, headers) in [
            (
                Role::Destination,
                "Estación de destino|Bestemming|Stacja docelowa|Ст. назначения|到站",
            ),
            (Role::Train, "N.º de tren|Treinnummer|Nr pociągu|№ поезда|车次"),
            (Role::Car, "Nº de vagón|Wagennummer|Numer wagonu|Номер вагона|车号"),
            (Role::Position, "Posición|Volgnr.|Lp.|№ п/п|Порядковый номер|序号"),
            (Role::Length, "Longitud (m)|Lengte in m|Długość|Длина, м|长度（米）"),
            (
                Role::Count,
                "#Cars in Cut|# of cars|No. Cars in Cut|Cars per cut|Anz. Wagen|Nb de wagons",
            ),
            (Role::Count, "Número de vagones|Aantal wagens|Ilość wagonów|Кол-во вагонов|车数"),
        ] {
            for header in headers.split('|') {
                assert_eq!(Role::of_cell(header), Some(role), "{header}");
            }
        }
        for header in ["Cars", "N° wagons", "Anzahl Achsen", "Cut", "Number of axles", ""] {
            assert_eq!(Role::of_cell(header), None, "{header}");
        }
    }
}
