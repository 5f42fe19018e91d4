//! What a column's title says: its name, its unit and what it measures.

use super::column::Role;
use super::measure::Measure;
use super::number::narrow;
use crate::units::Unit;

// Words in lower case. One that ends in `*` also counts as part of a longer word.
const TIME: &str = "time* zeit* temps tempo tiempo tijd tid czas čas cas aika idő zaman время 时间* 時間* 시간* elapsed* \
                    duration dauer durée millis micros epoch date* datum fecha heure hora дата 日期*";
const WHOLE_TEST: &str = "total* test* elapsed* run* prog* gesamt* 总* 累计*";
const PART_OF_TEST: &str = "step* schritt* cycle* cyc phase set delta diff interval remaining rest 工步* 步骤*";
const DATE: &str = "date* datum fecha дата 日期*";
const COUNTER: &str = "index idx sample samples sequence seq no nr n num number point points datapoint record rec row \
                       count counter reading x 序号*";
const VOLTAGE: &str = "volt* spannung* tension tensión tensione tensão spanning napięcie napětí spänning напряжение \
                       电压* 電圧* 電壓* 전압* potential v u vbat* vcell* vpack vin vout ubat* ucell* ecell ewe ocv";
const CURRENT: &str = "current* strom* courant intensité corriente corrente stroom prąd proud ström ток 电流* 電流* 전류* \
                       i ibat* icell ichg iin iout amps";
const TEMPERATURE: &str = "temp* température температура teplota 温度* 溫度* 온도* tbat* tcell tamb* ambient";
const OTHER: &str = "soc capacity* energy* power* frequency freq range mode state status dv di dt dq";

/// The unit that a file states for a column.
#[derive(Clone, Debug, PartialEq)]
pub enum Stated {
    Known(Measure),
    Unknown(String),
    Nothing,
}

#[derive(Clone, Debug)]
pub struct Title {
    /// As the file has it.
    pub text: String,
    /// Without the unit, unless the two make one word (`pack_V`).
    pub name: String,
    /// Without the unit.
    pub stem: String,
    pub unit: Stated,
    /// A simulator's `V(node)` or `I(part)`.
    pub is_spice: bool,
    words: Vec<String>,
}

impl Title {
    /// `below` is the cell of a row of units, or empty.
    pub fn read(cell: &str, below: &str) -> Self {
        let text: String = cell.chars().map(narrow).collect();
        let text = text.trim_start_matches(['#', '~', '%', ';']).split_whitespace().collect::<Vec<_>>().join(" ");
        let spice = spice_unit(&text);
        let mut title = match spice {
            Some(unit) => Self::new(&text, &text, Stated::Known(Measure::of(unit))),
            None => Self::bracketed(&text).or_else(|| Self::suffixed(&text)).unwrap_or_else(|| Self::bare(&text)),
        };
        title.is_spice = spice.is_some();
        let unit = unbracketed(below);
        if !is_filler(unit) && (Measure::parse(unit).is_some() || title.unit == Stated::Nothing) {
            title.unit = title.stated(unit);
        }
        title
    }

    fn new(text: &str, stem: &str, unit: Stated) -> Self {
        let stem = stem.trim_end_matches([' ', '_', ',', '/']);
        let stem = Some(stem.strip_suffix(" in").unwrap_or(stem)).filter(|stem| !stem.is_empty()).unwrap_or(text);
        let words = stem.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        let words = words.map(str::to_lowercase).collect();
        Self { text: text.into(), name: stem.into(), stem: stem.into(), unit, is_spice: false, words }
    }

    /// `Voltage (mV)`, `U[V]`, `Temp (C) 1`.
    fn bracketed(text: &str) -> Option<Self> {
        let (head, rest) = text.rsplit_once(['(', '[', '{'])?;
        let (unit, tail) = rest.split_once([')', ']', '}'])?;
        let mut title = Self::new(text, &format!("{}{tail}", head.trim_end()), Stated::Nothing);
        title.unit = title.stated(unit.trim_start_matches("in "));
        let is_unit = match title.unit {
            Stated::Known(_) => !tail.contains('/'),
            _ => tail.is_empty() && unit.contains(|c: char| !c.is_ascii_digit()),
        };
        is_unit.then_some(title)
    }

    /// `Ewe/V`, `pack_V`, `Time ms`, `CH1V`, `timeMs`.
    fn suffixed(text: &str) -> Option<Self> {
        text.char_indices().skip(1).filter(|(at, _)| text.len() - at <= 14).find_map(|(at, first)| {
            let (head, unit) = text.split_at(at);
            let measure = Measure::parse(unit).filter(|_| !" _-.".contains(first))?;
            let mut title = Self::new(text, head, Stated::Known(measure));
            let agrees = match measure.unit {
                Unit::Second => title.is_time() || title.has(WHOLE_TEST),
                unit => Role::of(unit) != Role::Other && Role::of(unit) == title.role_with(unit),
            };
            // "Channel A" is no current, "Cycle C" no temperature and "V min" no time.
            let has_other_meanings = (unit.chars().count() == 1 && measure.unit != Unit::Volt) || unit == "min";
            let is_free = title.role() == Role::Other && !title.has("ch channel kanal canal");
            let fits = match head.chars().next_back()? {
                '/' => agrees || (!title.has("dv di dq") && Measure::parse(&title.stem).is_none() && unit != "C"),
                ' ' if head == "in " || head.ends_with(" in ") => true,
                '_' => agrees || (is_free && (!has_other_meanings || ["A", "W", "s"].contains(&unit))),
                ' ' => agrees || (is_free && !has_other_meanings && (!first.is_ascii() || unit.len() <= 3)),
                '0'..='9' => ["V", "mV"].contains(&unit),
                last => agrees && last.is_lowercase() && (first.is_uppercase() || ["mV", "mA"].contains(&unit)),
            };
            if !text.contains([' ', '/']) {
                title.name = text.into();
            }
            fits.then_some(title)
        })
    }

