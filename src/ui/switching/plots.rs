//! Steady-state results against one value. Each point is a simulation of its own, so they are made on a thread.

use egui::{Context, RichText, Ui};
use egui_plot::{Axis, Corner, GridInput, GridMark, HoverPosition, Legend, Line, LineStyle, PlotBounds, Points, Span};

use crate::switching::{Plot, Setup};
use crate::trace::Extent;
use crate::ui::task::Task;
use crate::ui::theme::Palette;
use crate::ui::widgets::still_plot;
use crate::units::{Unit, digits};

#[derive(Default)]
pub struct Plots {
    shown: Vec<Plot>,
    /// Only the newest request waits, so a drag builds up no backlog.
    wanted: Option<Setup>,
    working: Option<Task<Vec<Plot>>>,
}

impl Plots {
    pub fn ask(&mut self, setup: &Setup) {
        self.wanted = Some(setup.clone());
    }

    fn keep_up(&mut self, ctx: &Context) {
        if let Some(answer) = self.working.as_ref().and_then(Task::result) {
            (self.shown, self.working) = (answer.unwrap_or_default(), None);
        }
        if self.working.is_none() {
            self.working = self.wanted.take().map(|setup| Task::start(ctx, move || setup.plots()));
        }
    }

    /// Fills the height that is left.
    pub fn show(&mut self, ui: &mut Ui) {
        self.keep_up(ui.ctx());
        let Some(last) = self.shown.last() else { return };
        let height = ((ui.available_height() - 36.0) / self.shown.len() as f32 - 26.0).clamp(70.0, 420.0);
        for plot in &self.shown {
            ui.add_space(2.0);
            ui.strong(format!("{} against {}", plot.label, plot.key.label));
            draw(ui, plot, height);
        }
        ui.label(RichText::new(format!("The dot is your design. {}", last.note)).size(12.0).weak());
    }
}

/// Where a value lies along an axis.
#[derive(Clone, Copy)]
struct Scale {
    unit: Unit,
    logarithmic: bool,
    /// The leading digits of the lines within a decade, on an axis of few decades.
    leading: &'static [f64],
}

impl Scale {
    fn place(self, value: f64) -> f64 {
        if self.logarithmic { value.log10() } else { value }
    }

    fn text(self, place: f64) -> String {
        digits(if self.logarithmic { 10f64.powf(place) } else { place }, self.unit, 3)
    }

    /// Lines at round values: in each decade, or at every fifth of a share.
    fn grid(self, GridInput { bounds: (low, high), .. }: GridInput) -> Vec<GridMark> {
        if !self.logarithmic {
            return (0..=5).map(|fifth| GridMark { value: f64::from(fifth) / 5.0, step_size: 1.0 }).collect();
        }
        let leading: &[f64] = if high - low < 2.3 { self.leading } else { &[1.0] };
        let decades = low.floor() as i32..=high.ceil() as i32;
        let values = decades.flat_map(|decade| leading.iter().map(move |digit| f64::from(decade) + digit.log10()));
        // egui_plot fades lines whose steps are small, and these are all wanted.
        values
            .filter(|value| (low..=high).contains(value))
            .map(|value| GridMark { value, step_size: high - low })
            .collect()
    }
}

fn draw(ui: &mut Ui, plot: &Plot, height: f32) {
    let palette = Palette::of(ui);
    let across = Scale { unit: plot.key.unit(), logarithmic: true, leading: &[1.0, 3.0] };
    let up = Scale { unit: plot.unit, logarithmic: plot.unit != Unit::Fraction, leading: &[1.0, 2.0, 5.0] };
    let place = |[x, y]: &[f64; 2]| [across.place(*x), up.place(*y)];
    let typical = plot.typical.map(|(low, high)| [up.place(low), up.place(high)]);
    let points = || plot.lines.iter().flat_map(|line| &line.points).chain(&plot.here).map(place);
    let [x, y] = [0, 1].map(|axis| points().fold(Extent::EMPTY, |extent, point| extent.with(point[axis])));
    if x.min >= x.max {
        return;
    }
    let y = typical.unwrap_or([0.0, 1.0]).into_iter().fold(y, Extent::with);
    let (x_margin, y_margin) = (0.08 * (x.max - x.min), 0.06 * (y.max - y.min));

    let mut chart = still_plot(("switching plot", plot.key.name))
        .height(height)
        .allow_axis_zoom_drag(false)
        .allow_double_click_reset(false)
        .grid_color(palette.grid)
        .y_axis_min_width(if up.logarithmic { 50.0 } else { 36.0 })
        .x_grid_spacer(|input| across.grid(input))
        .y_grid_spacer(|input| up.grid(input))
        .x_axis_formatter(|mark, _| across.text(mark.value))
        .y_axis_formatter(|mark, _| up.text(mark.value))
        .label_formatter(|hover| {
            let (HoverPosition::NearDataPoint { position, .. } | HoverPosition::Elsewhere { position }) = hover;
            Some(format!("{} at {}", up.text(position.y), across.text(position.x)))
        });
    if plot.lines.len() > 1 {
        chart = chart.legend(Legend::default().position(Corner::RightBottom));
    }
    let shown = chart.show(ui, |chart| {
        chart.set_plot_bounds(PlotBounds::from_min_max(
            [x.min - x_margin, y.min - y_margin],
            [x.max + x_margin, y.max + y_margin],
        ));
        if let Some([low, high]) = typical {
            chart.span(
                Span::new("", low..=high).axis(Axis::Y).fill(palette.good.gamma_multiply(0.15)).border_width(0.0),
            );
        }
        for (index, line) in plot.lines.iter().enumerate() {
            let style = if index == 0 { LineStyle::Solid } else { LineStyle::dashed_loose() };
            let drawn = Line::new(line.name, line.points.iter().map(place).collect::<Vec<_>>()).allow_band(false);
            chart.line(drawn.color(palette.trace(index)).style(style).width(1.8));
        }
        chart.points(Points::new("", plot.here.iter().map(place).collect::<Vec<_>>()).radius(4.0).color(palette.text));
    });
    shown.response.accessible_name(format!("Plot of {} against {}", plot.result, plot.key.name));
}
