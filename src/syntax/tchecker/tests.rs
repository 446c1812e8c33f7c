//! What the reader makes of a text. `tests/reading/` checks the answers that follow from it.

use crate::model::{ClockKind, Diagnostic, Model, Purpose, Start, Urgency};
use crate::syntax::{Language, SymbolKind, read};

const PRELUDE: &str = "system:s
event:a
event:e:1:1
clock:1:x
clock:1:y
clock:3:z
clock:prophecy:f
clock:prophecy:g
clock:timer:t
int:1:0:9:0:n
int:3:0:9:0:cell
process:P
location:P:start{initial:}
";

fn with(lines: &str) -> String {
    format!("{PRELUDE}{lines}\n")
}

fn with_edge(braces: &str) -> String {
    with(&format!("edge:P:start:start:a{braces}"))
}

fn model(text: &str) -> Model {
    let reading = read(text);
    assert_eq!(reading.diagnostics, [], "{text}");
    reading.model.unwrap()
}

/// `guard | statement; statement`
fn edge(braces: &str) -> String {
    let model = model(&with_edge(braces));
    let edge = &model.processes[0].edges[0];
    let printer = model.printer();
    let program: Vec<_> = edge.program.iter().map(|statement| printer.statement(statement)).collect();
    format!("{} | {}", printer.condition(&edge.guard), program.join("; "))
}

fn only_diagnostic(text: &str) -> Diagnostic {
    let mut reading = read(text);
    assert_eq!(reading.diagnostics.len(), 1, "{text}\n{:#?}", reading.diagnostics);
    assert_eq!(reading.model.is_none(), reading.diagnostics[0].is_error());
    reading.diagnostics.remove(0)
}

#[test]
fn core_guards_and_statements() {
    for (braces, expected) in [
        ("", "true | "),
        ("{provided: : do:}", "true | "),
        ("{provided: x<1 && n==2 && y>=n}", "x < 1 ∧ n = 2 ∧ y ≥ n | "),
        ("{provided: n : provided: !cell[n]}", "n ≠ 0 ∧ ¬(cell[n] ≠ 0) | "),
        ("{provided: !n == 1 && n > 0}", "¬(n = 1) ∧ n > 0 | "),
        ("{provided: 1 < x <= 2*3}", "1 < x ∧ x ≤ 6 | "),
        ("{provided: x - z[1+1] >= -n}", "x − z[2] ≥ −n | "),
        ("{provided: n > 7/-2 && y < -7%2 && x < 9-3-2}", "n > −3 ∧ y < −1 ∧ x < 4 | "),
        ("{provided: x < n+2*n-(n-1)}", "x < n + 2 × n − (n − 1) | "),
        ("{provided: x < (if n then 1 else 2)}", "x < (if n ≠ 0 then 1 else 2) | "),
        ("{do: n = 1/0; cell[3] = n[0]}", "true | n := 1 / 0; cell[3] := n"),
        ("{do: x=0; nop; y=2; : do: x=y; x=y+n; x=1+y}", "true | x := 0; y := 2; x := y; x := y + n; x := y + 1"),
        ("{do: if n then x=0; else y=0 end}", "true | if n ≠ 0 then x := 0 else y := 0 end"),
        ("{do: local i; local j = n; local v[2]; v[i] = j}", "true | local i; j := n; local v; v[i] := j"),
        ("{do: while n do local i end; local i}", "true | while n ≠ 0 do local i end; local i"),
        ("{\n provided: x<1 # early: yes}\n : do:\n n=1; # one\n}", "x < 1 | n := 1"),
    ] {
        assert_eq!(edge(braces), expected, "{braces}");
    }
}

#[test]
fn prototype_programs() {
    for (braces, expected) in [
        ("{{}}", "true | "),
        ("{{provided:; do:;}}", "true | "),
        (
            "{{provided: x<1 && n==0; do: x, f, n; provided: f>-INF && n<2;}}",
            "n = 0 ∧ n < 2 | x < 1; x := 0; release f; n := 0; f > −∞",
        ),
        ("{{provided: e_h==INF && e_p-f<=+2;}}", "true | e_h = ∞ ∧ e_p − f ≤ 2"),
        ("{{provided:; do: t=-3, x;}}", "true | release t; x := 0; t = −3"),
        ("{{provided:; do: t, n=n+1;}}", "true | release t; n := n + 1; t = −∞"),
        ("{{provided:; do: n=5, y; provided: x<n;}}", "true | n := 5; y := 0; x < n"),
    ] {
        assert_eq!(edge(braces), expected, "{braces}");
    }
}

