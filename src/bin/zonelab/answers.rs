//! Verdicts, counts and witnesses, for people.

use std::io::{self, Write};

use zonelab::{Answer, Verdict};

use crate::run_table::{self, Layout};
use crate::terminal::{BAD, FAINT, GOOD, STRONG, UNSURE, counted, grouped, printable};

pub fn write(out: &mut dyn Write, answers: &[Answer], layout: Layout) -> io::Result<()> {
    for (index, answer) in answers.iter().enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        write_answer(out, answer, layout)?;
    }
    if answers.len() > 1 {
        let count = |holds| answers.iter().filter(|answer| answer.holds == Some(holds)).count();
        let tally = [(Some(true), "holds", "hold"), (Some(false), "fails", "fail"), (None, "unknown", "unknown")];
        let tally = tally.into_iter().filter_map(|(holds, one, several)| match count(holds) {
            0 => None,
            1 => Some(format!("1 {one}")),
            many => Some(format!("{many} {several}")),
        });
        writeln!(out, "\n{} checks: {}", answers.len(), tally.collect::<Vec<_>>().join(", "))?;
    }
    Ok(())
}

fn write_answer(out: &mut dyn Write, answer: &Answer, layout: Layout) -> io::Result<()> {
    let (style, word) = match (answer.holds.flatten(), answer.verdict) {
        (Some(true), _) => (GOOD, "holds"),
        (Some(false), _) => (BAD, "fails"),
        (None, Verdict::Unknown) => (UNSURE, "unknown"),
        (None, Verdict::Reachable) => (STRONG, "reachable"),
        (None, Verdict::Unreachable) if answer.query.is_empty() => (STRONG, "explored"),
        (None, Verdict::Unreachable) => (STRONG, "unreachable"),
    };
    let query = if answer.query.is_empty() { "the whole zone graph".into() } else { printable(&answer.query) };
    writeln!(out, "{style}{word}{style:#}: {STRONG}{query}{STRONG:#}")?;
    writeln!(out, "  {}", printable(&answer.summary))?;
    let stats = answer.stats;
    let (visited, discrete) = (counted(stats.visited, "node"), counted(stats.discrete, "discrete state"));
    writeln!(out, "  {FAINT}{visited} visited, {} stored, {discrete}{FAINT:#}", grouped(stats.stored))?;
    if let Some(run) = &answer.witness {
        writeln!(out)?;
        run_table::write(out, run, layout)?;
    }
    Ok(())
}
