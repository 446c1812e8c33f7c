//! What each gesture writes in `.zl`.

use super::*;

const ODD: &str = include_str!("odd.zl");
const LAMP: &str = "event press

process Lamp {
  clock x
  initial location off
  location dim, bright invariant x <= 5  # both go out

  off -> dim on press do reset x  # at once
  dim -> bright when x < 2
  bright -> off
}

check reach Lamp.bright
";

#[test]
fn new_parts_follow_the_last_of_their_kind() {
    let placed = ("Lamp.bright\n", "Lamp.bright\n\n/* coordinates\nprocess Lamp\n  q0 40,-8\n*/\n");
    assert_edits(LAMP, add_location("Lamp", 40, -8), &[("go out\n", "go out\n  location q0\n"), placed]);
    assert_edit(LAMP, add_edge("Lamp", "dim", "dim"), "-> off\n", "-> off\n  dim -> dim\n");
    assert_edit(LAMP, add_process(), "}\n", "}\n\nprocess P {\n  initial location q0\n}\n");
    assert_eq!(attempt(LAMP, add_edge("Lamp", "dim", "off")).unwrap().made, edge("Lamp", 3));
}

#[test]
fn a_model_starts_from_nothing() {
    let first = "process P {\n  initial location q0\n}\n";
    assert_eq!(after("", [add_process()]), first);
    assert_eq!(after("# Mine\n", [add_process()]), format!("# Mine\n\n{first}"));
    assert_eq!(after("event a # mine", [add_process()]), format!("event a # mine\n\n{}", first.trim_end()));
    assert_eq!(after("check never deadlock\n", [add_process()]), format!("{first}\ncheck never deadlock\n"));
    assert_edit(first, add_edge("P", "q0", "q0"), "q0\n", "q0\n\n  q0 -> q0\n");
    assert_refused("", add_location("P", 0, 0), "error in line 1");
}

#[test]
fn the_style_of_the_author_is_kept() {
    assert_edit(ODD, add_edge("Tiny", "u", "s"), "t -> u }", "t -> u; u -> s }");
    assert_edit(ODD, add_edge("Lamp", "dim", "off"), "start -> off\n", "start -> off\n\tdim -> off\n");
    assert_edit(
        "process P {\n  initial location a;\n  a -> a;\n}",
        add_edge("P", "a", "a"),
        "a -> a;",
        "a -> a;\n  a -> a;",
    );
    let windows = LAMP.replace('\n', "\r\n");
    let gestures =
        || [add_location("Lamp", 0, 0), delete(edge("Lamp", 2)), set(location("Lamp", "dim"), "invariant", "y < 1")];
    assert_eq!(after(&windows, gestures()), after(LAMP, gestures()).replace('\n', "\r\n"));
    let long = after("process P { initial location first }", vec![add_edge("P", "first", "first"); 5]);
    assert_eq!(long, format!("process P {{\n  initial location first\n{}}}", "  first -> first\n".repeat(5)));
}

#[test]
fn a_shared_declaration_is_split() {
    let old = "location dim, bright invariant x <= 5";
    let dim = || location("Lamp", "dim");
    assert_edit(LAMP, set(dim(), "invariant", ""), old, "location dim\n  location bright invariant x <= 5");
    let new = "location dim invariant x <= 5\n  committed location bright invariant x <= 5";
    assert_edit(LAMP, set(location("Lamp", "bright"), "urgency", "committed"), old, new);
    assert_edit(
        ODD,
        set(location("Tiny", "t"), "accepting", "true"),
        "location t, u;",
        "accepting location t; location u;",
    );
}

#[test]
fn the_initial_mark_moves() {
    let text = "process P {\n  initial location a\n  urgent location b\n}\n";
    let moves = [("initial location a", "location a"), ("urgent", "initial urgent")];
    assert_edits(text, set(location("P", "b"), "initial", "true"), &moves);
    assert_refused(text, set(location("P", "a"), "initial", "false"), "must start somewhere");
    assert!(field(text, location("P", "a"), "initial")["locked"].is_string());
    assert_edit(
        ODD,
        set(location("Lamp", "dim"), "initial", "false"),
        "off, /* rare */ dim",
        "off /* rare */\n\tlocation dim",
    );
}

