use std::path::Path;

use super::*;
use crate::files::scenario;
use crate::files::source::Source;
use crate::sim::Engine;
use crate::units::Time;

/// One task on a bq2002E's pins, whose timer ends the charge at 40 min, with BAT on a known ramp.
fn with_step(fields: &str) -> Result<Lesson, String> {
    let text = format!(
        "(title: \"T\", scenario: (part: \"bq2002e\", set: {{\"tm\": \"high\", \"bat\": 1.2}}, until: \"1h\",\n\
         stimulus: [(at: 0, until: \"1h\", key: \"bat\", value: 1.8)]),\n\
         steps: [(title: \"S\", ask: \"A\",\n{fields})])"
    );
    read::read(&Source::new("t.ron", &text)?, "t", Path::new(""))
}

fn with_goal(goal: &str, hint: &str) -> Step {
    let fields = format!("adjust: [\"vcc\"], operate: [\"inh\"], goals: {{\"{goal}\": \"{hint}\"}}");
    with_step(&fields).unwrap().steps.remove(0)
}

fn outcome_at(step: &Step, scenario: &Scenario, t: Time, answer: Option<usize>) -> Outcome {
    let (mut engine, record) = Engine::run(&{
        let mut part_way = scenario.clone();
        part_way.until = t;
        part_way
    });
    step.judge(&Evidence::new(scenario, &record, &engine.moment().charges, step.start.until), answer).outcome
}

fn saved_and_opened(scenario: &Scenario) -> Scenario {
    scenario::read(&Source::new("saved", &scenario::to_text(scenario, None)).unwrap(), Path::new("")).unwrap()
}

#[test]
fn every_solution_passes_and_neither_doing_nothing_nor_the_mistake_does() {
    for lesson in built_in() {
        for step in &lesson.steps {
            let (name, trials) = (&step.start.title, step.trials());
            assert_eq!(trials.len(), if step.prediction.is_some() { 2 } else { 3 }, "{name} lacks an attempt");
            for trial in trials {
                let (attempt, message) = (trial.attempt, trial.judgement.message);
                assert!(trial.as_intended, "{name}: {attempt}: {message}");
                let is_written = !message.is_empty() && !message.starts_with("Wanted");
                assert!(is_written && !message.contains("(not reached)"), "{name}: {attempt}: {message}");
            }
            assert!(
                step.solution.iter().all(|solution| step.objection(&saved_and_opened(solution)).is_none()),
                "{name}"
            );
        }
    }
}

#[test]
fn every_file_is_built_in_and_can_be_marked() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/presets/lessons")).unwrap();
    let count = |kind| built_in().iter().filter(|lesson| lesson.kind == kind).count();
    assert_eq!((files.count(), count(Kind::Lesson), count(Kind::Fault)), (18, 12, 6));
    assert!(built_in().iter().all(|lesson| lesson.last_task() == Some(lesson.steps.len() - 1)));
}

#[test]
fn the_manuals_example_is_a_sound_lesson() {
    let example =
        include_str!("../../docs/lessons.md").split("```").find_map(|block| block.strip_prefix("ron")).unwrap();
    let lesson = read::read(&Source::new("example", example).unwrap(), "example", Path::new("")).unwrap();
    assert_eq!(lesson.steps.iter().flat_map(Step::trials).filter(|trial| trial.as_intended).count(), 5);
}

#[test]
fn hints_quote_the_run() {
    for (quantity, expected) in [
        ("bat", "1.8 V"),
        ("BAT at 10 min", "1.3 V"),
        ("bat at trickle", "1.6 V"),
        ("min bat from 30min to 1h", "1.5 V"),
        ("max bat from 0s to 20min", "1.4 V"),
        ("mean bat", "1.5 V"),
        ("time of trickle", "40 min"),
        ("time in charger trickle", "20 min"),
        ("time of top-off", "(not reached)"),
        ("charge.time", "40 min"),
        ("led at 1min", "low"),
        ("cc", "pulsing"),
        ("pending", "latch"),
        ("state", "trickle"),
        ("ending", "ended by max-time after 40 min"),
    ] {
        let step = with_goal("top-off", &format!("{{{quantity}}}"));
        assert_eq!(step.mark(&step.start, None).0.message, expected, "{quantity}");
    }
}

#[test]
fn a_goal_is_decided_as_soon_as_the_rest_of_the_run_cannot_change_it() {
    use Outcome::*;
    for (goal, expected) in [
        ("trickle by max-time", [Open, Passed, Passed]),
        ("never trickle", [Open, Failed, Failed]),
        ("never top-off", [Open, Open, Passed]),
        ("max bat > 1.5", [Open, Passed, Passed]),
        ("max bat < 1.5", [Open, Failed, Failed]),
        ("1.5 < max bat < 1.7", [Open, Open, Failed]),
        ("bat > 1.25", [Open, Open, Passed]),
        ("min bat > 1.25", [Failed, Failed, Failed]),
        ("led at 5min = low", [Passed, Passed, Passed]),
        ("time of top-off < 1h", [Open, Open, Failed]),
    ] {
        let step = with_goal(goal, "");
        let outcomes = [10, 45, 60].map(|minutes| outcome_at(&step, &step.start, Time::from_secs(60 * minutes), None));
        assert_eq!(outcomes, expected, "{goal}");
    }
}

