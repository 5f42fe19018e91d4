//! What every view shares: the document, its live run, the bench's scope and the messages to the user.

use std::path::{Path, PathBuf};

use super::document::Document;
use super::export::ExportDialog;
use super::live::Live;
use super::scope::{Overlay, Scope};
use crate::chip::{Group, Key, Value};
use crate::files::replay;
use crate::lesson::Lesson;
use crate::sim::{Moment, Scenario, Status, View};
use crate::units::Time;

/// The views, in the order of their tabs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Bench,
    Designer,
    Tolerance,
    Switching,
    Logs,
    Lessons,
    Reference,
}

impl Tab {
    pub const ALL: [Self; 7] =
        [Self::Bench, Self::Designer, Self::Tolerance, Self::Switching, Self::Logs, Self::Lessons, Self::Reference];

    pub fn label(self) -> &'static str {
        ["Bench", "Designer", "Tolerance", "Switching", "Logs", "Lessons", "Reference"][self as usize]
    }

    pub fn shows_bench(self) -> bool {
        matches!(self, Self::Bench | Self::Lessons)
    }
}

/// A scenario on its way to the bench.
pub struct Opening {
    pub scenario: Scenario,
    pub path: Option<PathBuf>,
    /// Whether it can be had again, from a file or a preset, so that closing it loses nothing.
    pub stored: bool,
    pub play: bool,
    /// The view to show once it is there.
    pub tab: Tab,
}

impl Opening {
    /// One that can be made again, and that starts running on the bench.
    pub fn of(scenario: Scenario) -> Self {
        Self { scenario, path: None, stored: true, play: true, tab: Tab::Bench }
    }

    /// A file opens where it was left, or runs if it does not say.
    pub fn file(scenario: Scenario, path: Option<PathBuf>) -> Self {
        Self { path, play: scenario.view.position.is_none(), ..Self::of(scenario) }
    }
}

pub struct Notice {
    pub text: String,
    /// An error stays until it is dismissed; anything else fades.
    pub is_error: bool,
    /// When it was first drawn.
    pub shown_at: Option<f64>,
}

pub struct Desk {
    pub document: Document,
    pub live: Live,
    pub scope: Scope,
    /// Measured curves drawn over the bench's lanes.
    pub overlays: Vec<Overlay>,
    pub tab: Tab,
    /// A past moment that was clicked, and one under the pointer in this frame.
    pub pinned: Option<Time>,
    pub hovered: Option<Time>,
    /// The key, signal or state that a lesson points at.
    pub spotlight: Option<&'static str>,
    /// Keys whose controls change the whole run instead of making a gesture, as a lesson's step may ask.
    pub set_from_start: Vec<&'static str>,
    /// A lesson file that has been opened, until the Lessons view takes it.
    pub opened_lesson: Option<Lesson>,
    pub notices: Vec<Notice>,
    /// Waits here while the user is asked about unsaved changes.
    pub opening: Option<Opening>,
    /// The export dialog, while it is open.
    pub export: Option<ExportDialog>,
    /// Counts the scenarios that have been opened.
    pub openings: u64,
}

impl Desk {
    pub fn new(ctx: &egui::Context, start: Opening) -> Self {
        let mut desk = Self {
            document: Document::new(start.scenario.clone(), None),
            live: Live::new(ctx, &start.scenario),
            scope: Scope::new("bench", Vec::new()),
            overlays: Vec::new(),
            tab: Tab::Bench,
            pinned: None,
            hovered: None,
            spotlight: None,
            set_from_start: Vec::new(),
            opened_lesson: None,
            notices: Vec::new(),
            opening: None,
            export: None,
            openings: 0,
        };
        desk.take_up(start);
        desk
    }

    pub fn scenario(&self) -> &Scenario {
        self.document.scenario()
    }

    /// The scenario as it would be saved: with the scope, speed and position as they stand.
    pub fn scenario_with_view(&self) -> Scenario {
        let mut scenario = self.scenario().clone();
        let position = Some(self.live.now()).filter(|now| *now > Time::ZERO);
        scenario.view = View { speed: self.live.speed, position, ..self.scope.view() };
        scenario
    }

    /// The moment to draw: a past one that is pointed at, or else the present.
    pub fn shown(&self) -> &Moment {
        self.live.recalled().unwrap_or(&self.live.moment)
    }

    pub fn fail(&mut self, text: impl Into<String>) {
        self.notify(text.into(), true);
    }

    pub fn tell(&mut self, text: impl Into<String>) {
        self.notify(text.into(), false);
    }

    /// Tells how writing a file went, and passes that on.
    pub fn report_saved(&mut self, path: &Path, result: Result<(), String>) -> bool {
        const FAILED: &str = "Nothing was saved";
        // An earlier failure would contradict what is said now.
        self.notices.retain(|notice| !notice.text.starts_with(FAILED));
        match &result {
            Ok(()) => self.tell(format!("Saved {}", path.display())),
            Err(cause) => self.fail(format!("{FAILED}, and any earlier file is as it was: {cause}")),
        }
        result.is_ok()
    }

