//! What each gesture writes in UPPAAL's text.

use super::*;

const ODD: &str = include_str!("odd.xta");

fn gate(index: usize) -> Value {
    edge("Gate", index)
}

#[test]
fn new_parts_join_their_lists() {
    let lines = [
        ("        };\n    branchpoint", "        },\n        q0;\n    branchpoint"),
        ("  _id4 255", "  q0 1,2\n  _id4 255"),
    ];
    assert_edits(ODD, add_location("Gate", 1, 2), &lines);
    let lines = [("x > 2; };", "x > 2; },\n        _id4 -> open { };"), ("42,76\n", "42,76\n  _id4 -> open\n")];
    assert_edits(ODD, add_edge("Gate", "_id4", "open"), &lines);
    assert_edit(ODD, add_edge("Spare", "a", "a"), "init a;\n", "init a;\n    trans\n        a -> a { };\n");
    assert_edit(ODD, add_edge("Train", "far", "far"), "far { }; }", "far { }, far -> far { }; }");
    let process = "init a;\n}\n\nprocess P() {\n    state\n        q0;\n    init q0;\n}\n";
    assert_edits(ODD, add_process(), &[("init a;\n}\n", process), ("T0, Any;", "T0, Any, P;")]);
}

#[test]
fn the_first_process_brings_the_system_line() {
    let first = "process P() {\n    state\n        q0;\n    init q0;\n}\n\nsystem P;\n";
    assert_eq!(after("chan c;\n", [add_process()]), format!("chan c;\n\n{first}"));
    assert_eq!(after("/* coordinates\n*/\n", [add_process()]), format!("{first}\n/* coordinates\n*/\n"));
}

#[test]
fn labels_keep_the_order_and_the_lines_of_their_edge() {
    assert_edit(ODD, set(gate(0), "guard", "n == 0"), "id_t; sync", "id_t; guard n == 0; sync");
    assert_edit(ODD, set(gate(1), "actions", "n = 0"), "n > 0; }", "n > 0; assign n = 0; }");
    assert_edit(
        ODD,
        set(gate(2), "event", "stop!"),
        "            assign n++",
        "            sync stop!;\n            assign n++",
    );
    assert_edit(ODD, set(gate(2), "guard", "n < 3 && x >= 1"), "n < 2", "n < 3");
    assert_edit(ODD, set(gate(2), "actions", ""), "            assign n++, x = 0;\n", "");
    assert_edit(ODD, set(gate(3), "guard", "x > 1"), "_id4 { }", "_id4 { guard x > 1; }");
    assert_edit(ODD, set(gate(4), "actions", "n = 1"), "{ probability", "{ assign n = 1; probability");
    assert_edit(ODD, set(gate(6), "event", ""), "{ sync stop?; }", "{ }");
}

#[test]
fn flags_and_invariants() {
    let at = |name| location("Gate", name);
    assert_edit(ODD, set(at("open"), "invariant", "x < 1"), "        open,", "        open { x < 1 },");
    assert_edit(ODD, set(at("_id1"), "invariant", ""), "_id1 { x <= 3 }", "_id1");
    assert_edit(ODD, set(at("_half"), "invariant", "x < 1"), "{ ; 2 }", "{ x < 1 ; 2 }");
    assert_edit(ODD, set(at("shut"), "initial", "true"), "init open", "init shut");
    assert_edit(ODD, set(at("_half"), "urgency", "urgent"), "commit _half", "urgent _half");
    assert_edit(ODD, set(at("open"), "urgency", "committed"), "commit _half", "commit _half, open");
    assert_edit(ODD, set(location("Train", "near"), "urgency", "committed"), "urgent near, ", "commit near; urgent ");
    assert_refused(ODD, set(at("open"), "accepting", "true"), "no such field");
}

#[test]
fn names_reach_queries_instantiations_and_checks() {
    let far = after(ODD, [set(location("Train", "far"), "name", "away")]);
    assert_eq!(far, ODD.replace("far", "away"));
    let open = after(ODD, [set(location("Gate", "open"), "name", "up")]);
    let kept = [("Gate.up stays", "Gate.open stays"), ("int up", "int open"), ("s.up", "s.open")];
    assert_eq!(open, kept.iter().fold(ODD.replace("open", "up"), |text, (new, old)| text.replace(new, old)));
    assert_eq!(after(ODD, [set(process("Train"), "name", "Zug")]), ODD.replace("Train", "Zug"));
    assert_eq!(
        after(ODD, [set(process("Gate"), "name", "G")]),
        ODD.replace("Gate", "G").replace("G.open stays", "Gate.open stays")
    );
    for (name, reason) in [("T0", "a process already"), ("stop", "something else already"), ("int", "keyword")] {
        assert_refused(ODD, set(process("Gate"), "name", name), reason);
    }
}

#[test]
fn a_location_gets_and_loses_its_name() {
    assert_eq!(field(ODD, location("Gate", "_half"), "name")["value"], "");
    assert_eq!(
        after(ODD, [set(location("Gate", "_half"), "name", "_mid")]),
        ODD.replace("_half", "_mid").replace(" unnamed", "")
    );
    let named = attempt(ODD, set(location("Gate", "_id1"), "name", "closing")).unwrap();
    assert_eq!((&named.text, named.made), (&ODD.replace("_id1", "closing"), location("Gate", "closing")));
    assert_eq!(after(&named.text, [set(location("Gate", "closing"), "name", "")]), ODD.replace("_id1", "_id0"));
    assert_refused(ODD, set(location("Gate", "shut"), "name", ""), "line 46 tests it");
    assert_eq!(form(ODD, location("Gate", "_id4")).len(), 1);
}

