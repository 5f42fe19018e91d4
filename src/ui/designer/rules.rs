//! Design rules on screen, and following the live bench.

use egui::{Color32, Label, RichText, ScrollArea, Ui};

use crate::design::rules::{self, Finding, Level};
use crate::sim::Scenario;
use crate::ui::desk::Desk;
use crate::ui::theme::Palette;

/// A sign as well as a colour, so that neither is needed alone.
pub fn mark(ui: &Ui, level: Level) -> (&'static str, Color32) {
    let palette = Palette::of(ui);
    [("✔", palette.good), ("⚠", palette.warning), ("✖", palette.error)][level as usize]
}

pub fn finding(ui: &mut Ui, finding: &Finding) {
    let (sign, colour) = mark(ui, finding.level);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.colored_label(colour, format!("{sign} {}", finding.title));
        ui.add(Label::new(RichText::new(&finding.reason).size(12.0)).wrap());
        if finding.level > Level::Pass {
            ui.add(Label::new(RichText::new(format!("→ {}", finding.remedy)).size(12.0).weak()).wrap());
        }
    });
}

/// "all 9 pass", "1 failure, 2 warnings"
pub fn tally(findings: &[Finding]) -> String {
    let counted = |level: Level| match findings.iter().filter(|finding| finding.level == level).count() {
        0 => None,
        1 => Some(format!("1 {}", level.name())),
        count => Some(format!("{count} {}s", level.name())),
    };
    let problems: Vec<String> = [Level::Failure, Level::Warning].into_iter().filter_map(counted).collect();
    if problems.is_empty() { "all pass".into() } else { problems.join(", ") }
}

#[derive(Default)]
pub struct LiveRules {
    checked: Option<Scenario>,
    findings: Vec<Finding>,
    /// The user's choice; without one the list is open while a rule fails.
    open: Option<bool>,
}

impl LiveRules {
    /// One line, which opens to a list of at most `height`.
    pub fn show(&mut self, ui: &mut Ui, desk: &Desk, height: f32) {
        let present = rules::as_it_stands(desk.scenario(), desk.shown());
        if !self.checked.as_ref().is_some_and(|was| was.runs_like(&present) && was.tolerances == present.tolerances) {
            let findings = rules::check(&present);
            self.open = self.open.filter(|_| rules::worst(&findings) == rules::worst(&self.findings));
            (self.findings, self.checked) = (findings, Some(present));
        }
        let worst = rules::worst(&self.findings);
        let (open, (sign, colour)) = (self.open.unwrap_or(worst == Level::Failure), mark(ui, worst));
        let heading = RichText::new(format!("{sign} Design rules: {}", tally(&self.findings))).color(colour);
        let header =
            egui::CollapsingHeader::new(heading).id_salt("live rules").open(Some(open)).show_unindented(ui, |ui| {
                ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink([false, true]).show(
                    ui,
                    |ui| {
                        let listed =
                            self.findings.iter().filter(|found| worst == Level::Pass || found.level > Level::Pass);
                        listed.for_each(|found| finding(ui, found));
                    },
                );
            });
        if header.header_response.clicked() {
            self.open = Some(!open);
        }
    }
}