#[test]
fn livergta_programs() {
    for (braces, expected) in [
        ("{gta_program:}", "true | "),
        ("{gta_program: ; [f], [x]; f == -inf;}", "true | release f; x := 0; f = −∞"),
        ("{gta_program: x>1; f = g, y = x; ; [g];}", "true | x > 1; f := g; y := x; release g"),
        ("{do: n=1 : gta_program: x<inf; : provided: n==0}", "n = 0 | x < ∞; n := 1"),
    ] {
        assert_eq!(edge(braces), expected, "{braces}");
    }
}

#[test]
fn kinds_of_clock() {
    let model = model(
        "system:s\nevent:a:1:1\nevent:b:0:0\nclock:normal:n\nclock:history:h\nclock:timer:t\nclock:2:p{type: prophecy}
        clock:1:i{type:history_inf}\nclock:1:z{type:history_zero}\nprocess:P\nlocation:P:l{initial:}",
    );
    let clocks: Vec<_> = model.clocks.iter().map(|it| (it.name.as_str(), it.kind, it.start, it.purpose)).collect();
    let (history, future) = (ClockKind::History, ClockKind::Future);
    let expected = [
        ("a_h", history, Start::Undefined, Purpose::Event(0)),
        ("a_p", future, Start::Anywhere, Purpose::Event(0)),
        ("n", history, Start::Zero, Purpose::Plain),
        ("h", history, Start::Undefined, Purpose::Plain),
        ("t", future, Start::Anywhere, Purpose::Timer),
        ("p[0]", future, Start::Anywhere, Purpose::Plain),
        ("p[1]", future, Start::Anywhere, Purpose::Plain),
        ("i", history, Start::Undefined, Purpose::Plain),
        ("z", history, Start::Zero, Purpose::Plain),
    ];
    assert_eq!(clocks, expected);
    assert_eq!(model.printer().condition(&model.finally), "t = −∞ ∧ p[0] = −∞ ∧ p[1] = −∞");
}

#[test]
fn the_model_keeps_arrays_and_a_template_for_each_process() {
    let text = with("process:Q\nlocation:Q:l{initial:}\nedge:Q:l:l:a\nedge:P:start:start:a\nedge:Q:l:l:e");
    let model = model(&text);
    let ([ints], [clocks]) = (&model.arrays.ints[..], &model.arrays.clocks[..]) else { panic!("{:?}", model.arrays) };
    assert_eq!((&*ints.name, ints.cells(), &*clocks.name, clocks.cells()), ("cell", 1..4, "z", 4..7));
    let process = &model.processes[1];
    let template = &model.templates[process.instance.as_ref().unwrap().template];
    assert_eq!(template.name, "Q");
    assert_eq!(&text[template.edges[process.edges[1].written.unwrap()].range()], "edge:Q:l:l:e");
}

#[test]
fn locations() {
    let model = model(&with(
        "location : P : a.b { labels: one, urgent : committed: : urgent: : labels: two : invariant: late<3 }
        int:1:-5:+5:-1:late",
    ));
    let location = &model.processes[0].locations[1];
    assert_eq!((location.name.as_str(), location.initial, location.urgency), ("a.b", false, Urgency::Committed));
    assert_eq!(location.labels, ["one", "urgent", "two"]);
    assert_eq!(model.printer().condition(&location.invariant), "late < 3");
}