#[test]
fn what_happens_after_the_steps_end_does_not_count() {
    let step = with_goal("inhibited", "");
    let mut late = step.start.clone();
    for (at, value) in [("2h", "2.5"), ("121min", "1.4")] {
        late.add_text(at, "bat", value).unwrap();
    }
    late.add_text("122min", "inh", "high").unwrap();
    late.until = Time::from_secs(3 * 3600);
    assert_eq!(outcome_at(&step, &late, late.until, None), Outcome::Failed);
    assert_eq!(step.mark(&late, None).0.outcome, Outcome::Failed);
}

#[test]
fn a_prediction_needs_both_the_answer_and_the_run() {
    let step = &with_step("answers: [\"a\", \"b\"], correct: 2, goals: {\"trickle\": \"\"}").unwrap().steps[0];
    let outcome = |minutes: i64, answer| outcome_at(step, &step.start, Time::from_secs(60 * minutes), answer);
    assert_eq!([outcome(10, Some(1)), outcome(50, None)], [Outcome::Open; 2]);
    assert_eq!([outcome(50, Some(0)), outcome(50, Some(1))], [Outcome::Failed, Outcome::Passed]);
}

#[test]
fn changing_what_was_not_offered_is_void() {
    let step = find(Path::new("after-the-cut-off")).unwrap().steps.pop().unwrap();
    let solution = step.solution.as_ref().unwrap();
    let objection = |change: &dyn Fn(&mut Scenario)| {
        let mut scenario = solution.clone();
        change(&mut scenario);
        step.objection(&scenario).unwrap_or_default()
    };
    for (key, value, named) in
        [("ts", "3.5", "TS"), ("cell.r0", "1m", "cell model"), ("corner", "min", "corner"), ("cells", "3", "Cells")]
    {
        assert!(objection(&|it| it.set_text(key, value).unwrap()).contains(named), "{key}");
    }
    assert!(objection(&|it| it.add_text("3h", "bat", "1.2").unwrap()).contains("BAT"));
    assert!(objection(&|it| it.retain_stimulus(|index, _| index > 0)).contains("Ambient at 120 s is gone"));
    assert!(objection(&|it| it.part = crate::chip::part("bq2002g").unwrap()).contains("not the bq2002G"));
    assert_eq!(objection(&|it| it.set_text("ambient", "25").unwrap()), "");

    let step = with_goal("trickle", "");
    let mut scenario = step.start.clone();
    scenario.add_text("1min", "vcc", "6").unwrap();
    assert!(step.objection(&scenario).unwrap().contains("must keep one value"));
}

#[test]
fn errors_are_located_and_explained() {
    let goal = |goal: &str| format!("adjust: [\"vcc\"], goals: {{{goal}}}");
    for (fields, expected) in [
        (
            goal(r#""max batt < 2": """#),
            "line 4, column 26: goal 'max batt < 2': unknown signal 'batt' (did you mean 'bat'?)",
        ),
        (goal(r#""bat < 2 A": """#), "line 4, column 26: goal 'bat < 2 A'"),
        (goal(r#""bat at 2h < 2": """#), "after the step's end at 60 min"),
        (goal(r#""2 < bat < 1": """#), "lower limit is above"),
        (goal(r#""bat = 2": """#), "give it limits"),
        (goal(r#""led > 0": """#), "one of low, z"),
        (goal(r#""1 > bat > 0": """#), "LOW < QUANTITY < HIGH"),
        (goal(r#""fast": "{time of fst}""#), "line 4, column 34: {time of fst}: unknown state 'fst'"),
        (goal(r#""fast": "{bat""#), "has no }"),
        (goal(""), "line 3, column 9: a step needs at least one goal"),
        (goal(r#""fast": """#) + r#", operate: ["VCC"]"#, "vcc is offered twice"),
        (goal(r#""fast": """#) + r#", point: "batt""#, "did you mean 'bat'?"),
        (goal(r#""fast": """#) + r#", solution: (set: {"ts": 3})"#, "TS is not as the step has it"),
        (r#"goals: {"fast": ""}"#.into(), "needs keys to 'adjust' or 'operate'"),
        (
            r#"answers: ["a", "b"], correct: 3, goals: {"fast": ""}"#.into(),
            "'3' is not the number of an answer, 1 to 2",
        ),
        (r#"answers: ["a", "b"], goals: {"fast": ""}"#.into(), "two or more 'answers', and 'correct'"),
    ] {
        let error = with_step(&fields).unwrap_err();
        assert!(error.starts_with("t.ron, line ") && error.contains(expected), "{fields}: {error}");
    }
}
