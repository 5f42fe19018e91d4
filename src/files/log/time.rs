//! Choosing the time column, and turning it into seconds.

use super::choices::{Choices, Named};
use super::clock::{DAY_S, Form};
use super::column;
use super::field::Syntax;
use super::measure::Measure;
use super::notes::{Guess, Notes};
use super::settings::Settings;
use super::table::{Series, Table};
use super::title::Stated;
use crate::units::{self, Unit};

const NONE: &str = "none";
const SECOND: Measure = Measure::of(Unit::Second);

/// How a column's values run from row to row.
struct Trend {
    first: f64,
    /// The mean of the steps forward.
    step: f64,
    known: usize,
    rises: usize,
    falls: usize,
    is_whole: bool,
}

impl Trend {
    fn of(values: &[f64]) -> Self {
        let mut trend = Self { first: f64::NAN, step: 0.0, known: 0, rises: 0, falls: 0, is_whole: true };
        let (mut previous, mut risen) = (f64::NAN, 0.0);
        for &value in values.iter().filter(|value| !value.is_nan()) {
            trend.first = if trend.known == 0 { value } else { trend.first };
            trend.known += 1;
            trend.rises += usize::from(value > previous);
            trend.falls += usize::from(value < previous);
            trend.is_whole &= value == (value as i64) as f64;
            risen += (value - previous).max(0.0);
            previous = value;
        }
        Self { step: risen / (trend.known - trend.falls).saturating_sub(1).max(1) as f64, ..trend }
    }

    /// Nearly every row is later than the one before.
    fn climbs(&self) -> bool {
        self.rises > 0 && self.rises * 5 >= (self.known - 1) * 4
    }

    fn counts(&self) -> bool {
        self.climbs() && self.is_whole && (self.step - 1.0).abs() < 0.05
    }
}

/// How likely a column is to be the time, from the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    /// It only climbs.
    Unnamed,
    Counter,
    /// The time within a step, or a date without its time.
    Partial,
    /// It goes back somewhere, or has gaps.
    Broken,
    UnknownUnit,
    Calendar,
    Elapsed,
    WholeTest,
}

fn claim(series: &Series, trend: &Trend, is_first: bool, unit_is_known: bool) -> Option<Claim> {
    let (title, form) = (&series.field.title, series.field.form());
    let in_seconds = matches!(title.unit, Stated::Known(measure) if measure.unit == Unit::Second);
    let is_named =
        title.is_time() || (is_first && title.stem == "T" && title.unit == Stated::Nothing && trend.climbs());
    let is_named =
        is_named || (is_first && title.text.is_empty() && unit_is_known && trend.climbs() && !trend.counts());
    let is_still = trend.rises + trend.falls == 0 && series.values.len() > 1;
    let is_erratic = trend.rises.min(trend.falls) * 3 > trend.known;
    if trend.known == 0 || is_still {
        None
    } else if !(is_named || in_seconds || form.is_some()) {
        let is_plausible =
            trend.climbs() && !title.is_recognised() && (is_first || title.text.is_empty() || title.is_counter());
        is_plausible.then_some(if trend.counts() && title.is_counter() { Claim::Counter } else { Claim::Unnamed })
    } else if title.is_of_part_of_test() || form == Some(Form::Date) || is_erratic {
        Some(Claim::Partial)
    } else if trend.rises.min(trend.falls) > 0 || trend.known * 10 < series.values.len() * 9 {
        Some(Claim::Broken)
    } else if form == Some(Form::DateTime) || title.is_date() || trend.first > 1e9 {
        Some(Claim::Calendar)
    } else if form.is_none() && !in_seconds && !unit_is_known {
        Some(Claim::UnknownUnit)
    } else {
        Some(if title.is_of_whole_test() { Claim::WholeTest } else { Claim::Elapsed })
    }
}

/// Takes the time column out of the table, and returns each row's time: NaN where it has none.
pub fn take(table: &mut Table, settings: &Settings, choices: &Choices, notes: &mut Notes) -> Result<Vec<f64>, String> {
    join_date_and_clock(table);
    let trends: Vec<Trend> = table.series.iter().map(|series| Trend::of(&series.values)).collect();
    let units: Vec<_> = trends.iter().map(|trend| implied_unit(trend, table, &trends, settings)).collect();
    let claims: Vec<Option<Claim>> = (table.series.iter().enumerate())
        .map(|(at, series)| claim(series, &trends[at], at == 0, units[at].is_some()))
        .map(|claim| claim.filter(|_| table.series.len() > 1))
        .collect();
    let Some(at) = choose(table, &claims, choices, notes)? else {
        let rows = (0..table.lines.len()).map(|row| row as f64).collect();
        return Ok(from_count(rows, settings, choices, notes));
    };
    let series = table.series.remove(at);
    // Simulators and some oscilloscopes repeat the time beside every channel.
    let is_time_too =
        |other: &Series| other.field.title.text.is_empty() || other.field.title.text == series.field.title.text;
    table.series.retain(|other| !(is_time_too(other) && other.values == series.values));
    let has_interval = settings.interval_s.or(choices.interval_s).is_some();
    let is_count = claims[at] == Some(Claim::Counter)
        || (claims[at] == Some(Claim::Unnamed) && trends[at].counts() && has_interval);
    if is_count && choices.time_unit.is_none() {
        return Ok(from_count(series.values, settings, choices, notes));
    }
    if choices.interval_s.is_some() {
        notes.warn(format!("interval is not used, as '{}' gives the time; time=none uses it", series.field.label.name));
    }
    Ok(match series.field.syntax {
        Syntax::Number(_) => from_numbers(series, &trends[at], units[at], choices, notes),
        Syntax::Stamp(_) => from_stamps(series, &trends[at], choices, notes),
    })
}

