//! How fast a hunt is, and how much memory it takes. Each figure is from a run of the program itself.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::verifying::seconds_for_nine;

struct Cost {
    seconds: f64,
    /// The peak, as Linux's `/proc` last had it.
    megabytes: f64,
}

fn rpnstep(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rpnstep"));
    command.args(arguments.split(' ')).stdout(Stdio::null());
    command
}

fn cost(command: &mut Command) -> Cost {
    let start = Instant::now();
    let mut child = command.spawn().expect("the program is built");
    let mut megabytes = 0.0;
    loop {
        if let Some(status) = child.try_wait().expect("it is our child") {
            assert!(status.success(), "{command:?}");
            return Cost { seconds: start.elapsed().as_secs_f64(), megabytes };
        }
        megabytes = peak_megabytes(child.id()).unwrap_or(megabytes);
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn peak_megabytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(peak.split_whitespace().next()?.parse::<f64>().ok()? * 1024.0 / 1e6)
}

/// A short run is easily disturbed, so this takes the median of three.
fn median(command: &mut Command) -> Cost {
    let mut costs: Vec<_> = (0..3).map(|_| cost(command)).collect();
    costs.sort_by(|one, other| one.seconds.total_cmp(&other.seconds));
    costs.swap_remove(1)
}

fn print(title: &str, cost: &Cost, comparison: String) {
    println!("{title:46} {:7.2} s {:5.0} MB  {comparison}", cost.seconds, cost.megabytes);
}

pub fn hunts() {
    let nine = seconds_for_nine();
    println!("\nHunts. verify on nine independent transitions takes {nine:.1} s.");
    let safety = "hunt safety -d flow";
    let two = median(rpnstep(safety).env("RAYON_NUM_THREADS", "2"));
    print(safety, &two, format!("{:.2} times that verify. Target: at most 2.", two.seconds / nine));
    let one = median(rpnstep(safety).env("RAYON_NUM_THREADS", "1"));
    let gain = one.seconds / two.seconds;
    print("on one core", &one, format!("A second gives {gain:.2} times. Target: 1.7."));

    let agreement = "hunt agreement --transitions 3";
    let two = median(rpnstep(agreement).env("RAYON_NUM_THREADS", "2"));
    print(agreement, &two, String::new());
    let one = median(rpnstep(agreement).env("RAYON_NUM_THREADS", "1"));
    let gain = one.seconds / two.seconds;
    print("on one core", &one, format!("A second gives {gain:.2} times. Target: 1.7."));
    let files = verify_as_files();
    let sooner = files.seconds / two.seconds;
    print(
        "verify of the same nets as files",
        &files,
        format!("The hunt is {sooner:.1} times as quick. Target: 2."),
    );

    let five = "hunt safety -d flow --transitions 5";
    print(five, &cost(&mut rpnstep(five)), String::new());
}

fn verify_as_files() -> Cost {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    cost(rpnstep("hunt --transitions 3 --list").arg(folder.path()));
    let files: Vec<_> = folder.path().read_dir().expect("it was just filled").flatten().collect();
    assert_eq!(files.len(), 5_410);
    median(rpnstep("verify").args(files.iter().map(|file| file.file_name())).current_dir(&folder))
}
