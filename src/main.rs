fn main() -> std::process::ExitCode {
    charger_workbench::main()
}