    fn notify(&mut self, text: String, is_error: bool) {
        self.notices.retain(|notice| notice.text != text);
        self.notices.drain(..self.notices.len().saturating_sub(3));
        self.notices.push(Notice { text, is_error, shown_at: None });
    }

    /// Puts a scenario on the bench, after asking about any unsaved changes.
    pub fn open(&mut self, opening: Opening) {
        if self.document.is_dirty() { self.opening = Some(opening) } else { self.open_without_asking(opening) }
    }

    /// Undo brings back what was there.
    pub fn open_without_asking(&mut self, opening: Opening) {
        self.document.begin_step(Some(self.live.now()));
        self.take_up(opening);
    }

    fn take_up(&mut self, Opening { mut scenario, path, stored, play, tab }: Opening) {
        if scenario.replay.as_ref().is_some_and(|replay| replay.series.is_empty())
            && let Err(cause) = replay::load(&mut scenario)
        {
            self.fail(format!("The scenario is open, but its inputs will not move: {cause}"));
        }
        if scenario.part != self.scenario().part {
            self.live.ghost = None;
        }
        self.overlays.clear();
        self.scope.show_view(scenario.lanes(), &scenario.view);
        self.live.set_speed(scenario.view.speed);
        self.live.set_pause_when(None);
        let seek = scenario.view.position.unwrap_or(Time::ZERO).min(scenario.until);
        self.document.replace(scenario, path, stored);
        (self.tab, self.openings) = (tab, self.openings + 1);
        self.rerun(seek, play);
    }

    /// Runs the document's scenario again, as far as `seek`.
    pub fn rerun(&mut self, seek: Time, play: bool) {
        let scenario = self.document.scenario();
        self.live.load(scenario, seek.min(scenario.until));
        let signals: Vec<&str> = scenario.signals().map(|signal| signal.name).collect();
        if self.scope.lanes.iter().any(|lane| !signals.contains(&lane.signal)) {
            self.scope.lanes = scenario.lanes();
        }
        self.pinned = None;
        if play {
            self.live.play(scenario.until);
        }
    }

    /// Changes the scenario as one undo step, and works the run out again up to the present.
    pub fn edit(&mut self, change: impl FnOnce(&mut Scenario)) {
        self.document.begin_step(None);
        self.amend(change);
    }

    /// Like [`Self::edit`], as part of the step before.
    pub fn amend(&mut self, change: impl FnOnce(&mut Scenario)) {
        let before = self.scenario().clone();
        change(self.document.scenario_mut());
        if !self.scenario().runs_like(&before) || self.scenario().until != before.until {
            self.rerun(self.live.now(), self.live.is_running());
        }
    }

    /// What a control does. `begins` is false for the later values of a drag, which join its undo step.
    pub fn change(&mut self, key: &'static Key, value: Value, begins: bool) {
        let resumes_from = self.pinned.filter(|_| begins);
        match resumes_from {
            Some(t) => self.rewind(t),
            None if begins => self.document.begin_step(None),
            None => {}
        }
        let at_start = self.live.now() == Time::ZERO && !self.live.is_running();
        if key.fixed || key.group == Group::Cell || at_start || self.set_from_start.contains(&key.name) {
            self.amend(|scenario| scenario.set(key, value));
            self.live.expect(key.name, value);
        } else if !matches!(self.live.status, Status::Failed(_)) {
            self.live.gesture(key.name, value);
        }
    }

    /// Goes back to `t`. What was done by hand after it is dropped, and the old run stays as a ghost.
    pub fn rewind(&mut self, t: Time) {
        self.document.begin_step(Some(self.live.now()));
        self.live.ghost = Some(self.live.record.clone());
        if self.document.has_gestures_after(t) {
            self.document.drop_gestures_after(t);
        }
        self.rerun(t, self.live.is_running());
    }

    /// From time zero; without the gestures, unless they are to be `replayed`.
    pub fn restart(&mut self, replayed: bool) {
        if !replayed && self.document.has_gestures_after(Time::ZERO) {
            self.document.begin_step(Some(self.live.now()));
            self.document.start_afresh();
        }
        self.scope.fit();
        self.rerun(Time::ZERO, replayed || self.live.status != Status::Paused);
    }

    pub fn undo_or_redo(&mut self, back: bool) {
        if let Some(seek) = self.document.travel(back, self.live.now()) {
            self.rerun(seek, self.live.is_running());
        }
    }

    /// The end to run towards. A run that has reached its end is given as long again.
    pub fn horizon(&mut self) -> Time {
        let now = self.live.now();
        if now >= self.scenario().until {
            self.document.extend_to(now + now.max(Time::from_secs(10)));
        }
        self.scenario().until
    }

    pub fn play(&mut self) {
        let until = self.horizon();
        self.pinned = None;
        self.live.play(until);
    }

    /// Takes in the thread's reports.
    pub fn keep_up(&mut self) {
        for gesture in self.live.poll() {
            self.document.add_gesture(gesture);
        }
    }

    /// Call once a frame, after the views have said what is under the pointer.
    pub fn recall_pointed_moment(&mut self) {
        let now = self.live.now();
        self.live.recall(
            self.hovered.take().or(self.pinned).filter(|t| (Time::ZERO..now).contains(t) || Some(*t) == self.pinned),
        );
    }
}
