//! Collects a chip's rules and reads them in one of three ways: scan, explain one, or list all.

use super::{ABSENT_V, Cause, MOST_DEVICES, Quantity, State, Test};
use crate::units::Time;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    pub device: usize,
    pub to: State,
    pub cause: Cause,
}

impl Transition {
    /// Whether it turns the current up from that of a state with this [effort](super::Phase::effort).
    pub fn restarts(&self, effort: u8) -> bool {
        self.cause.resumes || self.to.phase.effort() > effort
    }
}

/// A way out of the present state, and how far off it is.
#[derive(Clone, Debug, PartialEq)]
pub struct Exit {
    pub transition: Transition,
    /// The conditions that are not met yet.
    pub text: String,
    pub progress: f64,
}

/// What one pass over the rules found. It is reused from step to step.
#[derive(Clone, Debug, Default)]
pub struct Scan {
    /// The margin of every level that is watched; a change of sign is an instant to solve for.
    pub margins: Vec<f64>,
    pub deadline: Time,
    /// The first rule that holds.
    pub due: Option<Transition>,
    /// The warnings whose conditions hold.
    pub warnings: Vec<(&'static str, &'static str)>,
    /// Filled only when words are asked for: why `due` holds, the text of each warning, and the exits.
    pub reason: String,
    pub warning_texts: Vec<String>,
    pub exits: Vec<Exit>,
}

pub struct Rules<'a> {
    scan: &'a mut Scan,
    now: Time,
    device: usize,
    with_words: bool,
    with_exits: bool,
    held_at: [Option<u8>; MOST_DEVICES],
}

impl<'a> Rules<'a> {
    pub fn new(scan: &'a mut Scan, now: Time) -> Self {
        scan.margins.clear();
        scan.warnings.clear();
        scan.warning_texts.clear();
        scan.exits.clear();
        (scan.deadline, scan.due) = (Time::NEVER, None);
        Self { scan, now, device: 0, with_words: false, with_exits: false, held_at: [None; MOST_DEVICES] }
    }

    pub fn with_words(self) -> Self {
        Self { with_words: true, ..self }
    }

    pub fn with_exits(self) -> Self {
        Self { with_exits: true, ..self.with_words() }
    }

    /// Passes over the [restarts](Transition::restarts) of each device that is held at an effort.
    pub fn limited_to(self, held_at: [Option<u8>; MOST_DEVICES]) -> Self {
        Self { held_at, ..self }
    }

    /// The rules that follow belong to this device.
    pub fn device(&mut self, device: usize) {
        self.device = device;
    }

    pub fn wake_at(&mut self, instant: Time) {
        self.scan.deadline = self.scan.deadline.min(instant);
    }

    /// Makes the engine stop whenever one of these tests changes; tells whether all hold.
    #[inline(always)]
    pub fn watch<const N: usize>(&mut self, tests: &[Test; N]) -> bool {
        let mut all = true;
        for test in tests {
            match *test {
                Test::Timer { elapsed, limit, running: true, .. } if elapsed < limit => {
                    self.wake_at(self.now + (limit - elapsed));
                }
                _ => self.scan.margins.extend(test.margin()),
            }
            all &= test.holds();
        }
        all
    }

    /// Go to `to` when all of `tests` hold.
    #[inline(always)]
    pub fn go<const N: usize>(&mut self, to: State, cause: Cause, tests: &[Test; N]) {
        let holds = self.watch(tests);
        if holds || self.with_exits {
            // Given a copy, so that the usual path never has to build the tests in memory.
            self.consider(Transition { device: self.device, to, cause }, &{ *tests }, holds);
        }
    }

    #[cold]
    fn consider(&mut self, transition: Transition, tests: &[Test], holds: bool) {
        if holds && self.scan.due.is_none() && !self.held_at[self.device].is_some_and(|at| transition.restarts(at)) {
            self.scan.due = Some(transition);
            if self.with_words {
                self.scan.reason = describe(tests.iter());
            }
        }
        if self.with_exits {
            self.list(transition, tests, holds);
        }
    }

