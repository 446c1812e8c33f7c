//! What the random gestures choose from.

use fastrand::Rng;

use super::picture::{Picture, list, word};
use super::*;

/// Values that fit any edge or location, in `.zl` and in UPPAAL's text, and then some that may not.
pub fn value(name: &str, is_uppaal: bool, random: &mut Rng) -> &'static str {
    let values: &[&str] = match (name, is_uppaal) {
        ("initial" | "accepting", _) => &["true", "true", "false"],
        ("urgency", _) => &["none", "urgent", "committed"],
        ("invariant", _) => &["", "τ <= 4", "τ < 9 && υ <= 2", "τ <"],
        ("guard", _) => &["", "τ >= 1", "ζ == 2 && τ < 3", "υ > 0 && β", "}"],
        ("actions", false) => &["", "reset τ", "ζ := ζ + 1, υ := 0", "β := true when τ > 1 do reset υ", "# no"],
        ("actions", true) => &["", "τ = 0", "ζ++, υ = 0", "β = true", "/* no"],
        ("event", false) => &["", "ε", "ε, δ", "γ!", "γ?"],
        ("event", true) => &["", "ε!", "γ!", "γ?"],
        (_, false) => &["", "κ in 0..1", "κ in 1..2, λ in 0..κ"],
        (_, true) => &["", "κ : int[0,1]"],
    };
    values[random.usize(..values.len())]
}

/// Words that mean something in one of the languages, and signs.
const WORDS: &str = "on when do for in if else reset stop start location initial urgent invariant clock event process \
                     check state trans init commit guard sync system not true τ ζ 0 1 ( ) [ ] { } , ; .. . -> := = < + ! ?";

pub fn any_word(random: &mut Rng) -> &'static str {
    random.choice(WORDS.split(' ').collect::<Vec<_>>()).unwrap()
}

/// The same model with line breaks and comments between its words, or else with its processes on one line.
pub fn respaced(text: &str, random: &mut Rng) -> String {
    let end = ["\nsystem ", "\ncheck "].iter().find_map(|start| text.find(start)).unwrap_or(text.len());
    let (mut spaced, is_flat) = (String::new(), random.u8(..4) == 0);
    for line in text[..end].lines() {
        let (code, comment) =
            line.split_at(["#", "//", "/*"].iter().filter_map(|it| line.find(it)).min().unwrap_or(line.len()));
        for word in code.split_whitespace() {
            let gaps = [" /* a */ ", " // b\n ", "\n  ", "\n\n", " /* c\n */", "\t"];
            spaced += word;
            spaced += gaps.get(random.usize(..20)).filter(|_| !is_flat).unwrap_or(&" ");
        }
        spaced += comment;
        spaced += if is_flat && comment.is_empty() { "" } else { "\n" };
    }
    spaced + &text[end..]
}

/// A part, and the key of its facts.
pub fn any_part(picture: &Picture, random: &mut Rng) -> (Value, String) {
    let name = random.choice(picture.templates()).unwrap();
    let edges = list(&picture.automaton(name)["arrows"]).iter().filter_map(|arrow| arrow["written"].as_u64());
    match (random.u8(..10), random.choice(edges.collect::<Vec<_>>())) {
        (0, _) => (process(name), name.to_owned()),
        (1..=5, Some(index)) => (edge(name, index as usize), format!("{name} edge {index}")),
        _ => {
            let vertex = any_vertex(picture, name, random);
            (location(name, vertex), format!("{name} location {vertex}"))
        }
    }
}

pub fn any_vertex<'p>(picture: &'p Picture, process: &str, random: &mut Rng) -> &'p str {
    word(&random.choice(list(&picture.automaton(process)["locations"])).unwrap()["name"])
}