#[test]
fn what_the_editor_learns_even_from_a_broken_text() {
    let reading = read("#labels=cs1:cs2\n// note\nsystem:s\nclock:timer:t\nprocess:P\nlocation:P:l{initial:");
    assert_eq!((reading.language, reading.model.is_none()), (Language::TChecker, true));
    assert_eq!(reading.suggested_labels, ["cs1", "cs2"]);
    let symbols: Vec<_> = reading.symbols.iter().map(|it| (it.name.as_str(), it.kind, it.owner.as_deref())).collect();
    let expected =
        [("t", SymbolKind::Future, None), ("P", SymbolKind::Process, None), ("l", SymbolKind::Location, Some("P"))];
    assert_eq!(symbols, expected);
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, place, cause) in [
        ("system:s\n".into(), "", "no process"),
        (with("system:t"), "system:t", "declared once"),
        (with("clock:w"), "clock:w", "`clock:SIZE:NAME`"),
        (with("clock x"), "clock x", "`clock:SIZE:NAME`"),
        (with("clock:0:w"), "0", "at least 1"),
        (with("clock:1:n"), "n", "declared twice"),
        (with("int:1:0:1:0:e_h"), "e_h", "declared twice"),
        (with("int:1:3:1:2:m"), "3:1", "above the maximum"),
        (with("int:1:0:1:2:m"), "2", "outside the range 0..1"),
        (with("int:1:0:N:0:m"), "N", "whole number"),
        (with("event:b:2:0"), "2", "`b_h`"),
        (with("event:2b"), "2", "starts with a letter"),
        (with("process:my-process"), "-", "cannot contain `-`"),
        (with("location:P:start"), "start", "declared twice"),
        (with("location:P:l{urgent:\nlocation:P:m{}\nedge:P:l:m:a"), "{", "no closing `}`"),
        (with("location:P:l{} location:P:m"), "location:P:m", "ends with its line"),
        (with("location:P:l{labels: a\nb}"), "a\nb", "commas"),
        (with_edge("{do: x := 0}"), ":=", "write `=`"),
        (with_edge("{provided: n := 0}"), ":=", "`==`"),
        (with("location:P:l{{do:x;}}"), "do:x;", "only an edge"),
        (with("location:P:l{invariant: x != 1}"), "x != 1", "in the middle of a delay"),
        (with("sync:P@a:P@e"), "P", "twice"),
        (with("sync:P.a"), "P.a", "PROCESS@EVENT"),
        (with("edge:P:start:start:a{provided: n}\nsync:P@a?"), "n", "weak"),
        (with("edge:P:start:start:a{{provided: x<1;}}\nsync:P@a?"), "x<1", "weak"),
        (with_edge("{{provided: x<1;}"), "{{", "no closing `}}`"),
        (with_edge("{provided: cell}"), "cell", "needs an index"),
        (with_edge("{provided: x}"), "x", "compare it"),
        (with_edge("{provided: x <}"), "<", "expected a number or a variable"),
        (with_edge("{provided: (x < 1}"), "1", "expected `)`"),
        (with_edge("{provided: x < 2.5}"), "2.5", "whole numbers"),
        (with_edge("{provided: x + y < 3}"), "x + y < 3", "cannot be added"),
        (with_edge("{provided: 2*x < 3}"), "x", "an integer is needed"),
        (with_edge("{provided: x<1 || y<1}"), "||", "one edge for each"),
        (with_edge("{provided: 3 > x > 1}"), ">", "simple chain"),
        (with_edge("{provided: 0 < (if 0<n<2 then 1 else 2) < 3}"), "<", "simple chain"),
        (with_edge("{provided: a_p < 0}"), "a_p", "`event:a:1:1`"),
        (with_edge("{provided: n < (if x<1 then 1 else 2)}"), "x<1", "cannot test a clock"),
        (with_edge("{do: local i : provided: i}"), "i", "no clock or integer `i`"),
        (with_edge("{do: if x<1 then n=1 end}"), "x<1", "cannot test a clock"),
        (with_edge("{do: while n && x<1 do nop end}"), "n && x<1", "cannot test a clock"),
        (with_edge("{do: if n then n=1}"), "1", "expected `end`"),
        (with_edge("{do: n=1 x=0}"), "x", "expected `;`"),
        (with_edge("{do: n++}"), "++", "`n = n + 1`"),
        (with_edge("{do: n = x}"), "x", "an integer is needed"),
        (with_edge("{do: x = y + z[0]}"), "x = y + z[0]", "a clock plus an integer"),
        (with_edge("{do: f = -1}"), "f = -1", "release it"),
        (with_edge("{do: f = g + 1}"), "f = g + 1", "release it"),
        (with_edge("{do: local n}"), "n", "global variable"),
        (with_edge("{do: if n then local i end; local i}"), "i", "declared twice"),
        (with_edge("{do: local v[n]}"), "n", "a constant"),
        (with_edge("{gta_program: ; x = f;}"), "x = f", "cannot be copied"),
        (with_edge("{gta_program: ; f = x;}"), "f = x", "cannot be copied"),
        (with_edge("{gta_program: ; [n];}"), "n", "only clocks"),
        (with_edge("{gta_program: x<1; y<1;}"), "y", "alternate"),
        (with_edge("{{x<1;}}"), "x", "`provided:` or `do:`"),
        (with_edge("{{do: t=x;}}"), "x", "`t=-3`"),
    ] {
        let error = only_diagnostic(&text);
        assert!(error.is_error() && error.message.contains(cause), "{text}\n{error:?}");
        assert_eq!(&text[error.span.range()], place, "{text}\n{error:?}");
    }
}

