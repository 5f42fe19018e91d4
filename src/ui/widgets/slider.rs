//! A slider with thresholds and bands marked on it.

use egui::{Align2, EventFilter, Id, Key, Rangef, Rect, Response, Sense, Stroke, Ui, WidgetInfo, pos2, vec2};

use super::hotspot;
use crate::chip::{Part, Threshold};
use crate::ui::help;
use crate::ui::theme::{self, Palette};

const RAIL_HEIGHT: f32 = 16.0;
const LABEL_HEIGHT: f32 = 11.0;
const KNOB_RADIUS: f32 = 6.0;

pub struct Slider<'a> {
    pub name: &'a str,
    pub value: f64,
    /// A wide range of positive values is laid out logarithmically.
    pub range: (f64, f64),
    pub width: f32,
    /// The first ones get their labels when there is no room for all.
    pub marks: &'a [&'a Threshold],
    pub part: Option<&'a Part>,
}

impl Slider<'_> {
    /// The widget that last had the focus as a slider; Space may then still mean play.
    pub fn focus_key() -> Id {
        Id::unique("focused slider")
    }

    fn is_logarithmic(&self) -> bool {
        self.range.0 > 0.0 && self.range.1 >= 15.0 * self.range.0
    }

    fn share(&self, value: f64) -> f32 {
        let (low, high) = self.range;
        let share = if self.is_logarithmic() {
            (value.max(low) / low).ln() / (high / low).ln()
        } else {
            (value - low) / (high - low)
        };
        share.clamp(0.0, 1.0) as f32
    }

    /// `value` moved by a share of the rail, and rounded to what a hand can mean.
    fn moved(&self, value: f64, share: f64, fine: bool) -> f64 {
        let (low, high) = self.range;
        let (moved, reach) = match self.is_logarithmic() {
            true => {
                let moved = value.max(low) * (high / low).powf(share);
                (moved, moved * 10.0)
            }
            false => (value + (high - low) * share, high - low),
        };
        let decimals = 3 + i32::from(fine) - reach.log10().floor() as i32;
        let rounded = match 10_f64.powi(decimals.abs()) {
            scale if decimals >= 0 => (moved * scale).round() / scale,
            scale => (moved / scale).round() * scale,
        };
        rounded.clamp(low, high)
    }

    /// Gives the response, and the new value if the user moved it. Shift makes a drag or an arrow key finer.
    pub fn show(self, ui: &mut Ui) -> (Response, Option<f64>) {
        let labelled = self.marks.iter().any(|mark| !mark.name.is_empty());
        let (whole, _) = ui.allocate_exact_size(
            vec2(self.width, RAIL_HEIGHT + if labelled { LABEL_HEIGHT } else { 0.0 }),
            Sense::hover(),
        );
        let rect = whole.with_max_y(whole.top() + RAIL_HEIGHT);
        let response = ui.interact(rect, ui.make_persistent_id(("slider", self.name)), Sense::click_and_drag());
        let rail = rect.x_range().shrink(KNOB_RADIUS);
        let moved = self.interact(ui, &response, rail).filter(|value| *value != self.value);
        let value = moved.unwrap_or(self.value);
        response.widget_info(|| WidgetInfo::slider(ui.is_enabled(), value, format!("{} slider", self.name)));
        if ui.is_rect_visible(whole) {
            self.paint(ui, &response, rail, value);
        }
        (response, moved)
    }

    fn interact(&self, ui: &Ui, response: &Response, rail: Rangef) -> Option<f64> {
        let fine = ui.input(|input| input.modifiers.shift);
        if let Some(pointer) = response.interact_pointer_pos() {
            response.request_focus();
            return Some(match fine {
                true => self.moved(self.value, f64::from(response.drag_delta().x / rail.span()) / 50.0, true),
                false => self.moved(self.range.0, f64::from((pointer.x - rail.min) / rail.span()), false),
            });
        }
        if !response.has_focus() {
            return None;
        }
        ui.data_mut(|data| data.insert_temp(Self::focus_key(), response.id));
        ui.memory_mut(|memory| {
            memory.set_focus_lock_filter(response.id, EventFilter { horizontal_arrows: true, ..Default::default() })
        });
        let presses =
            ui.input(|input| input.num_presses(Key::ArrowRight) as f64 - input.num_presses(Key::ArrowLeft) as f64);
        (presses != 0.0).then(|| self.moved(self.value, presses * if fine { 0.0005 } else { 0.01 }, fine))
    }

    fn paint(&self, ui: &Ui, response: &Response, rail: Rangef, value: f64) {
        let (palette, painter, y) = (Palette::of(ui), ui.painter(), response.rect.center().y);
        let x = |value| egui::lerp(rail, self.share(value));
        let strip = |from: f32, to: f32, half: f32| Rect::from_x_y_ranges(from..=to, y - half..=y + half);
        painter.rect_filled(strip(rail.min, rail.max, 2.0), 2.0, ui.visuals().widgets.inactive.bg_fill);
        if self.marks.iter().all(|mark| mark.band_top.is_none()) {
            painter.rect_filled(
                strip(x(0.0).min(x(value)), x(0.0).max(x(value)), 2.0),
                2.0,
                palette.accent.gamma_multiply(0.6),
            );
        }
        let mut taken: Vec<Rect> = Vec::new();
        for (index, mark) in
            self.marks.iter().enumerate().filter(|(_, mark)| (self.range.0..=self.range.1).contains(&mark.value))
        {
            let (left, right) = (x(mark.value), x(mark.band_top.unwrap_or(mark.value)));
            match mark.band_top {
                Some(_) => {
                    _ = painter.rect_filled(
                        strip(left, right.max(left + 2.0), 4.0),
                        2.0,
                        palette.good.gamma_multiply(0.7),
                    )
                }
                None => _ = painter.vline(left, y - 6.0..=y + 7.0, Stroke::new(1.5, palette.warning)),
            }
            let text =
                painter.layout_no_wrap(mark.name.into(), egui::FontId { size: 10.0, ..theme::small() }, palette.weak);
            let places = [Align2::CENTER_TOP, Align2::LEFT_TOP, Align2::RIGHT_TOP].into_iter().map(|anchor| {
                anchor.anchor_size(pos2((left + right) / 2.0 - 3.0 * -anchor.x().to_sign(), y + 7.0), text.size())
            });
            // A label that has a neighbour close by leans away from it.
            let crowded = |place: &Rect| {
                self.marks
                    .iter()
                    .filter(|other| other.value != mark.value && place.x_range().contains(x(other.value)))
                    .count()
            };
            let fits = |place: &Rect| {
                response.rect.x_range().expand(2.0).contains(place.left())
                    && place.right() <= response.rect.right() + 2.0
            };
            let free = |place: &Rect| fits(place) && !taken.iter().any(|other| other.expand(1.5).intersects(*place));
            let place = places.filter(free).min_by_key(crowded);
            if let Some(place) = place {
                painter.galley(place.min, text, palette.weak);
                taken.push(place);
            }
            if let Some(figure) = self.part.and_then(|part| part.figure(mark.figure)) {
                let area = place.unwrap_or(strip(left - 3.0, right + 3.0, 8.0));
                hotspot(ui, area, response.id.with(index), mark.name).on_hover_ui(|ui| help::figure(ui, figure));
            }
        }
        let active = response.hovered() || response.has_focus();
        let rim = Stroke::new(
            if response.has_focus() { 2.5 } else { 1.0 },
            if active { palette.text } else { palette.paper },
        );
        painter.circle(pos2(x(value), y), KNOB_RADIUS, palette.accent, rim);
    }
}
