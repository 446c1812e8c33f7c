//! The views of UPPAAL's models.

use serde_json::{Value, json};
use zonelab::{Options, Playground};

use super::{ask, column};

const DOOR: &str = include_str!("door.xml");

fn view(text: &str, name: &str, parameters: Value) -> Value {
    ask(&mut Playground::new(text), name, parameters).unwrap()
}

fn door() -> String {
    view(DOOR, "import", json!({}))["text"].as_str().unwrap().to_owned()
}

#[test]
fn a_template_is_drawn_as_written() {
    let text = door();
    let automaton = &view(&text, "automata", json!({}))["automata"][0];
    let (locations, arrows) = (column(&automaton["locations"], "drawn"), &automaton["arrows"]);
    assert_eq!(column(&automaton["locations"], "centre"), json!([[0, 0], [240, 0], [120, 100], [240, 100]]));
    assert_eq!(column(&locations, "form"), json!(["plain", "plain", "committed", "branchpoint"]));
    assert_eq!((&locations[1]["colour"], &locations[2]["labels"]), (&json!([255, 0, 0]), &json!([])));
    // The selection makes three edges of one arrow, and the branchpoint one edge of two arrows.
    assert_eq!(column(arrows, "edges"), json!([[[0, 1, 2]], [[3]], [[3]], [[4]]]));
    assert_eq!(arrows[0]["drawn"]["nails"], json!([[120, -50]]));
    assert_eq!(
        arrows[0]["drawn"]["labels"][2],
        json!({ "kind": "update", "corner": [70, -86], "lines": ["x = 0,", "force = k"] })
    );
    assert!(text[arrows[3]["at"][0].as_u64().unwrap() as usize..].starts_with("_id2 -> closed"));
}

#[test]
fn a_template_without_coordinates_keeps_its_words() {
    let text = door();
    let automaton = &view(&text[..text.find("/* coordinates").unwrap()], "automata", json!({}))["automata"][0];
    let (arrow, open) = (&automaton["arrows"][0], &automaton["locations"][1]);
    assert_eq!((arrow.get("drawn"), open.get("drawn")), (None, None));
    assert_eq!(
        (&arrow["binder"], &arrow["events"], &arrow["program"]),
        (&json!(["k : int[0,2]"]), &json!(["press?"]), &json!(["x = 0, force = k"]))
    );
    assert_eq!(open["caption"], json!(["x <= 4"]));
}

#[test]
fn a_text_with_errors_still_has_its_drawing() {
    let text = door().replace("int force", "double force");
    assert_eq!(view(&text, "inspect", json!({})).get("outline"), None);
    let drawn = |text: &str| {
        let automata = &view(text, "automata", json!({}))["automata"];
        let locations = &automata[0]["locations"];
        [
            column(automata, "name"),
            column(locations, "centre"),
            column(locations, "drawn"),
            column(&automata[0]["arrows"], "drawn"),
        ]
    };
    assert_eq!(drawn(&text), drawn(&door()));
}

#[test]
fn queries_come_with_their_headings_comments_and_refusals() {
    let checks = &view(&door(), "inspect", json!({}))["outline"]["checks"];
    assert_eq!(column(checks, "number"), json!([2, 3, 5, 6]));
    assert_eq!(column(checks, "headings"), json!([["Safety"], [], ["Liveness"], []]));
    assert_eq!(column(checks, "comment"), json!(["It can be <b>opened</b>.", "", "", "It shuts again."]));
    assert_eq!(checks[0].get("refusal"), None);
    assert!(checks[1]["refusal"]["message"].as_str().unwrap().contains("ajar"));
}

/// `b` is out of reach, and this is what `a` does in the meantime.
fn kept_from_b(invariant: &str, edge: &str) -> String {
    format!("process P() {{ clock x; state a {invariant}, b; init a; trans {edge}; }}\nsystem P;\nA<> P.b")
}