fn choose(
    table: &Table,
    claims: &[Option<Claim>],
    choices: &Choices,
    notes: &mut Notes,
) -> Result<Option<usize>, String> {
    let labels: Vec<_> = table.series.iter().map(|series| &series.field.label).collect();
    let best = (0..claims.len()).rev().filter(|at| claims[*at].is_some()).max_by_key(|at| claims[*at]);
    let taken = match &choices.time {
        Some(name) if name.eq_ignore_ascii_case(NONE) => None,
        Some(name) => Some(column::find(&labels, name).map_err(|error| format!("time: {error}, {NONE}"))?),
        None => best,
    };
    let differs = |at: &usize| best.is_none_or(|best| table.series[best].values != table.series[*at].values);
    let rivals = (0..claims.len()).filter(|at| claims[*at] >= Some(Claim::Partial)).filter(differs).count();
    let (question, doubt) = match best.and_then(|at| claims[at]) {
        Some(Claim::Unnamed) => ("No title says which column is the time", true),
        _ if rivals > 0 => ("More than one column could be the time", true),
        _ => ("The time column", false),
    };
    let options = (0..claims.len()).filter(|at| claims[*at].is_some()).map(|at| labels[at].name.as_str());
    let guess = Guess::new("time", question, options.chain([NONE]), taken.map_or(NONE, |at| &labels[at].name));
    notes.guess(guess.doubted(doubt && choices.time.is_none()));
    Ok(taken)
}

/// Makes one column of a date and the time of day beside it.
fn join_date_and_clock(table: &mut Table) {
    let is_of_day = |series: &Series| {
        matches!(series.field.form(), Some(Form::Clock | Form::Pair))
            && !series.field.title.is_of_whole_test()
            && !series.field.title.is_of_part_of_test()
    };
    let Some(date) = table.series.iter().position(|series| series.field.form() == Some(Form::Date)) else { return };
    let Some(clock) =
        [date + 1, date.wrapping_sub(1)].into_iter().find(|at| table.series.get(*at).is_some_and(is_of_day))
    else {
        return;
    };
    let Ok([dates, clocks]) = table.series.get_disjoint_mut([date, clock]) else { return };
    let scale = if clocks.field.form() == Some(Form::Pair) { 60.0 } else { 1.0 };
    clocks.values.iter_mut().zip(&dates.values).for_each(|(clock, date)| *clock = *clock * scale + date);
    std::mem::swap(&mut clocks.field.syntax, &mut dates.field.syntax);
    if let Syntax::Stamp(stamps) = &mut clocks.field.syntax {
        stamps.form = Form::DateTime;
    }
    table.series.remove(date);
}

/// The unit that the rest of the file shows a column of times to be in.
fn implied_unit(trend: &Trend, table: &Table, trends: &[Trend], settings: &Settings) -> Option<Measure> {
    let is_unix_time = |at: usize| (1e9..4e9).contains(&trends[at].first) && table.series[at].field.title.is_time();
    let calendar =
        (0..trends.len()).find(|at| table.series[*at].field.form() == Some(Form::DateTime) || is_unix_time(*at));
    let step_s = calendar.map(|at| trends[at].step).or(settings.interval_s);
    let mut measures = Measure::TIMES.into_iter().filter_map(Measure::parse);
    let by_step =
        step_s.and_then(|step_s| measures.find(|measure| (measure.scale(trend.step) / step_s - 1.0).abs() < 0.2));
    let is_simulated = table.series.iter().any(|series| series.field.title.is_spice);
    settings.time_unit.or(by_step).or(is_simulated.then_some(SECOND))
}

fn from_count(mut counts: Vec<f64>, settings: &Settings, choices: &Choices, notes: &mut Notes) -> Vec<f64> {
    let stated = choices.interval_s.or(settings.interval_s);
    let interval_s = stated.unwrap_or(1.0);
    let question =
        if stated.is_some() { "The time between rows" } else { "The file does not give the time between rows" };
    let options = ["1 ms", "100 ms", "1 s", "10 s", "60 s"];
    notes.guess(
        Guess::new("interval", question, options, units::exact(interval_s, Unit::Second)).doubted(stated.is_none()),
    );
    let first = counts.iter().copied().find(|count| !count.is_nan()).unwrap_or(0.0);
    let start_s = settings.start_s.filter(|_| settings.interval_s.is_some()).unwrap_or(-first * interval_s);
    counts.iter_mut().for_each(|count| *count = start_s + *count * interval_s);
    counts
}