#[test]
fn clauses_come_and_go_in_their_places() {
    assert_edit(LAMP, set(edge("Lamp", 0), "guard", "x > 1"), "press do", "press when x > 1 do");
    assert_edit(LAMP, set(edge("Lamp", 0), "actions", ""), " do reset x", "");
    assert_edit(LAMP, set(edge("Lamp", 1), "event", "press"), "bright when", "bright on press when");
    assert_edit(LAMP, set(edge("Lamp", 1), "actions", "reset x"), "x < 2", "x < 2 do reset x");
    assert_edit(LAMP, set(edge("Lamp", 2), "target", "dim"), "bright -> off", "bright -> dim");
    assert_eq!(assert_refused(LAMP, set(edge("Lamp", 2), "source", "of"), "no location `of`"), "source");
}

#[test]
fn interleaved_clauses_stay_in_order() {
    let values: Vec<_> = form(ODD, edge("Lamp", 0)).iter().map(|line| line["value"].clone()).collect();
    assert_eq!(values, ["off", "dim", "", "stop", "n == 0 when not b", "reset x when x < 1 do off := 1"]);
    assert_edit(ODD, set(edge("Lamp", 0), "actions", "reset x when x < 2 do off := 1"), "x < 1 do", "x < 2 do");
    assert_eq!(field(ODD, edge("Lamp", 2), "actions")["value"], "reset x when Ring(1).q[0]");
    assert_edit(
        ODD,
        set(edge("Lamp", 2), "actions", "b := true"),
        "do reset x on on when Ring(1).q[0];",
        "on on do b := true;",
    );
}

#[test]
fn comments_within_a_label_stay() {
    assert_eq!(field(ODD, edge("Lamp", 1), "guard")["value"], "x >= 1 and n < 3");
    assert_edit(ODD, set(edge("Lamp", 1), "guard", "x >= 1 and n < 2"), "n < 3", "n < 2");
    assert_edit(
        ODD,
        set(edge("Lamp", 1), "guard", "b"),
        "x >= 1 and  # not at once\n\t\t     n < 3",
        "b  # not at once",
    );
}

#[test]
fn a_binder_wraps_its_edge() {
    let wrapped = after(LAMP, [set(edge("Lamp", 0), "binder", "k in 1..2")]);
    assert!(wrapped.contains("  for k in 1..2 {\n    off -> dim on press do reset x  # at once\n  }\n"), "{wrapped}");
    assert_eq!(after(&wrapped, [set(edge("Lamp", 0), "binder", "")]), LAMP);
    assert_edit(ODD, set(edge("Tiny", 1), "binder", "k in 0..1"), "t -> u }", "for k in 0..1 { t -> u } }");
    assert_refused(ODD, set(edge("Ring", 0), "binder", "k in 1..1"), "`for` in line 26 repeats more than this edge");
    assert_refused(ODD, set(edge("Ring", 1), "binder", ""), "`k` is not declared");
}

#[test]
fn deleting_keeps_comments_and_leaves_no_empty_loop() {
    assert_edit(LAMP, delete(edge("Lamp", 0)), "off -> dim on press do reset x  #", "#");
    assert_edit(LAMP, delete(edge("Lamp", 2)), "  bright -> off\n", "");
    let edges = ("off -> dim on press do reset x  # at once\n  dim -> bright when x < 2", "# at once");
    assert_edits(LAMP, delete(location("Lamp", "dim")), &[("dim, ", ""), edges]);
    assert_edit(ODD, delete(location("Tiny", "u")), "t, u; s -> t on stop; t -> u }", "t; s -> t on stop }");
    let nested = "process P {\n  initial location a\n\n  for i in 1..2 {\n    for j in 1..2 { a -> a }\n  }\n}\n";
    assert_eq!(after(nested, [delete(edge("P", 0))]), "process P {\n  initial location a\n}\n");
    assert_eq!(after(LAMP, [add_process(), add_location("P", 1, 2), delete(process("P"))]), LAMP);
}

#[test]
fn what_is_needed_is_not_deleted() {
    assert_refused(LAMP, delete(location("Lamp", "bright")), "line 13 uses `Lamp.bright`");
    assert_refused(LAMP, delete(location("Lamp", "off")), "`Lamp` starts in `off`, as line 5 says. Make another");
    assert_refused(LAMP, delete(process("Lamp")), "only process");
    assert_refused(ODD, delete(process("Ring")), "line 19 uses `Ring(1).q[0]`");
    assert_refused(
        ODD,
        delete(location("Ring", "q[1]")),
        "cannot be deleted alone. Change their declaration in line 27",
    );
    assert_refused(
        ODD,
        set(location("Ring", "r[1]"), "urgency", "urgent"),
        "`r[1..2]`, which line 25 declares together",
    );
}

