//! What the settings above or beside the table say about its time and units.

use super::layout::Layout;
use super::measure::Measure;
use super::number::{self, Mark};
use super::shape::Row;
use super::title::{Stated, Title};
use crate::units::Unit;

// Keys in lower case, with only their letters and digits.
const INTERVAL: &str = "increment sampleinterval samplinginterval timeinterval interval loginterval logginginterval \
                        tinc xinc xincr xincrement deltax deltat dt sampleperiod samplingperiod clock intervall";
const RATE: &str = "samplerate samplingrate samplefrequency samplingfrequency abtastrate";
const START: &str = "start t0 x0 xorg xorigin xzero xstart";
const ROWS_BESIDE: usize = 40;

#[derive(Default)]
pub struct Settings {
    pub interval_s: Option<f64>,
    pub start_s: Option<f64>,
    pub time_unit: Option<Measure>,
    /// The units of the channels, from left to right.
    pub units: Vec<Measure>,
    /// The names of the channels, from left to right.
    pub sources: Vec<String>,
}

impl Settings {
    pub fn of(layout: &Layout) -> Self {
        let above = layout.head.iter().take_while(|row| row.line < layout.first_line).count();
        let mut settings = Self::default();
        for (index, row) in layout.head.iter().enumerate().take(above + ROWS_BESIDE) {
            let is_data = |at| index >= above && layout.shape.places().any(|place| place == at);
            let is_titles = layout.titles.as_ref().is_some_and(|titles| titles.line == row.line);
            for at in (0..row.cells.len().min(64)).filter(|at| !is_data(*at)) {
                match row.cell(at).split_once([':', '=']) {
                    Some((key, value)) if !value.trim().is_empty() => settings.take(key, value.trim()),
                    // Among the titles, a setting has its value below it.
                    _ if is_titles && layout.shape.places().all(|place| place != at) => {
                        settings.take(row.cell(at), layout.head.get(index + 1).map_or("", |below| below.cell(at)));
                    }
                    _ if is_titles || is_data(at + 1) => {}
                    _ => settings.take(row.cell(at), &value_after(row, at)),
                }
            }
        }
        settings
    }

    fn take(&mut self, key: &str, value: &str) {
        if value.is_empty() || !key.contains(char::is_alphabetic) {
            return;
        }
        let title = Title::read(key.trim_end_matches([':', '=', ' ', '\t']), "");
        let key: String = title.stem.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_lowercase();
        let is = |keys: &str| keys.split_ascii_whitespace().any(|known| known == key);
        let sensible = |seconds: &f64| (1e-15..=1e9).contains(seconds);
        if is(INTERVAL) {
            self.interval_s = self.interval_s.or(quantity(&title, value, Unit::Second).filter(sensible));
        } else if is(RATE) {
            self.interval_s = self.interval_s.or(quantity(&title, value, Unit::Hertz).map(f64::recip).filter(sensible));
        } else if is(START) {
            self.start_s = self.start_s.or(quantity(&title, value, Unit::Second));
        } else if is("horizontalunits horizontalunit xunit xunits") {
            self.time_unit = Measure::parse(value).filter(|measure| measure.unit == Unit::Second);
        } else if is("verticalunits verticalunit yunit yunits") {
            let channels = value.split_whitespace().map(|channel| channel.rsplit(':').next().unwrap_or(channel));
            self.units.extend(channels.map(|unit| Measure::parse(unit).unwrap_or(Measure::of(Unit::None))));
        } else if is("source") {
            self.sources.push(value.to_owned());
        }
    }
}

/// The next cell, with the one after it if that is a number's unit.
fn value_after(row: &Row, at: usize) -> String {
    let (value, unit) = (row.cell(at + 1), row.cell(at + 2));
    if Measure::parse(unit).is_some() { format!("{value} {unit}") } else { value.to_owned() }
}

fn quantity(key: &Title, value: &str, unit: Unit) -> Option<f64> {
    let value = value.trim_matches(['(', ')']);
    let number = [Mark::Point, Mark::Comma].into_iter().filter_map(|mark| number::parse(value, mark));
    let number = number.min_by_key(|number| number.bare_thousands)?;
    let measure = match (number.suffix.split_whitespace().next(), &key.unit) {
        (Some(suffix), _) => Measure::parse(suffix.trim_start_matches('('))?,
        (None, Stated::Known(measure)) => *measure,
        (None, Stated::Unknown(_)) => return None,
        (None, Stated::Nothing) => Measure::of(unit),
    };
    (measure.unit == unit && !number::is_overload(number.value)).then(|| measure.scale(number.value))
}
