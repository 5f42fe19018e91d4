//! The reference: a page for each part, drawn from its description, and a table that compares them.

mod comparison;
mod page;
mod table;

use egui::{Button, CentralPanel, Panel, ScrollArea, Ui, vec2};

use super::desk::Desk;
use crate::chip::{self, Part};
use crate::ui::widgets::FollowFocus;

#[derive(Default)]
pub struct ReferenceView {
    /// `None` for the comparison.
    part: Option<&'static Part>,
    /// The part that was on the bench when the view last looked.
    on_bench: Option<&'static Part>,
    page: page::Page,
}

impl ReferenceView {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let on_bench = Some(desk.scenario().part);
        if std::mem::replace(&mut self.on_bench, on_bench) != on_bench {
            self.part = on_bench;
        }
        Panel::left("parts").exact_size(140.0).resizable(false).show(ui, |ui| {
            ui.add_space(6.0);
            for part in [None].into_iter().chain(chip::parts().iter().map(Some)) {
                let (name, hint) = part.map_or(("Compare the parts", "All in one table"), |it| (it.name, it.summary));
                let button = Button::selectable(self.part == part, name).min_size(vec2(ui.available_width(), 22.0));
                if ui.add(button).on_hover_text(hint).clicked() {
                    self.part = part;
                }
            }
        });
        CentralPanel::default().show(ui, |ui| match self.part {
            Some(part) => self.page.show(ui, part),
            None => {
                self.part = ScrollArea::vertical().auto_shrink(false).show_following_focus(ui, comparison::show).inner
            }
        });
    }
}
