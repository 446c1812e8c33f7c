//! What the table of an endless run says about the part that repeats.

use std::io::{self, Write};

use zonelab::{Repetition, Run};

use crate::terminal::{STRONG, printable};

/// A run without a period shows this many laps.
const LAPS_SHOWN: usize = 3;

/// The first step of each lap that is shown, and its heading.
pub fn laps(run: &Run) -> Vec<(usize, String)> {
    match run.repetition {
        Some(Repetition { from: Some(from), period: Some(_), .. }) => vec![(from, "repeats for ever".into())],
        Some(Repetition { from: Some(from), period: None, .. }) => {
            let length = (run.steps.len() - from) / LAPS_SHOWN;
            (0..LAPS_SHOWN).map(|lap| (from + lap * length, format!("lap {}", lap + 1))).collect()
        }
        _ => Vec::new(),
    }
}

/// Says how the run goes on for ever, and what never comes.
pub fn write_ending(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    let Some(Repetition { from, period, awaited, .. }) = &run.repetition else { return Ok(()) };
    let last = run.steps.len();
    let repeating = |from: usize| match from + 1 {
        first if first == last => format!("Step {first} repeats for ever"),
        first => format!("Steps {first} to {last} repeat for ever"),
    };
    let ending = match (*from, period.as_deref()) {
        (None, _) if last == 0 => "The run takes no step, and waits for ever".into(),
        (None, _) => format!("After step {last}, the run waits for ever"),
        (Some(from), Some("0")) => format!("{} while no time passes: a Zeno loop", repeating(from)),
        (Some(from), Some(period)) => format!("{}, and each lap takes {period}", repeating(from)),
        (Some(_), None) => "The laps go on for ever, with the same moves but with delays that keep changing".into(),
    };
    write!(out, "{STRONG}↻{STRONG:#} {ending}.")?;
    if let Some(awaited) = awaited {
        write!(out, " {STRONG}`{}`{STRONG:#} never comes.", printable(awaited))?;
    }
    writeln!(out)
}
