//! One condition on a run, with the hint for when it fails.

use super::Evidence;
use super::quantity::{Drift, Quantity};
use super::template::Template;
use crate::sim::{Expectation, Scenario};
use crate::units::{self, unknown_name};

const FORM: &str = "write QUANTITY < VALUE, QUANTITY > VALUE, LOW < QUANTITY < HIGH or QUANTITY = WORD";

#[derive(Clone, Debug)]
pub struct Goal {
    pub text: String,
    condition: Condition,
    pub hint: Template,
}

#[derive(Clone, Debug)]
enum Condition {
    Event(Expectation),
    /// The limits themselves count as inside.
    Range {
        quantity: Quantity,
        low: f64,
        high: f64,
    },
}

impl Goal {
    pub fn parse(text: &str, hint: Template, scenario: &Scenario) -> Result<Self, String> {
        let condition = match text.contains(['<', '>', '=']) {
            true => range(text, scenario).map_err(|cause| format!("goal '{text}': {cause}"))?,
            false => Condition::Event(Expectation::parse(text, scenario.part)?),
        };
        Ok(Self { text: text.into(), condition, hint })
    }

    /// `None` while the rest of the run could still change the answer.
    pub fn is_met(&self, run: &Evidence) -> Option<bool> {
        match &self.condition {
            Condition::Event(expectation) => {
                let verdict = expectation.check(run.events);
                (run.ended || expectation.is_settled(&verdict, run.now)).then_some(verdict.passed)
            }
            Condition::Range { quantity, low, high } => {
                let (drift, value) = (quantity.drift(run), quantity.read(run));
                let inside = value.is_some_and(|value| (*low..=*high).contains(&value));
                let settled = match drift {
                    Drift::Settled => true,
                    Drift::Up => value? > *high || inside && high.is_infinite(),
                    Drift::Down => value? < *low || inside && low.is_infinite(),
                    Drift::Any => false,
                };
                settled.then_some(inside)
            }
        }
    }

    /// What the run gave.
    pub fn found(&self, run: &Evidence) -> String {
        match &self.condition {
            Condition::Event(expectation) => expectation.check(run.events).found,
            Condition::Range { quantity, .. } => quantity.text(run),
        }
    }

    pub fn uses_running_total(&self) -> bool {
        matches!(&self.condition, Condition::Range { quantity, .. } if quantity.is_running_total())
    }
}

fn range(text: &str, scenario: &Scenario) -> Result<Condition, String> {
    let text = text.replace("<=", "<").replace(">=", ">");
    let signs: String = text.matches(['<', '>', '=']).collect();
    let (quantity, low, high) = match (&*signs, &text.split(['<', '>', '=']).map(str::trim).collect::<Vec<_>>()[..]) {
        ("<", &[quantity, high]) => (quantity, None, Some(high)),
        (">", &[quantity, low]) => (quantity, Some(low), None),
        ("<<", &[low, quantity, high]) => (quantity, Some(low), Some(high)),
        ("=", &[quantity, word]) => (quantity, Some(word), Some(word)),
        _ => return Err(FORM.into()),
    };
    let quantity = Quantity::parse(quantity, scenario)?;
    let limit = |text: &str| match (quantity.words(), signs == "=") {
        (Some(words), true) => {
            let index = words.iter().position(|word| word.eq_ignore_ascii_case(text));
            index.map(|index| index as f64).ok_or_else(|| unknown_name("value", text, words))
        }
        (Some(words), false) => Err(format!("this is one of {}, so compare it with =", words.join(", "))),
        (None, true) => Err("a number is seldom exact, so give it limits with < or >".into()),
        (None, false) => units::parse(text, quantity.unit()),
    };
    let (low, high) = (low.map_or(Ok(f64::NEG_INFINITY), limit)?, high.map_or(Ok(f64::INFINITY), limit)?);
    if low > high {
        Err("the lower limit is above the upper one".into())
    } else {
        Ok(Condition::Range { quantity, low, high })
    }
}
