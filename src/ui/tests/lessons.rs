use std::collections::HashMap;

use super::Window;
use crate::ui::app::App;
use crate::ui::desk::Tab;
use crate::ui::shell::actions::Action;

#[derive(Default)]
struct Storage(HashMap<String, String>);

impl eframe::Storage for Storage {
    fn get_string(&self, key: &str) -> Option<String> {
        self.0.get(key).cloned()
    }

    fn set_string(&mut self, key: &str, value: String) {
        self.0.insert(key.into(), value);
    }

    fn remove_string(&mut self, key: &str) {
        self.0.remove(key);
    }

    fn flush(&mut self) {}
}

fn at_lesson(title: &str) -> Window {
    let mut window = Window::on_preset("peak-detection");
    window.press(Action::Show(Tab::Lessons));
    window.click(title);
    window
}

#[test]
fn a_student_works_through_a_lesson_and_progress_is_kept() {
    let mut window = at_lesson("A first nickel charge");
    window.run_to(60.0);
    assert!(window.shows("with BAT at 2.5") && !window.shows("Next step"));
    window.click("Try again");
    window.click("Battery in");
    window.run_to(10.0);
    window.press(Action::Undo);
    assert!(window.shows("Next step"), "a pass outlasts an undo");
    window.press(Action::Redo);
    window.click("Next step ›");
    assert!(window.desk().opening.is_none(), "the answer is not unsaved work");

    window.click("Level off and stay there");
    window.run_to(4000.0);
    assert!(window.shows("The run says otherwise"));
    window.click("Reach a peak, then fall a little");
    window.click("Next step ›");

    window.run_to(5100.0);
    assert!(window.shows("the cells were 49.6"));
    window.enter("Source current", "1.8");
    window.wait_until(|window| window.shows("✓ Done"));

    let mut storage = Storage::default();
    eframe::App::save(window.0.state_mut(), &mut storage);
    *window.0.state_mut() = App::new(&window.0.ctx.clone(), Some(&storage), None, None);
    window.press(Action::Show(Tab::Lessons));
    window.click("A first nickel charge");
    assert!(window.shows("A pack that is full already"));
}

#[test]
fn work_beyond_the_step_does_not_count_and_is_not_dropped_unasked() {
    let mut window = at_lesson("Why hold-off exists");
    window.desk().edit(|scenario| scenario.set_text("rb1", "200k").unwrap());
    window.settle();
    assert!(window.shows("is not as the step has it"));
    window.click("Try again");
    assert!(window.desk().opening.is_some());
}

#[test]
fn a_lesson_file_opens_like_any_other_file() {
    let mut window = Window::on_preset("peak-detection");
    let app = window.0.state_mut();
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/presets/lessons/never-done.ron");
    app.filing.open_path(path.as_ref(), &mut app.desk);
    window.settle();
    assert!(window.shows("Why does it time out?"));

    let folder = tempfile::tempdir().unwrap();
    let wrong = folder.path().join("wrong.ron");
    std::fs::write(&wrong, std::fs::read_to_string(path).unwrap().replace("correct: 3", "correct: 9")).unwrap();
    let app = window.0.state_mut();
    app.filing.open_path(&wrong, &mut app.desk);
    assert!(app.desk.notices[0].text.contains("'9' is not the number of an answer"));
}
