//! The window. [`desk::Desk`] holds what every view shares; each view keeps its own state and draws from the desk.

mod app;
mod bench;
mod designer;
mod desk;
mod diagram;
mod document;
mod export;
mod help;
mod lessons;
mod live;
mod logs;
mod picker;
mod reference;
mod scope;
mod shell;
mod switching;
mod task;
mod theme;
mod tolerance;
mod widgets;

#[cfg(test)]
mod tests;

use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;

use crate::sim::Scenario;

const APP_ID: &str = "charger-workbench";

/// A window with no display, paused at the scenario's saved position. Each call lays out and tessellates one frame,
/// and gives its number of vertices.
pub fn headless_frames(scenario: Scenario, size: [f32; 2]) -> impl FnMut() -> usize {
    let ctx = egui::Context::default();
    let mut app = app::App::new(&ctx, None, Some((scenario, None)), None);
    while !app.desk.live.is_current() {
        app.keep_up(&ctx);
        std::thread::yield_now();
    }
    move || {
        let screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, size.into()));
        let mut output = ctx.run_ui(egui::RawInput { screen_rect, ..Default::default() }, |ui| {
            app.keep_up(&ctx);
            app.show(ui);
        });
        output.textures_delta.clear();
        let vertices = |clipped: &egui::ClippedPrimitive| match &clipped.primitive {
            egui::epaint::Primitive::Mesh(mesh) => mesh.vertices.len(),
            egui::epaint::Primitive::Callback(_) => 0,
        };
        ctx.tessellate(output.shapes, output.pixels_per_point).iter().map(vertices).sum()
    }
}

/// Opens the window on a scenario and the file that it came from, or else on the first preset.
pub fn run(start: Option<(Scenario, Option<PathBuf>)>) -> Result<(), String> {
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([960.0, 540.0])
        .with_icon(theme::icon());
    let options = eframe::NativeOptions { viewport, renderer: eframe::Renderer::Glow, ..Default::default() };

    // A missing system library is a panic deep inside the window's start-up, so panics are quiet until it is over.
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let mut usual_hook = Some(usual_hook);
    let create: eframe::AppCreator = Box::new(|context| {
        usual_hook.take().into_iter().for_each(panic::set_hook);
        Ok(Box::new(app::App::new(&context.egui_ctx, context.storage, start, eframe::storage_dir(APP_ID))))
    });
    let result = panic::catch_unwind(AssertUnwindSafe(|| eframe::run_native(APP_ID, options, create)));
    let cause = match result {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(error)) => error.to_string(),
        Err(panic) => crate::sim::panic_message(&*panic),
    };
    if usual_hook.is_none() {
        return Err(format!(
            "the window failed: {cause}\nUnsaved work will be offered for recovery at the next start."
        ));
    }
    // The cause may start with the place in a library's source where it was found.
    let cause = cause.rsplit_once(".rs:").and_then(|(_, rest)| rest.split_once(": ")).map_or(&*cause, |(_, rest)| rest);
    Err(format!(
        "cannot open a window: {cause}\n\
         It needs a desktop (on Linux, DISPLAY or WAYLAND_DISPLAY must be set) and OpenGL. On Debian or Ubuntu:\n  \
         sudo apt install libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1 libgl1\n\
         Without a display, use the command line: charger-workbench --help"
    ))
}
