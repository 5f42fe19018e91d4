//! The present step: its text, its controls or answers, and the verdict.

use egui::{Align, Button, Frame, Label, Layout, RichText, Stroke, Ui, vec2};

use super::sitting::Sitting;
use super::{Progress, Wish};
use crate::lesson::{self, Outcome, Step};
use crate::ui::bench;
use crate::ui::desk::Desk;
use crate::ui::theme::Palette;
use crate::ui::widgets::spotlight;

const TEXT_SIZE: f32 = 14.0;

pub fn show(ui: &mut Ui, desk: &mut Desk, sitting: &mut Sitting, progress: &Progress) -> Option<Wish> {
    let wish = heading(ui, sitting, progress);
    let step = sitting.step();
    ui.add(Label::new(RichText::new(&step.title).heading()).wrap());
    ui.label(prose(&step.text));
    ui.add_space(2.0);
    ui.label(prose(&step.ask).color(Palette::of(ui).accent));
    // Another scenario may have been opened since, with other keys.
    if std::ptr::eq(desk.scenario().layout(), step.start.layout()) {
        controls(ui, desk, step);
    }
    answers(ui, desk, sitting);
    ui.add_space(2.0);
    let asked = ui.horizontal(|ui| buttons(ui, desk, sitting, progress)).inner;
    verdict(ui, desk.live.is_running(), sitting);
    solution(ui, sitting);
    wish.or(asked)
}

/// Text for reading, in which no line breaks between a number and its unit.
fn prose(text: &str) -> RichText {
    let before = [' '].into_iter().chain(text.chars());
    let joined =
        text.chars().zip(before).map(|(c, before)| if c == ' ' && before.is_ascii_digit() { '\u{a0}' } else { c });
    RichText::new(joined.collect::<String>()).size(TEXT_SIZE)
}

/// The way back, the lesson's title, and a button for each step that may be taken.
fn heading(ui: &mut Ui, sitting: &Sitting, progress: &Progress) -> Option<Wish> {
    let (lesson, mut wish) = (&sitting.lesson, None);
    ui.horizontal_wrapped(|ui| {
        if ui.button("‹ All lessons").clicked() {
            wish = Some(Wish::Leave);
        }
        ui.add_space(6.0);
        ui.spacing_mut().item_spacing.x = 2.0;
        let furthest = progress.first_open(lesson).unwrap_or(usize::MAX);
        for (index, step) in lesson.steps.iter().enumerate() {
            let tick = if progress.has_passed(lesson, index) { " ✓" } else { "" };
            let button = Button::new(format!("{}{tick}", index + 1)).selected(index == sitting.index);
            let button = ui.add_enabled(index <= furthest, button.min_size(vec2(24.0, 0.0)));
            let button = button.accessible_name(format!("Go to step {}", index + 1)).on_hover_text(&step.title);
            if button.on_disabled_hover_text("Pass the steps before it first").clicked() {
                wish = Some(Wish::GoTo(index));
            }
        }
    });
    ui.add(Label::new(RichText::new(&lesson.title).weak()).truncate());
    wish
}

fn controls(ui: &mut Ui, desk: &mut Desk, step: &Step) {
    // The control's own spotlight would scroll the text out of view.
    let point = desk.spotlight.take();
    Frame::NONE.inner_margin(egui::Margin::symmetric(4, 2)).show(ui, |ui| {
        for key in step.offered() {
            let rect = ui.scope(|ui| bench::control(ui, desk, key)).response.rect;
            if point == Some(key.name) {
                spotlight(ui, rect.expand(2.5));
            }
        }
    });
    desk.spotlight = point;
}

/// Choosing an answer starts the run that will test it.
fn answers(ui: &mut Ui, desk: &mut Desk, sitting: &mut Sitting) {
    let Some(prediction) = &sitting.lesson.steps[sitting.index].prediction else { return };
    for (index, answer) in prediction.answers.iter().enumerate() {
        let text = RichText::new(answer).size(TEXT_SIZE);
        let text = if sitting.refuted.contains(&index) { text.strikethrough().weak() } else { text };
        let clicked = ui.radio(sitting.answer == Some(index), text).clicked();
        if clicked && sitting.judgement.outcome != Outcome::Passed {
            sitting.answer = Some(index);
            if desk.live.now() < sitting.step().start.until {
                desk.play();
            }
            ui.ctx().request_repaint();
        }
    }
}

