//! Templates are drawn as they are written, at the places that their coordinates give.

use serde_json::{Value, json};
use zonelab::{Options, Playground};

use crate::{ask, column, gallery};

fn drawn_with(text: &str, request: Value) -> Value {
    let mut playground = Playground::new(text);
    let diagnostics = ask(&mut playground, "inspect", json!({})).unwrap()["diagnostics"].take();
    ask(&mut playground, "automata", request).unwrap_or_else(|error| panic!("{error}: {diagnostics}"))["automata"]
        .take()
}

fn drawn(text: &str) -> Value {
    drawn_with(text, json!({}))
}

/// For each part, the lines under these keys.
fn lines(parts: &Value, keys: &[&str]) -> Vec<String> {
    let texts = |part: &Value, key: &str| match &part[key] {
        Value::String(text) => vec![text.clone()],
        list => list.as_array().unwrap().iter().map(|line| line.as_str().unwrap().to_owned()).collect(),
    };
    let of_part = |part| keys.iter().flat_map(|key| texts(part, key)).collect::<Vec<_>>().join(" | ");
    parts.as_array().unwrap().iter().map(of_part).collect()
}

fn labels(automaton: &Value) -> Vec<String> {
    lines(&automaton["arrows"], &["binder", "events", "program"])
}

fn locations(automaton: &Value) -> Vec<String> {
    lines(&automaton["locations"], &["label", "caption"])
}

fn ends(automaton: &Value) -> Value {
    automaton["arrows"].as_array().unwrap().iter().map(|arrow| json!([arrow["source"], arrow["target"]])).collect()
}

#[test]
fn a_template_is_drawn_once_and_so_is_each_edge() {
    let text = "const K = 2, N = 2  int id in 0..N  event a, b  channel c[0..N]
        process P(i in 1..N) { clock x, y  timer t
          initial location idle  urgent location req invariant x <= K
          idle -> req on a, b when id == 0 /* free */ && x>=K do reset x, y, id = i, start t = 3
          for j, k in 1..i { req -> idle on c[id]! when j != k }
        }
        process Q { initial location l  for k in 0..N { l -> l on c[k]? } }";
    let automata = drawn(text);
    assert_eq!(column(&automata, "title"), json!(["P(i ∈ 1..N)", "Q"]));
    assert_eq!(column(&automata, "template"), json!(["P", "Q"]));
    assert_eq!(column(&automata, "processes"), json!([["P(1)", "P(2)"], ["Q"]]));
    assert_eq!(locations(&automata[0]), ["idle", "req | x ≤ K | urgent"]);
    assert_eq!(
        labels(&automata[0]),
        ["a, b | id = 0 ∧ x ≥ K | reset x, y | id := i | start t = 3", "for j, k ∈ 1..i | c[id]! | j ≠ k"]
    );
    assert_eq!(automata[0]["arrows"][0]["edges"], json!([[0, 1], [0, 1]]));
    assert_eq!(automata[1]["arrows"][0]["edges"], json!([[0, 1, 2]]));

    let instance = &drawn_with(text, json!({ "only": "P(2)" }))[0];
    assert_eq!((&instance["name"], instance.get("template")), (&json!("P(2)"), None));
    assert!(labels(instance)[0].contains("id := 2"));
    assert_eq!(column(&drawn_with(text, json!({ "only": "P", "instances": true })), "name"), json!(["P(1)", "P(2)"]));
    assert_eq!(column(&drawn_with(text, json!({ "only": "Q" })), "template"), json!(["Q"]));
}

#[test]
fn labels_keep_their_authors_words_and_parentheses() {
    for (clause, shown) in [
        ("when (n + 1) * 2 > -(n - 1)", "(n + 1) × 2 > −(n − 1)"),
        ("when not n < 2 or !b", "¬(n < 2) ∨ ¬b"),
        ("when not (b and n = 1)", "¬(b ∧ n = 1)"),
        ("when (b -> 1 <= x < 3)", "(b ⇒ 1 ≤ x < 3)"),
        ("when ((b) or (b)) # so\n and b", "((b) ∨ (b)) ∧ b"),
        ("when forall k in 0..1: a[k] == and", "∀k ∈ 0..1: a[k] = and"),
        ("when since(e) < inf", "since(e) < ∞"),
        ("do n := if b then 1 else n % 2", "n := if b then 1 else n % 2"),
        ("do for k in 0..1 { a[k] := 0 }", "for k ∈ 0..1 { a[k] := 0 }"),
        ("do if b { n := 1 } else if n > 1 { reset x }", "if b { n := 1 } else if n > 1 { | reset x }"),
        ("do release f when f >= -2 do stop f", "release f | f ≥ −2 | stop f"),
    ] {
        let text = format!(
            "int n, and, a[0..1] in 0..3  bool b  clock x  future f  event e
             process P {{ initial location l  l -> l {clause} }}"
        );
        assert_eq!(labels(&drawn(&text)[0])[0].replace(" | ", " "), shown.replace(" | ", " "));
    }
}

