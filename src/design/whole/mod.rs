//! A whole design: from a battery and a wish to the parts that suit, each with its values and a bench to run it on.
//!
//! Every part is designed for, checked against the rules and simulated, so "suits" is found out rather than looked up.

mod board;
mod buck;
mod gated;
mod linear;
mod protector;
mod request;
#[cfg(test)]
mod tests;
mod trial;

pub use board::{Chip, Item, Symbol};
pub use request::{Request, keys};
pub use trial::Trial;

use self::board::Board;
use super::calc::Answer;
use super::rules::{self, Finding, Level};
use crate::chip::{self, Application, Part};
use crate::sim::Scenario;

/// Between parts that do equally well: those that top off and watch the cold, then the simpler circuit.
const PREFERENCE: [&str; 9] =
    ["bq2002t", "bq2002e", "bq2002g", "bq2002d", "bq25012", "bq25011", "bq25010", "bq2000t", "bq77pl157"];

#[derive(Clone, Debug)]
pub struct Design {
    /// The circuit bench with every value set.
    pub scenario: Scenario,
    pub answers: Vec<Answer>,
    pub chips: Vec<Chip>,
    /// Everything but the chips.
    pub items: Vec<Item>,
    pub findings: Vec<Finding>,
    /// With a typical chip, then at each corner.
    pub trials: Vec<Trial>,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Candidate {
    pub part: &'static Part,
    /// The error says why nothing could be designed.
    pub design: Result<Design, String>,
}

impl Candidate {
    pub fn level(&self) -> Level {
        self.design.as_ref().map_or(Level::Failure, |design| rules::worst(&design.findings))
    }

    pub fn verdict(&self) -> &'static str {
        ["suits", "suits, with care", "does not suit"][self.level() as usize]
    }

    /// Why it does not suit, or its gravest warning, or else what the part is.
    pub fn remark(&self) -> &str {
        match &self.design {
            Err(reason) => reason,
            Ok(design) => {
                design.findings.iter().find(|f| f.level > Level::Pass).map_or(self.part.summary, |f| &f.reason)
            }
        }
    }

    fn warnings(&self) -> usize {
        self.design.iter().flat_map(|design| &design.findings).filter(|finding| finding.level > Level::Pass).count()
    }
}

/// Every part, the best first.
pub fn candidates(request: &Request) -> Vec<Candidate> {
    let mut all: Vec<_> = chip::parts().iter().map(|part| Candidate { part, design: design(request, part) }).collect();
    all.sort_by_key(|candidate| {
        let preference = PREFERENCE.iter().position(|id| *id == candidate.part.id);
        (candidate.level(), candidate.design.is_err(), candidate.warnings(), preference)
    });
    all
}

pub fn design(request: &Request, part: &'static Part) -> Result<Design, String> {
    if let Some(objection) = objection(request, part) {
        return Err(objection.into());
    }
    let mut board = Board::new(request, part);
    match part.application {
        Application::GatedSource => gated::design(&mut board),
        Application::Buck => buck::design(&mut board),
        Application::Linear => linear::design(&mut board),
        Application::Protector => protector::design(&mut board),
    }?;
    let mut design = board.design;
    design.findings.extend(rules::check(&design.scenario));
    trial::run(&mut design, request);
    design.findings.sort_by_key(|finding| std::cmp::Reverse(finding.level));
    Ok(design)
}

/// What rules a part out before any value is worked out.
fn objection(request: &Request, part: &Part) -> Option<&'static str> {
    let nickel = request.chemistry.is_nickel();
    Some(match part.application {
        Application::Protector if !request.protector => "It protects a pack, and does not charge one.",
        Application::Protector if nickel => "It protects Li-ion cells only.",
        Application::Protector if !(3..=18).contains(&request.cells) => "It watches 3 to 18 cells.",
        Application::Protector => return None,
        _ if request.protector => "It charges a pack, and does not protect one.",
        Application::GatedSource if !nickel => "It charges nickel cells only, and would overcharge Li-ion.",
        Application::Linear if nickel => "It charges Li-ion only.",
        Application::Linear if request.cells > 1 => "It charges a single cell.",
        Application::GatedSource | Application::Buck if request.v_out.is_some() => "It has no converter for V_OUT.",
        _ => return None,
    })
}
