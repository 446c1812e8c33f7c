//! Every mend that is offered removes its diagnostic and adds no error, in both readers.

use zonelab::{Diagnostic, Options, Severity};

use crate::gallery;
use crate::random_edits::{UNUSUAL, edited, pieces};

/// Habits from other languages, several to a line.
const HABITS: &str = "const int N = 2; chan go[N]; bool side[4], on = true; int[-1,3] n, m[2];
process P(i in 0..1) {
  clock x = 0  future f, g
  init state a
  state b { x <= 2 }
  a -> b sync go[i]! guard x >= 1 & side[i] assign n++, side[i] = false
  b -> a on go[1 - i]? when x =< 2 do release f, f == g - 1; reset(x)
}
A[] not deadlock
E<> P[0].b imply n <> 1
A[] (P(0).a imply A<> P(0).b)
check sup{P(1).b}: P(1).x
check always on go[0]: eventually go[1] within 3
check forall i in 0..1: P(i).a --> P(i).b
";

const TCHECKER: &str = "system:s
event:a
event:e:1:1
clock:1:x
clock:timer:t
clock:1:f{type: prophecy}
int:2:0:9:0:cell
process:P
location:P:start{initial: : labels: begin}
location:P:goal{invariant: x <= 3 && cell[0] == 0 : urgent:}
edge:P:start:goal:a{provided: 1 < x <= 2 && cell[1] != 1 : do: x = 0; if cell[0] then cell[1] = 2 end}
edge:P:goal:start:e{{provided: e_h >= 1; do: t = -3, x;}}
edge:P:goal:goal:a{gta_program: x < 1; [f], [x]; f == -2;}
sync:P@e
check begin leads to P.goal within 3
check max on a: since(e) when cell[0] > 0
";

fn misspelt_tchecker() -> String {
    TCHECKER.replace(" = ", " := ").replace("==", "=").replace("&&", "and")
}

/// What the reader says, without what a search finds.
fn diagnostics(text: &str) -> Vec<Diagnostic> {
    let mut options = Options::default();
    options.max_nodes = Some(0);
    let mut diagnostics = zonelab::check(text, &options).diagnostics;
    diagnostics.retain(|diagnostic| diagnostic.query.is_none());
    diagnostics
}

fn mended(text: &str, diagnostic: &Diagnostic) -> Option<String> {
    let mend = diagnostic.mend.as_ref()?;
    let mut units: Vec<u16> = text.encode_utf16().collect();
    units.splice(mend.range.from as usize..mend.range.to as usize, mend.replacement.encode_utf16());
    Some(String::from_utf16(&units).unwrap())
}

/// Applies each mend by itself, and gives their number.
fn try_each_mend(text: &str) -> usize {
    let before = diagnostics(text);
    // Counted from the end of the text, a place after the edit stays the same.
    let from_end = |text: &str, each: &Diagnostic| text.encode_utf16().count() - each.range.from as usize;
    for (index, diagnostic) in before.iter().enumerate() {
        let Some(new_text) = mended(text, diagnostic) else { continue };
        let mut others = before.clone();
        others.remove(index);
        for left in diagnostics(&new_text) {
            let is_same = left.message == diagnostic.message;
            if let Some(old) = others.iter().position(|other| other.message == left.message) {
                others.remove(old);
            } else if is_same || left.severity == Severity::Error {
                let repeats_further_on = is_same && from_end(&new_text, &left) < from_end(text, diagnostic);
                assert!(repeats_further_on, "{text}\n{diagnostic:?}\nleaves {left:?}");
            }
        }
    }
    before.iter().filter(|diagnostic| diagnostic.mend.is_some()).count()
}

#[test]
fn on_randomly_edited_models() {
    let gallery: Vec<_> = gallery::models().values().map(|text| pieces(text)).collect();
    let misspelt = [pieces(&misspelt_tchecker())];
    for (favourite, models) in [(UNUSUAL, &gallery[..]), (HABITS, &gallery), (TCHECKER, &misspelt)] {
        let favourite = pieces(favourite);
        let mends: usize = (0..300).map(|seed| try_each_mend(&edited(seed, &favourite, models))).sum();
        assert!(mends >= 30, "{mends}");
    }
}

#[test]
fn on_half_typed_text() {
    for model in [HABITS, &misspelt_tchecker(), &gallery::models()["fischer"]] {
        let cuts = model.char_indices().filter(|(_, character)| *character != ' ').map(|(cut, _)| cut);
        let rest_of_line_missing =
            |cut: usize| [&model[..cut], model[cut..].trim_start_matches(|it| it != '\n')].concat();
        let mends: usize =
            cuts.map(|cut| try_each_mend(&model[..cut]) + try_each_mend(&rest_of_line_missing(cut))).sum();
        assert!(mends >= 30, "{mends} for {model}");
    }
}

/// Applies the first mend until there is none.
fn fully_mended(text: &str) -> String {
    let next = diagnostics(text).iter().find_map(|diagnostic| mended(text, diagnostic));
    next.map_or(text.to_owned(), |next| fully_mended(&next))
}

#[test]
fn mends_in_a_row_lead_to_a_model() {
    let process = "\nprocess P { initial location l  l -> l on c[0]!, c[0]? ";
    for (text, expected) in [
        ("chan c[2]; bool side[4];", "channel c[0..1]; bool side[0..3];"),
        ("chan c[1]; const int A[2] = {1, 2};", "channel c[0..0]; const A[0..1] = {1, 2};"),
    ] {
        assert_eq!(fully_mended(&format!("{text}{process} }}")), format!("{expected}{process} }}"));
    }
    let edge = |clauses| format!("channel c[0..0]; int b in 0..1; future y, z{process}{clauses} }}");
    assert_eq!(fully_mended(&edge("when b do b := true")), edge("when b != 0 do b := 1"));
    assert_eq!(fully_mended(&edge("do release y, y == z - 1")), edge("do release y when y == z - 1"));
    assert_eq!(fully_mended(&edge("when b == 0 & b < 1 & b < 2")), edge("when b == 0 && b < 1 && b < 2"));
    assert_eq!(fully_mended(&TCHECKER.replace(" = ", " := ")), TCHECKER);
}

#[test]
fn a_mend_that_does_not_fit_the_rest_is_not_offered() {
    let [error] = &diagnostics("int n = 50\nprocess P { initial location l }")[..] else { panic!() };
    assert!(error.message.contains("needs a range") && error.mend.is_none(), "{error:?}");
}