#[test]
fn no_written_loop_is_folded_away() {
    let loops: String = (0..20).map(|n| format!(" l -> l when x == {n}")).collect();
    let automata = drawn(&format!("clock x process P {{ initial location l {loops} }}"));
    assert_eq!(column(&automata[0]["arrows"], "written"), json!((0..20).collect::<Vec<_>>()));
}

fn body(parameters: &str, body: &str) -> Value {
    drawn(&format!("const N = 2  clock x  process P{parameters} {{ {body} }} process Q {{ initial location l }}"))
        .as_array_mut()
        .and_then(|automata| automata.iter_mut().find(|automaton| automaton["name"] == "P"))
        .unwrap()
        .take()
}

#[test]
fn a_family_with_fixed_ends_is_drawn_member_by_member() {
    let automaton = body("", "initial location s  location q[1..N] invariant x <= N  s -> q[1]  q[1] -> q[N]");
    assert_eq!(locations(&automaton), ["s", "q[1] | x ≤ N", "q[2] | x ≤ N"]);
    assert_eq!((ends(&automaton), labels(&automaton)), (json!([[0, 1], [1, 2]]), vec![String::new(); 2]));

    let under_for = "initial location s  for k in 1..2 { location q[k] invariant x <= k * i }  s -> q[2]";
    assert_eq!(locations(&body("(i in 3..3)", under_for)), ["s", "q[1] | x ≤ 3", "q[2] | x ≤ 6"]);
    assert_eq!(locations(&body("(i in 3..4)", under_for))[1], "q[1] | for k ∈ 1..2 | q[k]: x ≤ k × i");
    // The members of all instances are there.
    assert_eq!(locations(&body("(i in 0..1)", "initial location q[0..i]")), ["q[0]", "q[1]"]);
}

#[test]
fn any_other_family_is_one_vertex_and_its_arrows_name_their_ends() {
    let counter = body("", "initial location q[0]  for k in 1..N { location q[k] invariant x <= k  q[k - 1] -> q[k] }");
    assert_eq!(locations(&counter), ["q[0], q[1..N] | q[0]: initial | q[k]: x ≤ k"]);
    assert_eq!(labels(&counter), ["for k ∈ 1..N | q[k − 1] → q[k]"]);
    let vertex = &counter["locations"][0];
    assert_eq!((&vertex["name"], &vertex["locations"]), (&json!("q"), &json!(["q[0]", "q[1]", "q[2]"])));

    // An end may depend on a parameter through a constant.
    let own = body("(i in 0..1)", "const M = i + 1  initial location q  location q[0..N]  q -> q[M]");
    assert_eq!(column(&own["locations"], "name"), json!(["q", "q[]"]));
    assert_eq!(labels(&own), ["q → q[M]"]);
    let swapped = body("(i in 0..1)", "initial location q[i]  location q[1 - i]");
    assert_eq!(locations(&swapped), ["q[i], q[1 − i] | q[i]: initial"]);
    let doubled = body("", "initial location s  for k in 1..N { location q[2 * k]  s -> q[2 * k] }");
    assert_eq!(locations(&doubled)[1], "q[2 × k] | for k ∈ 1..N");
    assert_eq!(locations(&body("", "initial location q[0..500]")), ["q[0..500]"]);
}

#[test]
fn what_an_empty_range_holds_is_drawn_too() {
    let automaton = body("", "initial location s  for k in 1..0 { location t, q[k]  s -> q[k]  t -> gone }");
    assert_eq!(column(&automaton["locations"], "name"), json!(["s", "t", "q", "gone"]));
    assert_eq!(locations(&automaton)[3], "gone | not declared");
    assert_eq!(
        (ends(&automaton), column(&automaton["arrows"], "edges")),
        (json!([[0, 2], [1, 3]]), json!([[[]], [[]]]))
    );

    let none = body("(i in 1..0)", "initial location s  location q[1..i]  s -> q[1]");
    assert_eq!((&none["processes"], locations(&none)), (&json!([]), vec!["s".to_owned(), "q[1..i]".to_owned()]));
}

