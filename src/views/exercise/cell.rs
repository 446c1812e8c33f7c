//! Reads what a student types into a cell of a DBM, also where it is not the upper bound that belongs there.

use crate::zone::{Atom, Slot, Weight, ZERO};

pub enum Entry {
    /// `<= 3`, `< -1`, `inf`, `(≤, 3)`, or `x <= 3` in the cell for `x − 0`. A number alone means `≤`.
    Bound(Weight),
    /// Other constraints, which name their clocks: `x >= 2`, `2 <= x - y <= 4`.
    Said(Vec<Atom>),
    /// Other constraints, read as being on the cell's own difference: `>= 2`, `= 3`, `2..4`, `(2, 4]`.
    Unnamed(Vec<Atom>),
}

/// `names` are those of the slots.
pub fn read(text: &str, cell: Atom, names: &[String]) -> Option<Entry> {
    let plain = plain(text);
    if let Some(weight) = upper_bound(&plain) {
        return Some(Entry::Bound(weight));
    }
    let chain = interval(&plain).unwrap_or(plain);
    let (sides, signs) = split(&chain);
    let side = |text: &str| if text.is_empty() { Some((cell.plus, cell.minus, 0)) } else { side(text, names) };
    let mut atoms = Vec::new();
    for (pair, sign) in sides.windows(2).zip(&signs) {
        let (left, right) = (side(pair[0])?, side(pair[1])?);
        match *sign {
            "<" | "<=" => atoms.push(below(left, right, *sign == "<")?),
            ">" | ">=" => atoms.push(below(right, left, *sign == ">")?),
            "=" | "==" => atoms.extend([below(left, right, false)?, below(right, left, false)?]),
            _ => return None,
        }
    }
    match (&atoms[..], &signs[..]) {
        ([], _) => None,
        _ if sides.contains(&"") => Some(Entry::Unnamed(atoms)),
        ([atom], ["<" | "<="]) if (atom.plus, atom.minus) == (cell.plus, cell.minus) => Some(Entry::Bound(atom.weight)),
        _ => Some(Entry::Said(atoms)),
    }
}

/// In ASCII, and without blanks.
fn plain(text: &str) -> String {
    let spellings = [
        ("≤", "<="),
        ("≥", ">="),
        ("=<", "<="),
        ("=>", ">="),
        ("−", "-"),
        ("–", "-"),
        ("∞", "inf"),
        ("infinity", "inf"),
    ];
    let packed: String = text.split_whitespace().collect();
    spellings.iter().fold(packed, |text, (sign, plain)| text.replace(sign, plain))
}

fn upper_bound(text: &str) -> Option<Weight> {
    let bare = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
    // Textbooks write a bound as a pair, in either order.
    let (sign, value) = match bare.split_once(',') {
        Some((sign @ ("<" | "<="), value) | (value, sign @ ("<" | "<="))) => (sign, value),
        _ => bare.split_at(bare.len() - bare.trim_start_matches(['<', '=']).len()),
    };
    match (sign, value.strip_prefix('+').unwrap_or(value)) {
        ("" | "<=", "inf") => Some(Weight::INFINITY),
        ("<", "inf") => Some(Weight::BELOW_INFINITY),
        ("" | "<=", "-inf") => Some(Weight::MINUS_INFINITY),
        ("" | "<=" | "<", _) => Some(Weight::finite(number(value)?, sign == "<")),
        _ => None,
    }
}

fn number(text: &str) -> Option<i64> {
    text.parse::<i32>().ok().map(i64::from)
}

/// `2..4` or `(2,4]` as a chain of comparisons with nothing in its middle.
fn interval(text: &str) -> Option<String> {
    let inner = text.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
    let (low, high) = inner.map_or(text.split_once(".."), |inner| inner.split_once(','))?;
    let sign = |open: bool| if open { "<" } else { "<=" };
    Some(format!("{}{} {}{}", number(low)?, sign(text.starts_with('(')), sign(text.ends_with(')')), number(high)?))
}

/// The sides of a chain of comparisons, and the signs between them.
fn split(mut chain: &str) -> (Vec<&str>, Vec<&str>) {
    const SIGNS: [char; 3] = ['<', '=', '>'];
    let (mut sides, mut signs) = (Vec::new(), Vec::new());
    while let Some(start) = chain.find(SIGNS) {
        let rest = chain[start..].trim_start_matches(SIGNS);
        sides.push(chain[..start].trim());
        signs.push(&chain[start..chain.len() - rest.len()]);
        chain = rest;
    }
    sides.push(chain);
    (sides, signs)
}

/// A clock, minus a clock, plus a number.
type Side = (Slot, Slot, i64);

fn side(text: &str, names: &[String]) -> Option<Side> {
    let slot = |name: &str| names.iter().position(|known| plain(known) == name).map(|slot| slot as Slot);
    let difference = |(at, _): (usize, &str)| {
        let plus = if at == 0 { ZERO } else { slot(&text[..at])? };
        Some((plus, slot(&text[at + 1..])?, 0))
    };
    let alone = number(text).map(|value| (ZERO, ZERO, value)).or_else(|| Some((slot(text)?, ZERO, 0)));
    alone.or_else(|| text.match_indices('-').find_map(difference))
}

/// `left ≤ right` or `left < right`, if that bounds one difference.
fn below(left: Side, right: Side, strict: bool) -> Option<Atom> {
    let only = |one: Slot, other: Slot| (one == ZERO || other == ZERO).then_some(one.max(other));
    let (plus, minus) = (only(left.0, right.1)?, only(left.1, right.0)?);
    (plus != minus).then(|| Atom { plus, minus, weight: Weight::finite(right.2 - left.2, strict) })
}
