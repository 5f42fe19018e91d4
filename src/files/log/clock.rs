//! Dates, times of day and durations written with colons.

use super::choices::Named;
use crate::units::{self, Unit};

pub const DAY_S: i64 = 86_400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

impl Named for DateOrder {
    const NAMES: &'static [(&'static str, Self)] = &[("dmy", Self::Dmy), ("mdy", Self::Mdy), ("ymd", Self::Ymd)];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    /// `1:02:03`, `2d 01:02:03` or `1:02:03 PM`: a duration or a time of day.
    Clock,
    /// `02:03`, read as minutes and seconds although it may be hours and minutes.
    Pair,
    Date,
    DateTime,
}

/// Whole seconds are kept apart, since an `f64` of seconds since 1970 cannot hold nanoseconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stamp {
    pub form: Form,
    pub seconds: i64,
    pub fraction: f64,
}

/// `order` applies only to dates that do not show it by a four-digit year in front or the name of a month.
pub fn parse(cell: &str, order: DateOrder) -> Option<Stamp> {
    let cell = cell.trim_matches(['[', ']', '\'']);
    if cell.len() > 48 {
        return None;
    }
    let Some(colon) = cell.find(':') else {
        let date = days(cell, order).map(|days| Stamp { form: Form::Date, seconds: days * DAY_S, fraction: 0.0 });
        return date.or_else(|| in_words(cell));
    };
    let (before, rest) = cell.split_at(cell[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let (clock, after) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(rest.len()));
    let (mut stamp, after) = (colons(clock)?, after.trim_start());
    let before = before.trim_end_matches([' ', 'T', ',', '_', '-', '.']);
    if before.is_empty() && after.is_empty() {
        stamp.seconds *= if cell.starts_with('-') { -1 } else { 1 };
        stamp.fraction *= if cell.starts_with('-') { -1.0 } else { 1.0 };
        return Some(stamp);
    }
    if stamp.form == Form::Pair {
        stamp = Stamp { form: Form::Clock, seconds: stamp.seconds * 60, fraction: stamp.fraction * 60.0 };
    }
    let after = half_day(&mut stamp.seconds, after);
    let elapsed_days = before.trim_end_matches(|c: char| "days ".contains(c));
    match (before, whole(elapsed_days)) {
        ("", _) => stamp.seconds -= zone_s(after)?,
        (_, Some(days)) if elapsed_days.len() < 6 && after.is_empty() => stamp.seconds += days * DAY_S,
        _ => {
            // C's ctime puts the year last: Mon Jan 15 10:00:00 2024.
            let (days, zone) = match whole(after) {
                Some(_) => (days(&format!("{before} {after}"), order)?, 0),
                None => (days(before, order)?, zone_s(after)?),
            };
            stamp = Stamp { form: Form::DateTime, seconds: stamp.seconds + days * DAY_S - zone, ..stamp };
        }
    }
    Some(stamp)
}

fn whole(text: &str) -> Option<i64> {
    (text.len() <= 9 && text.bytes().all(|b| b.is_ascii_digit())).then(|| text.parse().ok())?
}

/// `1h 30m 5s`.
fn in_words(cell: &str) -> Option<Stamp> {
    let parts = cell.split(|c: char| c.is_ascii_alphabetic()).filter(|part| !part.is_empty()).count();
    if parts < 2 || !cell.starts_with(|c: char| c.is_ascii_digit()) || !cell.ends_with(['s', 'm', 'n']) {
        return None;
    }
    let seconds = units::parse(cell, Unit::Second).ok().filter(|seconds| *seconds < 1e12)?;
    Some(Stamp { form: Form::Clock, seconds: seconds as i64, fraction: seconds.fract() })
}

fn colons(clock: &str) -> Option<Stamp> {
    let (clock, decimals) = clock.split_once(['.', ',']).unwrap_or((clock, "0"));
    let decimals = decimals.get(..decimals.len().min(9))?;
    let mut fraction = whole(decimals)? as f64 / 10_f64.powi(decimals.len() as i32);
    let mut parts = clock.split(':');
    let (a, b) = (whole(parts.next()?)?, whole(parts.next()?)?);
    let (form, hours, minutes, seconds) = match (parts.next(), parts.next(), parts.next()) {
        (None, ..) => (Form::Pair, a / 60, a % 60, b),
        (Some(c), None, _) => (Form::Clock, a, b, whole(c)?),
        (Some(c), Some(millis), None) if millis.len() == 3 => {
            fraction = whole(millis)? as f64 / 1000.0;
            (Form::Clock, a, b, whole(c)?)
        }
        (Some(c), Some(d), None) if b < 24 => (Form::Clock, a * 24 + b, whole(c)?, whole(d)?),
        _ => return None,
    };
    (minutes < 60 && seconds <= 60).then_some(Stamp { form, seconds: hours * 3600 + minutes * 60 + seconds, fraction })
}

/// Applies AM or PM, and returns what follows it.
fn half_day<'a>(seconds: &mut i64, after: &'a str) -> &'a str {
    for (mark, start) in [("am", 0), ("a.m.", 0), ("pm", DAY_S / 2), ("p.m.", DAY_S / 2)] {
        if after.get(..mark.len()).is_some_and(|found| found.eq_ignore_ascii_case(mark)) {
            *seconds = *seconds % (DAY_S / 2) + start;
            return after[mark.len()..].trim_start();
        }
    }
    after
}

