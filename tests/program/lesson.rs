use super::run;

/// The last task of `endless-blinking`, saved with these options on top.
fn answer(folder: &tempfile::TempDir, options: &[&str]) -> String {
    let path = folder.path().join("answer.ron").display().to_string();
    let args =
        [&["run", "--preset", "bq2000t-nimh", "--set", "rb1=1meg", "--until", "1s", "--save", &path], options].concat();
    assert_ne!(run(&args).status, 2);
    path
}

#[test]
fn lists_the_lessons() {
    let list = run(&["lesson", "list", "--json"]).json();
    assert_eq!(list.as_array().unwrap().len(), 18);
    assert_eq!((list[0]["name"].as_str(), list[17]["kind"].as_str()), (Some("first-charge"), Some("fault")));
}

#[test]
fn marks_a_saved_scenario_by_running_it_to_the_steps_end() {
    let folder = tempfile::tempdir().unwrap();
    let mended = answer(&folder, &["--set", "rb1=301k"]);
    for lesson in ["Endless-Blinking", "presets/lessons/endless-blinking.ron"] {
        let verdict = run(&["lesson", "check", lesson, &mended, "--json"]).json();
        assert_eq!((&verdict["passed"], &verdict["step"]), (&true.into(), &3.into()));
        assert_eq!(verdict["changes"][0], "Set RB1 to 301 kΩ.");
    }
    for (options, mentions) in [
        (&[][..], "conditioning"),
        (&["--set", "bat=1.4"], "BAT is not as the step has it"),
        (&["--at", "10s:rb1=300k"], "must keep one value"),
    ] {
        let output = run(&["lesson", "check", "endless-blinking", &answer(&folder, options)]);
        assert!(output.status == 1 && output.stdout.contains(mentions), "{}", output.stdout);
    }
    let other_part = run(&["lesson", "check", "endless-blinking", "presets/bq2002t-nimh.ron"]);
    assert!(other_part.status == 1 && other_part.stdout.contains("not the bq2002T"));
}

#[test]
fn refuses_bad_input() {
    let scenario = "presets/bq2000t-nimh.ron";
    run(&["lesson", "check", "hold-of", scenario]).assert_refused("did you mean 'hold-off'");
    run(&["lesson", "check", "hold-off", "missing.ron"]).assert_refused("missing.ron");
    run(&["lesson", "check", scenario, scenario]).assert_refused("line 4");
    run(&["lesson", "check", "hold-off", scenario, "--step", "1"]).assert_refused("its tasks are: 2, 4");
}

#[test]
fn verify_fails_a_lesson_whose_solution_does_not_pass() {
    let (folder, sound) = (tempfile::tempdir().unwrap(), include_str!("../../presets/lessons/hold-off.ron"));
    let path = folder.path().join("lesson.ron");
    for (text, status) in [(sound.to_owned(), 0), (sound.replace("\"mid\"", "\"low\""), 1)] {
        std::fs::write(&path, text).unwrap();
        let output = run(&["lesson", "verify", path.to_str().unwrap()]);
        assert_eq!((output.status, output.stdout.contains("WRONG the solution fails")), (status, status == 1));
    }
}
