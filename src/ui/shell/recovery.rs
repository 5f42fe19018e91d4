//! A copy of unsaved work on disk, for the next start after a crash or a kill.
//!
//! Each window has its own copy and holds a lock beside it, so a copy whose lock is free has been orphaned.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::thread::JoinHandle;
use std::time::{SystemTime, UNIX_EPOCH};

use crossbeam_channel::Sender;

use crate::files::{disk, scenario};
use crate::sim::Scenario;

/// The first line of a copy names the file that it is a later version of.
const ORIGIN: &str = "// Unsaved changes to ";

pub struct Orphan {
    pub scenario: Scenario,
    pub path: Option<PathBuf>,
    copy: PathBuf,
    _lock: File,
}

impl Orphan {
    pub fn find(folder: &Path) -> Vec<Self> {
        let copies = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let adopt = |copy: PathBuf| {
            let lock = take_lock(&copy)?;
            let path = fs::read_to_string(&copy).ok()?.lines().next()?.strip_prefix(ORIGIN).map(PathBuf::from);
            Some(Self { scenario: scenario::open(&copy).ok()?, path, copy, _lock: lock })
        };
        copies.filter(|path| path.extension().is_some_and(|extension| extension == "ron")).filter_map(adopt).collect()
    }

    pub fn discard(self) {
        let copy = self.copy.clone();
        drop(self);
        remove(&copy);
    }
}

fn take_lock(copy: &Path) -> Option<File> {
    File::create(copy.with_extension("lock")).ok().filter(|lock| lock.try_lock().is_ok())
}

fn remove(copy: &Path) {
    // Either may be absent.
    let _ = (fs::remove_file(copy), fs::remove_file(copy.with_extension("lock")));
}

/// Writes on a thread of its own, since flushing to disk can take longer than a frame.
pub struct Keeper {
    requests: Option<Sender<Option<String>>>,
    thread: Option<JoinHandle<()>>,
}

impl Keeper {
    pub fn new(folder: &Path) -> Self {
        let stamp = SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_micros());
        let (folder, copy) = (folder.to_owned(), folder.join(format!("{stamp}-{}.ron", std::process::id())));
        let (requests, inbox) = crossbeam_channel::bounded::<Option<String>>(16);
        let thread = std::thread::spawn(move || {
            let mut lock = None;
            for request in inbox {
                if let Some(text) = request {
                    lock = lock.or_else(|| fs::create_dir_all(&folder).ok().and_then(|()| take_lock(&copy)));
                    // This is a second line of defence; the prompt before discarding does not depend on it.
                    let _ = disk::write(&copy, text);
                } else {
                    lock = None;
                    remove(&copy);
                }
            }
        });
        Self { requests: Some(requests), thread: Some(thread) }
    }

    pub fn keep(&self, scenario: &Scenario, path: Option<&PathBuf>) {
        let origin =
            path.and_then(|path| std::path::absolute(path).ok()).map(|path| format!("{ORIGIN}{}", path.display()));
        let origin = origin.filter(|line| !line.contains(['\n', '\r'])).map_or(String::new(), |line| line + "\n");
        self.send(Some(origin + &scenario::to_text(scenario, None)));
    }

    pub fn forget(&self) {
        self.send(None);
    }

    fn send(&self, request: Option<String>) {
        self.requests.iter().for_each(|requests| _ = requests.send(request.clone()));
    }
}

impl Drop for Keeper {
    /// Lets the last request finish.
    fn drop(&mut self) {
        self.requests = None;
        self.thread.take().into_iter().for_each(|thread| _ = thread.join());
    }
}
