use std::fs;
use std::path::Path;

use egui_kittest::kittest::{NodeT, Queryable};

use super::Window;
use crate::ui::shell::actions::Action;

fn save_as(window: &mut Window, button: &str, path: &Path) {
    window.click(button);
    window.enter("Path", &path.to_string_lossy());
}

#[test]
fn a_typed_range_and_interval_become_rows() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), Window::on_preset("reference-cccv"));
    window.run_to(1200.0);
    window.press(Action::Export);
    window.click("Format CSV");
    window.enter("From", "10min");
    window.click("Rows Evenly, every");
    window.enter("Interval", "5min");
    save_as(&mut window, "Save…", &folder.path().join("charge"));
    window.wait_until(|window| window.desk().export.is_none());
    let text = fs::read_to_string(folder.path().join("charge.csv")).unwrap();
    assert!(text.starts_with("time_s,v_pack_V,i_pack_A,"));
    assert_eq!(
        text.lines().skip(1).filter_map(|row| row.split(',').next()).collect::<Vec<_>>(),
        ["600", "900", "1200"]
    );
}

#[test]
fn a_huge_file_can_be_started_and_stopped_or_averaged() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), Window::on_preset("noisy-peak"));
    let path = folder.path().join("noise.vcd");
    window.run_to(7200.0);
    window.click("Export…");
    window.click("Format VCD");
    assert!(window.shows("would be huge"));
    let button = |window: &Window, start| window.0.get_by_label_contains(start).accesskit_node().label().unwrap();
    let (all, averaged) = (button(&window, "Write all"), button(&window, "Average the pulses"));
    save_as(&mut window, &all, &path);
    window.click("Stop");
    window.wait_until(|window| window.shows("would be huge"));
    assert_eq!((fs::read_dir(folder.path()).unwrap().count(), window.desk().notices.len()), (0, 0));

    window.click(&averaged);
    save_as(&mut window, "Save…", &path);
    window.wait_until(|window| window.desk().export.is_none());
    assert!(fs::metadata(path).unwrap().len() < 1_000_000);
}

#[test]
fn a_failed_export_says_why_and_keeps_the_choices() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), Window::on_preset("peak-detection"));
    window.press(Action::Export);
    window.click("Format SVG");
    save_as(&mut window, "Save…", &folder.path().join("missing").join("a.svg"));
    window.wait_until(|window| window.shows("cannot write"));
    assert!(window.desk().export.is_some());
}
