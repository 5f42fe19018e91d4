//! Choosing a file: the system's dialog where there is one, and a typed path always.

use std::path::PathBuf;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use crossbeam_channel::Receiver;
use egui::{Context, Id, Key, Modal, TextEdit};

/// A system dialog that closes sooner than this never opened; nobody cancels so fast.
const QUICKEST_CANCEL: Duration = Duration::from_millis(700);

/// Where the last file was chosen, which is where the next choice starts.
static FOLDER: Mutex<Option<PathBuf>> = Mutex::new(None);

#[derive(Default)]
pub struct Picker(Option<Question>);

struct Question {
    title: String,
    /// Added to a typed name that has none; `None` when opening.
    save_extension: Option<&'static str>,
    typed: String,
    focused: bool,
    problem: Option<String>,
    /// The existing file that the user has been warned of.
    replacing: Option<PathBuf>,
    system: Option<(Instant, Receiver<Option<PathBuf>>)>,
}

impl Picker {
    pub fn ask_open(&mut self, ctx: &Context, title: &str, extensions: &'static [&'static str]) {
        self.ask(ctx, title, None, extensions);
    }

    /// `name` is the suggested file name without its extension.
    pub fn ask_save(&mut self, ctx: &Context, title: &str, name: &str, extension: &'static [&'static str; 1]) {
        self.ask(ctx, title, Some(format!("{name}.{}", extension[0])), extension);
    }

    pub fn is_open(&self) -> bool {
        self.0.is_some()
    }

    fn ask(&mut self, ctx: &Context, title: &str, name: Option<String>, extensions: &'static [&'static str]) {
        let folder =
            FOLDER.lock().ok().and_then(|folder| folder.clone()).or(std::env::current_dir().ok()).unwrap_or_default();
        let typed = folder.join(name.as_deref().unwrap_or("")).display().to_string();
        let save_extension = name.as_ref().map(|_| extensions[0]);
        let system = cfg!(not(test)).then(|| {
            let (sender, receiver) = crossbeam_channel::bounded(1);
            let (ctx, title) = (ctx.clone(), title.to_owned());
            // It may wait for ever on a desktop portal, so it gets a thread of its own.
            std::thread::spawn(move || {
                let dialog = rfd::FileDialog::new().set_title(title).set_directory(folder);
                let dialog = dialog.add_filter(extensions.join(", "), extensions).add_filter("All files", &["*"]);
                let _ = sender.send(match name {
                    Some(name) => dialog.set_file_name(name).save_file(),
                    None => dialog.pick_file(),
                });
                ctx.request_repaint();
            });
            (Instant::now(), receiver)
        });
        self.0 = Some(Question {
            title: title.into(),
            save_extension,
            typed,
            focused: false,
            problem: None,
            replacing: None,
            system,
        });
    }

    /// Call in every frame; gives the path once.
    pub fn show(&mut self, ctx: &Context) -> Option<PathBuf> {
        let question = self.0.as_mut()?;
        let answer = question.system_answer().or_else(|| question.typed_answer(ctx))?;
        self.0 = None;
        if let (Some(path), Ok(mut folder)) = (&answer, FOLDER.lock()) {
            *folder = path.parent().map(PathBuf::from);
        }
        answer
    }
}

impl Question {
    /// `Some(None)` is a cancel.
    fn system_answer(&mut self) -> Option<Option<PathBuf>> {
        let (since, answer) =
            self.system.as_ref().and_then(|(since, receiver)| Some((*since, receiver.try_recv().ok()?)))?;
        self.system = None;
        (answer.is_some() || since.elapsed() > QUICKEST_CANCEL).then_some(answer)
    }

    fn typed_answer(&mut self, ctx: &Context) -> Option<Option<PathBuf>> {
        let modal = Modal::new(Id::unique(("picker", &self.title))).show(ctx, |ui| {
            ui.set_width(520.0);
            ui.heading(&self.title);
            ui.weak(if self.system.is_some() {
                "Choose in the system's dialog, or type a path."
            } else {
                "Type the path of the file."
            });
            let field =
                ui.add(TextEdit::singleline(&mut self.typed).desired_width(f32::INFINITY)).accessible_name("Path");
            if field.changed() {
                (self.problem, self.replacing) = (None, None);
            }
            let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            if !std::mem::replace(&mut self.focused, true) || entered {
                field.request_focus();
            }
            if let Some(problem) = &self.problem {
                ui.colored_label(ui.visuals().warn_fg_color, problem);
            }
            let verb = match (self.save_extension, &self.replacing) {
                (None, _) => "Open",
                (Some(_), None) => "Save",
                (Some(_), Some(_)) => "Replace",
            };
            ui.horizontal(|ui| (ui.button(verb).clicked() || entered, ui.button("Cancel").clicked())).inner
        });
        match modal.inner {
            (true, _) => self.checked().map(Some),
            (_, cancelled) => (cancelled || modal.should_close()).then_some(None),
        }
    }

    fn checked(&mut self) -> Option<PathBuf> {
        let typed = self.typed.trim().trim_matches('"');
        let mut path = match (typed.strip_prefix("~/"), std::env::home_dir()) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => PathBuf::from(typed),
        };
        if typed.is_empty() || path.is_dir() {
            self.problem = Some("That is a folder; add the name of the file.".into());
            return None;
        }
        if let Some(extension) = self.save_extension.filter(|_| path.extension().is_none()) {
            path.set_extension(extension);
        }
        self.problem = match (self.save_extension, path.exists()) {
            (None, false) => Some(format!("There is no file {}.", path.display())),
            (Some(_), true) if self.replacing.replace(path.clone()).is_none() => {
                Some(format!("{} exists already.", path.display()))
            }
            _ => return Some(path),
        };
        None
    }
}