#[test]
fn a_parallel_edge_keeps_its_nails_and_labels() {
    let first = [
        "        open -> _id1 { select e : id_t; sync go[e]?; assign x = 0, s.open = 1; },\n",
        "  open -> _id1 select 51,-51 sync 51,-34 assign 51,-17\n",
    ];
    assert_edits(ODD, delete(gate(0)), &first.map(|line| (line, "")));
    assert_edits(
        ODD,
        set(gate(0), "target", "shut"),
        &[("_id1 { select", "shut { select"), (first[1], "  open -> shut\n")],
    );
    let second = [
        ("open -> _id1 { guard", "shut -> _id1 { guard"),
        ("way\n        ->", "way\n        open ->"),
        ("open -> _id1 85,51 guard 68,59", "shut -> _id1"),
    ];
    assert_edits(ODD, set(gate(1), "source", "shut"), &second);
}

#[test]
fn deleting_mends_the_lists() {
    let last = [
        ("stop?; },\n        shut -u-> open { guard x > 2; };", "stop?; };"),
        ("  shut -> open 34,85 guard 42,76\n", ""),
    ];
    assert_edits(ODD, delete(gate(7)), &last);
    let terse = "process P() { state a, b; init a; trans a -> a { }, b -> a { }, -> b { }; } system P;";
    assert_edit(terse, delete(edge("P", 1)), "b -> a { }, -> b", "b -> b");
    let branchpoint = after(ODD, [delete(location("Gate", "_id4")), delete(location("Gate", "_half"))]);
    assert!(!["branchpoint", "commit", "_id4", "_half"].iter().any(|word| branchpoint.contains(word)), "{branchpoint}");
    assert_refused(ODD, delete(gate(4)), "no edge leaves this branchpoint");
    assert_refused(ODD, delete(location("Train", "größer")), "line 47 uses `T0.größer`");
    let unasked = &ODD[..ODD.find("E<>").unwrap()];
    let left = after(unasked, [delete(process("Train"))]);
    assert!(left.ends_with("};\n}\n\nprocess Spare() {\n    state a;\n    init a;\n}\n\nsystem Gate;\n\n"), "{left}");
    assert_refused(&left, delete(process("Gate")), "only process");
    assert!(after(unasked, [delete(process("Gate"))]).contains("system T0, Any;"));
}

#[test]
fn labels_and_loops_go_along() {
    let lines = [
        ("shut 0,170", "shut -40,190"),
        ("guard -85,68 assign -85,102", "guard -105,78 assign -105,112"),
        ("assign 68,153", "assign 48,163"),
        ("-51,153 -51,187 sync -102,161", "-91,173 -91,207 sync -142,181"),
    ];
    let expected = lines.iter().fold(ODD.to_owned(), |text, (old, new)| text.replace(old, new));
    assert_eq!(moved(ODD, "Gate", json!([["shut", -40, 190], ["open", 0, 0]])), expected);
    let label = |part, kind| json!({ "moveLabel": { "part": part, "kind": kind, "corner": [200, 200] } });
    assert_edit(ODD, label(location("Gate", "shut"), "name"), "name -17,17", "name 200,30");
    assert_edit(ODD, label(location("Gate", "_half"), "remark"), "rate 8,8", "rate 30,30");
    assert_edit(ODD, label(gate(5), "update"), "assign 68,153", "assign 200,200");
    assert_edit(ODD, json!({ "bend": { "part": gate(1), "nails": [[1, 2], [3, 4]] } }), "85,51 guard", "1,2 3,4 guard");
}

#[test]
fn a_new_label_stands_under_the_others() {
    let picture = picture::Picture::of(&after(ODD, [set(gate(1), "actions", "n = 0")]));
    let labels = &picture.automaton("Gate")["arrows"][1]["drawn"]["labels"];
    assert_eq!([&labels[0]["corner"], &labels[1]["corner"]], [&json!([68, 59]), &json!([68, 76])]);
}

#[test]
fn tidying_forgets_places_and_nothing_else() {
    let tidy = after(ODD, [json!({ "tidy": { "process": "Gate" } })]);
    let comment = &tidy[tidy.find("/* coordinates").unwrap()..];
    assert!(!comment.contains(',') && comment.contains("  _id1 #ffff00\n  _half unnamed\n"), "{comment}");
    assert!(comment.contains("  open -> _id1\n  open -> _id1 #ff0000\n"), "{comment}");
}

#[test]
fn a_gesture_may_not_spoil_a_query() {
    let text = "process P() { state a; init a; }\nsystem P;\nE<> P.a\n";
    assert_refused(text, set(process("P"), "parameters", "const int[1,2] i"), "error in line 3");
    assert_refused(ODD, set(process("Spare"), "parameters", "const m"), "UPPAAL 3");
    assert_refused(ODD, set(location("Gate", "open"), "name", "stop"), "this process uses");
}
