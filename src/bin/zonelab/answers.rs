//! Verdicts, bounds, counts and witnesses, for people.

use std::io::{self, Write};

use anstyle::Style;
use zonelab::{Answer, Diagnostic, Doubt, Options, Report, Run, Severity, Verdict, edges_at_end};

use crate::run_table::{self, Layout};
use crate::terminal::{BAD, FAINT, GOOD, STRONG, UNSURE, counted, grouped, printable, time};

/// Whether it is a warning that its answer tells in full, so that it need not be printed beside it.
pub fn is_told(diagnostic: &Diagnostic, report: &Report) -> bool {
    let is_about = |answer: &Answer| answer.doubt.is_some() && Some(&answer.query) == diagnostic.query.as_ref();
    diagnostic.severity == Severity::Warning && report.results.iter().any(is_about)
}

/// The report is on this file, with these options.
pub fn write(out: &mut dyn Write, report: &Report, file: &str, options: &Options, layout: Layout) -> io::Result<()> {
    let answers = &report.results;
    for (index, answer) in answers.iter().enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        write_answer(out, answer, options.cycle)?;
        let own = |it: &&Diagnostic| it.query.as_ref() == Some(&answer.query) && is_told(it, report);
        let doubtful = report.diagnostics.iter().filter(own).find_map(|warning| warning.run.as_ref());
        let runs = answer.witness.iter().map(|run| (run, Some(&*answer.query))).chain(doubtful.map(|run| (run, None)));
        for (run, check) in runs {
            writeln!(out, "{}", if check.is_some() { "" } else { "\n  The run on which time stops:" })?;
            run_table::write(out, run, layout)?;
            write_edges(out, run, |run| edges_at_end(file, options, check, run))?;
        }
    }
    if answers.len() > 1 {
        let kinds = [
            ("holds", "hold"),
            ("holds but may mislead", "hold but may mislead"),
            ("fails", "fail"),
            ("bound", "bounds"),
            ("unknown", "unknown"),
        ];
        let kind = |answer: &Answer| match (answer.holds.flatten(), answer.verdict) {
            (Some(true), _) if answer.doubt.is_some() => "holds but may mislead",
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
        (Some(true), _) if answer.doubt == Some(Doubt::Vacuous) => (UNSURE, "holds, but proves nothing"),
        (Some(true), _) if answer.doubt.is_some() => (UNSURE, "holds, but may mislead"),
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

fn write_answer(out: &mut dyn Write, answer: &Answer, cycle: bool) -> io::Result<()> {
    let (style, word) = headline(answer, cycle);
    let query = if answer.query.is_empty() { "the whole zone graph".into() } else { printable(&answer.query) };
    writeln!(out, "{style}{word}{style:#}: {STRONG}{query}{STRONG:#}")?;
    writeln!(out, "  {}", printable(&answer.summary))?;
    let stats = answer.stats;
    let (visited, discrete) = (counted(stats.visited, "node"), counted(stats.discrete, "discrete state"));
    writeln!(out, "  {FAINT}{visited} visited, {} stored, {discrete}{FAINT:#}", grouped(stats.stored))
}

/// The edges that a stuck or an endless run does not take.
fn write_edges(out: &mut dyn Write, run: &Run, lines: impl FnOnce(&Run) -> Vec<String>) -> io::Result<()> {
    if run.stuck.is_none() && run.repetition.as_ref().is_none_or(|repetition| repetition.awaited.is_none()) {
        return Ok(());
    }
    writeln!(out)?;
    lines(run).iter().try_for_each(|line| writeln!(out, "  {}", printable(line)))
}