#[test]
fn a_new_name_reaches_the_true_uses_only() {
    let uses = [
        ("location off, ", "location aus, "),
        ("\toff -> dim", "\taus -> dim"),
        ("start -> off", "start -> aus"),
        ("when Lamp.off and", "when Lamp.aus and"),
    ];
    assert_edits(ODD, set(location("Lamp", "off"), "name", "aus"), &uses);
    let family = after(ODD, [set(location("Ring", "q[1]"), "name", "p")]);
    assert_eq!(family, ODD.replace("q[", "p["));
    let renamed = after(ODD, [set(process("Lamp"), "name", "Лампа")]);
    assert_eq!(
        renamed,
        ODD.replace("Lamp", "Лампа").replace("Лампа.off stays", "Lamp.off stays").replace("\"Лампа", "\"Lamp")
    );
    for (name, reason) in [
        ("dim", "another location already, in line 6"),
        ("x", "a variable"),
        ("2a", "is no name"),
        ("a b", "is no name"),
        ("a#", "is no name"),
        ("", "needs a name"),
    ] {
        assert_eq!(assert_refused(LAMP, set(location("Lamp", "off"), "name", name), reason), "name");
    }
    assert_refused(ODD, set(process("Tiny"), "name", "Ring"), "a process already");
}

#[test]
fn an_error_elsewhere_is_named_by_its_line() {
    let field =
        assert_refused(LAMP, set(process("Lamp"), "parameters", "i in 1..2"), "error in line 13: say which `Lamp`");
    assert_eq!(field, "parameters");
    assert_edit(ODD, add_process(), "t -> u }\n", "t -> u }\n\nprocess P {\n\tinitial location q0\n}\n");
    let text = "process P(i in 1..2) { initial location a }";
    assert_edit(text, set(process("P"), "parameters", ""), "(i in 1..2)", "");
}

#[test]
fn coordinates_follow_their_locations_and_stay_last() {
    let placed = moved(LAMP, "Lamp", json!([["dim", 10.4, -19.6], ["off", 0, 0]]));
    assert_eq!(placed, format!("{LAMP}\n/* coordinates\nprocess Lamp\n  off 0,0\n  dim 10,-20\n*/\n"));
    let renamed = after(&placed, [set(location("Lamp", "dim"), "name", "low"), set(process("Lamp"), "name", "L")]);
    assert!(renamed.ends_with("process L\n  off 0,0\n  low 10,-20\n*/\n"), "{renamed}");
    assert!(after(&placed, [delete(location("Lamp", "dim"))]).ends_with("process Lamp\n  off 0,0\n*/\n"));
    assert_eq!(after(&placed, [json!({ "tidy": {} })]), LAMP);
    let followed = moved(&format!("{placed}\ncheck never deadlock"), "Lamp", json!([["off", 1, 1]]));
    assert_eq!(
        followed,
        format!("{LAMP}\ncheck never deadlock\n\n/* coordinates\nprocess Lamp\n  off 1,1\n  dim 10,-20\n*/\n")
    );
}

#[test]
fn a_location_that_was_renamed_by_hand_keeps_its_place() {
    let text = "process P { initial location b }\n\n/* coordinates\nprocess P\n  a 5,5\n*/\n";
    assert!(after(text, [add_location("P", 9, 9)]).ends_with("process P\n  b 5,5\n  q0 9,9\n*/\n"));
}

#[test]
fn a_text_with_an_error_and_a_tchecker_file_refuse_everything() {
    let broken = LAMP.replace("x < 2", "x <");
    let tchecker = "system:s\nprocess:Lamp\nlocation:Lamp:off{initial:}\n";
    for gesture in [add_process(), add_location("Lamp", 0, 0), delete(edge("Lamp", 0)), json!({ "move": {} })] {
        assert_refused(&broken, gesture.clone(), "The text has an error in line");
        assert_refused(tchecker, gesture, "TChecker");
    }
    assert_refused("event a,", add_process(), "The text has an error in line 1");
    assert_refused(LAMP, delete(edge("Lamp", 3)), "no such edge");
    assert_refused(LAMP, json!({ "bend": { "part": edge("Lamp", 0), "nails": [] } }), "follow their locations");
}