/// The offset from UTC. A zone's name counts as none: only differences of time matter.
fn zone_s(text: &str) -> Option<i64> {
    let offset = text.trim_start_matches(|c: char| c.is_ascii_uppercase());
    if offset.is_empty() {
        return (text.len() <= 4).then_some(0);
    }
    let sign = if offset.starts_with('-') { -1 } else { 1 };
    let digits = offset.strip_prefix(['+', '-'])?;
    let (hours, minutes) = digits.split_once(':').or(digits.split_at_checked(2)).unwrap_or((digits, ""));
    Some(sign * (whole(hours)? * 3600 + if minutes.is_empty() { 0 } else { whole(minutes)? * 60 }))
}

fn month(word: &str) -> Option<i64> {
    const STARTS: [&str; 12] = [
        "jan ene gen jän",
        "feb fév fev",
        "mar mär mrz",
        "apr avr abr",
        "may mai mag mei",
        "jun juin giu",
        "jul juil lug",
        "aug aoû ago",
        "sep set",
        "oct okt ott out",
        "nov",
        "dec dez déc dic",
    ];
    let word = word.to_lowercase();
    (1..).zip(STARTS).find(|(_, starts)| starts.split(' ').any(|start| word.starts_with(start))).map(|(n, _)| n)
}

/// Days since 1 March of the year 0.
fn days(date: &str, order: DateOrder) -> Option<i64> {
    let mut parts = date.split(['-', '/', '.', ' ', ',', '年', '月', '日']).filter(|part| !part.is_empty());
    let (a, b, c) = match [parts.next()?, parts.next()?, parts.next()?] {
        [weekday, a, b] if whole(weekday).is_none() && parts.clone().count() == 1 => (a, b, parts.next()?),
        [a, b, c] if parts.next().is_none() => (a, b, c),
        _ => return None,
    };
    let (year, month, day) = match (whole(a), whole(b), order) {
        (None, day, _) => (c, month(a)?, day?),
        (Some(_), number, _) if a.len() == 4 => (a, number.or_else(|| month(b))?, whole(c)?),
        (Some(day), None, _) => (c, month(b)?, day),
        (Some(day), Some(month), DateOrder::Dmy) | (Some(month), Some(day), DateOrder::Mdy) => (c, month, day),
        (Some(_), Some(month), DateOrder::Ymd) if c.len() <= 2 => (a, month, whole(c)?),
        _ => return None,
    };
    let year = match year.len() {
        2 => 2000 + whole(year)?,
        4 => whole(year)?,
        _ => return None,
    };
    let start_of = |month: i64| {
        let (year, month) = if month <= 2 { (year - 1, month + 9) } else { (year, month - 3) };
        year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5
    };
    let valid = (1..=12).contains(&month) && (1..=start_of(month + 1) - start_of(month)).contains(&day);
    valid.then(|| start_of(month) + day - 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seconds(cell: &str) -> Option<f64> {
        parse(cell, DateOrder::Dmy).map(|stamp| stamp.seconds as f64 + stamp.fraction)
    }

    #[test]
    fn durations() {
        for (cell, value) in [
            ("0:00:10", 10.0),
            ("101:02:03,5", 363_723.5),
            ("2d 01:00:00.25", 176_400.25),
            ("0 days 00:01:00", 60.0),
            ("1.02:00:00", 93_600.0),
            ("1:02:00:00", 93_600.0),
            ("00:00:01:500", 1.5),
            ("-00:00:01.5", -1.5),
            ("75:30", 4530.0),
            ("12:30 AM", 1800.0),
            ("1h 30m 5s", 5405.0),
        ] {
            assert_eq!(seconds(cell), Some(value), "{cell}");
        }
    }

    #[test]
    fn every_spelling_of_a_date_gives_its_unix_time() {
        let epoch = seconds("1970-01-01").unwrap();
        for cell in [
            "2024-02-29T15:04:05Z",
            "2024-02-29T16:34:05+01:30",
            "2024-02-29 10:04:05 -0500",
            "2024/2/29 15:04:05",
            "29.02.2024, 15:04:05",
            "29-Feb-24 3:04:05 PM",
            "February 29, 2024 15:04:05",
            "Thu Feb 29 15:04:05 2024",
        ] {
            assert_eq!(seconds(cell).map(|seconds| seconds - epoch), Some(1_709_219_045.0), "{cell}");
        }
        for cell in ["29.02.2023", "1.2.3", "10:61:00", "02/13/2024", "CH1:5", ":", "1:2:3:4:5"] {
            assert_eq!(seconds(cell), None, "{cell}");
        }
    }
}
