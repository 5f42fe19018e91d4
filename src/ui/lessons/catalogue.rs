//! The list of lessons, with how far each has got.

use egui::{Button, RichText, Ui, vec2};

use super::{Progress, Wish};
use crate::lesson::{self, Kind, Lesson};
use crate::ui::theme::Palette;

pub fn show(ui: &mut Ui, files: &[Lesson], progress: &Progress) -> Option<Wish> {
    let mut wish = None;
    let built_in = |kind| lesson::built_in().iter().filter(move |lesson| lesson.kind == kind).collect::<Vec<_>>();
    ui.heading("Lessons");
    ui.label("Each takes five to ten minutes, on the live bench beside this list. They build on each other, so start at the top.");
    ui.spacing_mut().item_spacing.y = 2.0;
    for (title, lessons) in [
        ("", built_in(Kind::Lesson)),
        ("Find the fault", built_in(Kind::Fault)),
        ("From files", files.iter().collect()),
    ] {
        ui.add_space(4.0);
        if !title.is_empty() && !lessons.is_empty() {
            ui.strong(title);
        }
        for lesson in lessons {
            if row(ui, lesson, progress) {
                wish = Some(Wish::Begin(Box::new(lesson.clone())));
            }
        }
    }
    let open = ui.button("Open a lesson file…").on_hover_text("A lesson that you or your teacher wrote, as a RON file");
    if open.clicked() { Some(Wish::OpenFile) } else { wish }
}

fn row(ui: &mut Ui, lesson: &Lesson, progress: &Progress) -> bool {
    let (passed, steps) = (progress.count(lesson), lesson.steps.len());
    let mark = match passed {
        0 => RichText::new(""),
        _ if passed == steps => RichText::new("✓").color(Palette::of(ui).good),
        _ => RichText::new(format!("{passed}/{steps}")).weak(),
    };
    let button = Button::new(&lesson.title).right_text(mark).truncate().min_size(vec2(ui.available_width(), 0.0));
    let response = ui.add(button).accessible_name(&lesson.title).on_hover_ui(|ui| {
        ui.strong(&lesson.title);
        ui.label(&lesson.summary);
        ui.weak(format!("{}; {passed} of {steps} steps passed", lesson.steps[0].start.part.name));
    });
    response.clicked()
}
