//! A text field for a value: it shows the value until it is edited, and says what is wrong with a bad entry.

use egui::text::{CCursor, CCursorRange};
use egui::{Align2, Key, TextEdit, Ui};

use crate::units::{self, Unit};

const ERROR_SHOWN_S: f64 = 6.0;

#[derive(Clone, Default)]
struct Entry {
    /// What is being typed, and what the field showed when that began.
    typing: Option<(String, String)>,
    error: Option<(String, f64)>,
}

/// Gives a value once the user has entered one that `parse` accepts. `name` must be unique within `ui`.
pub fn field<T>(
    ui: &mut Ui,
    name: &str,
    shown: &str,
    width: f32,
    parse: impl FnOnce(&str) -> Result<T, String>,
) -> Option<T> {
    let (id, now) = (ui.make_persistent_id(("field", name)), ui.input(|input| input.time));
    let mut entry: Entry = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let (mut text, original) = entry.typing.take().unwrap_or_else(|| (shown.into(), shown.into()));
    let colour = entry.error.as_ref().map(|_| ui.visuals().error_fg_color);
    let align = if width > 130.0 { Align2::LEFT_CENTER } else { Align2::RIGHT_CENTER };
    let mut output =
        TextEdit::singleline(&mut text).id(id).desired_width(width).align(align).text_color_opt(colour).show(ui);
    let response = output.response.response.clone().accessible_name(name);
    if response.gained_focus() {
        output
            .state
            .cursor
            .set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
        output.state.store(ui.ctx(), id);
    }
    let mut value = None;
    let [entered, escaped] = [Key::Enter, Key::Escape].map(|key| ui.input(|input| input.key_pressed(key)));
    if response.lost_focus() && !escaped && text != original {
        match parse(&text) {
            Ok(parsed) => (value, entry.error) = (Some(parsed), None),
            Err(cause) => entry.error = Some((cause, now)),
        }
        if entered && value.is_none() {
            response.request_focus();
        }
    }
    let focused = ui.memory(|memory| memory.has_focus(id));
    entry.typing = focused.then_some((text, original));
    entry.error =
        entry.error.filter(|(_, since)| !escaped && !response.changed() && (focused || now - since < ERROR_SHOWN_S));
    if let Some((cause, _)) = &entry.error {
        response.show_tooltip_ui(|ui| _ = ui.colored_label(ui.visuals().error_fg_color, cause));
        ui.ctx().request_repaint_after_secs(1.0);
    }
    ui.data_mut(|data| data.insert_temp(id, entry));
    value
}

/// A field for a quantity within `range`.
pub fn quantity_field(ui: &mut Ui, name: &str, value: f64, unit: Unit, (low, high): (f64, f64)) -> Option<f64> {
    field(ui, name, &units::digits(value, unit, 5), 74.0, |text| match units::parse(text, unit)? {
        value if (low..=high).contains(&value) => Ok(value),
        _ => Err(format!("{name} takes {} to {}", units::show(low, unit), units::show(high, unit))),
    })
}
