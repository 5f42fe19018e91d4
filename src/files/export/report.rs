//! A design as one HTML file that needs nothing else.

use super::{Chart, Curve, Export, Mark, schematic, wiring, xml_text};
use crate::design::calc::{self, Answer};
use crate::design::whole::{Candidate, Design};
use crate::files::parts_list;
use crate::sim::{Engine, Moment};
use crate::trace::Record;
use crate::units::Time;

const STYLE: &str = "\
body { font: 15px/1.45 system-ui, sans-serif; color: #1f2328; background: #fff; max-width: 1000px; margin: 2em auto; padding: 0 1em }
h2 { margin-top: 1.8em; border-bottom: 1px solid #9aa3ad } h2, h3 { break-after: avoid }
table { border-collapse: collapse; margin: .6em 0 } svg { max-width: 100%; height: auto } svg, tr { break-inside: avoid }
th, td { text-align: left; vertical-align: top; padding: .25em 1.2em .25em 0; border-bottom: 1px solid #e4e7eb }
td:not(:last-child) { white-space: nowrap } ul { padding-left: 1.2em } .faint { color: #59636e }
.pass td:first-child { color: #00805d } .warning td:first-child { color: #9c6b00; font-weight: bold }
.failure td:first-child { color: #c62828; font-weight: bold }";

pub fn html(design: &Design, candidates: &[Candidate]) -> String {
    let mut engine = Engine::new(&design.scenario);
    engine.run_until(Time::from_secs(1), &mut Record::default());
    let (title, start) = (xml_text(&design.scenario.title), engine.moment());
    let rules = design.findings.iter().map(|finding| {
        let text = format!("{} {}", finding.reason, finding.remedy);
        (finding.level.name(), [finding.level.name().into(), finding.title.into(), text])
    });
    let trials = design.trials.iter().map(|trial| (trial.level.name(), [trial.label().into(), trial.outcome.clone()]));
    let chips = candidates.iter().map(|c| (c.level().name(), [c.verdict(), c.part.name, c.remark()].map(String::from)));
    let parts = parts_list::rows(design).into_iter().map(|row| ("", row));
    let sections = [
        (
            "Schematic",
            format!(
                "<p class=\"faint\">As simulated, one second into the run.</p>\n{}",
                schematic::svg(&design.scenario, &start)
            ),
        ),
        (
            "Wiring",
            format!(
                "<p class=\"faint\">Every pin and component. Wires of one name are joined.</p>\n{}",
                wiring::svg(design)
            ),
        ),
        ("Parts list", table(parts_list::COLUMNS, parts) + &list("", design.notes.iter().cloned())),
        ("Design rules", table(["Result", "Rule", "Reason and remedy"], rules)),
        ("Simulation", table(["Chip", "Outcome"], trials) + &run(design, &start)),
        ("Calculations", design.answers.iter().map(calculation).collect()),
        ("Choice of chip", table(["Verdict", "Chip", "Why"], chips)),
    ];
    let body: String = sections.iter().map(|(heading, content)| format!("<h2>{heading}</h2>\n{content}")).collect();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n<title>{title}</title>\n<style>\n{STYLE}\n</style>\n</head>\n\
         <body>\n<h1>{title}</h1>\n<p class=\"faint\">Made by charger-workbench {}, from the chip's datasheet and a model \
         of the cell. {} Check the limits of your own cells, and test the first board under watch.</p>\n{body}</body>\n</html>\n",
        env!("CARGO_PKG_VERSION"),
        xml_text(&design.scenario.cell().notes),
    )
}

/// Each row comes with its class.
fn table<const N: usize>(headings: [&str; N], rows: impl Iterator<Item = (&'static str, [String; N])>) -> String {
    let cells =
        |tag: &str, cells: [String; N]| cells.map(|cell| format!("<{tag}>{}</{tag}>", xml_text(&cell))).concat();
    let rows: String = rows.map(|(class, row)| format!("<tr class=\"{class}\">{}</tr>\n", cells("td", row))).collect();
    format!("<table>\n<tr>{}</tr>\n{rows}</table>\n", cells("th", headings.map(String::from)))
}

fn list(class: &str, lines: impl Iterator<Item = String>) -> String {
    let items: String = lines.map(|line| format!("<li>{}</li>\n", xml_text(&line))).collect();
    if items.is_empty() { items } else { format!("<ul class=\"{class}\">\n{items}</ul>\n") }
}

fn run(design: &Design, start: &Moment) -> String {
    let (_, record) = Engine::run(&design.scenario);
    let events = record
        .events()
        .iter()
        .map(|event| ("", [event.t.clock(0), event.device.into(), event.change(), event.text.clone()]));
    let picture = Export { title: "With a typical chip".into(), ..Export::of_run(&design.scenario, start) };
    picture.svg(&record) + &table(["Time", "Device", "Change", "Why"], events.take(60))
}

fn calculation(answer: &Answer) -> String {
    let remarks =
        answer.warnings.iter().map(|warning| format!("Warning: {warning}")).chain(answer.notes.iter().cloned());
    let rulings = answer.labelled_rulings().map(|(kind, text)| format!("{kind}: {text}"));
    format!(
        "<h3>{}</h3>\n{}{}{}{}",
        xml_text(answer.title),
        table(Answer::COLUMNS, answer.rows().map(|(_, row)| ("", row))),
        list("", answer.working()),
        list("faint", remarks.chain(rulings)),
        answer.curves.iter().map(chart).collect::<String>(),
    )
}

fn chart(curve: &calc::Curve) -> String {
    let points = curve.points.iter().map(|[x, y]| (*x, *y)).collect();
    let chart = Chart {
        title: curve.label.into(),
        x_label: "Temperature (°C)".into(),
        y_label: curve.unit.symbol().into(),
        curves: vec![Curve { name: String::new(), points }],
        y_marks: curve.levels.iter().map(|(label, value)| Mark { value: *value, label: (*label).into() }).collect(),
        x_marks: Vec::new(),
    };
    chart.svg()
}
