//! Long work on a thread of its own.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crossbeam_channel::Receiver;

pub struct Task<T>(Receiver<Result<T, String>>);

impl<T: Send + 'static> Task<T> {
    /// Wakes the window when it is done.
    pub fn start(ctx: &egui::Context, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (ctx, (sender, receiver)) = (ctx.clone(), crossbeam_channel::bounded(1));
        std::thread::spawn(move || {
            let _ =
                sender.send(catch_unwind(AssertUnwindSafe(work)).map_err(|panic| crate::sim::panic_message(&*panic)));
            ctx.request_repaint();
        });
        Self(receiver)
    }

    /// Gives it once; the error is a panic's message.
    pub fn result(&self) -> Option<Result<T, String>> {
        self.0.try_recv().ok()
    }
}
