//! One part's page.

use egui::{RichText, ScrollArea, Ui};

use super::table::Table;
use crate::chip::{Basis, Device, Figure, Group, Part};
use crate::ui::help;
use crate::ui::widgets::segmented;
use crate::units::digits;

type Section = (&'static str, fn(&mut Ui, &Part));

const SECTIONS: [Section; 4] =
    [("Figures", figures), ("Pins", pins), ("States", states), ("Assumed or unclear", doubts)];

#[derive(Default)]
pub struct Page {
    section: usize,
}

impl Page {
    pub fn show(&mut self, ui: &mut Ui, part: &Part) {
        ui.heading(part.name);
        ui.label(format!("{}. {} package.", part.summary, part.package));
        ui.add_space(2.0);
        let titles = SECTIONS.map(|(title, _)| title);
        self.section =
            ui.horizontal(|ui| segmented(ui, "Section", &titles, Some(self.section))).inner.unwrap_or(self.section);
        ui.separator();
        ScrollArea::vertical().id_salt((part.id, self.section)).auto_shrink(false).show(ui, |ui| {
            ui.add_space(6.0);
            SECTIONS[self.section].1(ui, part);
        });
    }
}

fn figures(ui: &mut Ui, part: &Part) {
    figure_table(ui, part.figures.iter());
    ui.add_space(4.0);
    ui.weak("Runs use the typical value; where the datasheet gives only a range, that is its midpoint. A dash means that no limit is published, not that there is no spread.");
}

fn figure_table<'a>(ui: &mut Ui, figures: impl Iterator<Item = &'a Figure>) {
    let columns =
        [("Symbol", 1.2), ("Meaning", 4.6), ("Min", 1.1), ("Typical", 1.1), ("Max", 1.1), ("In the datasheet", 2.8)];
    let mut table = Table::new(ui, &columns);
    for figure in figures {
        let (spec, shown) = (figure.spec, |value| digits(value, figure.unit, 5));
        let limit = |value| if spec.min == spec.max { "–".into() } else { shown(value) };
        table.row(ui, |ui, column| match column {
            0 if figure.varies() => {
                _ = ui.strong(figure.symbol).on_hover_text(format!("Set it with the key {}", figure.key))
            }
            0 => _ = ui.strong(figure.symbol),
            1 => {
                ui.label(figure.what);
                help::remark(ui, figure.basis, figure.note);
            }
            2 => _ = ui.label(limit(spec.min)),
            3 => _ = ui.strong(shown(spec.typ)),
            4 => _ = ui.label(limit(spec.max)),
            _ => _ = ui.weak(if figure.source.is_empty() { "–" } else { figure.source }),
        });
    }
}

fn rulings(ui: &mut Ui, part: &Part, about: &str) {
    let own = part.rulings.iter().filter(|ruling| ruling.about == about);
    own.for_each(|ruling| help::remark(ui, ruling.basis, ruling.text));
}

fn pins(ui: &mut Ui, part: &Part) {
    let mut table = Table::new(ui, &[("Pin", 0.4), ("Name", 1.0), ("What it does", 9.0)]);
    for (number, pin) in (1..).zip(&part.pinout) {
        let input = part.key(pin.signal).map(|key| key.help);
        let output = part.outputs.iter().find(|signal| signal.name == pin.signal).map(|signal| signal.help);
        table.row(ui, |ui, column| match column {
            0 => _ = ui.label(format!("{number}")),
            1 => _ = ui.strong(pin.name),
            _ => {
                ui.label(input.or(output).filter(|_| pin.help.is_empty()).unwrap_or(pin.help));
                rulings(ui, part, pin.signal);
            }
        });
    }
    let mut around = part.keys.iter().filter(|key| key.group != Group::Pin).peekable();
    if around.peek().is_some() {
        ui.add_space(12.0);
        let mut table = Table::new(ui, &[("Parts and options", 1.5), ("What they do", 9.0)]);
        for key in around {
            table.row(ui, |ui, column| match column {
                0 => _ = ui.strong(key.label),
                _ => {
                    ui.label(key.help);
                    rulings(ui, part, key.name);
                }
            });
        }
    }
}

fn states(ui: &mut Ui, part: &Part) {
    let names = |device: &Device| device.nodes.iter().map(|node| node.state).collect::<Vec<_>>();
    // The devices of a stack are all alike.
    for devices in part.devices.chunk_by(|a, b| names(a) == names(b)) {
        let device = &devices[0];
        let title =
            if devices.len() > 1 { "State of each device".into() } else { format!("State of the {}", device.name) };
        let mut table = Table::new(ui, &[(&title, 1.6), ("What it means", 4.0), ("How it is entered", 6.0)]);
        for node in &device.nodes {
            table.row(ui, |ui, column| match column {
                0 => _ = ui.strong(node.state.name),
                1 => {
                    ui.label(node.help);
                    rulings(ui, part, node.state.name);
                }
                _ => {
                    for arrow in device.arrows.iter().filter(|arrow| arrow.to == node.state) {
                        let from: Vec<&str> = arrow.from.iter().map(|state| state.name).collect();
                        let causes: Vec<&str> = arrow.causes.iter().map(|cause| cause.name).collect();
                        ui.label(arrow.help);
                        ui.label(
                            RichText::new(format!("from {}, by {}", from.join(", "), causes.join(" or ")))
                                .size(12.0)
                                .weak(),
                        );
                    }
                }
            });
        }
        ui.add_space(12.0);
    }
}

fn doubts(ui: &mut Ui, part: &Part) {
    ui.label("Where the datasheet is silent or contradicts itself, this is what the model does. A real chip may differ, so do not let a design depend on it.");
    ui.add_space(8.0);
    let mut table = Table::new(ui, &[("About", 1.2), ("What the model does", 10.3)]);
    for ruling in &part.rulings {
        let key = part.key(ruling.about).map(|key| key.label);
        let output = part.outputs.iter().find(|signal| signal.name == ruling.about).map(|signal| signal.label);
        table.row(ui, |ui, column| match column {
            0 => _ = ui.strong(key.or(output).unwrap_or(ruling.about)),
            _ => help::remark(ui, ruling.basis, ruling.text),
        });
    }
    let mut doubtful = part.figures.iter().filter(|figure| figure.basis != Basis::Datasheet).peekable();
    if doubtful.peek().is_some() {
        ui.add_space(12.0);
        figure_table(ui, doubtful);
    }
}
