//! Lessons: the list or the present step on the left, and the live bench beside it.

mod card;
mod catalogue;
mod progress;
mod sitting;

use egui::Ui;

pub use self::progress::Progress;
use self::sitting::Sitting;
use super::bench::BenchView;
use super::desk::{Desk, Opening, Tab};
use super::picker::Picker;
use crate::lesson::{self, Lesson, Step};
use crate::sim::Scenario;

#[derive(Default)]
pub struct LessonsView {
    pub progress: Progress,
    sitting: Option<Sitting>,
    /// The step that was last put on the bench, even if its lesson has been left.
    last_step: Option<Step>,
    /// Teachers' lessons that have been opened.
    files: Vec<Lesson>,
    picker: Picker,
}

/// What the student asks for.
enum Wish {
    Begin(Box<Lesson>),
    OpenFile,
    Leave,
    GoTo(usize),
    /// Back to the step's start, with the chosen values kept.
    TryAgain,
}

impl LessonsView {
    pub fn new(progress: Progress) -> Self {
        Self { progress, ..Self::default() }
    }

    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk, bench: &mut BenchView) {
        if let Some(lesson) = desk.opened_lesson.take() {
            self.take_up(lesson, desk);
        }
        let mut wish = None;
        if let Some(sitting) = &mut self.sitting {
            // A slider may pass through a right value on its way to a wrong one.
            if !ui.input(|input| input.pointer.any_down()) && sitting.follow(desk) {
                self.progress.pass(&sitting.lesson, sitting.index);
            }
            desk.spotlight = sitting.step().point;
            desk.set_from_start = sitting.step().adjust.iter().map(|key| key.name).collect();
        }
        bench.show_guided(ui, desk, |ui, desk| {
            wish = match &mut self.sitting {
                Some(sitting) => card::show(ui, desk, sitting, &self.progress),
                None => catalogue::show(ui, &self.files, &self.progress),
            }
        });
        (desk.spotlight, desk.set_from_start) = Default::default();
        if let Some(path) = self.picker.show(ui.ctx()) {
            match lesson::open(&path) {
                Ok(lesson) => self.take_up(lesson, desk),
                Err(cause) => desk.fail(cause),
            }
        }
        if let Some(wish) = wish {
            self.grant(wish, ui.ctx(), desk);
            ui.ctx().request_repaint();
        }
    }

    /// Begins a lesson from a file, and lists it with the others.
    fn take_up(&mut self, lesson: Lesson, desk: &mut Desk) {
        self.files.retain(|other| other.name != lesson.name);
        self.files.push(lesson.clone());
        self.begin(lesson, desk);
    }

    fn begin(&mut self, lesson: Lesson, desk: &mut Desk) {
        let index = self.progress.first_open(&lesson).unwrap_or(0);
        self.sit(Sitting::new(lesson, index), desk);
    }

    fn grant(&mut self, wish: Wish, ctx: &egui::Context, desk: &mut Desk) {
        match (wish, self.sitting.take()) {
            (Wish::Begin(lesson), _) => self.begin(*lesson, desk),
            (Wish::OpenFile, _) => self.picker.ask_open(ctx, "Open a lesson", &["ron"]),
            (Wish::GoTo(index), Some(sitting)) => self.sit(Sitting::new(sitting.lesson, index), desk),
            (Wish::TryAgain, Some(mut sitting)) => {
                let scenario = sitting.try_again(desk.scenario());
                self.put_on_bench(scenario, desk);
                self.sitting = Some(sitting);
            }
            (Wish::Leave, _) | (_, None) => {}
        }
    }

    fn sit(&mut self, sitting: Sitting, desk: &mut Desk) {
        self.put_on_bench(sitting.step().start.clone(), desk);
        (self.last_step, self.sitting) = (Some(sitting.step().clone()), Some(sitting));
    }

    /// An answer to the step before is not worth a question about unsaved work; anything more is.
    fn put_on_bench(&self, scenario: Scenario, desk: &mut Desk) {
        let only_an_answer = desk.document.path().is_none()
            && self.last_step.as_ref().is_some_and(|step| step.objection(desk.scenario()).is_none());
        let opening = Opening { play: false, tab: Tab::Lessons, ..Opening::of(scenario) };
        desk.live.ghost = None;
        if only_an_answer { desk.open_without_asking(opening) } else { desk.open(opening) }
    }
}
