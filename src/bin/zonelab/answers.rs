//! Verdicts, bounds, counts and witnesses, for people.

use std::io::{self, Write};

use anstyle::Style;
use zonelab::{Answer, Verdict};

use crate::run_table::{self, Layout};
use crate::terminal::{BAD, FAINT, GOOD, STRONG, UNSURE, counted, grouped, printable, time};

/// `cycle` says that the query was for a cycle through its labels.
pub fn write(out: &mut dyn Write, answers: &[Answer], cycle: bool, layout: Layout) -> io::Result<()> {
    for (index, answer) in answers.iter().enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        write_answer(out, answer, cycle, layout)?;
    }
    if answers.len() > 1 {
        let kinds = [("holds", "hold"), ("fails", "fail"), ("bound", "bounds"), ("unknown", "unknown")];
        let kind = |answer: &Answer| match (answer.holds.flatten(), answer.verdict) {
            (Some(true), _) => "holds",
            (Some(false), _) => "fails",
            (None, Verdict::Unknown) => "unknown",
            (None, _) => "bound",
        };
        let tally = kinds.into_iter().filter_map(|(one, several)| {
            match answers.iter().filter(|answer| kind(answer) == one).count() {
                0 => None,
                1 => Some(format!("1 {one}")),
                many => Some(format!("{many} {several}")),
            }
        });
        writeln!(out, "\n{} checks: {}", answers.len(), tally.collect::<Vec<_>>().join(", "))?;
    }
    Ok(())
}

fn headline(answer: &Answer, cycle: bool) -> (Style, String) {
    if let Some(bound) = &answer.bound {
        let is_approached = !bound.attained && !bound.value.ends_with("inf");
        return (STRONG, format!("bound {}{}", time(&bound.value), if is_approached { ", not attained" } else { "" }));
    }
    let (style, word) = match (answer.holds.flatten(), answer.verdict) {
        (Some(true), _) => (GOOD, "holds"),
        (Some(false), _) => (BAD, "fails"),
        (None, Verdict::Unknown) => (UNSURE, "unknown"),
        (None, Verdict::Reachable) if cycle => (STRONG, "cycle"),
        (None, Verdict::Unreachable) if cycle => (STRONG, "no cycle"),
        (None, Verdict::Reachable) => (STRONG, "reachable"),
        (None, Verdict::Unreachable) if answer.query.is_empty() => (STRONG, "explored"),
        (None, Verdict::Unreachable) => (STRONG, "unreachable"),
    };
    (style, word.into())
}

fn write_answer(out: &mut dyn Write, answer: &Answer, cycle: bool, layout: Layout) -> io::Result<()> {
    let (style, word) = headline(answer, cycle);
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