#[test]
fn the_automaton_of_a_check_is_drawn_as_written_unless_it_is_complemented() {
    let automaton = "automaton { initial location w  accepting location bad  for k in 1..2 { w -> bad on a[k] } }";
    let text = format!(
        "event a[1..2]  process P {{ initial location l  l -> l on a[1], a[2] }}
         check \"never\" never {automaton}  check \"always\" always {automaton}"
    );
    let observer = &drawn_with(&text, json!({ "observer": "never" }))[1];
    assert_eq!((&observer["observer"], observer.get("template")), (&json!(true), None));
    assert_eq!(
        (labels(observer), &observer["arrows"][0]["edges"]),
        (vec!["for k ∈ 1..2 | a[k]".to_owned()], &json!([[0, 1]]))
    );
    assert!(!labels(&drawn_with(&text, json!({ "observer": "always" }))[1]).concat().contains("for"));
}

#[test]
fn each_edge_of_the_gallery_runs_along_the_arrow_of_its_text() {
    for text in gallery() {
        let outline = ask(&mut Playground::new(&text), "inspect", json!({})).unwrap()["outline"].take();
        let (automata, processes) = (drawn(&text), outline["processes"].as_array().unwrap());
        for process in processes {
            let place =
                |automaton: &Value| automaton["processes"].as_array()?.iter().position(|own| *own == process["name"]);
            let (automaton, at) = automata.as_array().unwrap().iter().find_map(|own| Some((own, place(own)?))).unwrap();
            let mut texts = vec![Value::Null; process["edges"].as_array().unwrap().len()];
            for arrow in automaton["arrows"].as_array().unwrap() {
                for edge in arrow["edges"][at].as_array().unwrap() {
                    texts[edge.as_u64().unwrap() as usize] = arrow["at"].clone();
                }
            }
            assert_eq!(json!(texts), process["edges"], "{text}");
        }
        assert!(automata.as_array().unwrap().iter().all(|own| !labels(own).concat().contains('…')), "{text}");
    }
}

const LAMP: &str = "process P(i in 1..2) { initial location off  location on, dim  off -> on }\ncheck reach P(1).on\n";

fn placed(lines: &str) -> String {
    format!("{LAMP}\n/* coordinates\nprocess P\n{lines}\n*/\n")
}

#[test]
fn coordinates_place_what_they_name_and_pass_over_the_rest() {
    let far = 10_000_000;
    for (lines, centres) in [
        ("off 0,0\n on 120,-40", json!([[0, 0], [120, -40], null])),
        ("dim 1.5,-2.49\r\n on 3,4 and more\r\n on 5,6", json!([null, [3, 4], [2, -2]])),
        ("off 1,2\n gone 3,4\n on x,y\n ,\n off -> on 7,8\nprocess Q\n on 9,9", json!([[1, 2], null, null])),
        ("off 1,2\n lit 3,4\n dim 5,6", json!([[1, 2], [3, 4], [5, 6]])),
        ("off 99999999999999999999999,-99999999999\n on NaN,1\n dim 1e999,1", json!([[far, -far], null, null])),
    ] {
        assert_eq!(column(&drawn(&placed(lines))[0]["locations"], "centre"), centres, "{lines}");
    }
    let instance = &drawn_with(&placed("on 3,4"), json!({ "instances": true }))[1];
    assert_eq!(column(&instance["locations"], "centre"), json!([null, [3, 4], null]));
}

#[test]
fn coordinates_change_neither_the_language_nor_an_answer_nor_a_mend() {
    let text = placed("off 0,0\n on 120,-40");
    let inspect = |text: &str| ask(&mut Playground::new(text), "inspect", json!({})).unwrap();
    for text in [&text, &text.replace("initial location off  location on, dim  off -> on", ""), &placed("a -> b")] {
        assert_eq!(inspect(text)["language"], "zonelab", "{text}");
    }
    let mut options = Options::default();
    options.claim = Some("reach P(2).dim".into());
    assert_eq!(serde_json::to_value(zonelab::check(&text, &options)).unwrap()["results"][0]["verdict"], "unreachable");
    let unclosed = inspect(&text.replace("check", "/* check"));
    assert!(unclosed["diagnostics"][0]["message"].as_str().unwrap().contains("never closed"), "{unclosed}");
    // A text that is cut short anywhere gets the same advice with them as without.
    for end in (40..LAMP.len()).filter(|&end| !LAMP[..end].ends_with(' ')) {
        let advice = |text: &str| {
            let diagnostics = inspect(text)["diagnostics"].take();
            [column(&diagnostics, "message"), column(&diagnostics, "mend")]
        };
        let cut = format!("{}\n", &LAMP[..end]);
        assert_eq!(advice(&text.replace(LAMP, &cut)), advice(&cut), "{cut}");
    }
}

