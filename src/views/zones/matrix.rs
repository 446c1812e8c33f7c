//! A DBM as a table, with each cell read out.

use serde::Serialize;

use super::super::latex::{font_note, latex};
use super::wording::{Wording, sign};
use crate::zone::{Atom, Dbm, Slot, Weight, ZERO};

/// The clocks in one block of a large matrix.
const BLOCK: usize = 20;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Matrix {
    /// The constant comes first, in every block.
    rows: Vec<String>,
    columns: Vec<String>,
    cells: Vec<Vec<MatrixCell>>,
    /// The first and last clock of each block.
    blocks: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
struct MatrixCell {
    bound: String,
    reading: String,
    /// It bounds nothing that could be otherwise.
    trivial: bool,
    /// The bound of the zone that this one is compared with, where that is worth marking.
    other: Option<String>,
}

/// A zone to compare with.
#[derive(Clone, Copy)]
pub enum Against<'a> {
    Nothing,
    /// Marks every cell that differs.
    Earlier(&'a Dbm<i64>),
    /// Marks the cells in which the other is tighter.
    Covering(&'a Dbm<i64>),
}

/// Without undefined values the engine need not tell `< ∞` from `≤ ∞`, and textbooks write the first.
fn weight(wording: Wording, zone: &Dbm<i64>, row: Slot, column: Slot) -> Weight {
    let weight = zone.bound(column, row);
    if wording.system.may_be_undefined() { weight } else { weight.min(Weight::BELOW_INFINITY) }
}

fn bound(wording: Wording, weight: Weight) -> String {
    format!("{} {}", sign(weight), wording.constant(weight, false))
}

/// The slots of one block, or of the first if there is no such block.
fn slots_of(zone: &Dbm<i64>, block: usize) -> Vec<Slot> {
    let first = block.checked_mul(BLOCK).filter(|&skipped| skipped < zone.dim() - 1).unwrap_or(0) + 1;
    [ZERO].into_iter().chain((first..zone.dim()).take(BLOCK).map(|slot| slot as Slot)).collect()
}

/// `block` picks the rows and the columns.
pub fn matrix(wording: Wording, zone: &Dbm<i64>, against: Against, block: [usize; 2]) -> Matrix {
    let clocks: Vec<_> = (1..zone.dim() as Slot).collect();
    let blocks: Vec<_> = clocks.chunks(BLOCK).collect();
    let [rows, columns] = block.map(|block| slots_of(zone, block));
    let cell = |row: Slot, column: Slot| {
        let own = weight(wording, zone, row, column);
        let other = match against {
            Against::Nothing => own,
            Against::Earlier(other) => weight(wording, other, row, column),
            Against::Covering(other) => weight(wording, other, row, column).min(own),
        };
        let unbounded = own == Weight::INFINITY || (!own.is_finite() && !wording.system.may_be_undefined());
        MatrixCell {
            bound: bound(wording, own),
            reading: reading(wording, Atom { plus: column, minus: row, weight: own }),
            trivial: row == column || unbounded,
            other: (other != own).then(|| bound(wording, other)),
        }
    };
    let names = |slots: &[Slot]| slots.iter().map(|&slot| wording.signed_name(slot)).collect();
    let ends = |block: &&[Slot]| format!("{} … {}", wording.name(block[0]), wording.name(block[block.len() - 1]));
    Matrix {
        cells: rows.iter().map(|&row| columns.iter().map(|&column| cell(row, column)).collect()).collect(),
        rows: names(&rows),
        columns: names(&columns),
        blocks: blocks.iter().map(ends).collect(),
    }
}

fn reading(wording: Wording, atom: Atom) -> String {
    let (plus, minus) = (wording.signed_name(atom.plus), wording.signed_name(atom.minus));
    let minus = if minus.starts_with('−') { format!("({minus})") } else { minus };
    let literal = format!("{plus} − {minus} {}", bound(wording, atom.weight));
    // The difference is +∞ where a history clock is added or a future clock subtracted, if that one is undefined.
    let infinite = |positive: bool| {
        let slots = [(atom.plus, !positive), (atom.minus, positive)].into_iter();
        let slots = slots.filter(|&(slot, future)| slot != ZERO && wording.system.is_future(slot) == future);
        slots.map(|(slot, _)| format!("`{}`", wording.name(slot))).collect::<Vec<_>>()
    };
    let meaning = match atom.weight {
        _ if atom.plus == atom.minus => ": a clock minus itself, which says nothing".into(),
        Weight::INFINITY => ": no bound at all. Unlike `< ∞`, it also allows a clock with no value (±∞)".into(),
        Weight::BELOW_INFINITY => match infinite(true).as_slice() {
            clocks if clocks.is_empty() || !wording.system.may_be_undefined() => ": no bound".into(),
            [clock] => format!(": no finite bound, but unlike `≤ ∞` it says that {clock} has a value"),
            clocks => format!(": no finite bound, but unlike `≤ ∞` it says that {} have values", clocks.join(" and ")),
        },
        Weight::MINUS_INFINITY => format!(": {} has no value (±∞)", infinite(false).join(" or ")),
        _ => match wording.atom(atom) {
            plain if plain == literal => String::new(),
            plain => format!(", that is `{plain}`"),
        },
    };
    format!("`{literal}`{meaning}.")
}

/// One block as an `array`, which needs no package. A whole matrix of 200 clocks is more than TeX's memory holds.
pub fn matrix_latex(wording: Wording, zone: &Dbm<i64>, block: [usize; 2]) -> String {
    let [rows, columns] = block.map(|block| slots_of(zone, block));
    let formula = |text: String| {
        let formula = latex(&text);
        formula[1..formula.len() - 1].trim().to_owned()
    };
    let mut text = String::from("% The entry in row x and column y bounds y - x.\n\\[\n");
    text += &format!("\\begin{{array}}{{c|{}}}\n ", "c".repeat(columns.len()));
    columns.iter().for_each(|&column| text += &format!(" & {}", formula(wording.signed_name(column))));
    text += " \\\\\n  \\hline\n";
    for row in rows {
        // The braces keep a name that starts with a bracket from being read as an argument of `\\`.
        text += &format!("  {{{}}}", formula(wording.signed_name(row)));
        for &column in &columns {
            let weight = weight(wording, zone, row, column);
            text += &format!(" & ({{{}}}, {})", formula(sign(weight).into()), formula(wording.constant(weight, false)));
        }
        text += " \\\\\n";
    }
    format!("{}{text}\\end{{array}}\n\\]\n", font_note(&text))
}