#[test]
fn mends_leave_a_clean_file() {
    for text in [
        "process:P\nlocation:P:l{initial:}".into(),
        with("// note"),
        with("locaton:P:l"),
        with("location:p:l"),
        with("clock:prophesy:w"),
        with("clock:1:w{type: history_inff}"),
        with("location:P:l{urgent}"),
        with("location:P:l{invarient: x<1}"),
        with("location:P:l{initial: invariant: x<1}"),
        with("location:P:l{labels: goal invariant: x<1}"),
        with("location:P:l{labels: goal initial:}"),
        with("edge:P:strat:start:a"),
        with_edge("{provided: x<1 do: x=0}"),
        with_edge("{provided: cel[0]}"),
        with_edge("{provided: n = 1}"),
        with_edge("{provided: x ≤ 1}"),
        with_edge("{provided: x =< 1}"),
        with_edge("{provided: x<1 and y<1}"),
        with_edge("{provided: x<1, y<1}"),
        with_edge("{provided: true}"),
        with_edge("{do: x=0, y=0}"),
        with_edge("{do: n == 1}"),
        with_edge("{do: x:=0 : provided: x<1}"),
        with_edge("{do: local v := 1}"),
        with_edge("{do: if n then cell[n] := 1 end}"),
        with_edge("{provided: n := 1}"),
        with_edge("{{do: t := -3;}}"),
        with_edge("{gta_program: ; x := y;}"),
        with_edge("{gta_program: [x];}"),
        with_edge("{{do: t=3;}}"),
    ] {
        let mend = only_diagnostic(&text).mend.unwrap_or_else(|| panic!("no mend for {text}"));
        let mut mended = text.clone();
        mended.replace_range(mend.span.range(), &mend.replacement);
        model(&mended);
    }
}

#[test]
fn warnings_leave_a_model() {
    for (text, cause) in [
        (with("location:P:l{colour: red}\nlocation:P:m{colour: blue}"), "`colour` is unknown"),
        (with("location:P:l{labels: in use, b}"), "`in use` is one label"),
        (with("event:b{weight: 1}"), "`weight` is unknown"),
        (with("location:P:l{initial: false}"), "whatever its value"),
        (with("process:Q\nlocation:Q:l"), "no initial location"),
        (with_edge("{gta_program: x<1; : gta_program: y<1;}"), "only the last"),
    ] {
        let warning = only_diagnostic(&text);
        assert!(!warning.is_error() && warning.message.contains(cause), "{text}\n{warning:?}");
    }
}

#[test]
fn several_errors_come_in_order_and_are_capped() {
    let text = with("location:P:l{invariant: p<1}\nedge:P:l:nowhere:a\nedge:P:l:l:a{do: q=1}\nedge:P:l:l:a{do: q=2}");
    let places: Vec<_> = read(&text).diagnostics.iter().map(|error| &text[error.span.range()]).collect();
    assert_eq!(places, ["p", "nowhere", "q"]);
    let many: String = (0..500).map(|index| format!("location:Q{index}:l\n")).collect();
    assert_eq!(read(&with(&many)).diagnostics.len(), 20);
}

#[test]
fn half_typed_text_has_errors_within_it() {
    let text = with(
        "location:P:é{invariant: x ≤ 2 : labels: a,b} # ü\r\nsync:P@a?
        edge:P:é:é:e{{provided:e_p>-INF; do:t=-3,z[n];}}
        edge:P:é:é:e{do: local v[2]; while !(n>1) do v[n]=(if n then 1 else -2) end : gta_program:;[f],f=g;}",
    );
    for (cut, character) in text.char_indices() {
        for damaged in [text[..cut].to_owned(), format!("{}{}", &text[..cut], &text[cut + character.len_utf8()..])] {
            for diagnostic in read(&damaged).diagnostics {
                assert!(damaged.get(diagnostic.span.range()).is_some(), "{damaged}\n{diagnostic:?}");
            }
        }
    }
}

/// A browser gives the module 1 MB, and the reader is only a part of what runs there.
#[test]
#[cfg(not(target_arch = "wasm32"))]
fn the_deepest_nesting_fits_a_small_stack() {
    let nests = [
        ("provided: ", "(", "n", ")"),
        ("provided: ", "!", "n", ""),
        ("provided: ", "n&&(", "n", ")"),
        ("provided: ", "1+n*cell[", "n", "]"),
        ("provided: ", "(if n&&1<1+n*", "n", " then 1 else 2)"),
        ("do: ", "while n do ", "nop", " end"),
    ];
    let refuse_all = move || {
        for (key, open, core, close) in nests {
            let text = with_edge(&format!("{{{key}{}{core}{}}}", open.repeat(5_000), close.repeat(5_000)));
            assert!(only_diagnostic(&text).message.contains("200 levels of nesting"), "{open}");
        }
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(refuse_all).unwrap().join().unwrap();
}