#[test]
fn each_kind_of_path_is_told_and_has_its_own_zone_graph() {
    for (text, kind) in [
        (kept_from_b("", "b -> a {}"), "divergent"),
        (kept_from_b("{ x <= 1 }", "b -> a {}"), "timelock"),
        (kept_from_b("{ x <= 1 }", "a -> a {}"), "zeno"),
    ] {
        let outcome = Playground::new(&text).keep(zonelab::check(&text, &Options::default()));
        assert_eq!(serde_json::to_value(outcome).unwrap()["answer"]["path"], kind);
        let ending = |path: &str| view(&text, "zones", json!({ "path": path, "step": 1000 }))["sentence"].to_string();
        assert!(ending(kind).contains("the check fails"), "{}", ending(kind));
        assert!(kind == "divergent" || ending("divergent").contains("does not decide the check"));
        assert!(zonelab::zone_graph_dot(&text, &Options::default()).unwrap().contains("the check fails"));
    }
}

/// What Simulate says of each first step.
fn offers(text: &str) -> Vec<String> {
    let told = |offer: &Value| {
        let notes = offer["notes"].as_array().unwrap().iter().map(|note| format!(" | {note}"));
        format!("{} {}{}", offer["prefix"], offer["text"], notes.collect::<String>()).replace('"', "")
    };
    view(text, "simulate", json!({}))["offers"].as_array().unwrap().iter().map(told).collect()
}

#[test]
fn the_edges_of_one_selection_are_told_apart() {
    assert_eq!(offers(&door())[1], "1.0-0.1@ after any delay | Here `Door` does `Door.x := 0` and `force := 1`.");
}

#[test]
fn a_broadcast_says_whom_it_leaves_out() {
    let model = |time: u32| {
        format!(
            "broadcast chan c; int n; clock x;
            process S() {{ state a {{ x <= {time} }}; init a; trans a -> a {{ guard x == {time}; sync c!; }}; }}
            process Picky() {{ state a; init a; trans a -> a {{ guard n > 0; sync c?; }}; }}
            process Away() {{ state a, b; init a; trans b -> a {{ sync c?; }}; }}
            process Late(const int[1, 2] i) {{ state a; init a; trans a -> a {{ guard x > 2 * i; sync c?; }}; }}
            system S, Picky, Away, Late;"
        )
    };
    let offers = offers(&model(3));
    for expected in [
        "0.0-3.0@ after 3 | `Picky` is left out, as its guard `n > 0` is false. | `Late(2)` is left out, as its guard \
         `x > 4` is false. | `Away` is left out, as its location has no edge on `c?`.",
        "0.0@ `Late(1)` cannot stay out of the broadcast: its guard holds, as `x = 3`",
        "0.0-3.0-4.0@ the guard `x > 4` fails, as `x = 3`",
        "1.0@ the guard `n > 0` is false, as `n = 0`",
    ] {
        assert!(offers.iter().any(|offer| offer == expected), "{expected} is not among {offers:#?}");
    }
}

#[test]
fn a_blocked_step_names_the_one_with_priority() {
    let model = |guard: &str| {
        format!(
            "clock x;
            process Low() {{ state a, b; init a; trans a -> b {{ guard x >= 1; }}; }}
            process High() {{ state c, d; init c; trans c -> d {{ {guard} }}; }}
            system Low < High;"
        )
    };
    let rival = "`High: c → d` goes first, by the priorities of the processes";
    for guard in ["", "guard x >= 1;"] {
        assert_eq!(offers(&model(guard))[2], format!("0.0@ {rival}"));
    }
    assert_eq!(offers(&model("guard x > 3;"))[0], format!("0.0@ after 1 to 3 | Whenever it is possible, {rival}."));
}

#[test]
fn an_urgent_channel_stops_time() {
    let text = "urgent chan go;
        process A() { state a; init a; trans a -> a { sync go!; }; }
        process B() { state b; init b; trans b -> b { sync go?; }; }
        system A, B;";
    assert_eq!(offers(text)[1], "@ no time may pass, since `A` can send on the urgent channel `go` to `B`");
}
