//! The Designer view: a list of pages, the chosen page's form, and its results.

mod answer;
mod calculator;
mod form;
mod rules;
mod whole;

pub use rules::LiveRules;

use egui::{Align, CentralPanel, Layout, Panel, RichText, ScrollArea, Ui};

use self::calculator::CalculatorPage;
use self::whole::WholePage;
use super::desk::Desk;
use crate::chip::{Application, Part};
use crate::design::calc::calculators;
use crate::ui::widgets::FollowFocus;

pub struct DesignerView {
    whole: WholePage,
    calculators: Vec<CalculatorPage>,
    /// The index of a calculator, or `None` for the whole design.
    page: Option<usize>,
    /// The bench's part when the view was last drawn.
    part: Option<&'static Part>,
}

impl Default for DesignerView {
    fn default() -> Self {
        let calculators = calculators().iter().map(CalculatorPage::new).collect();
        Self { whole: WholePage::default(), calculators, page: Some(0), part: None }
    }
}

impl DesignerView {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let part = desk.scenario().part;
        if self.part.replace(part) != Some(part) {
            self.follow(part);
        }
        Panel::left("designer pages").exact_size(190.0).resizable(false).show(ui, |ui| {
            ScrollArea::vertical().show_following_focus(ui, |ui| self.pages(ui, part));
        });
        Panel::left("designer form").exact_size(290.0).resizable(false).show(ui, |ui| {
            ScrollArea::vertical().id_salt(self.page).show_following_focus(ui, |ui| match self.page {
                Some(index) => self.calculators[index].form(ui, desk),
                None => self.whole.form(ui),
            });
        });
        CentralPanel::default().show(ui, |ui| match self.page {
            Some(index) => self.calculators[index].results(ui, desk),
            None => self.whole.results(ui, desk),
        });
    }

    /// Turns the calculators to a new part on the bench. Someone at work on a whole design stays there.
    fn follow(&mut self, part: &'static Part) {
        self.calculators.iter_mut().for_each(|page| page.prefer(part));
        let first = match part.application {
            Application::GatedSource => "tm",
            Application::Buck => "mto",
            Application::Linear => "rset",
            Application::Protector => "cd",
        };
        self.page = self.page.and(calculators().iter().position(|calculator| calculator.name == first));
    }

    fn pages(&mut self, ui: &mut Ui, part: &Part) {
        ui.add_space(6.0);
        ui.with_layout(Layout::top_down_justified(Align::LEFT), |ui| {
            ui.selectable_value(&mut self.page, None, RichText::new("Whole design").strong())
                .on_hover_text("From a battery to a checked parts list");
            for (heading, for_bench) in [(format!("For the {}", part.name), true), ("For other parts".into(), false)] {
                ui.add_space(8.0);
                ui.weak(heading);
                for (index, calculator) in calculators().iter().enumerate() {
                    if calculator.chips.contains(&part.id) == for_bench {
                        ui.selectable_value(&mut self.page, Some(index), calculator.title)
                            .on_hover_text(calculator.summary);
                    }
                }
            }
        });
    }
}
