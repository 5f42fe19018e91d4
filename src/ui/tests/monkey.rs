//! Random clicks, drags, keys and typing through every view: nothing may panic, in the window or in the engine.

use egui::{Event, Key, Role};
use egui_kittest::kittest::{NodeT, Queryable};

use super::{Action, Window};
use crate::files::presets::PRESETS;
use crate::sim::Status;
use crate::ui::desk::Tab;

const TEXTS: [&str; 14] = ["0", "1", "-1", "4k7", "1e9", "1e-15", "NaN", "", "µ", "3", "18", "50%", "1h", "2.5"];

/// `MONKEY_ROUNDS` makes it a longer hunt.
#[test]
fn random_use_of_every_view_never_panics() {
    let rounds = std::env::var("MONKEY_ROUNDS").ok().and_then(|text| text.parse().ok()).unwrap_or(Tab::ALL.len());
    let files = || std::fs::read_dir(".").unwrap().count();
    let files_before = files();
    for round in 0..rounds {
        let mut random = fastrand::Rng::with_seed(round as u64);
        let mut window = Window::on(PRESETS[random.usize(..PRESETS.len())].scenario().clone());
        window.0.set_size(egui::vec2(random.u16(960..1920).into(), random.u16(540..1080).into()));
        let tab = Tab::ALL[round % Tab::ALL.len()];
        for step in 0..60 {
            if step % 10 == 0 {
                window.desk().tab = tab;
            }
            act(&mut window, &mut random);
            window.0.step();
            assert!(
                !matches!(window.desk().live.status, Status::Failed(_)),
                "round {round}: {:?}",
                window.desk().live.status
            );
        }
    }
    assert_eq!(files(), files_before, "a file dialog was accepted, and wrote into the project");
}

/// A file dialog is only ever cancelled, so that nothing is written.
fn cancel_file_dialog(window: &mut Window) -> bool {
    let open = window.0.query_by_role_and_label(Role::TextInput, "Path").is_some();
    if open {
        window.0.key_press(Key::Escape);
    }
    open
}

fn act(window: &mut Window, random: &mut fastrand::Rng) {
    if cancel_file_dialog(window) {
        return;
    }
    let usable = |role| {
        matches!(
            role,
            Role::Button
                | Role::CheckBox
                | Role::RadioButton
                | Role::ComboBox
                | Role::TextInput
                | Role::Slider
                | Role::Canvas
        )
    };
    let nodes: Vec<_> = window.0.query_all_by(|node| usable(node.role()) && node.bounding_box().is_some()).collect();
    let Some(node) = random.choice(nodes) else { return };
    let (role, rect) = (node.accesskit_node().role(), node.rect());
    let mut point = || rect.lerp_inside([random.f32(), random.f32()]);
    let (from, to) = (point(), point());
    match (role, random.u8(..10)) {
        (_, 0) => {
            let actions: Vec<Action> = Action::all().filter(|action| *action != Action::Quit).collect();
            let shortcut = actions[random.usize(..actions.len())].shortcut();
            window.0.key_press_modifiers(shortcut.modifiers, shortcut.logical_key);
        }
        (Role::TextInput, _) => {
            node.focus();
            window.0.run_steps(2);
            // A dialog that the last action asked for appears only now, and takes the focus.
            if cancel_file_dialog(window) {
                return;
            }
            window.0.event(Event::Text(TEXTS[random.usize(..TEXTS.len())].into()));
            window.0.key_press(Key::Enter);
        }
        (Role::Slider | Role::Canvas, _) => {
            window.0.drag_at(from);
            window.0.hover_at(to);
            window.0.drop_at(to);
        }
        _ => node.click_accesskit(),
    }
}
