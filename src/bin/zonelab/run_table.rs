//! A timed run as a table.
//!
//! Where the terminal has room, each clock and integer gets a column. Otherwise each step lists what it changed.

use std::io::{self, Write};

use num_rational::Ratio;
use unicode_width::UnicodeWidthStr;
use zonelab::{Decision, Run, State, Step};

use crate::lasso;
use crate::terminal::{FAINT, STRONG, UNSURE, counted, grouped, printable, time, wrapped};

/// Of a long run, this many steps are shown at either end, and around one that decides or starts a lap.
const AT_ENDS: usize = 15;
const AROUND_MARK: usize = 3;
/// A longer list of moves or values is cut short.
const MOST_ITEMS: usize = 24;
const HEADINGS: [&str; 5] = ["step", "delay", "time", "event", "moves"];
/// The first columns hold numbers, and are aligned to the right.
const NUMERIC: usize = 3;
const GAP: usize = 2;

#[derive(Clone, Copy)]
pub struct Layout {
    pub width: usize,
    /// Leave nothing out.
    pub full: bool,
}

enum Row<'a> {
    Start,
    Step(usize, &'a Step),
    Omitted(usize),
    /// The heading of the steps that repeat.
    Lap(String),
    /// The final delay.
    End,
}

/// The lines of each cell of a row.
type Cells = Vec<Vec<String>>;

pub fn write(out: &mut dyn Write, run: &Run, layout: Layout) -> io::Result<()> {
    let rows = rows(run, layout.full);
    let names: Vec<String> = values(&run.initial).map(|(name, _)| name).collect();
    let mut table: Vec<Cells> = rows.iter().map(|row| leading_cells(row, run, layout)).collect();
    table.insert(0, HEADINGS.map(|heading| vec![heading.into()]).into());
    let room = layout.width.saturating_sub(total_width(&table));

    let has_columns = names.iter().map(|name| name.width() + GAP).sum::<usize>() <= room;
    let columns = has_columns.then(|| value_columns(&rows, run, names)).filter(|it| total_width(it) <= room + GAP);
    let further = columns.unwrap_or_else(|| change_column(&rows, run, room.saturating_sub(GAP).max(24), layout.full));
    table.iter_mut().zip(further).for_each(|(cells, further)| cells.extend(further));

    let widths = widths(&table);
    write_cells(out, &table[0], &widths, ' ', FAINT)?;
    for (row, cells) in rows.iter().zip(&table[1..]) {
        match (row, &run.decided) {
            (Row::Omitted(count), _) => {
                writeln!(out, "  {FAINT}… {} (--full shows them){FAINT:#}", counted(*count as u64, "more step"))?;
            }
            (Row::Lap(heading), _) => writeln!(out, "  {STRONG}↻ {heading}{STRONG:#}")?,
            (_, Some(decision)) if decides(row, decision, run) => write_cells(out, cells, &widths, '>', UNSURE)?,
            _ => write_cells(out, cells, &widths, ' ', anstyle::Style::new())?,
        }
    }
    if run.decided.is_some() || run.repetition.is_some() {
        writeln!(out)?;
    }
    run.decided.iter().try_for_each(|decision| write_decision(out, decision, run, layout))?;
    lasso::write_ending(out, run)
}

fn rows(run: &Run, full: bool) -> Vec<Row<'_>> {
    let (len, decided) = (run.steps.len(), run.decided.as_ref().and_then(|decision| decision.step));
    let laps = lasso::laps(run);
    let is_shown = |index: usize| {
        let mut marked = decided.into_iter().chain(laps.iter().map(|&(first, _)| first));
        let is_near_mark = marked.any(|step| step.abs_diff(index) <= AROUND_MARK);
        full || len <= 4 * AT_ENDS || index < AT_ENDS || index + AT_ENDS >= len || is_near_mark
    };
    let mut rows = vec![Row::Start];
    for (index, step) in run.steps.iter().enumerate() {
        rows.extend(laps.iter().filter(|&&(first, _)| first == index).map(|(_, heading)| Row::Lap(heading.clone())));
        match rows.last_mut() {
            _ if is_shown(index) => rows.push(Row::Step(index, step)),
            Some(Row::Omitted(count)) => *count += 1,
            _ => rows.push(Row::Omitted(1)),
        }
    }
    if run.final_delay != "0" {
        rows.push(Row::End);
    }
    rows
}

