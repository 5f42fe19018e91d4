//! The working of one calculation: components first, then what follows from them.
//!
//! An equation is written once with keys in braces, `{r_mto} × {chip.mto_factor}`, and comes out both in symbols and in
//! numbers. An outcome is one function of the chip's figures and the components, which gives the exact value, the value
//! with standard components and the worst case.

use super::{Answer, Component, Given, Outcome, Verdict};
use crate::chip::{self, Basis, Corner, Figures, Part, Value};
use crate::units::{Series, Unit, digits, show};

pub struct Sheet<'a> {
    given: &'a Given<'a>,
    pub typical: Figures,
    pub answer: Answer,
    /// Numbers for equations that are neither keys nor figures.
    terms: Vec<Term>,
    /// Tolerances of things that are not components. Outcomes get them as factors, after the components.
    spreads: Vec<f64>,
}

#[derive(Clone, Copy)]
struct Term {
    key: &'static str,
    label: &'static str,
    value: f64,
    unit: Unit,
}

impl<'a> Sheet<'a> {
    pub fn new(given: &'a Given<'a>, chip: &str) -> Result<Self, String> {
        let part = chip::part(chip)?;
        let answer = Answer {
            calculator: "",
            title: "",
            part,
            components: Vec::new(),
            outcomes: Vec::new(),
            verdicts: Vec::new(),
            curves: Vec::new(),
            warnings: Vec::new(),
            notes: Vec::new(),
            rulings: Vec::new(),
            bench: Vec::new(),
        };
        Ok(Self { given, typical: part.figures_at(Corner::Typ), answer, terms: Vec::new(), spreads: Vec::new() })
    }

