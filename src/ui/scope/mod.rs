//! The scope: lanes of any record on one time axis, with cursors, measurements and a triggered detail view.

mod axis;
mod detail;
mod lane;
mod pointer;
mod readout;
mod stack;
mod toolbar;

use egui::{Id, Ui};

use self::axis::TimeAxis;
use self::detail::Trigger;
use self::stack::Stack;
use crate::chip::{Part, Threshold};
use crate::sim::{Lane, View};
use crate::trace::{Record, Span, Trace};
use crate::units::Time;

/// The shortest time that the scope can be zoomed to.
const NARROWEST: Time = Time(20);

/// A curve from elsewhere, drawn over one signal's lane.
pub struct Overlay {
    pub signal: &'static str,
    pub label: String,
    pub trace: Trace,
}

/// What the scope shows in one frame.
#[derive(Clone, Copy)]
pub struct Content<'a> {
    pub record: &'a Record,
    /// For help on states and thresholds.
    pub part: Option<&'a Part>,
    pub thresholds: &'a [Threshold],
    pub ghost: Option<&'a Record>,
    pub overlays: &'a [Overlay],
    /// Where the run will end; `None` for a record that is complete and cannot be rewound.
    pub horizon: Option<Time>,
    /// A past moment that is on show elsewhere.
    pub pinned: Option<Time>,
    pub spotlight: Option<&'a str>,
}

impl<'a> Content<'a> {
    /// A finished record, with nothing else.
    pub fn of(record: &'a Record) -> Self {
        Self {
            record,
            part: None,
            thresholds: &[],
            ghost: None,
            overlays: &[],
            horizon: None,
            pinned: None,
            spotlight: None,
        }
    }
}

/// What the user did on the scope that is for its owner to answer.
#[derive(Default)]
pub struct Gestures {
    pub hovered: Option<Time>,
    pub clicked: Option<Time>,
    pub rewind: Option<Time>,
    pub export: bool,
}

pub struct Scope {
    id: Id,
    pub lanes: Vec<Lane>,
    /// `None` fits the whole run.
    pub span: Option<Span>,
    /// Keeps the newest moment at the right-hand edge.
    pub follow: bool,
    pub cursors: Option<[Time; 2]>,
    /// The time on screen in the last frame.
    pub shown: Span,
    trigger: Trigger,
    pointer: pointer::Pointer,
}

impl Scope {
    pub fn new(name: &str, lanes: Vec<Lane>) -> Self {
        Self {
            id: Id::unique(("scope", name)),
            lanes,
            span: None,
            follow: false,
            cursors: None,
            shown: Span::new(Time::ZERO, Time::from_secs(1)),
            trigger: Trigger::default(),
            pointer: pointer::Pointer::default(),
        }
    }

    pub fn show_view(&mut self, lanes: Vec<Lane>, view: &View) {
        (self.lanes, self.span, self.cursors) = (lanes, view.span, view.cursors);
        (self.follow, self.trigger) = (false, Trigger::default());
    }

    pub fn view(&self) -> View {
        View { lanes: self.lanes.clone(), span: self.span, cursors: self.cursors, ..View::default() }
    }

    pub fn fit(&mut self) {
        (self.span, self.follow) = (None, false);
    }

    pub fn toggle_follow(&mut self) {
        self.follow = !self.follow;
        // Following the whole run would look no different from fitting it.
        self.span.get_or_insert(Span { start: self.shown.end - Time(self.shown.length().0 / 4), ..self.shown });
    }

    /// Multiplies the time on screen by `factor`, keeping `anchor` where it is.
    pub fn zoom(&mut self, factor: f64, anchor: Time) {
        let length = Time((self.shown.length().0 as f64 * factor) as i64).clamp(NARROWEST, Time::LONGEST);
        let share = (anchor - self.shown.start).0 as f64 / self.shown.length().0 as f64;
        self.look_at(anchor - Time((length.0 as f64 * share) as i64), length);
    }

    /// Zooms about a cursor or the given moment if one is on screen, and otherwise about the middle.
    pub fn zoom_by_key(&mut self, factor: f64, moment: Option<Time>) {
        let anchor = self.cursors.map(|[a, _]| a).into_iter().chain(moment).find(|t| self.shown.contains(*t));
        self.zoom(factor, anchor.unwrap_or(self.shown.start + Time(self.shown.length().0 / 2)));
    }

    /// Moves by a share of the time on screen.
    pub fn pan(&mut self, share: f64) {
        self.follow = false;
        self.look_at(self.shown.start + Time((self.shown.length().0 as f64 * share) as i64), self.shown.length());
    }

    /// Brings `t` into the middle unless it is on screen.
    pub fn reveal(&mut self, t: Time) {
        if !self.shown.contains(t) {
            self.follow = false;
            self.look_at(t - Time(self.shown.length().0 / 2), self.shown.length());
        }
    }

    fn look_at(&mut self, start: Time, length: Time) {
        let start = start.clamp(Time::ZERO, Time::LONGEST);
        self.shown = Span { start, end: start + length.max(NARROWEST) };
        self.span = Some(self.shown);
    }

    pub fn toggle_cursors(&mut self) {
        let third = |count: i64| self.shown.start + Time(self.shown.length().0 / 3 * count);
        self.cursors = if self.cursors.is_some() { None } else { Some([third(1), third(2)]) };
    }

    fn choose_span(&mut self, content: &Content) {
        let end = content.record.end;
        match self.span {
            Some(span) if self.follow => self.look_at(end - span.length(), span.length()),
            // Never so far that the run is out of sight.
            Some(span) => {
                self.look_at(span.start.min(end.max(content.ghost.map_or(end, |ghost| ghost.end))), span.length())
            }
            None => {
                let others = content.overlays.iter().filter_map(|overlay| overlay.trace.span()).map(|span| span.end);
                let last = others.chain(content.ghost.map(|ghost| ghost.end)).fold(end, Time::max);
                let room = content
                    .horizon
                    .map_or(last, |horizon| axis::round_up(last.max(Time::from_secs(10))).min(horizon.max(last)));
                self.shown = Span { start: Time::ZERO, end: room.max(NARROWEST) };
            }
        }
    }

    /// Draws the toolbar and the lanes into all the space that is left. `extra` adds to the toolbar.
    pub fn show(&mut self, ui: &mut Ui, content: &Content, extra: impl FnOnce(&mut Ui)) -> Gestures {
        let mut gestures = Gestures::default();
        ui.horizontal_wrapped(|ui| self.toolbar(ui, content, &mut gestures, extra));
        self.choose_span(content);
        let (_, rect) = ui.allocate_space(ui.available_size());
        let mut stack = Stack::new(rect, content, &self.lanes, true);
        let response = self.interact(ui, &stack, content, &mut gestures);
        let axis = TimeAxis::new(self.shown, stack.plots.x_range(), None);
        // A reading from a moment that is off the screen would contradict the curve beside it.
        let pointed = gestures.hovered.or(content.pinned).unwrap_or(content.record.end);
        stack.readout_at = pointed.clamp(self.shown.start, self.shown.end).min(content.record.end);
        stack.paint(ui, self.id, &axis, content);
        self.arrange_lanes(ui, &stack, content);
        let flags = self.paint_cursors(ui, &stack, &axis, gestures.hovered, content.pinned);
        stack.paint_axis(ui, &axis, &flags);
        self.context_menu(&response, content, &mut gestures);
        gestures
    }
}
