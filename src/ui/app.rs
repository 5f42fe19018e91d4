//! The application: one frame from top to bottom, and which view fills the middle.

use std::path::PathBuf;

use egui::{CentralPanel, Context, Panel, Ui, ViewportCommand};

use super::bench::BenchView;
use super::designer::DesignerView;
use super::desk::{Desk, Opening, Tab};
use super::lessons::{LessonsView, Progress};
use super::logs::LogsView;
use super::reference::ReferenceView;
use super::shell::actions::Action;
use super::shell::filing::Filing;
use super::shell::{menu, messages, transport};
use super::switching::SwitchingView;
use super::theme;
use super::tolerance::ToleranceView;
use crate::files::presets::PRESETS;
use crate::sim::Scenario;

const RECENT_KEY: &str = "recent files";

pub struct App {
    pub desk: Desk,
    pub filing: Filing,
    bench: BenchView,
    logs: LogsView,
    switching: SwitchingView,
    designer: DesignerView,
    tolerance: ToleranceView,
    lessons: LessonsView,
    reference: ReferenceView,
    shortcuts_open: bool,
    title: String,
}

impl App {
    pub fn new(
        ctx: &Context,
        storage: Option<&dyn eframe::Storage>,
        start: Option<(Scenario, Option<PathBuf>)>,
        data_folder: Option<PathBuf>,
    ) -> Self {
        theme::install(ctx);
        let mut filing = Filing::new(
            storage.and_then(|storage| eframe::get_value(storage, RECENT_KEY)).unwrap_or_default(),
            data_folder,
        );
        let (scenario, path) = start.unwrap_or_else(|| (PRESETS[0].scenario().clone(), None));
        path.iter().for_each(|path| filing.remember(path));
        Self {
            desk: Desk::new(ctx, Opening::file(scenario, path)),
            filing,
            bench: BenchView::default(),
            logs: LogsView::default(),
            switching: SwitchingView::default(),
            designer: DesignerView::default(),
            tolerance: ToleranceView::default(),
            lessons: LessonsView::new(
                storage.and_then(|storage| eframe::get_value(storage, Progress::STORAGE_KEY)).unwrap_or_default(),
            ),
            reference: ReferenceView::default(),
            shortcuts_open: false,
            title: String::new(),
        }
    }

    fn perform(&mut self, action: Action, ctx: &Context) {
        match action {
            _ if self.desk.tab == Tab::Switching && action.suits_any_scope() => self.switching.perform(action),
            _ if self.desk.tab == Tab::Logs && action.suits_any_scope() => self.logs.perform(action, &self.desk),
            Action::Open => self.filing.ask_open(ctx),
            Action::Save | Action::SaveAs => self.filing.save(ctx, &mut self.desk, action == Action::SaveAs),
            Action::Export => super::bench::export(&mut self.desk),
            Action::Quit => ctx.send_viewport_cmd(ViewportCommand::Close),
            Action::Shortcuts => self.shortcuts_open = true,
            _ => action.perform_on(&mut self.desk),
        }
    }

    fn take_dropped_file(&mut self, ctx: &Context) {
        if let Some(path) = ctx.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned())) {
            match path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron")) {
                true => self.filing.open_path(&path, &mut self.desk),
                false => self.logs.open(ctx, &path, &mut self.desk),
            }
        }
    }

    /// What must go on even while the window is hidden.
    pub fn keep_up(&mut self, ctx: &Context) {
        self.desk.keep_up();
        self.logs.keep_up(ctx, &mut self.desk);
        self.filing.guard(ctx, &self.desk);
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        let mut action = Action::pressed(ctx, &self.desk);
        self.take_dropped_file(ctx);
        Panel::top("menu").show(ui, |ui| action = menu::show(ui, &mut self.desk, &mut self.filing).or(action));
        if self.desk.tab.shows_bench() {
            Panel::top("transport")
                .frame(egui::Frame::side_top_panel(ui.style()).inner_margin(egui::Margin::symmetric(8, 4)))
                .show(ui, |ui| {
                    action = transport::show(ui, &mut self.desk).or(action);
                });
            Panel::bottom("status").show(ui, |ui| messages::status_bar(ui, &self.desk));
        }
        CentralPanel::no_frame().show(ui, |ui| self.view(ui));

        super::export::show(ctx, &mut self.desk);
        self.filing.dialogs(ctx, &mut self.desk);
        self.shortcuts_open = self.shortcuts_open && menu::shortcuts(ctx);
        if let Some(action) = messages::notices(ctx, &mut self.desk).or(action) {
            self.perform(action, ctx);
            ctx.request_repaint();
        }
        self.desk.recall_pointed_moment();
        super::widgets::ring_focus(ui);
        let title = format!(
            "{}{} – Charger Workbench",
            if self.desk.document.is_dirty() { "• " } else { "" },
            self.desk.document.name()
        );
        if title != self.title {
            ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    fn view(&mut self, ui: &mut Ui) {
        let desk = &mut self.desk;
        match desk.tab {
            Tab::Bench => self.bench.show(ui, desk),

            Tab::Designer => self.designer.show(ui, desk),

            Tab::Tolerance => self.tolerance.show(ui, desk),

            Tab::Switching => self.switching.show(ui, desk),

            Tab::Logs => self.logs.show(ui, desk),

            Tab::Lessons => self.lessons.show(ui, desk, &mut self.bench),

            Tab::Reference => self.reference.show(ui, desk),
        }
    }
}

impl eframe::App for App {
    fn logic(&mut self, ctx: &Context, _: &mut eframe::Frame) {
        self.keep_up(ctx);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, RECENT_KEY, &self.filing.recent);
        eframe::set_value(storage, Progress::STORAGE_KEY, &self.lessons.progress);
    }
}