fn buttons(ui: &mut Ui, desk: &mut Desk, sitting: &Sitting, progress: &Progress) -> Option<Wish> {
    let (step, outcome, mut wish) = (sitting.step(), sitting.judgement.outcome, None);
    let waits_for_answer = step.prediction.is_some() && sitting.answer.is_none();
    if !waits_for_answer && outcome != Outcome::Void && desk.live.now() < step.start.until {
        let running = desk.live.is_running();
        let button = Button::new(if running { "⏸ Pause" } else { "▶ Run" }).min_size(vec2(66.0, 0.0));
        match (ui.add(button.selected(!running && outcome == Outcome::Open)).clicked(), running) {
            (true, true) => desk.live.pause(),
            (true, false) => desk.play(),
            (false, _) => {}
        }
        if running && ui.button("Skip ahead").on_hover_text("Work out the rest of the run at once").clicked() {
            desk.live.skip(step.start.until, false);
        }
    }
    let has_moved = desk.live.now() != step.start.view.position.unwrap_or_default();
    if outcome == Outcome::Void || step.prediction.is_none() && has_moved {
        let button = Button::new("Try again").selected(outcome == Outcome::Void);
        let hint = "Back to the start of this step. Values that you chose for the whole run stay.";
        wish = ui.add(button).on_hover_text(hint).clicked().then_some(Wish::TryAgain);
    }
    if progress.has_passed(&sitting.lesson, sitting.index) {
        let (label, onward) = way_on(sitting);
        let button = Button::new(label).selected(outcome == Outcome::Passed);
        if ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.add(button)).inner.clicked() {
            wish = Some(onward());
        }
    }
    wish
}

fn way_on(sitting: &Sitting) -> (&'static str, impl FnOnce() -> Wish) {
    let mut later = lesson::built_in().iter().skip_while(|other| other.name != sitting.lesson.name);
    let step = Some(sitting.index + 1).filter(|next| *next < sitting.lesson.steps.len());
    let lesson = later.nth(1).filter(|_| step.is_none());
    let label = match (step, lesson) {
        (Some(_), _) => "Next step ›",
        (None, Some(_)) => "Next lesson ›",
        (None, None) => "Finish",
    };
    (label, move || step.map(Wish::GoTo).or(lesson.map(|it| Wish::Begin(Box::new(it.clone())))).unwrap_or(Wish::Leave))
}

fn verdict(ui: &mut Ui, running: bool, sitting: &Sitting) {
    let (palette, step) = (Palette::of(ui), sitting.step());
    let predicts = step.prediction.is_some();
    let is_last = sitting.index + 1 == sitting.lesson.steps.len();
    let (title, colour, advice) = match sitting.judgement.outcome {
        Outcome::Open => {
            if predicts && sitting.answer.is_none() {
                ui.weak("Choose an answer, and the run will test it.");
            } else if running {
                ui.weak(format!("Watching the run, which ends at {}.", step.start.until));
            }
            return;
        }
        Outcome::Passed if is_last => ("✓ That completes the lesson", palette.good, ""),
        Outcome::Passed if predicts => ("✓ Right", palette.good, ""),
        Outcome::Passed => ("✓ Done", palette.good, ""),
        Outcome::Failed if predicts => ("✗ The run says otherwise", palette.warning, "Choose again."),
        Outcome::Failed if step.operate.is_empty() => {
            ("✗ Not yet", palette.warning, "Change a value, and the run is worked out again.")
        }
        Outcome::Failed => ("✗ Not yet", palette.warning, "Press Try again to start over."),
        Outcome::Void => ("This run does not count", palette.warning, "Press Try again to put the step back."),
    };
    Frame::NONE.fill(palette.paper).stroke(Stroke::new(1.0, colour)).corner_radius(4).inner_margin(6).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.colored_label(colour, title);
        ui.label(prose(&sitting.judgement.message));
        if !advice.is_empty() {
            ui.weak(advice);
        }
    });
}

fn solution(ui: &mut Ui, sitting: &Sitting) {
    let step = sitting.step();
    let stuck = sitting.has_failed && sitting.judgement.outcome != Outcome::Passed;
    if let Some(solution) = step.solution.as_ref().filter(|_| stuck) {
        egui::CollapsingHeader::new("Show a solution")
            .id_salt(&step.start.title)
            .show(ui, |ui| step.changes_in(solution).into_iter().for_each(|line| _ = ui.label(line)));
    }
}
