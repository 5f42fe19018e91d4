//! Making time run forwards, and cutting the log to the stretch that the user chose.

use super::choices::{Choices, Section};
use super::notes::{Guess, Notes};
use super::table::Table;
use crate::units::{self, Unit};

/// Time that catches up within this many rows has not started again: those rows are out of order.
const MOST_STRAYS: usize = 3;
const MOST_OPTIONS: usize = 50;

pub fn arrange(time_s: &mut Vec<f64>, table: &mut Table, choices: &Choices, notes: &mut Notes) -> Result<(), String> {
    let timed: Vec<bool> = time_s.iter().map(|time| time.is_finite()).collect();
    drop_rows(time_s, table, &timed, "no readable time", notes);
    if time_s.is_empty() {
        return Err("no row has a readable time; check time, decimal and date_order".into());
    }
    put_oldest_first(time_s, table, notes);
    drop_rows_out_of_order(time_s, table, notes);
    take_section(time_s, table, choices, notes)?;
    let repeats = time_s.windows(2).filter(|pair| pair[0] == pair[1]).count();
    if repeats * 4 > time_s.len() {
        notes.warn(format!(
            "{repeats} of {} rows have the time of the row before, so the time is coarser than the readings; \
             time=none with an interval spaces them evenly",
            time_s.len()
        ));
    }
    crop(time_s, table, choices)
}

fn drop_rows(time_s: &mut Vec<f64>, table: &mut Table, keep: &[bool], reason: &'static str, notes: &mut Notes) {
    table.lines.iter().zip(keep).filter(|(_, keep)| !**keep).for_each(|(line, _)| notes.leave_out(*line, reason));
    table.retain(time_s, keep);
}

fn put_oldest_first(time_s: &mut [f64], table: &mut Table, notes: &mut Notes) {
    let rises = time_s.windows(2).filter(|pair| pair[1] > pair[0]).count();
    let falls = time_s.windows(2).filter(|pair| pair[1] < pair[0]).count();
    if falls > rises * 4 {
        // Clock times were counted from the first row of the file.
        let origin = if time_s[0] == 0.0 { time_s[time_s.len() - 1] } else { 0.0 };
        time_s.iter_mut().for_each(|time| *time -= origin);
        time_s.reverse();
        table.lines.reverse();
        table.series.iter_mut().for_each(|series| series.values.reverse());
        notes.warn("The newest row comes first, so the rows are read from the bottom up");
    }
}

fn drop_rows_out_of_order(time_s: &mut Vec<f64>, table: &mut Table, notes: &mut Notes) {
    let mut keep = vec![true; time_s.len()];
    let (mut last, mut before_last) = (0, None);
    for row in 1..time_s.len() {
        let (time, ahead) = (time_s[row], &time_s[row + 1..time_s.len().min(row + 1 + MOST_STRAYS)]);
        let catches_up = |rows: usize| ahead.iter().take(rows).any(|later| *later > time_s[last]);
        if time < time_s[last] {
            let last_leapt = before_last.is_some_and(|before: usize| time > time_s[before]);
            if ahead.is_empty() && !last_leapt || catches_up(if time <= time_s[0] { 1 } else { MOST_STRAYS }) {
                keep[row] = false;
                continue;
            }
            keep[last] = !last_leapt;
        }
        (before_last, last) = (if keep[last] { Some(last) } else { before_last }, row);
    }
    drop_rows(time_s, table, &keep, "the time is out of order", notes);
}

/// Where time starts again, reads one section or joins them all end to end.
fn take_section(time_s: &mut Vec<f64>, table: &mut Table, choices: &Choices, notes: &mut Notes) -> Result<(), String> {
    let restarts: Vec<usize> = (1..time_s.len()).filter(|row| time_s[*row] < time_s[row - 1]).collect();
    let count = restarts.len() + 1;
    // A simulator announces each run of a sweep, and runs are alternatives. A charger's phases follow one another.
    let are_runs = restarts.iter().all(|row| table.after_text.binary_search(&table.lines[*row]).is_ok());
    let section = choices.section.unwrap_or(if are_runs { Section::Only(1) } else { Section::All });
    if let Some(row) = restarts.first() {
        let question =
            format!("Time starts again at line {}, which makes {count} sections (all joins them)", table.lines[*row]);
        let options =
            [Section::All].into_iter().chain((1..=count.min(MOST_OPTIONS)).map(Section::Only)).map(Section::name);
        notes.guess(Guess::new("section", question, options, section.name()).doubted(choices.section.is_none()));
    }
    match section {
        Section::Only(number) if number > count => {
            return Err(format!("section: there is no section {number}; the choices are 1 to {count}, or all"));
        }
        Section::Only(number) => {
            let keep: Vec<bool> =
                (0..time_s.len()).map(|row| restarts.partition_point(|at| *at <= row) + 1 == number).collect();
            drop_rows(time_s, table, &keep, "in another section", notes);
        }
        Section::All => join(time_s, &restarts),
    }
    Ok(())
}

/// Each section follows the one before it after that one's last step.
fn join(time_s: &mut [f64], restarts: &[usize]) {
    let ends = restarts.iter().copied().skip(1).chain([time_s.len()]);
    for (&start, end) in restarts.iter().zip(ends) {
        let (last, first) = (time_s[start - 1], time_s[start]);
        let step = last - time_s[start.saturating_sub(2)];
        time_s[start..end].iter_mut().for_each(|time| *time = (*time - first) + (last + step));
    }
}

fn crop(time_s: &mut Vec<f64>, table: &mut Table, choices: &Choices) -> Result<(), String> {
    let range = choices.from_s.unwrap_or(f64::NEG_INFINITY)..=choices.to_s.unwrap_or(f64::INFINITY);
    let keep: Vec<bool> = time_s.iter().map(|time| range.contains(time)).collect();
    if !keep.contains(&true) {
        let [start, end] = [time_s[0], time_s[time_s.len() - 1]].map(|time| units::show(time, Unit::Second));
        return Err(format!("no row lies between 'from' and 'to': the log runs from {start} to {end}"));
    }
    table.retain(time_s, &keep);
    Ok(())
}
