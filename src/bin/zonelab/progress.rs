//! One line on the terminal that shows how far a long search has come.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use unicode_width::UnicodeWidthStr;
use zonelab::Checker;

use crate::terminal::{self, grouped, printable, shortened};

/// A quick search shows no progress at all.
const FIRST: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(200);

pub struct ProgressLine {
    /// `None` if standard error is not a terminal.
    due: Option<Duration>,
    shown_width: usize,
}

impl ProgressLine {
    pub fn new() -> Self {
        ProgressLine { due: io::stderr().is_terminal().then_some(FIRST), shown_width: 0 }
    }

    pub fn update(&mut self, elapsed: Duration, checker: &Checker) {
        if self.due.is_none_or(|due| elapsed < due) {
            return;
        }
        self.due = Some(elapsed + INTERVAL);
        let Some(progress) = checker.progress() else { return };
        let mut line = format!(
            "{} s: {} visited, {} stored, {} waiting",
            elapsed.as_secs(),
            grouped(progress.stats.visited),
            grouped(progress.stats.stored),
            grouped(progress.waiting),
        );
        if progress.index == progress.count {
            line += &format!(" (a second look at {})", printable(&progress.query));
        } else if progress.count > 1 {
            line += &format!(" (check {} of {}: {})", progress.index + 1, progress.count, printable(&progress.query));
        }
        self.show(&shortened(&line, terminal::width() - 1));
    }

    pub fn clear(&mut self) {
        if self.shown_width > 0 {
            // The terminal may have echoed `^C` after the line.
            self.shown_width += 2;
            self.show("");
        }
    }

    fn show(&mut self, line: &str) {
        let blanks = " ".repeat(self.shown_width);
        self.shown_width = line.width();
        // Progress is not worth failing for.
        let _ = io::stderr().write_all(format!("\r{blanks}\r{line}").as_bytes());
    }
}
