//! Logging a warning when its condition begins, and only so often.

use crate::chip::Scan;
use crate::trace::{Record, Warning};
use crate::units::Time;

const MOST_REPEATS: u32 = 10;

type Id = (&'static str, &'static str);

#[derive(Clone, Debug, Default)]
pub struct Warnings {
    active: Vec<Id>,
    counts: Vec<(Id, u32)>,
}

impl Warnings {
    pub fn have_changed(&self, scan: &Scan) -> bool {
        self.active != scan.warnings
    }

    /// `scan` must have been made with words.
    pub fn update(&mut self, now: Time, scan: &Scan, record: &mut Record) {
        for (id, text) in scan.warnings.iter().zip(&scan.warning_texts) {
            if !self.active.contains(id) {
                self.raise(now, *id, text.clone(), record);
            }
        }
        self.active.clone_from(&scan.warnings);
    }

    pub fn raise(&mut self, t: Time, id: Id, mut text: String, record: &mut Record) {
        let index = self.counts.iter().position(|(other, _)| *other == id).unwrap_or_else(|| {
            self.counts.push((id, 0));
            self.counts.len() - 1
        });
        let count = &mut self.counts[index].1;
        *count = count.saturating_add(1);
        if *count == MOST_REPEATS {
            text += " (further repeats are not listed)";
        }
        if *count <= MOST_REPEATS {
            record.warnings.push(Warning { t, text });
        }
    }
}
