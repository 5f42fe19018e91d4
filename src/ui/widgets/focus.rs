//! Keeping the keyboard's focus in sight.

use egui::scroll_area::ScrollAreaOutput;
use egui::{Context, Id, Key, ScrollArea, Stroke, StrokeKind, Ui};

use crate::ui::theme::Palette;

/// Whether the focus was last moved by a key rather than by the pointer.
fn by_keyboard(ctx: &Context) -> bool {
    let moves = [Key::Tab, Key::ArrowUp, Key::ArrowDown];
    let (key, pointer) =
        ctx.input(|input| (moves.into_iter().any(|key| input.key_pressed(key)), input.pointer.any_pressed()));
    ctx.data_mut(|data| {
        let by_keyboard = data.get_temp_mut_or_default::<bool>(Id::unique("focus by keyboard"));
        *by_keyboard = !pointer && (key || *by_keyboard);
        *by_keyboard
    })
}

/// Call last in a frame. Menus, tabs and headings show no focus of their own.
pub fn ring_focus(ui: &Ui) {
    let ctx = ui.ctx();
    let focused = ctx.memory(|memory| memory.focused()).and_then(|id| ctx.read_response(id));
    if by_keyboard(ctx)
        && let Some(widget) = focused.filter(|widget| widget.interact_rect.is_positive())
    {
        let stroke = Stroke::new(2.0, Palette::of(ui).warning);
        ctx.layer_painter(widget.layer_id).rect_stroke(widget.interact_rect, 4.0, stroke, StrokeKind::Middle);
    }
}

pub trait FollowFocus {
    /// Like [`ScrollArea::show`], and scrolls to any of its widgets that the keyboard moves to.
    fn show_following_focus<R>(self, ui: &mut Ui, add: impl FnOnce(&mut Ui) -> R) -> ScrollAreaOutput<R>;
}

impl FollowFocus for ScrollArea {
    fn show_following_focus<R>(self, ui: &mut Ui, add: impl FnOnce(&mut Ui) -> R) -> ScrollAreaOutput<R> {
        self.show(ui, |ui| following_focus(ui, add))
    }
}

/// The same for the inside of a scroll area that is shown in some other way.
pub fn following_focus<R>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> R) -> R {
    let (layer, seen) = (ui.layer_id(), ui.make_persistent_id("followed focus"));
    let earlier = ui.ctx().viewport(|viewport| viewport.this_pass.widgets.get_layer(layer).count());
    let inner = add(ui);
    let focused = ui.memory(|memory| memory.focused());
    let before = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default::<Option<Id>>(seen), focused));
    if focused != before && by_keyboard(ui.ctx()) {
        let own = ui.ctx().viewport(|viewport| {
            viewport.this_pass.widgets.get_layer(layer).skip(earlier).find(|widget| Some(widget.id) == focused).copied()
        });
        own.into_iter().for_each(|widget| ui.scroll_to_rect(widget.rect.expand2(egui::vec2(0.0, 24.0)), None));
    }
    inner
}
