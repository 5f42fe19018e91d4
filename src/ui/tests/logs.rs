//! The Logs view, on the built-in sample and on small files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Window;
use crate::ui::desk::Tab;

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

impl Window {
    #[track_caller]
    fn wait_for(&mut self, text: &str) {
        self.wait_until(|window| window.shows(text));
    }

    fn drop_log(&mut self, text: &str) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("log.txt");
        std::fs::write(&path, text).unwrap();
        self.0.input_mut().dropped_files.push(Arc::new(Dropped(path)));
        self.settle();
        self.wait_until(|window| !window.shows("Reading"));
    }
}

fn on_sample(page: &str) -> Window {
    let mut window = Window::on_preset("bq2002e-nimh");
    window.click("Logs view");
    window.click("Open the sample");
    window.wait_for("793 rows");
    window.click(page);
    window
}

#[test]
fn a_dropped_log_shows_its_doubts_and_can_be_corrected() {
    let (mut window, folder) = (Window::on_preset("bq2002e-nimh"), tempfile::tempdir().unwrap());
    let path = folder.path().join("log.txt");
    std::fs::write(&path, "time;Voltage\n0;1400\n60;1410\nsensor retry\n120;1420\n180;1430\n").unwrap();
    window.0.input_mut().dropped_files.push(Arc::new(Dropped(path)));
    window.wait_for("4 rows over 180 s");
    assert_eq!(window.desk().tab, Tab::Logs);
    assert!(window.shows("1 row left out") && window.shows("does not give the unit of 'Voltage'"));
    window.click("Confirm unit.Voltage");
    window.wait_until(|window| !window.shows("does not give the unit of 'Voltage'"));
    window.click("Time unit");
    window.click("min");
    window.wait_for("4 rows over 180 min");

    window.drop_log("PK\x03\x04");
    assert!(window.shows("export the data as CSV"));
}

#[test]
fn a_row_of_the_comparison_opens_on_the_bench() {
    let mut window = on_sample("Compare parts");
    window.wait_for("premature");
    window.click("Open bq2002G TM high: 2 C, 40 min");
    assert_eq!(window.desk().tab, Tab::Bench);
    assert_eq!(window.history(), ["fast power-on", "trickle max-time"]);
}

#[test]
fn a_replay_refuses_a_bad_map_and_runs_a_good_one_over_the_time_range() {
    let mut window = on_sample("Replay");
    window.enter("End of the range", "20min");
    window.wait_for("Map for BAT");
    window.enter("Map for BAT", "pack_V/0.01");
    window.click("▶ Replay on the bench");
    assert!(window.shows("in the row at 0 s"));
    window.enter("Map for BAT", "pack_V/4");
    window.click("▶ Replay on the bench");
    assert_eq!((window.desk().tab, window.desk().scenario().until.as_secs()), (Tab::Bench, 1200.0));
}

#[test]
fn an_overlay_measures_its_error_again_when_the_bench_changes() {
    let mut window = on_sample("Overlay");
    window.enter("End of the range", "30min");
    window.wait_for("Lay the log over the run");
    window.click("Lay the log over the run");
    window.wait_for("RMS, worst");
    // The sample was charged at 1.8 A.
    window.desk().edit(|scenario| scenario.set_text("i_source", "1.5").unwrap());
    window.wait_for("300 mA RMS, worst −300 mA");
}

#[test]
fn a_fit_is_saved_and_charged_on_the_bench_under_the_log() {
    let (mut window, folder) = (on_sample("Fit a cell"), tempfile::tempdir().unwrap());
    window.wait_for("Fit the model");
    window.click("Fit the model");
    window.wait_for("Not determined by this log");
    window.enter("Name of the cell", "Mine");
    window.click("Save as a cell…");
    window.enter("Path", folder.path().join("mine").to_str().unwrap());
    window.click("Charge it on the bench");
    assert_eq!(**window.desk().scenario().cell(), crate::files::cell::open(&folder.path().join("mine.ron")).unwrap());
    assert_eq!(window.desk().scenario().cell().name, "Mine");
    window.wait_until(|window| window.desk().overlays.iter().filter(|curve| curve.label.contains("RMS")).count() == 3);
}