    pub fn part(&self) -> &'static Part {
        self.answer.part
    }

    fn described(&self, name: &str) -> (&'static str, Unit) {
        let key = self.given.key(name).unwrap_or_else(|| panic!("the calculator has no key {name}"));
        (key.label, key.unit())
    }

    /// A component that the user gave. Returns its value.
    pub fn given(&mut self, key: &'static str) -> f64 {
        let (value, (label, unit)) = (self.given.number(key), self.described(key));
        let series = self.given.series(unit);
        // E24 values are sold in every tolerance, although the finer series lack most of them.
        let sold = value == 0.0 || (Series::E24.nearest(value) / value - 1.0).abs() < 1e-9;
        let standard = if sold { value } else { series.nearest(value) };
        if (standard / value - 1.0).abs() > 1e-9 {
            let (name, nearest) = (series.name(), show(standard, unit));
            self.note(format!("{label} is used as given; the nearest {name} value is {nearest}."));
        }
        self.add(key, (label, unit), [value, standard, value], "");
        value
    }

    /// A component that is rounded on its own.
    pub fn nearest(&mut self, key: &'static str, exact: f64, equation: &str) {
        let standard = self.given.series(self.described(key).1).nearest(exact);
        self.chosen(key, exact, standard, equation);
    }

    /// A component whose standard value was searched for.
    pub fn chosen(&mut self, key: &'static str, exact: f64, standard: f64, equation: &str) {
        self.add(key, self.described(key), [exact, standard, standard], equation);
    }

    pub fn add(&mut self, key: &'static str, (label, unit): (&'static str, Unit), values: [f64; 3], equation: &str) {
        let ([exact, standard, fitted], tolerance) = (values, self.given.tolerance(unit));
        let equation = equation.into();
        self.answer.components.push(Component { key, label, unit, exact, standard, fitted, tolerance, equation });
        self.answer.bench.push((key, Value::Number(fitted)));
    }

    pub fn spread(&mut self, tolerance: f64) {
        self.spreads.push(tolerance);
    }

    pub fn term(&mut self, key: &'static str, label: &'static str, value: f64, unit: Unit) {
        self.terms.push(Term { key, label, value, unit });
    }

    /// An outcome that is also a key, so that it can be asked for.
    pub fn keyed(&mut self, key: &'static str, equation: &str, gives: impl Fn(&Figures, &[f64]) -> f64) {
        let (label, unit) = self.described(key);
        self.outcome((key, label, unit), equation, gives);
    }

    /// `gives` gets the components in the order in which they were added.
    pub fn outcome(
        &mut self,
        (key, label, unit): (&'static str, &'static str, Unit),
        equation: &str,
        gives: impl Fn(&Figures, &[f64]) -> f64,
    ) {
        let values = |pick: fn(&Component) -> f64| -> Vec<f64> {
            self.answer.components.iter().map(pick).chain(self.spreads.iter().map(|_| 1.0)).collect()
        };
        let (fitted, tolerances) = (values(|c| c.fitted), self.answer.components.iter().map(|c| c.tolerance));
        let tolerances: Vec<f64> = tolerances.chain(self.spreads.iter().copied()).collect();
        let exact = self.given.get(key).unwrap_or_else(|| gives(&self.typical, &values(|c| c.exact)));
        let (achieved, range) = (gives(&self.typical, &fitted), worst_case(self.part(), &fitted, &tolerances, &gives));
        self.answer.outcomes.push(Outcome { key, label, unit, exact, achieved, range, equation: equation.into() });
    }

    /// The outcome that was added last.
    pub fn last(&mut self) -> &mut Outcome {
        self.answer.outcomes.last_mut().expect("an outcome was added")
    }

    pub fn verdict(&mut self, key: &'static str, label: &'static str, word: &'static str, why: String) {
        self.answer.verdicts.push(Verdict { key, label, word, why });
    }

    pub fn warn(&mut self, text: String) {
        self.answer.warnings.push(text);
    }

    pub fn note(&mut self, text: impl Into<String>) {
        self.answer.notes.push(text.into());
    }

    /// Warns if a component or outcome is outside its recommended range. Rounding may take it a little past the end.
    pub fn recommend(&mut self, key: &str, (low, high): (f64, f64), remedy: &str) {
        let Some(Term { label, value: exact, unit, .. }) = self.find(key) else { return };
        let real = self.answer.component(key).map(|c| c.fitted).or(self.answer.outcome(key).map(|o| o.achieved));
        let outside = |(value, slack): &(f64, f64)| *value < low * (1.0 - slack) || *value > high * (1.0 + slack);
        if let Some((value, _)) = [(exact, 1e-9), (real.unwrap_or(exact), 0.02)].into_iter().find(outside) {
            let [value, low, high] = [value, low, high].map(|value| show(value, unit));
            self.warn(format!("{label} is {value}, outside the recommended {low} to {high}: {remedy}."));
        }
    }

    /// Shows the part's rulings on this key, signal or state.
    pub fn rulings_on(&mut self, about: &str) {
        let rulings = self.part().rulings.iter().filter(|ruling| ruling.about == about);
        self.answer.rulings.extend(rulings.map(|ruling| (ruling.basis, ruling.text.to_owned())));
    }

    /// Shows the ruling on a figure, if it has one. Figures that stand in an equation need no call.
    pub fn ruling_on_figure(&mut self, key: &str) {
        if let Some(figure) = self.part().figure(key).filter(|figure| figure.basis != Basis::Datasheet) {
            let ruling = (figure.basis, format!("{}: {}", figure.symbol, figure.note));
            if !self.answer.rulings.contains(&ruling) {
                self.answer.rulings.push(ruling);
            }
        }
    }

    fn find(&self, key: &str) -> Option<Term> {
        let term = |key, label, value, unit| Term { key, label, value, unit };
        (self.terms.iter().copied().find(|term| term.key == key))
            .or_else(|| self.answer.component(key).map(|c| term(c.key, c.label, c.exact, c.unit)))
            .or_else(|| self.answer.outcome(key).map(|o| term(o.key, o.label, o.exact, o.unit)))
            .or_else(|| self.part().figure(key).map(|f| term(f.key, f.symbol, f.spec.typ, f.unit)))
            .or_else(|| self.given.key(key).map(|k| term(k.name, k.label, self.given.number(key), k.unit())))
    }

    /// `R × C = 10 kΩ × 1 µF`. Text with no keys in it stays as it is.
    fn written_out(&mut self, equation: &str) -> String {
        let mut pieces = equation.split(['{', '}']);
        let (mut symbols, mut numbers) = (String::new(), String::new());
        while let Some(text) = pieces.next() {
            symbols += text;
            numbers += text;
            if let Some(key) = pieces.next() {
                let term = self.find(key).unwrap_or_else(|| panic!("the equation's {key} has no value"));
                self.ruling_on_figure(key);
                symbols += term.label;
                numbers += &digits(term.value, term.unit, 5);
            }
        }
        if symbols == numbers { symbols } else { format!("{symbols} = {numbers}") }
    }

    pub fn finish(mut self) -> Result<Answer, String> {
        for index in 0..self.answer.components.len() {
            self.answer.components[index].equation = self.written_out(&self.answer.components[index].equation.clone());
        }
        for index in 0..self.answer.outcomes.len() {
            self.answer.outcomes[index].equation = self.written_out(&self.answer.outcomes[index].equation.clone());
        }
        Ok(self.answer)
    }
}

/// The extremes of `gives` over the chip's corners and both ends of every value's tolerance. This is the true worst
/// case for a function that is monotonic in each value, and that all the figures it reads move the same way.
pub fn worst_case(
    part: &'static Part,
    values: &[f64],
    tolerances: &[f64],
    gives: impl Fn(&Figures, &[f64]) -> f64,
) -> (f64, f64) {
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    let mut moved = values.to_vec();
    for figures in Corner::ALL.map(|corner| part.figures_at(corner)) {
        for ends in 0..1_usize << values.len() {
            for (index, (value, tolerance)) in values.iter().zip(tolerances).enumerate() {
                moved[index] = value * if ends >> index & 1 == 0 { 1.0 - tolerance } else { 1.0 + tolerance };
            }
            let result = gives(&figures, &moved);
            (low, high) = (low.min(result), high.max(result));
        }
    }
    (low, high)
}
