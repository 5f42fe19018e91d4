//! One table of commands, which feeds the menus, the shortcuts, the buttons' tooltips and the list of keys.

use egui::{Context, Key, KeyboardShortcut, Modifiers};

use crate::sim::{Speed, Status};
use crate::ui::desk::{Desk, Tab};
use crate::ui::scope::Scope;
use crate::ui::widgets::Slider;
use crate::units::Time;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Open,
    Save,
    SaveAs,
    Export,
    Quit,
    Undo,
    Redo,
    PlayPause,
    Step,
    NextEvent,
    RunToEnd,
    Restart,
    Replay,
    Faster,
    Slower,
    Fit,
    Follow,
    ZoomIn,
    ZoomOut,
    PanLeft,
    PanRight,
    Cursors,
    Ghost,
    Show(Tab),
    Shortcuts,
}

const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);
const PLAIN: Modifiers = Modifiers::NONE;

/// Each menu's title and entries.
pub const MENUS: [(&str, &[Action]); 5] = {
    use Action::*;
    [
        ("File", &[Open, Save, SaveAs, Export, Quit]),
        ("Edit", &[Undo, Redo]),
        ("Run", &[PlayPause, Step, NextEvent, RunToEnd, Restart, Replay, Faster, Slower]),
        ("View", &[Fit, Follow, ZoomIn, ZoomOut, PanLeft, PanRight, Cursors, Ghost]),
        ("Help", &[Shortcuts]),
    ]
};

impl Action {
    pub fn all() -> impl Iterator<Item = Self> {
        MENUS.into_iter().flat_map(|(_, actions)| actions.iter().copied()).chain(Tab::ALL.map(Self::Show))
    }

    fn row(self) -> (&'static str, Modifiers, Key) {
        match self {
            Self::Open => ("Open…", CTRL, Key::O),
            Self::Save => ("Save", CTRL, Key::S),
            Self::SaveAs => ("Save as…", CTRL_SHIFT, Key::S),
            Self::Export => ("Export the scope…", CTRL, Key::E),
            Self::Quit => ("Quit", CTRL, Key::Q),
            Self::Undo => ("Undo", CTRL, Key::Z),
            Self::Redo => ("Redo", CTRL_SHIFT, Key::Z),
            Self::PlayPause => ("Play or pause", PLAIN, Key::Space),
            Self::Step => ("Step", PLAIN, Key::S),
            Self::NextEvent => ("Run to the next event", PLAIN, Key::N),
            Self::RunToEnd => ("Run to the end", PLAIN, Key::End),
            Self::Restart => ("Restart", PLAIN, Key::R),
            Self::Replay => ("Restart and replay my gestures", Modifiers::SHIFT, Key::R),
            Self::Faster => ("Faster", PLAIN, Key::Period),
            Self::Slower => ("Slower", PLAIN, Key::Comma),
            Self::Fit => ("Fit the whole run", PLAIN, Key::F),
            Self::Follow => ("Follow the newest moment", PLAIN, Key::L),
            Self::ZoomIn => ("Zoom in", PLAIN, Key::I),
            Self::ZoomOut => ("Zoom out", PLAIN, Key::O),
            Self::PanLeft => ("Pan earlier", PLAIN, Key::J),
            Self::PanRight => ("Pan later", PLAIN, Key::K),
            Self::Cursors => ("Cursors on or off", PLAIN, Key::C),
            Self::Ghost => ("Keep or clear a ghost run", PLAIN, Key::G),
            Self::Show(tab) => (
                tab.label(),
                CTRL,
                [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6, Key::Num7][tab as usize],
            ),
            Self::Shortcuts => ("Keyboard and mouse", PLAIN, Key::F1),
        }
    }