const UPPAAL: &str = "process Unused() { state u; init u; }
    process P(const int i) { clock x; state a { x <= i }, b, c { x < 2 }; init a;
      trans a -> b { select k : int[0,1]; guard x > k; }, b -> c { assign x = 0; }, b -> a { guard x > i; }; }
    A = P(1); B = P(2); system A, B;
/* coordinates\nprocess P\n a 0,0 name 0,-30\n b 100,0 #ff0000\n a -> b 50,50 guard 40,60 #0000ff\n*/";

#[test]
fn uppaals_templates_are_drawn_once_and_leave_to_the_page_what_has_no_place() {
    let automata = drawn(UPPAAL);
    assert_eq!(column(&automata, "title"), json!(["P(const int i)", "Unused"]));
    assert_eq!(column(&automata, "processes"), json!([["A", "B"], []]));
    assert_eq!(column(&automata[0]["locations"], "centre"), json!([[0, 0], [100, 0], null]));
    assert_eq!(locations(&automata[0]), ["a", "b", "c | x < 2"]);
    assert_eq!(labels(&automata[0]), ["", "x = 0", "x > i"]);
    assert_eq!(column(&column(&automata[0]["arrows"], "drawn"), "nails"), json!([[[50, 50]], [], []]));

    let instance = &drawn_with(UPPAAL, json!({ "only": "B" }))[0];
    assert_eq!(labels(instance), ["x > 0", "x > 1", "x := 0", "x > 2"]);
    assert_eq!(instance["locations"][0]["drawn"]["labels"][1]["lines"], json!(["x ≤ 2"]));
    assert_eq!(instance["locations"][1]["centre"], json!([100, 0]));
}

fn tikz(text: &str, only: &str, more: Value) -> String {
    let automaton = &drawn_with(text, json!({ "only": only }))[0];
    let (locations, arrows) = (automaton["locations"].as_array().unwrap(), automaton["arrows"].as_array().unwrap());
    let labels = locations.iter().chain(arrows).filter_map(|part| part["drawn"]["labels"].as_array()).flatten();
    let mut placement = json!({
        "locations": (0..locations.len()).map(|at| [70 * at, 5]).collect::<Vec<_>>(),
        "arrows": vec![[[1, 1]; 5]; arrows.len()],
        "labels": vec![[2, 2]; labels.count()],
    });
    placement.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    let request = json!({ "of": { "only": only }, "placements": [placement] });
    ask(&mut Playground::new(text), "tikz", request).unwrap().as_str().unwrap().to_owned()
}

#[test]
fn the_exports_have_places_binders_and_colours() {
    let text = "clock x process P { initial location q[0..2] invariant x < 3  for k in 1..2 { q[k - 1] -> q[k] } }";
    let picture = tikz(text, "P", json!({ "captions": [[0, 30]], "starts": [[0, -30]] }));
    for part in
        [r"(l0) at (0, 5) {$q[0..2]$}", r"\mathit{for}~k \in  1..2$", r"\to ", "(0, -30) -- (l0)", "(0, 30) {$x < 3$}"]
    {
        assert!(picture.contains(part), "{part} in {picture}");
    }
    let picture = tikz(UPPAAL, "P", json!({}));
    for part in
        ["fill={rgb,255:red,255;green,140;blue,140}", "draw={rgb,255:red,6;green,6;blue,184}", "{{c} \\\\ {x $<$ 2}}"]
    {
        assert!(picture.contains(part), "{part} in {picture}");
    }
    let dot = zonelab::automata_dot(&placed("off 0,10\n on 120,50")).unwrap();
    for part in
        [r#"p0_1 [label="on", pos="120,-40!"]"#, r#"p1_0 [label="off", pos="0,-190!"]"#, r#"p1_2 [label="dim"]"#]
    {
        assert!(dot.contains(part), "{part} in {dot}");
    }
}
