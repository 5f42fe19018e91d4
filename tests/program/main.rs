//! Black-box tests of the command line, one module for each behaviour.

mod calc;
mod design;
mod export;
mod inspect;
mod lesson;
mod logs;
mod running;
mod sweep;
mod switching;

use std::process::Command;

/// What one run of the program gave.
struct Output {
    status: i32,
    stdout: String,
    stderr: String,
}

/// Runs the program in the project's root, so that fixtures have short paths.
fn run(args: &[&str]) -> Output {
    let mut program = Command::new(env!("CARGO_BIN_EXE_charger-workbench"));
    let output = program.args(args).current_dir(env!("CARGO_MANIFEST_DIR")).output().expect("the program starts");
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Output { status: output.status.code().expect("the program exits by itself"), stdout, stderr }
}

impl Output {
    /// The JSON of a run that succeeded.
    #[track_caller]
    fn json(&self) -> serde_json::Value {
        assert_eq!(self.status, 0, "{}", self.stderr);
        serde_json::from_str(&self.stdout).expect("the output is JSON")
    }

    /// Asserts that the input was refused with a message that holds `mentions`.
    #[track_caller]
    fn assert_refused(&self, mentions: &str) {
        assert_eq!((self.status, self.stdout.as_str()), (2, ""), "{}", self.stderr);
        assert!(self.stderr.contains(mentions), "'{mentions}' is not in: {}", self.stderr);
    }
}
