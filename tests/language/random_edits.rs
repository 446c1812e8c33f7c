//! Models with a few words exchanged reach odd corners of the reader, and many still run.

use zonelab::{Options, Severity};

use crate::{gallery, messages};

/// Uses what the gallery does not: variable indices, several dimensions, copies and `if`.
pub const UNUSUAL: &str = "const C[1..2][0..1] = [1, 2, 3, 4] int a[1..2][0..1] in 0..4, n in 0..3 = 1 event e[1..2]
    channel c[0..1] history h future f timer t[1..2] initially h <= 2 and until(f) > 1 finally h - f >= 0
    process P(i in 1..2, j in 1..2) { clock x[0..1] initial accepting location l invariant x[n % 2] <= C[i][0] or n > 1
      l -> l on e[n], c[n % 2]! when P(n, 2).l do a[n][j - 1] := (if n > 1 then C[n][1] else 0), x[0] := h + n
      l -> l on c[j - 1]? when since(e[n]) < inf do start t[n] = n, n := (n + 1) % 3, reset P(1, n).x[1], f := t[i] }
    for i in 1..2 { check always on e[i]: until(c[0]) - until(t[i]) <= 3 implies P(i, n).x[n] > -inf }
    check P(1, n).l leads to a[1][0] > 0 within C[1][1]  check max on e[1]: until(e[2]) when n > 0  check never zeno
    check never automaton { clock y int m in 0..1 initial accepting location s s -> s on e[1] do m := 1, y := h }";

pub fn pieces(text: &str) -> Vec<String> {
    let code: Vec<_> = text.lines().map(|line| line.split('#').next().unwrap()).collect();
    let class = |character: &char| match character {
        _ if character.is_alphanumeric() => 0,
        '<' | '>' | '=' | '-' | ':' | '.' => 1,
        _ => 2,
    };
    let characters: Vec<char> = code.join("\n").chars().collect();
    characters.chunk_by(|a, b| class(a) == class(b) && class(a) < 2).map(String::from_iter).collect()
}

/// The favourite or one of the models, with one to three pieces exchanged for others.
pub fn edited(seed: u64, favourite: &Vec<String>, models: &[Vec<String>]) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let original = if random.bool() { favourite } else { random.choice(models).unwrap() };
    let mut edited = original.clone();
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..edited.len());
        let is_word = |piece: &str| piece.starts_with(char::is_alphanumeric);
        let donor = if random.u8(..4) == 0 { random.choice(models).unwrap() } else { original };
        let mut donated = std::iter::repeat_with(|| random.choice(donor).unwrap()).take(20);
        let piece = donated.find(|piece| is_word(piece) == is_word(&edited[at]));
        edited[at] = piece.cloned().unwrap_or_default();
    }
    edited.concat()
}

/// `ZONELAB_EDITS` sets the number of texts.
#[test]
fn edited_models_get_an_answer_or_a_plain_error() {
    let count = std::env::var("ZONELAB_EDITS").map_or(3_000, |count| count.parse().unwrap());
    let unusual = pieces(UNUSUAL);
    let models: Vec<_> = gallery::models().values().map(|text| pieces(text)).collect();
    let mut options = Options::default();
    options.max_nodes = Some(30);
    let mut answered = 0;
    for seed in 0..count {
        let text = edited(seed, &unusual, &models);
        let report = std::panic::catch_unwind(|| zonelab::check(&text, &options)).expect(&text);
        let errors = messages(&report, Severity::Error);
        assert!(!errors.iter().any(|error| error.contains("internal error")), "{text}\n{errors:?}");
        assert!(!report.results.is_empty() || !errors.is_empty(), "{text}");
        answered += u64::from(!report.results.is_empty());
    }
    assert!(answered * 20 > count, "only {answered} texts were read");
    assert!(!zonelab::check(UNUSUAL, &options).results.is_empty());
}
