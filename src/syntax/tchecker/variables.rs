//! Declarations of integers, clocks and events, which may bring clocks of their own.

use super::Result;
use super::attributes::{self, unknown_attribute};
use super::declaration::{Declaration, Piece};
use super::network::Network;
use super::problems::{Problems, error};
use super::scope::{Cells, Storage};
use crate::model::{Clock, ClockId, ClockKind, Diagnostic, Event, Integer, Presence, Purpose, Span, Start};
use crate::syntax::SymbolKind;
use crate::syntax::characters::quote;
use crate::syntax::limit::Limit;
use crate::syntax::nearest::suggest;

#[derive(Clone, Copy)]
struct ClockType {
    kind: ClockKind,
    start: Start,
    purpose: Purpose,
}

const NORMAL: ClockType = ClockType { kind: ClockKind::History, start: Start::Zero, purpose: Purpose::Plain };
const HISTORY: ClockType = ClockType { start: Start::Undefined, ..NORMAL };
const PROPHECY: ClockType = ClockType { kind: ClockKind::Future, start: Start::Anywhere, purpose: Purpose::Plain };
const TIMER: ClockType = ClockType { purpose: Purpose::Timer, ..PROPHECY };

/// The prototype writes these in place of the size.
const PROTOTYPE_TYPES: [(&str, ClockType); 4] =
    [("normal", NORMAL), ("history", HISTORY), ("prophecy", PROPHECY), ("timer", TIMER)];
/// The values of LiveRGTA's attribute `type`.
const LIVERGTA_TYPES: [(&str, ClockType); 3] =
    [("history_zero", NORMAL), ("history_inf", HISTORY), ("prophecy", PROPHECY)];

impl Network<'_> {
    pub(super) fn declare_int(&mut self, declaration: &Declaration, problems: &mut Problems) -> Result<()> {
        let [size, min_field, max_field, initial_field, name] = declaration.fields()?;
        let (name, len) = (name.name()?, array_size(size)?);
        problems.check(Limit::INTEGERS, self.model.ints.len().saturating_add(len), declaration.head)?;
        let cells = Cells { storage: Storage::Integer, first: self.model.ints.len(), len };
        self.variables.declare(name, cells, "variable")?;
        self.add_symbol(name.text, SymbolKind::Integer, None);

        let mut value = |field: Piece| problems.note(field.integer());
        let values = [value(min_field), value(max_field), value(initial_field)];
        let [min, max, initial] = values.map(Option::unwrap_or_default);
        let span = name.span();
        let cell = |name| Integer { name, min, max, initial, boolean: false, presence: Presence::Always, span };
        let array = cells.array(name.text);
        self.model.ints.extend(array.cell_names().map(cell));
        array.list_in(&mut self.model.arrays.ints);
        if values.contains(&None) || (min..=max).contains(&initial) {
            Ok(())
        } else if min > max {
            error(min_field.span().to(max_field.span()), format!("the minimum {min} is above the maximum {max}"))
        } else {
            error(initial_field.span(), format!("the initial value {initial} is outside the range {min}..{max}"))
        }
    }

    pub(super) fn declare_clock(&mut self, declaration: &Declaration, problems: &mut Problems) -> Result<()> {
        let [size, name] = declaration.fields()?;
        let name = name.name()?;
        let size_and_type = match size.name() {
            Ok(word) => clock_type(word, &PROTOTYPE_TYPES).map(|clock_type| (1, clock_type)),
            Err(_) => array_size(size).map(|len| (len, NORMAL)),
        };
        let (len, mut chosen) = problems.note(size_and_type).unwrap_or((1, NORMAL));
        attributes::for_each(declaration.body, problems, |key, value, problems| {
            match key.text {
                "type" => chosen = clock_type(value, &LIVERGTA_TYPES)?,
                _ => problems.add(unknown_attribute(key, &["type"])),
            }
            Ok(())
        });
        self.add_clocks(name.text, name.span(), len, chosen, problems).map(drop)
    }

    pub(super) fn declare_event(&mut self, declaration: &Declaration, problems: &mut Problems) -> Result<()> {
        let (name, bits) = match declaration.fields() {
            Ok([name, history, prophecy]) => (name, Some([history, prophecy])),
            Err(_) => (declaration.fields::<1>()?[0], None),
        };
        let (name, id) = (name.name()?, self.model.events.len());
        problems.check(Limit::EVENTS, id + 1, declaration.head)?;
        self.events.declare(name, id, "event")?;
        self.add_symbol(name.text, SymbolKind::Event, None);
        self.model.events.push(Event::new(name.text, name.span()));

        let Some([history, prophecy]) = bits else { return Ok(()) };
        let mut event_clock = |bit: Piece, suffix, clock_type| match bit.text {
            "0" => Ok(None),
            "1" => {
                let clock_type = ClockType { purpose: Purpose::Event(id), ..clock_type };
                self.add_clocks(&format!("{}_{suffix}", name.text), name.span(), 1, clock_type, problems).map(Some)
            }
            _ => error(bit.span(), format!("write 1 here to declare the clock `{}_{suffix}`, or else 0", name.text)),
        };
        let clocks = (event_clock(history, 'h', HISTORY)?, event_clock(prophecy, 'p', PROPHECY)?);
        (self.model.events[id].recording, self.model.events[id].prophecy) = clocks;
        Ok(())
    }

    fn add_clocks(
        &mut self,
        name: &str,
        span: Span,
        len: usize,
        ClockType { kind, start, purpose }: ClockType,
        problems: &mut Problems,
    ) -> Result<ClockId> {
        let first = self.model.clocks.len();
        problems.check(Limit::CLOCKS, first.saturating_add(len), span)?;
        let cells = Cells { storage: Storage::Clock { kind, timer: purpose == Purpose::Timer }, first, len };
        // An event clock's name is not in the text, so the error points at its event.
        let declared = self.variables.declare(Piece { text: name, start: 0 }, cells, "variable");
        declared.map_err(|twice| Diagnostic { span, ..*twice })?;
        let symbol = if kind == ClockKind::History { SymbolKind::History } else { SymbolKind::Future };
        self.add_symbol(name, symbol, None);
        let cell = |name| Clock { name, kind, start, purpose, presence: Presence::Always, named_negated: false, span };
        let array = cells.array(name);
        self.model.clocks.extend(array.cell_names().map(cell));
        array.list_in(&mut self.model.arrays.clocks);
        Ok(first)
    }
}

fn array_size(field: Piece) -> Result<usize> {
    match field.integer()? {
        ..=0 => error(field.span(), "the size is at least 1, which declares a single variable"),
        size => Ok(usize::try_from(size).unwrap_or(usize::MAX)),
    }
}

fn clock_type(word: Piece, types: &[(&str, ClockType)]) -> Result<ClockType> {
    if let Some(&(_, found)) = types.iter().find(|(name, _)| *name == word.text) {
        return Ok(found);
    }
    let names: Vec<&str> = types.iter().map(|&(name, _)| name).collect();
    let message = format!("{} is not one of the types of clock, `{}`", quote(word.text), names.join("`, `"));
    Err(Box::new(suggest(Diagnostic::error(word.span(), message), word.text, names)))
}