    fn list(&mut self, transition: Transition, tests: &[Test], holds: bool) {
        let unmet = || tests.iter().filter(|test| holds || !test.holds());
        // A filter that has not started adds nothing to the level that would start it.
        let idle = |test: &&Test| matches!(test, Test::Timer { running: false, elapsed: Time::ZERO, .. });
        let shown = || unmet().filter(|test| !idle(test) || unmet().count() == 1);
        let progress = shown().map(Test::progress).fold(1.0, f64::min);
        let blocked = !holds && shown().all(|test| matches!(test, Test::Fact { .. }));
        let exit = Exit {
            transition,
            text: format!("{}{}", if blocked { "blocked: " } else { "" }, describe(shown())),
            progress,
        };
        match self.scan.exits.iter_mut().find(|other| other.transition == transition) {
            Some(other) if other.progress < progress => *other = exit,
            Some(_) => {}
            None => self.scan.exits.push(exit),
        }
    }

    /// Warns for as long as all of `tests` hold; the first is quoted, and `advice` follows it.
    #[inline(always)]
    pub fn warn<const N: usize>(&mut self, about: &'static str, tests: &[Test; N], advice: &'static str) {
        if self.watch(tests) {
            self.raise(about, tests[0], advice);
        }
    }

    #[cold]
    fn raise(&mut self, about: &'static str, test: Test, advice: &'static str) {
        self.scan.warnings.push((about, advice));
        if self.with_words {
            self.scan.warning_texts.push(format!("{}: {advice}", test.describe()));
        }
    }

    /// Whether a value has left a range in which nothing need be said of it. The warnings that stand behind this cost
    /// one watched level while all is well.
    #[inline]
    pub fn outside(&mut self, value: f64, (low, high): (f64, f64)) -> bool {
        let margin = if value - high > low - value { value - high } else { low - value };
        self.scan.margins.push(margin);
        margin > 0.0
    }

    /// Warns outside the absolute maximum ratings of a pin.
    #[inline]
    pub fn rating(&mut self, pin: &'static str, volts: f64, max_v: f64) {
        if self.outside(volts, (-0.3, max_v)) {
            self.beyond_rating(pin, volts, max_v);
        }
    }

    #[cold]
    fn beyond_rating(&mut self, pin: &'static str, volts: f64, max_v: f64) {
        let pin_v = Quantity::volts(pin, volts);
        self.warn(pin, &[pin_v.below("the absolute minimum", -0.3)], "a negative voltage may damage the chip");
        self.warn(pin, &[pin_v.above("the absolute maximum", max_v)], "the chip may be damaged");
    }

    /// Warns of the low TS voltage that the nickel chargers' datasheets forbid.
    #[inline]
    pub fn thermistor_input(&mut self, volts: f64) {
        self.warn(
            "TS",
            &[Quantity::volts("TS", volts).below("the lowest allowed", 0.5)],
            "the datasheet prohibits this",
        );
    }

    /// Warns when a supply is present but outside its recommended range.
    #[inline]
    pub fn supply(&mut self, pin: &'static str, volts: f64, (min_v, max_v): (f64, f64), absolute_max_v: f64) {
        if self.outside(volts, (min_v, max_v)) && self.outside(volts, (0.0, ABSENT_V)) {
            self.doubtful_supply(pin, volts, (min_v, max_v), absolute_max_v);
        }
    }

    #[cold]
    fn doubtful_supply(&mut self, pin: &'static str, volts: f64, (min_v, max_v): (f64, f64), absolute_max_v: f64) {
        let pin_v = Quantity::volts(pin, volts);
        let too_low = [pin_v.below("the recommended minimum", min_v), pin_v.above("", ABSENT_V)];
        self.warn(pin, &too_low, "the supply is too low to rely on");
        self.warn(pin, &[pin_v.above("the recommended maximum", max_v)], "the datasheet's figures do not cover this");
        self.rating(pin, volts, absolute_max_v);
    }
}

fn describe<'a>(tests: impl Iterator<Item = &'a Test>) -> String {
    tests.map(Test::describe).filter(|text| !text.is_empty()).collect::<Vec<_>>().join("; ")
}