    pub fn label(self) -> &'static str {
        self.row().0
    }

    pub fn shortcut(self) -> KeyboardShortcut {
        KeyboardShortcut::new(self.row().1, self.row().2)
    }

    pub fn is_enabled(self, desk: &Desk) -> bool {
        match self {
            Self::Undo => desk.document.can_undo(),
            Self::Redo => desk.document.can_redo(),
            Self::Open | Self::Save | Self::SaveAs | Self::Quit | Self::Show(_) | Self::Shortcuts => true,
            _ if desk.tab == Tab::Logs => self.suits_any_scope() && self != Self::Ghost,
            _ => desk.tab.shows_bench() || desk.tab == Tab::Switching && self.suits_any_scope(),
        }
    }

    /// Whether it applies to a finished record as well as to the bench's run.
    pub fn suits_any_scope(self) -> bool {
        use Action::*;
        matches!(self, Export | Fit | ZoomIn | ZoomOut | PanLeft | PanRight | Cursors | Ghost)
    }

    /// The action whose keys were pressed in this frame, unless a text box or a dialog has a better claim.
    pub fn pressed(ctx: &Context, desk: &Desk) -> Option<Self> {
        if ctx.memory(|memory| memory.top_modal_layer().is_some()) {
            return None;
        }
        let (typing, focused) = (ctx.text_edit_focused(), ctx.memory(|memory| memory.focused()));
        let space_is_free = focused.is_none() || focused == ctx.data(|data| data.get_temp(Slider::focus_key()));
        let free = |action: &Self| match action {
            Self::Undo | Self::Redo => !typing,
            Self::PlayPause => space_is_free,
            _ => !typing || action.row().1.command || *action == Self::Shortcuts,
        };
        let mut candidates: Vec<Self> = Self::all().filter(|action| free(action) && action.is_enabled(desk)).collect();
        // A shortcut also matches with Shift held, so those that need Shift go first.
        candidates.sort_by_key(|action| !action.row().1.shift);
        candidates.into_iter().find(|action| ctx.input_mut(|input| input.consume_shortcut(&action.shortcut())))
    }

    /// Carries out an action that moves a finished record's scope; zooming keeps `pinned` in place.
    pub fn perform_on_scope(self, scope: &mut Scope, pinned: Option<Time>) {
        match self {
            Self::Fit => scope.fit(),
            Self::ZoomIn => scope.zoom_by_key(0.25, pinned),
            Self::ZoomOut => scope.zoom_by_key(4.0, pinned),
            Self::PanLeft => scope.pan(-0.25),
            Self::PanRight => scope.pan(0.25),
            Self::Cursors => scope.toggle_cursors(),
            _ => {}
        }
    }

    /// Carries out an action that needs nothing but the desk.
    pub fn perform_on(self, desk: &mut Desk) {
        let factor = match desk.live.speed {
            Speed::Times(factor) => factor,
            Speed::Fastest => Speed::RANGE.1 * 10.0,
        };
        match self {
            Self::Undo | Self::Redo => desk.undo_or_redo(self == Self::Undo),
            Self::PlayPause if desk.live.status == Status::Running => desk.live.pause(),
            Self::PlayPause => desk.play(),
            Self::Step | Self::NextEvent | Self::RunToEnd => {
                let end = if self == Self::RunToEnd { desk.scenario().until } else { desk.horizon() };
                desk.pinned = None;
                desk.live.skip(
                    if self == Self::Step { end.min(desk.live.now() + step(desk.live.speed)) } else { end },
                    self == Self::NextEvent,
                );
            }
            Self::Restart | Self::Replay => desk.restart(self == Self::Replay),
            Self::Faster if factor >= Speed::RANGE.1 => desk.live.set_speed(Speed::Fastest),
            Self::Faster => desk.live.set_speed(Speed::Times((factor * 10.0).min(Speed::RANGE.1))),
            Self::Slower => desk.live.set_speed(Speed::Times((factor / 10.0).max(Speed::RANGE.0))),
            Self::Fit => desk.scope.fit(),
            Self::Follow => desk.scope.toggle_follow(),
            Self::ZoomIn | Self::ZoomOut => desk
                .scope
                .zoom_by_key(if self == Self::ZoomIn { 0.25 } else { 4.0 }, desk.pinned.or(Some(desk.live.now()))),
            Self::PanLeft | Self::PanRight => desk.scope.pan(if self == Self::PanLeft { -0.25 } else { 0.25 }),
            Self::Cursors => desk.scope.toggle_cursors(),
            Self::Ghost => desk.live.toggle_ghost(),
            Self::Show(tab) => desk.tab = tab,
            Self::Open | Self::Save | Self::SaveAs | Self::Export | Self::Quit | Self::Shortcuts => {}
        }
    }
}

/// One step is what a tenth of a second covers at this speed.
pub fn step(speed: Speed) -> Time {
    match speed {
        Speed::Times(factor) => Time::seconds(factor / 10.0),
        Speed::Fastest => Time::from_secs(600),
    }
}
