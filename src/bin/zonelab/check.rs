//! `zonelab check`.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use signal_hook::consts::SIGINT;
use signal_hook::flag;
use zonelab::{Checker, Options, Report};

use crate::arguments::CheckArguments;
use crate::input::Input;
use crate::progress::ProgressLine;
use crate::run_table::Layout;
use crate::{Status, answers, diagnostics, print_json, terminal};

pub fn check(arguments: &CheckArguments) -> Status {
    let input = match Input::read(&arguments.query) {
        Ok(input) => input,
        Err(message) if arguments.json => return print_json(&Report::refusal(message)),
        Err(message) => return terminal::refuse(&message),
    };
    let options = input.complete(arguments.options());
    let report = search(&input.model.text, &options);
    if arguments.json {
        return print_json(&report);
    }
    let layout = Layout { width: terminal::width(), full: arguments.full };
    let untold: Vec<_> = report.diagnostics.iter().filter(|it| !answers::is_told(it, &report)).cloned().collect();
    diagnostics::print(&untold, &input, layout);
    terminal::print_styled(Status::of(&report), |out| answers::write(out, &report, &input.model.text, &options, layout))
}

fn search(text: &str, options: &Options) -> Report {
    let started = Instant::now();
    let mut checker = Checker::new(text, options);
    let interrupted = catch_interrupt();
    let mut progress = ProgressLine::new();
    while !checker.advance(started.elapsed().as_secs_f64()) {
        if interrupted.load(Ordering::Relaxed) {
            checker.stop();
            break;
        }
        progress.update(started.elapsed(), &checker);
    }
    progress.clear();
    // From here on, Ctrl-C ends the process at once.
    interrupted.store(true, Ordering::Relaxed);
    let report = checker.report();
    // The process is about to end, and the system frees a large store faster than its destructor.
    std::mem::forget(checker);
    report
}

/// The first Ctrl-C sets the flag, and a second one ends the process.
fn catch_interrupt() -> Arc<AtomicBool> {
    let interrupted = Arc::new(AtomicBool::new(false));
    // Where signals cannot be caught, Ctrl-C keeps its usual effect.
    let _ = flag::register_conditional_default(SIGINT, interrupted.clone())
        .and_then(|_| flag::register(SIGINT, interrupted.clone()));
    interrupted
}
