//! Saving, opening, and not losing work.

use std::path::Path;

use super::{Action, Window};
use crate::files::presets;

/// A run that was changed by hand as it went.
fn changed(mut window: Window) -> Window {
    window.run_to(400.0);
    window.enter("BAT", "1.2");
    window.run_to(500.0);
    assert_eq!(window.history(), ["fast power-on", "top-off peak-voltage"]);
    window
}

fn answer_picker(window: &mut Window, action: Action, path: &Path) {
    window.press(action);
    window.enter("Path", &path.display().to_string());
}

#[test]
fn a_saved_run_opens_with_the_same_events_and_view() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = changed(Window::on_preset("peak-detection"));
    first.press(Action::Cursors);
    answer_picker(&mut first, Action::Save, &folder.path().join("mine"));
    assert!(!first.desk().document.is_dirty());

    let mut second = Window::on_preset("stacked-trip");
    answer_picker(&mut second, Action::Open, &folder.path().join("mine.ron"));
    assert_eq!(second.desk().live.record.events(), first.desk().live.record.events());
    assert_eq!(
        (second.desk().live.now(), second.desk().scope.cursors),
        (first.desk().live.now(), first.desk().scope.cursors)
    );
    assert_eq!(second.0.state().filing.recent, [folder.path().join("mine.ron")]);
}

#[test]
fn unsaved_changes_are_asked_about_and_even_a_discard_can_be_undone() {
    let mut window = changed(Window::on_preset("peak-detection"));
    for (answer, bench) in [("Cancel", "pins"), ("Discard", "circuit")] {
        window.click("Bench of Circuit");
        window.click(answer);
        assert_eq!(window.desk().scenario().bench.name(), bench);
    }
    window.press(Action::Undo);
    assert_eq!(window.history(), ["fast power-on", "top-off peak-voltage"]);
    assert!(window.desk().document.is_dirty());
}

#[test]
fn a_failed_save_or_open_says_why_and_keeps_the_work() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = changed(Window::on_preset("peak-detection"));
    answer_picker(&mut window, Action::Save, &folder.path().join("missing/s.ron"));
    assert!(window.shows("Nothing was saved") && window.desk().document.is_dirty());

    std::fs::write(folder.path().join("bad.ron"), "(\n part: 5)").unwrap();
    answer_picker(&mut window, Action::Open, &folder.path().join("bad.ron"));
    assert!(window.shows("bad.ron, line 2, column 8: unknown part"));
    assert_eq!(window.history().len(), 2);
}

#[test]
fn work_comes_back_after_a_crash_but_not_from_a_window_that_is_still_open() {
    let folder = tempfile::tempdir().unwrap();
    let start = |preset| Window::with_data_folder(presets::find(preset).unwrap(), Some(folder.path().to_owned()));
    let mut first = changed(start("peak-detection"));
    let copies =
        || std::fs::read_dir(folder.path().join("recovery")).into_iter().flatten().flatten().map(|entry| entry.path());
    first.wait_until(|_| copies().any(|path| path.extension().is_some_and(|extension| extension == "ron")));
    assert!(!start("stacked-trip").shows("Recover unsaved work"));
    let stimulus = first.desk().scenario().stimulus().to_vec();
    drop(first);

    let mut second = start("stacked-trip");
    second.click("Recover");
    assert_eq!(second.desk().scenario().stimulus(), stimulus);
    assert!(second.desk().document.is_dirty());
}

#[test]
fn a_failed_save_is_no_longer_reported_once_one_succeeds() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::on_preset("peak-detection");
    answer_picker(&mut window, Action::Save, &folder.path().join("missing/s.ron"));
    assert!(window.shows("Nothing was saved"));
    answer_picker(&mut window, Action::Save, &folder.path().join("s.ron"));
    assert!(window.shows("Saved") && !window.shows("Nothing was saved"));
}
