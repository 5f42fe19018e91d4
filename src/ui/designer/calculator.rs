//! One calculator's page.

use egui::{Align, Layout, ScrollArea, Ui};

use super::answer;
use super::form::Form;
use crate::chip::{Part, Value};
use crate::design::calc::{Answer, Calculator, Way};
use crate::sim::{Bench, Scenario};
use crate::ui::desk::{Desk, Opening, Tab};
use crate::ui::theme::Palette;
use crate::ui::widgets::dropdown;

pub struct CalculatorPage {
    calculator: &'static Calculator,
    way: &'static Way,
    form: Form,
    /// `None` after a change.
    answer: Option<Result<Answer, String>>,
}

impl CalculatorPage {
    pub fn new(calculator: &'static Calculator) -> Self {
        Self { calculator, way: &calculator.ways[0], form: Form::new(&calculator.keys), answer: None }
    }

    pub fn prefer(&mut self, part: &Part) {
        if self.calculator.chips.contains(&part.id) {
            self.form.offer("chip", Value::Word(part.id));
            self.suit_way_to_chip();
        }
    }

    /// Not every part can start from every set of keys.
    fn suit_way_to_chip(&mut self) {
        let mut ways = [self.way].into_iter().chain(self.calculator.ways);
        self.way = ways.find(|way| self.solve(way).is_ok()).unwrap_or(self.way);
        self.answer = None;
    }

    /// The keys that matter with this way and the present choices.
    fn names(&self, way: &Way) -> Vec<&'static str> {
        let says = |key, word| self.form.get(key) == Some(Value::Word(word));
        let matters = |name: &&str| match *name {
            "ntc_r25" | "ntc_b" => says("ntc", "beta"),
            "nickel_cells" => says("chip", "bq2000t"),
            _ => true,
        };
        way.needs.iter().chain(self.calculator.options).copied().filter(matters).collect()
    }

    fn solve(&self, way: &Way) -> Result<Answer, String> {
        let names = self.names(way);
        self.calculator.solve(&self.form.only(|name| names.contains(&name)))
    }

    /// The other direction starts from where this one arrived.
    fn turn_to(&mut self, way: &'static Way) {
        if let Ok(answer) = self.solve(self.way) {
            let components = answer.components.iter().map(|c| (c.key, c.fitted));
            let results = components.chain(answer.outcomes.iter().map(|o| (o.key, o.exact)));
            for (key, number) in results.filter(|(key, _)| way.needs.contains(key)) {
                self.form.offer(key, Value::Number(number));
            }
        }
        (self.way, self.answer) = (way, None);
    }

    /// The way whose keys the bench has all of.
    fn way_from(&self, scenario: &Scenario) -> Option<&'static Way> {
        let on_bench = |way: &&Way| way.needs.iter().all(|name| *name == "chip" || scenario.key(name).is_ok());
        let longest = self.calculator.ways.iter().filter(on_bench).max_by_key(|way| way.needs.len());
        longest.filter(|_| self.calculator.chips.contains(&scenario.part.id))
    }

    pub fn form(&mut self, ui: &mut Ui, desk: &Desk) {
        ui.add_space(6.0);
        ui.heading(self.calculator.title);
        ui.weak(self.calculator.summary);
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            ui.label("Given");
            let labels = self.calculator.ways.iter().map(|way| way.label);
            let list = ui
                .with_layout(Layout::right_to_left(Align::Center), |ui| dropdown(ui, "Given", self.way.label, labels));
            list.inner.into_iter().for_each(|index| self.turn_to(&self.calculator.ways[index]));
        });
        ui.separator();
        let chip = self.form.get("chip");
        if self.form.show(ui, &self.names(self.way)) {
            self.answer = None;
        }
        if self.form.get("chip") != chip {
            self.suit_way_to_chip();
        }
        if let Some(way) = self.way_from(desk.scenario()) {
            ui.separator();
            if ui.button("Read from bench").on_hover_text("Work out what the bench's components give").clicked() {
                self.form.offer("chip", Value::Word(desk.scenario().part.id));
                for key in &self.calculator.keys {
                    desk.live.moment.value(key.name).into_iter().for_each(|value| self.form.offer(key.name, value));
                }
                (self.way, self.answer) = (way, None);
            }
        }
    }

    pub fn results(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let answer = self.answer.take().unwrap_or_else(|| self.solve(self.way));
        match &answer {
            Ok(answer) => {
                ui.horizontal(|ui| self.bench_button(ui, desk, answer));
                ScrollArea::vertical()
                    .id_salt(self.calculator.name)
                    .auto_shrink(false)
                    .show(ui, |ui| answer::show(ui, answer));
            }
            Err(cause) => _ = ui.colored_label(Palette::of(ui).error, answer::in_words(cause, &self.calculator.keys)),
        }
        self.answer = Some(answer);
    }

    fn bench_button(&self, ui: &mut Ui, desk: &mut Desk, answer: &Answer) {
        let on_bench = desk.scenario().part;
        let same_figures = self.form.get("chip").is_none() && self.calculator.chips.contains(&on_bench.id);
        let part = if same_figures { on_bench } else { answer.part };
        let takes = |scenario: &Scenario| answer.bench.iter().any(|(name, _)| scenario.key(name).is_ok());
        let in_place = part == on_bench && takes(desk.scenario());
        let fresh = Scenario::new(part, Bench::Circuit);
        let label = if in_place { "Apply to bench".into() } else { format!("Open on a {} circuit bench", part.name) };
        if !takes(&fresh) || !ui.button(label).clicked() {
            return;
        }
        let mut scenario = if in_place { desk.scenario().clone() } else { fresh };
        // A later step of the same key would undo it.
        scenario.retain_stimulus(|_, step| answer.bench.iter().all(|(name, _)| *name != step.key));
        match answer.apply(&mut scenario) {
            Err(cause) => desk.fail(format!("The bench is unchanged: {cause}")),
            Ok(()) if in_place => {
                desk.edit(|present| *present = scenario);
                desk.tab = Tab::Bench;
            }
            Ok(()) => desk.open(Opening::of(scenario)),
        }
    }
}