fn from_numbers(
    series: Series,
    trend: &Trend,
    implied: Option<Measure>,
    choices: &Choices,
    notes: &mut Notes,
) -> Vec<f64> {
    let Series { field, mut values, .. } = series;
    let chosen = choices.time_unit.as_ref().or(field.chosen_unit.as_ref()).and_then(|unit| Measure::parse(unit));
    let stated = match field.title.unit {
        Stated::Known(measure) if measure.unit == Unit::Second => Some(measure),
        Stated::Nothing => implied,
        _ => None,
    };
    let is_serial_date = (30_000.0..60_000.0).contains(&trend.first) && (field.title.is_date() || trend.step < 0.005);
    let likeliest = match trend.first {
        1e18.. => "ns",
        1e15.. => "us",
        1e12.. => "ms",
        1e9.. => "s",
        _ if is_serial_date => "d",
        _ if trend.is_whole && trend.step >= 900.0 => "ms",
        _ => "s",
    };
    let measure = chosen.or(stated).or(Measure::parse(likeliest)).unwrap_or(SECOND);
    let name = Measure::TIMES.into_iter().find(|name| Measure::parse(name) == Some(measure));
    let doubt = chosen.or(stated).is_none();
    let question = match &field.title.unit {
        _ if !doubt => "The unit of time".to_owned(),
        Stated::Unknown(unit) => format!("The unit '{unit}' of '{}' is not known", field.label.name),
        _ => format!("The file does not give the unit of '{}'", field.label.name),
    };
    notes.guess(Guess::new("time_unit", question, Measure::TIMES, name.unwrap_or("auto")).doubted(doubt));
    // Thirty years is no duration: such numbers count from 1970, or from 1900 in a spreadsheet.
    let origin = if measure.scale(trend.first) > 1e9 { trend.first } else { 0.0 };
    values.iter_mut().for_each(|value| *value = measure.scale(*value - origin));
    values
}

fn from_stamps(series: Series, trend: &Trend, choices: &Choices, notes: &mut Notes) -> Vec<f64> {
    let Series { field, mut values, .. } = series;
    let Syntax::Stamp(stamps) = &field.syntax else { return values };
    if stamps.orders.len() > 1 {
        let question = "The dates do not show whether the day or the month comes first";
        let guess =
            Guess::new("date_order", question, stamps.orders.iter().map(|order| order.name()), stamps.orders[0].name());
        notes.guess(guess.doubted(choices.date_order.is_none()));
    }
    let mut first = trend.first;
    let mut dial_s = DAY_S as f64;
    if stamps.form == Form::Pair {
        let title = field.title.text.to_lowercase();
        let chosen = choices.time_unit.as_ref().and_then(|unit| Measure::parse(unit)).map(|unit| unit != SECOND);
        let stated = (title.contains("h:m") || title.contains("m:s")).then(|| title.contains("h:m"));
        let in_minutes = chosen.or(stated).unwrap_or(false);
        let question = "In times such as 12:34 the last number may be seconds or minutes";
        let guess = Guess::new("time_unit", question, ["s", "min"], if in_minutes { "min" } else { "s" });
        notes.guess(guess.doubted(chosen.or(stated).is_none() && trend.is_whole));
        if in_minutes {
            values.iter_mut().chain([&mut first]).for_each(|value| *value *= 60.0);
        } else {
            dial_s = 3600.0;
        }
    }
    let has_date = matches!(stamps.form, Form::Date | Form::DateTime);
    let wrapped = !has_date && unwrap(&mut values, dial_s);
    if has_date || wrapped && first > 60.0 || (first >= 3600.0 && !field.title.is_of_whole_test()) {
        values.iter_mut().for_each(|value| *value -= first);
    }
    let is_hour_jump = |pair: &[f64]| (3600.0..=3600.0 + 2.0 * trend.step).contains(&(pair[1] - pair[0]));
    if trend.step < 900.0 && values.windows(2).filter(|pair| is_hour_jump(pair)).count() == 1 {
        notes.warn("The clock jumps forward by an hour, which may be the start of summer time; the gap is kept");
    }
    values
}

/// Carries a clock on past the end of its dial, such as midnight. Says whether it had to.
fn unwrap(values: &mut [f64], dial_s: f64) -> bool {
    let (mut previous, mut turns) = (f64::NAN, 0.0);
    for value in values.iter_mut().filter(|value| !value.is_nan()) {
        if previous < dial_s && previous - *value > 0.9 * dial_s {
            turns += 1.0;
        }
        previous = *value;
        *value += turns * dial_s;
    }
    turns > 0.0
}