fn decides(row: &Row, decision: &Decision, run: &Run) -> bool {
    let ends_at_once = decision.step.is_none() && run.final_delay == "0";
    match row {
        Row::Start => ends_at_once && run.steps.is_empty(),
        Row::Step(index, _) => decision.step == Some(*index) || (ends_at_once && index + 1 == run.steps.len()),
        Row::End => decision.step.is_none(),
        Row::Omitted(_) | Row::Lap(_) => false,
    }
}

fn leading_cells(row: &Row, run: &Run, layout: Layout) -> Cells {
    let cell = |text: &str| vec![printable(text)];
    match row {
        Row::Start => {
            let locations = run.initial.locations.iter().map(|(process, location)| format!("{process}: {location}"));
            let locations = wrapped(&listed(sorted(locations), layout.full), layout.width / 4);
            vec![cell("start"), vec![], cell("0"), vec![], locations]
        }
        Row::Step(index, step) => {
            let mut events: Vec<String> = step.edges.iter().filter_map(|edge| edge.event.clone()).collect();
            events.dedup();
            let moves = step.edges.iter().map(|edge| format!("{}: {} → {}", edge.process, edge.source, edge.target));
            let (events, moves) = (listed(events, layout.full), listed(moves.collect(), layout.full));
            vec![cell(&(index + 1).to_string()), cell(&step.delay), cell(&step.time), events, moves]
        }
        Row::End => {
            let name = if run.repetition.is_some() { "wait" } else { "end" };
            vec![cell(name), cell(&run.final_delay), cell(&run.duration), vec![], vec![]]
        }
        Row::Omitted(_) | Row::Lap(_) => vec![vec![]; HEADINGS.len()],
    }
}

fn state_after<'a>(row: &Row<'a>, run: &'a Run) -> Option<&'a State> {
    match row {
        Row::Start => Some(&run.initial),
        Row::Step(_, step) => Some(&step.state),
        Row::End => Some(&run.end),
        Row::Omitted(_) | Row::Lap(_) => None,
    }
}

/// Clocks and then integers, each with its value.
fn values(state: &State) -> impl Iterator<Item = (String, String)> {
    let mut clocks: Vec<_> = state.clocks.iter().map(|(name, value)| (printable(name), time(value))).collect();
    let mut ints: Vec<_> = state.ints.iter().map(|(name, value)| (printable(name), value.to_string())).collect();
    clocks.sort_by_cached_key(|(name, _)| natural_key(name));
    ints.sort_by_cached_key(|(name, _)| natural_key(name));
    clocks.into_iter().chain(ints)
}

fn value_columns(rows: &[Row], run: &Run, names: Vec<String>) -> Vec<Cells> {
    let heading = names.into_iter().map(|name| vec![name]).collect();
    let cells = |row| state_after(row, run).into_iter().flat_map(values).map(|(_, value)| vec![value]).collect();
    std::iter::once(heading).chain(rows.iter().map(cells)).collect()
}

fn change_column(rows: &[Row], run: &Run, width: usize, full: bool) -> Vec<Cells> {
    let cells = |row: &Row| {
        let assignments = match *row {
            Row::Step(index, step) if !full => {
                changes(index.checked_sub(1).map_or(&run.initial, |before| &run.steps[before].state), step)
            }
            _ => {
                state_after(row, run).into_iter().flat_map(values).map(|(name, it)| format!("{name} = {it}")).collect()
            }
        };
        vec![wrapped(&listed(assignments, full), width)]
    };
    let heading = if full { "values" } else { "values that the step sets" };
    std::iter::once(vec![vec![heading.into()]]).chain(rows.iter().map(cells)).collect()
}

