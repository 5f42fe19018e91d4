//! Text that quotes the run: "The pack reached {max t_cell}."

use super::Evidence;
use super::quantity::{Quantity, StateName};
use crate::sim::Scenario;

#[derive(Clone, Debug, Default)]
pub struct Template(Vec<Piece>);

#[derive(Clone, Debug)]
enum Piece {
    Words(String),
    Quantity(Quantity),
    /// The first device's present state.
    State,
    /// How the first charge ended.
    Ending,
    /// The cause, in numbers, of the first entry into a state.
    Why(StateName),
}

impl Template {
    pub fn parse(text: &str, scenario: &Scenario) -> Result<Self, String> {
        let (mut pieces, mut rest) = (Vec::new(), text);
        while let Some((words, after)) = rest.split_once('{') {
            let (inside, after) = after.split_once('}').ok_or("a { in this text has no }")?;
            let piece = Piece::parse(inside, scenario).map_err(|cause| format!("{{{inside}}}: {cause}"))?;
            pieces.extend([Piece::Words(words.into()), piece]);
            rest = after;
        }
        pieces.push(Piece::Words(rest.into()));
        Ok(Self(pieces))
    }

    pub fn fill(&self, run: &Evidence) -> String {
        self.0.iter().map(|piece| piece.fill(run)).collect()
    }
}

impl Piece {
    fn parse(text: &str, scenario: &Scenario) -> Result<Self, String> {
        match &text.to_lowercase().split_whitespace().collect::<Vec<_>>()[..] {
            ["state"] => Ok(Self::State),
            ["ending"] => Ok(Self::Ending),
            ["why", state @ ..] => StateName::parse(state, scenario).map(Self::Why),
            _ => Quantity::parse(text, scenario).map(Self::Quantity),
        }
    }

    fn fill(&self, run: &Evidence) -> String {
        match self {
            Self::Words(words) => words.clone(),
            Self::Quantity(quantity) => quantity.text(run),
            Self::State => {
                run.events_of(run.scenario.part.devices[0].name).next_back().map_or("off", |event| event.to.name).into()
            }
            Self::Ending => match run.first_charge {
                None => "never began".into(),
                Some(charge) if charge.end.is_some_and(|(t, _)| t <= run.now) => charge.outcome(run.now),
                Some(_) => format!("was still going at {}", run.now),
            },
            Self::Why(state) => state.first_entry(run).map_or("(not reached)".into(), |event| event.text.clone()),
        }
    }
}
