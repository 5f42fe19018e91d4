//! A value that a thread works out from a key, with progress. A new key abandons the work on the old one.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use egui::{Context, ProgressBar, Ui};

use crate::ui::task::Task;

/// The work tells it how much is done, from 0 to 1, and hears whether to go on.
pub type Progress<'a> = &'a mut dyn FnMut(f64) -> ControlFlow<()>;

/// The thread, and the share that it has done. The work stops once nobody else holds that share.
type Running<T> = (Task<Result<T, String>>, Arc<AtomicU64>);

pub struct Derived<K, T> {
    key: Option<K>,
    running: Option<Running<T>>,
    value: Option<Result<T, String>>,
}

impl<K, T> Default for Derived<K, T> {
    fn default() -> Self {
        Self { key: None, running: None, value: None }
    }
}

impl<K: PartialEq, T: Send + 'static> Derived<K, T> {
    pub fn start(&mut self, ctx: &Context, key: K, work: impl FnOnce(Progress) -> Result<T, String> + Send + 'static) {
        let share = Arc::new(AtomicU64::new(0));
        let wanted = Arc::downgrade(&share);
        let mut report = move |done: f64| match wanted.upgrade() {
            Some(share) => {
                share.store(done.to_bits(), Ordering::Relaxed);
                ControlFlow::Continue(())
            }
            None => ControlFlow::Break(()),
        };
        *self =
            Self { key: Some(key), running: Some((Task::start(ctx, move || work(&mut report)), share)), value: None };
    }

    pub fn key(&self) -> Option<&K> {
        self.key.as_ref()
    }

    /// Takes in the thread's result, and tells whether it has just come.
    pub fn poll(&mut self) -> bool {
        let Some(result) = self.running.as_ref().and_then(|(task, _)| task.result()) else { return false };
        self.value = Some(result.unwrap_or_else(|cause| Err(format!("internal error: {cause}"))));
        self.running = None;
        true
    }

    pub fn value(&self) -> Option<&T> {
        self.value.as_ref()?.as_ref().ok()
    }

    pub fn take(&mut self) -> Option<T> {
        self.value.take_if(|value| value.is_ok())?.ok()
    }

    pub fn error(&self) -> Option<&str> {
        self.value.as_ref()?.as_ref().err().map(String::as_str)
    }

    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }

    /// A bar while the work runs, or the error that it ended in.
    pub fn show_state(&self, ui: &mut Ui, doing: &str) {
        if let Some((_, share)) = &self.running {
            let share = f64::from_bits(share.load(Ordering::Relaxed)) as f32;
            ui.add(ProgressBar::new(share).desired_width(220.0).text(doing)).accessible_name(doing);
            ui.ctx().request_repaint_after_secs(0.1);
        } else if let Some(cause) = self.error() {
            super::problem(ui, cause);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_stops_when_it_is_no_longer_wanted() {
        let (mut derived, (stopped, heard)) = (Derived::default(), crossbeam_channel::bounded(1));
        derived.start(&Context::default(), (), move |progress| {
            while progress(0.5).is_continue() {
                std::thread::yield_now();
            }
            stopped.send(()).map_err(|error| error.to_string())
        });
        assert!(derived.is_running() && heard.is_empty());
        drop(derived);
        assert_eq!(heard.recv_timeout(std::time::Duration::from_secs(120)), Ok(()));
    }
}
