//! Cursors, the detail view, lanes, the past and rewinding.

use egui::Pos2;
use egui_kittest::kittest::Queryable;

use super::{Action, Window};
use crate::trace::Span;
use crate::units::Time;

/// Where `t` is on the scope, a few points to its right, and in the first lane.
fn beside(window: &mut Window, t: Time) -> Pos2 {
    let (rect, shown) = (window.0.get_by_label("Scope").rect(), window.desk().scope.shown);
    rect.lerp_inside([((t - shown.start).as_secs() / shown.length().as_secs()) as f32, 0.2]) + egui::vec2(4.0, 0.0)
}

/// The bq2002T, topping off since its timer ran out at 80 min.
fn topping_off() -> Window {
    let mut window = super::bench::bare("bq2002t");
    window.run_to(5000.0);
    window
}

#[test]
fn cursors_snap_to_the_edges_of_one_pulse_in_the_second_hour() {
    let mut window = topping_off();
    let rise = Time::from_secs(4800) + Time(10_000 * 4_576_000);
    window.desk().scope.span = Some(Span::new(rise - Time(200_000), rise + Time(500_000)));
    window.settle();
    window.click("Cursors");
    for (index, edge) in [rise, rise + Time(286_000)].into_iter().enumerate().rev() {
        let cursor = window.desk().scope.cursors.unwrap()[index];
        let (from, to) = (beside(&mut window, cursor), beside(&mut window, edge));
        window.drag(from, to);
    }
    assert!(window.shows("Δt 286 µs   1/Δt 3.497 kHz"));

    window.enter("Cursor B", "81min");
    assert!(window.shows("4.576 ms") && window.shows("6.25 %"));
}

#[test]
fn the_detail_view_triggers_on_the_pulse_train() {
    let mut window = topping_off();
    window.click("Detail");
    // The last rising edge that leaves four fifths of 2.5 periods before 5000 s.
    let count = (200_000_000_000_i64 - 2 * 4_576_000) / 4_576_000;
    assert!(window.shows(&format!("at {}", (Time::from_secs(4800) + Time(count * 4_576_000)).clock(6))));
}

#[test]
fn lanes_are_chosen_moved_and_resized() {
    let mut window = topping_off();
    window.click("Lanes");
    for name in ["Show LED", "Show VCC", "Move VCC up"] {
        window.click(name);
    }
    window.0.key_press(egui::Key::Escape);
    window.settle();
    let edge = window.0.get_by_label("Edge of the BAT lane").rect().center();
    window.drag(edge, edge + egui::vec2(0.0, 30.0));
    let lanes = &window.desk().scope.lanes;
    assert_eq!(lanes.iter().map(|lane| lane.signal).collect::<Vec<_>>(), ["bat", "ts", "vcc", "cc"]);
    assert!(lanes[0].height > 1.1 && lanes[1].height < 0.9);
}

#[test]
fn a_past_moment_shows_under_the_pointer_and_the_run_resumes_from_it_changed() {
    let mut window = topping_off();
    let past = beside(&mut window, Time::from_secs(1000));
    window.0.hover_at(past);
    window.settle();
    assert!(window.shows("State fast, active") && window.shows("LED is lit"));
    window.0.drag_at(past);
    window.0.drop_at(past);
    window.settle();
    let pinned = window.desk().pinned.unwrap();

    window.enter("TS", "1");
    assert_eq!(window.history(), ["fast power-on", "trickle max-temperature"]);
    assert!((window.desk().live.record.events()[1].t - pinned) <= Time::from_millis(1));
    assert_eq!(window.desk().live.ghost.as_ref().unwrap().end, Time::from_secs(5000));

    window.press(Action::Undo);
    assert_eq!((window.desk().live.now(), window.history()[1].as_str()), (Time::from_secs(5000), "top-off max-time"));
}

#[test]
fn a_log_line_shows_its_moment_and_rewinds_to_it() {
    let mut window = topping_off();
    window.click("0:00:00.000 fast power-on");
    assert!(window.shows("State fast, active") && window.shows("the safety timer: 80 min left"));
    window.click("Rewind");
    assert_eq!((window.desk().live.now(), window.history().len()), (Time::ZERO, 1));
}

#[test]
fn the_wheel_zooms_from_the_whole_run_onto_a_pulse_and_not_between_two() {
    let mut window = topping_off();
    let pointer = beside(&mut window, Time::from_secs(4900));
    window.0.hover_at(pointer);
    window.wait_until(|window| {
        window.0.event(egui::Event::Zoom(4.0));
        window.desk().scope.shown.length() < Time(100_000)
    });
    let shown = window.desk().scope.shown;
    let extent = window.desk().live.record.trace("cc").unwrap().extent(shown);
    assert!(extent.min < extent.max, "no edge in {shown:?}");
}

#[test]
fn a_lane_reads_a_moment_that_is_on_screen() {
    let mut window = topping_off();
    let scope = window.0.get_by_label("Scope").rect();
    assert!(window.0.get_by_label("LED reads z").rect().left() > scope.center().x);
    window.desk().scope.span = Some(Span::new(Time::ZERO, Time::from_secs(600)));
    window.settle();
    assert!(window.shows("LED reads low"));
}
