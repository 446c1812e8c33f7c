//! `/` truncates, so a division of constants with a remainder gets a warning wherever it becomes a time.

use zonelab::Severity;

use crate::{assert_claims, check, messages, slice};

/// The places of the warnings about a remainder.
#[track_caller]
fn flagged(text: &str) -> Vec<&str> {
    let report = check(text);
    assert_eq!(messages(&report, Severity::Error), [""; 0], "{text}");
    let warnings = report.diagnostics.iter().filter(|each| each.message.contains("remainder"));
    warnings.map(|warning| slice(text, warning.range)).collect()
}

fn zl(lines: &str) -> String {
    format!(
        "const N = 5, HALF = N / 2, TWICE = 2 * HALF, WHOLE = 4 / 2, T[0..1][0..1] = [1, 2, 3, 7 / 2], ALL[0..1] = 1/3
         const PICKED = T[0][N / 4] + (if HALF == 2 then 1 else 1 / 2)
         int n in 0..1, a[0..HALF] in 0..N / 2 = 1 / 2
         clock x, y, z[0..2]  timer t  event e, f[0..2]
         process P {{ initial location l  l -> l on e, f[N / 2] }}
         {lines}"
    )
}

fn edge(clauses: &str) -> String {
    zl(&format!("process Q {{ initial location l; location m; l -> m {clauses} }}"))
}

#[test]
fn a_fraction_keeps_its_meaning_and_the_advice_gives_the_intended_one() {
    let model = |bound| format!("process P {{ clock x initial location a location b a -> b when 0 < x < {bound} }}\n");
    let report = assert_claims(&(model("1/2") + "check reach P.b  # fails"));
    let expected = "this time is computed with 1/2, which is 0, since `/` drops the remainder: to keep the fraction, \
                    multiply every time in the model by 2, so that 1/2 becomes 1";
    assert_eq!(messages(&report, Severity::Warning), [expected]);
    assert_eq!(assert_claims(&(model("1") + "check reach P.b  # holds")).diagnostics.len(), 0);
}

#[test]
fn every_place_that_takes_a_time_warns() {
    for (text, places) in [
        (edge("when 1/2 < x"), &["1/2"][..]),
        (edge("when 1/2 < x <= 3/2 < y"), &["1/2", "3/2"]),
        (edge("when x - y >= -1/2"), &["-1/2"]),
        (edge("when x + 1/2 < y + n * (2 + 5/3)"), &["1/2", "5/3"]),
        (edge("when x < (if n == 0 then 1/2 else 1)"), &["1/2"]),
        (edge("on e when since(e) > 1/2 and until(e) < 7/2"), &["1/2", "7/2"]),
        (edge("when x < HALF and y < TWICE"), &["HALF", "TWICE"]),
        (
            edge("when x < T[1][1] and x < T[1][n] and x < T[n][1] and x < ALL[1]"),
            &["T[1][1]", "T[1][n]", "T[n][1]", "ALL[1]"],
        ),
        (edge("do start t = 3/2, x := 1/2, y := x + HALF"), &["3/2", "1/2", "HALF"]),
        (edge("do reset x when x < 1/2"), &["1/2"]),
        (zl("initially x <= 1/2  finally y >= 3/2"), &["1/2", "3/2"]),
        (zl("check reach x > 1/2  check reach on e: until(e) < 3/2"), &["1/2", "3/2"]),
        (zl("check reach forall i in 2..9: x > i/2"), &["i/2"]),
        (zl("check never automaton { initial accepting location s s -> s on e when x < 1/2 }"), &["1/2"]),
        (
            zl("process Q(i in 2..5) { const D = i/2 initial location l invariant x <= D and y <= 12/i }"),
            &["D", "12/i"],
        ),
    ] {
        assert_eq!(flagged(&text), places, "{text}");
    }
}

#[test]
fn exact_divisions_and_integers_do_not_warn() {
    for text in [
        edge("when x < 4/2 and x < WHOLE and x < 5 % 2 and x < n / 2 and x < PICKED"),
        edge("when x < T[0][n] and x < T[1][0] and x < a[N / 2] and z[HALF] < 1 and since(f[N / 2]) > 1"),
        edge("when n < 1/2 and 1/2 <= n < x and HALF < inf do n := 1/2, a[HALF] := HALF, reset z[N / 2]"),
        edge("when x < (if n < 3/2 then 1 else 2) and x < (if N > 1 then 1 else 1/2) and (N > 1 or x < 1/2)"),
        edge("when x < (N - N % 2) / 2 and forall i in 0..N / 2: x > i"),
        zl("process Q(i in 1..N / 2) { initial location l invariant x <= 2 / i } check reach Q(N / 2).l"),
    ] {
        assert_eq!(flagged(&text), [""; 0], "{text}");
    }
}

#[test]
fn tchecker_files_warn_in_all_three_dialects() {
    for (braces, places) in [
        ("{provided: x<1/2 && 1/2<y && 1/2<=n<x-y+3/2}", &["1/2", "1/2", "3/2"][..]),
        ("{provided: 0<5/2<x && x<(if n<3/2 then 7/2 else 1) : do: x=1/2; y=x+3/2}", &["5/2", "7/2", "1/2", "3/2"]),
        ("{{provided: x>1/2; do: t=-3/2;}}", &["1/2", "-3/2"]),
        ("{gta_program: x<=1/2; [t]; t==-5/2;}", &["1/2", "-5/2"]),
        ("{}\nlocation:P:k{invariant: x<=2*(1/2)+1}", &["1/2"]),
        ("{provided: x<4/2 && n<1/2 && 3/2 && z[3/2]<n/2 && x<(if 1 then 1 else 1/2) : do: n=1/2; x=0; z[1/2]=1}", &[]),
    ] {
        let text = format!(
            "system:s\nevent:a\nclock:1:x\nclock:1:y\nclock:2:z\nclock:timer:t\nint:1:0:1:0:n\nprocess:P
             location:P:l{{initial:}}\nlocation:P:m\nedge:P:l:m:a{braces}"
        );
        assert_eq!(flagged(&text), places, "{text}");
    }
}
