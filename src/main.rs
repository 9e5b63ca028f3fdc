fn main() -> std::process::ExitCode {
    rpnstep::main()
}