    /// A title may be nothing but a unit: `Volts`, `mA`, `seconds`.
    fn bare(text: &str) -> Self {
        let unit = match text.to_lowercase().as_str() {
            "millis" | "millis()" => "ms",
            "micros" | "micros()" => "us",
            "v" | "s" => text,
            _ if text.chars().count() > 1 => text,
            _ => "",
        };
        Self::new(text, text, Measure::parse(unit).map_or(Stated::Nothing, Stated::Known))
    }

    fn stated(&self, unit: &str) -> Stated {
        // A lone C, F or K may as well be coulombs, a C-rate or farads.
        let is_doubtful = |measure: Measure| {
            measure.unit == Unit::Celsius && unit.len() == 1 && self.role_with(Unit::Celsius) != Role::Temperature
        };
        match Measure::parse(unit) {
            Some(measure) if !is_doubtful(measure) => Stated::Known(measure),
            _ if unit.is_empty() => Stated::Nothing,
            _ => Stated::Unknown(unit.into()),
        }
    }

    fn has(&self, list: &str) -> bool {
        let matches =
            |entry: &str, word: &String| entry.strip_suffix('*').map_or(entry == word, |part| word.contains(part));
        list.split_ascii_whitespace().any(|entry| self.words.iter().any(|word| matches(entry, word)))
    }

    pub fn is_time(&self) -> bool {
        match self.unit {
            Stated::Known(measure) if measure.unit != Unit::Second => false,
            Stated::Known(_) => self.has(TIME) || self.has("t"),
            _ => self.has(TIME) || self.stem == "t",
        }
    }

    pub fn is_of_whole_test(&self) -> bool {
        self.has(WHOLE_TEST)
    }

    pub fn is_of_part_of_test(&self) -> bool {
        self.has(PART_OF_TEST)
    }

    pub fn is_date(&self) -> bool {
        self.has(DATE)
    }

    pub fn is_counter(&self) -> bool {
        self.has(COUNTER) && !self.is_of_part_of_test()
    }

    /// Whether the title names anything that this reader knows.
    pub fn is_recognised(&self) -> bool {
        self.is_time() || self.role() != Role::Other || self.has(OTHER) || matches!(self.unit, Stated::Known(_))
    }

    /// What the words alone say is measured.
    pub fn role(&self) -> Role {
        self.role_with(Unit::None)
    }

    fn role_with(&self, unit: Unit) -> Role {
        let is_t = self.has("t") && (unit == Unit::Celsius || self.stem.starts_with('T'));
        if self.has(OTHER) || (self.has(TIME) && unit == Unit::None) {
            Role::Other
        } else if self.has(TEMPERATURE) || is_t {
            Role::Temperature
        } else if self.has(CURRENT) {
            Role::Current
        } else if self.has(VOLTAGE) {
            Role::Voltage
        } else {
            Role::Other
        }
    }
}

fn spice_unit(text: &str) -> Option<Unit> {
    let (head, rest) = text.split_once('(')?;
    let inner = rest.strip_suffix(')').filter(|inner| !inner.contains(['(', ')']))?;
    let unit = match head.to_ascii_lowercase().as_str() {
        "v" => Unit::Volt,
        "i" | "ix" | "ib" | "ic" | "ie" | "id" | "ig" | "is" => Unit::Ampere,
        _ => return None,
    };
    // `I(mA)` is a title with its unit.
    Measure::parse(inner).is_none_or(|measure| measure.unit != unit).then_some(unit)
}

pub fn unbracketed(cell: &str) -> &str {
    cell.trim_matches(|c: char| "()[]{} #".contains(narrow(c)))
}

/// What a row of units has where there is no unit.
fn is_filler(unit: &str) -> bool {
    ["", "-", "value", "sequence", "unit", "units"].iter().any(|word| word.eq_ignore_ascii_case(unit))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_unit_and_only_the_unit() {
        for (text, name, unit) in [
            ("Spannung [mV]", "Spannung", "mV"),
            ("电压（V）", "电压", "V"),
            ("Strom in mA", "Strom", "mA"),
            ("(Q-Qo)/mA.h", "(Q-Qo)", "mAh"),
            ("<I>/mA", "<I>", "mA"),
            ("Test Time / s", "Test Time", "s"),
            ("Test (Min)", "Test", "min"),
            ("~T1[°C]", "T1", "°C"),
            ("temp_F", "temp_F", "°F"),
            ("t_min", "t_min", "min"),
            ("timeMs", "timeMs", "ms"),
            ("CH1V", "CH1V", "V"),
            ("V(a)", "V(a)", "V"),
            ("I(R1)", "I(R1)", "A"),
            ("I(mA)", "I", "mA"),
            ("Amps", "Amps", "A"),
            ("C2 in A", "C2", "A"),
            ("Channel A", "Channel A", ""),
            ("Voltage A", "Voltage A", ""),
            ("Cycle C", "Cycle C", ""),
            ("cell_min", "cell_min", ""),
            ("Temps", "Temps", ""),
            ("dV/dt", "dV/dt", ""),
        ] {
            let title = Title::read(text, "");
            let unit = Measure::parse(unit).map_or(Stated::Nothing, Stated::Known);
            assert_eq!((title.name.as_str(), title.unit), (name, unit), "{text}");
        }
        assert_eq!(Title::read("I (mA)", "-").unit, Title::read("I", "[mA]").unit);
    }
}
