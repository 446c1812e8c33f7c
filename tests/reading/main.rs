//! From a file to an answer: the dialects of TChecker's format, files as people save them, and the limits.
#![cfg(not(target_arch = "wasm32"))]

mod claims;
mod dialects;
mod limits;
mod saved_files;

use zonelab::{Diagnostic, Options, Report, Severity};

fn explore(text: &str) -> Report {
    zonelab::check(text, &Options::default())
}

fn first_error(report: &Report) -> Option<&Diagnostic> {
    report.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error)
}