/// The values that are not what the delay alone would have made them.
fn changes(before: &State, step: &Step) -> Vec<String> {
    let exact = |time: &str| time.parse::<Ratio<i128>>().ok();
    let clocks = step.state.clocks.iter().zip(before.clocks.values()).filter(|((name, new), old)| {
        let (later, earlier) = if name.starts_with("until(") { (old, new) } else { (new, old) };
        match (exact(later), exact(earlier)) {
            (Some(later), Some(earlier)) => Some(later - earlier) != exact(&step.delay),
            _ => later != earlier,
        }
    });
    let ints = step.state.ints.iter().zip(before.ints.values()).filter(|((_, new), old)| new != old);
    let mut changes = sorted(clocks.map(|((name, value), _)| format!("{name} = {}", time(value))));
    changes.extend(sorted(ints.map(|((name, value), _)| format!("{name} = {value}"))));
    changes
}

fn write_decision(out: &mut dyn Write, decision: &Decision, run: &Run, layout: Layout) -> io::Result<()> {
    let is_awaited = run.stuck.is_some() || run.repetition.as_ref().is_some_and(|it| it.awaited.is_some());
    let place = match decision.step {
        Some(index) if is_awaited => {
            format!("The wait begins after step {}, at time {}", index + 1, run.steps[index].time)
        }
        Some(index) => format!("Decided at step {}, at time {}", index + 1, run.steps[index].time),
        None => format!("Decided where the run ends, at time {}", run.duration),
    };
    if let Some(finding) = &decision.finding {
        return writeln!(out, "{UNSURE}>{UNSURE:#} {place}: {STRONG}{}{STRONG:#}.", printable(finding));
    }
    let values = sorted(decision.values.iter().map(|(name, value)| format!("{name} = {}", time(value))));
    let lines = wrapped(&listed(values, layout.full), layout.width - 4);
    write!(out, "{UNSURE}>{UNSURE:#} {place}")?;
    match lines.as_slice() {
        [] => writeln!(out, "."),
        [line] if place.width() + line.width() + 10 <= layout.width => {
            writeln!(out, ", with {STRONG}{line}{STRONG:#}.")
        }
        _ => writeln!(out, ", with\n    {STRONG}{}{STRONG:#}", lines.join("\n    ")),
    }
}

/// Puts `x[2]` before `x[10]`.
fn natural_key(text: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.to_vec())).collect()
}

fn sorted(items: impl Iterator<Item = String>) -> Vec<String> {
    let mut items: Vec<String> = items.collect();
    items.sort_by_cached_key(|item| natural_key(item));
    items
}

/// The items made printable, and cut short unless all are wanted.
fn listed(items: Vec<String>, full: bool) -> Vec<String> {
    let shown = if full || items.len() <= MOST_ITEMS + 1 { items.len() } else { MOST_ITEMS };
    let rest = (shown < items.len()).then(|| format!("… {} more", grouped((items.len() - shown) as u64)));
    items[..shown].iter().map(|item| printable(item)).chain(rest).collect()
}

fn widths(table: &[Cells]) -> Vec<usize> {
    let width = |column: usize| table.iter().filter_map(move |cells| cells.get(column)).flatten().map(|it| it.width());
    (0..table[0].len()).map(|column| width(column).max().unwrap_or(0)).collect()
}

/// With the margin that holds the mark.
fn total_width(table: &[Cells]) -> usize {
    widths(table).iter().map(|width| width + GAP).sum()
}

fn write_cells(
    out: &mut dyn Write,
    cells: &Cells,
    widths: &[usize],
    mark: char,
    style: anstyle::Style,
) -> io::Result<()> {
    for index in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
        let mut line = String::from(if index == 0 { mark } else { ' ' });
        for (column, (cell, width)) in cells.iter().zip(widths).enumerate() {
            let text = cell.get(index).map_or("", String::as_str);
            let padding = " ".repeat(width - text.width());
            line += &if column < NUMERIC { format!(" {padding}{text} ") } else { format!(" {text}{padding} ") };
        }
        writeln!(out, "{style}{}{style:#}", line.trim_end())?;
    }
    Ok(())
}
