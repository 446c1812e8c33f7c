use std::collections::BTreeSet;

use serde_json::{Value, json};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::constraints::minimal;
use super::plot::{plot, shadow};
use super::trace::Trace;
use super::wording::counted;
use crate::syntax;
use crate::zone::{Atom, Dbm, Slot, Weight};
use crate::{Options, Order, Playground, Pruning, check, zone_graph_dot};

pub const TAP: &str = "event drip
process Tap { clock x, age
  initial location dripping invariant x <= 1
  location burst
  dripping -> dripping on drip when x == 1 do reset x
  dripping -> burst when age >= 1 and x > 1 }
check never Tap.burst";

const SHOP: &str = "event order, deliver timer t
process Shop { initial location open  location promised, closed
  open -> promised on order when 2 <= until(deliver) <= 5 do start t = 9
  promised -> promised on order do start t = 1
  promised -> closed on deliver }
check reach Shop.promised";

pub const FISCHER: &str = "int id in 0..3
process P(i in 1..3) { clock x  initial location idle  location req invariant x <= 2  location wait, cs
  idle -> req when id == 0 do reset x
  req -> wait do reset x, id := i
  wait -> req when id == 0 do reset x
  wait -> cs when x > 2 and id == i
  cs -> idle do id := 0 }
check never P(1).cs and P(2).cs";

pub fn ask(playground: &mut Playground, request: &Value) -> Value {
    loop {
        let mut response = serde_json::to_value(playground.answer(json!({ "zones": request })).unwrap()).unwrap();
        if response["zones"]["growing"] == false {
            return response["zones"].take();
        }
    }
}

pub fn view(text: &str, request: Value) -> Value {
    ask(&mut Playground::new(text), &request)
}

fn story(text: &str) -> Vec<String> {
    let mut playground = Playground::new(text);
    let last = ask(&mut playground, &json!({}))["last"].as_u64().unwrap();
    (0..=last).map(|step| ask(&mut playground, &json!({ "step": step }))["sentence"].as_str().unwrap().into()).collect()
}

fn cells(detail: &Value, field: &str) -> Value {
    let rows = detail["matrix"]["cells"].as_array().unwrap().iter();
    rows.map(|row| row.as_array().unwrap().iter().map(|cell| cell[field].clone()).collect::<Value>()).collect()
}

#[test]
fn each_step_has_its_sentence() {
    assert_eq!(
        story(TAP)[1..],
        [
            "Node 1 has waited longest, so it moves to the passed list. It has 2 moves to try.",
            "From node 1, `drip` (`dripping → dripping`) gives the new node 2, which joins the waiting list. It covers node 1, which is dropped.",
            "From node 1, `dripping → burst` gives an empty zone: the guard `x > 1` fails, as `x = 1`.",
            "Node 2 has waited longest, so it moves to the passed list. It has 2 moves to try.",
            "From node 2, `drip` (`dripping → dripping`) gives a zone that is covered by node 2, which allows all the same steps. It is dropped.",
            "From node 2, `dripping → burst` gives an empty zone: the guard `x > 1` fails, as `x ≤ 1`.",
            "The waiting list is empty and no node has a state that breaks the check, so the check holds. The search visited 2 nodes and kept 1 node.",
        ]
    );
}

#[test]
fn predictions_and_timers_say_why_they_block() {
    let story = story(SHOP).join("\n");
    assert!(story.contains("Node 2 has a state that the check asks for, but no run may end there: `deliver` is still owed, as `until(deliver) ≤ 5`."), "{story}");
    assert!(story.contains("`t` is still running, and starting a running timer blocks."), "{story}");
    assert!(story.contains("so the check fails."), "{story}");
}

#[test]
fn a_fault_ends_the_story() {
    let story = story("int n in 0..0 process P { initial location l  l -> l do n := n + 1 }");
    assert_eq!(
        story[2],
        "From node 1, `l → l` meets an error of the model: `n` would become 1, outside its range 0..0."
    );
}

#[test]
fn the_lists_agree_with_the_checker() {
    for (order, name) in [(Order::Bfs, "bfs"), (Order::Dfs, "dfs")] {
        let stats = check(FISCHER, &Options { order, ..Options::default() }).results[0].stats;
        let end = view(FISCHER, json!({ "order": name, "step": 5_000 }));
        assert_eq!((&end["waiting"]["count"], &end["passed"]["count"]), (&json!(0), &json!(stats.stored)));
        assert!(end["sentence"].as_str().unwrap().contains(&format!("visited {} nodes", stats.visited)));
    }
}

#[test]
fn the_head_of_the_waiting_list_is_taken_next() {
    for order in ["bfs", "dfs"] {
        let (mut playground, mut head, mut pops) = (Playground::new(FISCHER), Value::Null, 0);
        for step in 0..120 {
            let zones = ask(&mut playground, &json!({ "order": order, "step": step }));
            if zones["sentence"].as_str().unwrap().contains("moves to the passed list") {
                assert_eq!(zones["detail"]["title"], format!("Node {head}"));
                pops += 1;
            }
            head = zones["waiting"]["first"][0].clone();
        }
        assert!(pops > 20);
    }
}

#[test]
fn the_two_infinite_bounds_differ() {
    let detail = &view(SHOP, json!({ "step": 2 }))["detail"];
    assert_eq!(detail["matrix"]["rows"], json!(["0", "t", "−until(deliver)"]));
    assert_eq!(detail["constraints"], json!(["t ≥ −9", "−7 ≤ t + until(deliver) ≤ −4"]));
    let start = &view(SHOP, json!({}))["detail"];
    assert_eq!(start["constraints"], json!(["t = −∞"]));
    assert_eq!(cells(start, "bound"), json!([["≤ 0", "≤ −∞", "≤ 0"], ["≤ ∞", "≤ 0", "≤ ∞"], ["≤ ∞", "≤ ∞", "≤ 0"]]));
    assert_eq!(cells(start, "reading")[0][1], "`t − 0 ≤ −∞`: `t` has no value (±∞).");
    let defined = view("clock x timer t process P { initial location l }", json!({}));
    assert_eq!(
        cells(&defined["detail"], "reading")[0][1],
        "`x − 0 < ∞`: no finite bound, but unlike `≤ ∞` it says that `x` has a value."
    );
}

#[test]
fn an_edge_unfolds_and_marks_what_changes() {
    let detail = &view(TAP, json!({ "step": 2, "aspect": "edge", "stage": 2 }))["detail"];
    let stages =
        json!([["before", "node 1"], ["guard", "x = 1"], ["reset", "x"], ["invariant", "x ≤ 1"], ["time passes", ""]]);
    assert_eq!(detail["unfolding"]["stages"], stages);
    assert_eq!(detail["constraints"], json!(["x = 0", "age = 1"]));
    assert_eq!(cells(detail, "other"), json!([[null, "≤ 1", null], ["≤ −1", null, "≤ 0"], [null, "≤ 0", null]]));
    let stages = &view(SHOP, json!({ "step": 6, "aspect": "edge" }))["detail"]["unfolding"]["stages"];
    assert_eq!(
        (&stages[1], &stages[2]),
        (&json!(["event is due", "until(deliver) = 0"]), &json!(["release", "until(deliver)"]))
    );
}

#[test]
fn the_last_stage_of_every_edge_is_the_successor() {
    for text in [TAP, SHOP, FISCHER] {
        let mut playground = Playground::new(text);
        for step in 0..60 {
            let [zone, edge] =
                ["zone", "edge"].map(|aspect| ask(&mut playground, &json!({ "step": step, "aspect": aspect })));
            assert_eq!(cells(&zone["detail"], "bound"), cells(&edge["detail"], "bound"));
        }
    }
}

#[test]
fn an_endless_search_is_traced_on_demand_and_drawn_in_part() {
    let mut playground = Playground::new(TAP);
    let first = ask(&mut playground, &json!({ "pruning": "inclusion" }));
    assert_eq!(
        (&first["last"], &first["ended"], &first["graph"]["note"]),
        (&json!(2_000), &json!(false), &Value::Null)
    );
    let far = ask(&mut playground, &json!({ "pruning": "inclusion", "step": 3_001 }));
    assert_eq!(far["detail"]["constraints"], json!(["age − x = 1000", "x ≤ 1"]));
    assert_eq!(far["graph"]["note"], "Of 1,001 nodes, only those near the steps from 3,000 on are drawn");
    assert!(far["graph"]["successors"].as_array().unwrap().len() < 100);
    let picked = ask(&mut playground, &json!({ "pruning": "inclusion", "step": 3_001, "node": 500 }));
    assert_eq!(picked["graph"]["note"], "Of 1,001 nodes, only those near node 500 are drawn");
}

#[test]
fn a_long_search_keeps_one_drawing_for_a_hundred_steps() {
    for order in ["bfs", "dfs"] {
        let mut playground = Playground::new(&FISCHER.replace("..3", "..5"));
        let mut at = |step: usize| ask(&mut playground, &json!({ "order": order, "step": step }));
        let drawn = at(501)["graph"]["successors"].take();
        for step in 501..=600 {
            let zones = at(step);
            assert_eq!(zones["graph"]["successors"], drawn, "{order}, step {step}");
            assert!(drawn.as_array().unwrap().iter().any(|one| one["step"] == zones["detail"]["step"]));
        }
        assert_ne!(at(601)["graph"]["successors"], drawn);
    }
}

#[test]
fn a_wide_matrix_comes_in_blocks() {
    let detail =
        &view("clock x[1..240] process P { initial location l }", json!({ "rows": 11, "columns": 99 }))["detail"];
    let matrix = &detail["matrix"];
    assert_eq!(
        (&matrix["rows"][1], &matrix["columns"][20], &matrix["blocks"][11]),
        (&json!("x[221]"), &json!("x[20]"), &json!("x[221] … x[240]"))
    );
    assert_eq!(detail["constraints"].as_array().unwrap().len(), 239);
}

#[test]
fn a_matrix_exports_as_latex() {
    let zones = view("clock x_1 process P { initial location l invariant x_1 < 3 }", json!({ "latex": true }));
    let latex = zones["detail"]["latex"].as_str().unwrap();
    assert!(latex.contains("  {0} & ({\\le}, 0) & ({<}, 3) \\\\\n  {\\mathit{x\\_1}} & "), "{latex}");
}

#[test]
fn a_wide_matrix_exports_the_block_in_view() {
    let zones = view("clock x[1..240] process P { initial location l }", json!({ "latex": true, "rows": 11 }));
    let latex = zones["detail"]["latex"].as_str().unwrap();
    assert_eq!(latex.matches("\\\\\n").count(), 22);
    assert!(latex.contains("& x[20] \\\\\n") && latex.contains("{x[240]} &"), "{latex}");
}

#[test]
fn the_graph_exports_as_dot() {
    let dot = zone_graph_dot(TAP, &Options::default()).unwrap();
    assert!(dot.contains(r#"n2 [label="2: dripping\nage − x = 1\nx ≤ 1"]"#), "{dot}");
    assert!(dot.contains(r#"n2 -> n2 [label="drip", style=dashed]"#), "{dot}");
    let cut = zone_graph_dot(TAP, &Options { pruning: Pruning::None, max_nodes: Some(5), ..Options::default() });
    assert!(cut.unwrap().contains("the answer is unknown"));
}

#[test]
fn counts_have_separators() {
    assert_eq!(
        [1, 999, 1_000, 1_234_567].map(|count| counted(count, "node")),
        ["1 node", "999 nodes", "1,000 nodes", "1,234,567 nodes"]
    );
}

/// Visits zones over two clocks of each kind, made by seeded random operations.
fn for_random_zones(visit: &dyn Fn(&Trace, &Dbm<i64>)) {
    let reading = syntax::read("history g, h  future e, f  process P { initial location l }");
    let trace = Trace::new(&reading.model.unwrap(), reading.language, Options::default(), Default::default()).unwrap();
    let mut ceilings = trace.system.universe::<i64>().no_ceilings();
    trace.system.future_slots().for_each(|slot| ceilings[usize::from(slot)] = 1);
    let mut seed = 1u64;
    let mut below = |bound: u64| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) % bound
    };
    for _ in 0..150 {
        let mut zone: Dbm<i64> = trace.system.universe();
        for _ in 0..12 {
            let (clock, other) = (1 + below(4) as Slot, below(5) as Slot);
            let (future, weight) = (trace.system.is_future(clock), Weight::finite(below(9) as i64 - 4, below(2) == 0));
            // An operation that would empty the zone leaves it as it is.
            match below(10) {
                0 if future => zone.release(clock),
                0 | 1 if !future => zone.reset(clock),
                2 => zone.elapse(&ceilings).unwrap(),
                3 => _ = zone.constrain(Atom::undefined(clock, future)),
                4 => _ = zone.constrain(Atom::defined(clock, future)),
                5..8 if clock != other => _ = zone.constrain(Atom { plus: clock, minus: other, weight }),
                _ if clock != other => _ = zone.constrain(Atom { plus: other, minus: clock, weight }),
                _ => {}
            }
            visit(&trace, &zone);
        }
    }
}

#[test]
fn the_constraints_give_the_zone_back_and_none_is_spare() {
    for_random_zones(&|trace, zone| {
        let atoms = minimal(trace.wording(), zone).atoms;
        let gives_zone = |keep: &dyn Fn(&Atom) -> bool| {
            let mut built = trace.system.universe::<i64>();
            atoms.iter().filter(|atom| keep(atom)).for_each(|&atom| built.constrain(atom).unwrap());
            assert!(built.includes(zone));
            zone.includes(&built)
        };
        let texts = trace.wording().atoms(&atoms);
        assert!(gives_zone(&|_| true), "{texts:?}");
        for left_out in &atoms {
            // The two halves of an equation count as one.
            let twin = |atom: &Atom| {
                (atom.plus, atom.minus) == (left_out.minus, left_out.plus)
                    && atom.weight + left_out.weight == Weight::ZERO
            };
            assert!(!gives_zone(&|atom| atom != left_out && !twin(atom)), "{left_out:?} in {texts:?}");
        }
    });
}

/// Whether a drawn part, with its borders, has this point.
fn has_point(corners: &[Value], (x, y): (f64, f64)) -> bool {
    let place = |corner: &Value| (corner["x"].as_f64().unwrap(), corner["y"].as_f64().unwrap());
    if let Some(corner) = corners.iter().find(|corner| place(corner) == (x, y)) {
        return corner["point"] != "strict";
    }
    let between = |a: f64, value: f64, b: f64| a.min(b) <= value && value <= a.max(b);
    let mut inside = corners.len() > 2;
    for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let ((x0, y0), (x1, y1)) = (place(from), place(to));
        let turn = (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0);
        if turn == 0.0 && between(x0, x, x1) && between(y0, y, y1) {
            return from["side"] != "strict";
        }
        inside &= turn > 0.0;
    }
    inside
}

#[test]
fn a_plot_has_exactly_the_points_of_its_zone() {
    for_random_zones(&|trace, zone| {
        let slots = [[1, 2], [1, 3], [4, 2], [3, 4]][zone.atoms().count() % 4];
        let plot = serde_json::to_value(plot(trace.wording(), slots, &[shadow(zone, slots)], &[], &[])).unwrap();
        let ends = [0, 1].map(|axis| plot["axes"][axis]["end"].as_f64().unwrap());
        // One past the end stands for undefined.
        let samples = |end: f64| {
            (0..=end.abs() as i64 + 1).filter(move |&at| at != end.abs() as i64).map(move |at| at * end.signum() as i64)
        };
        for (x, y) in samples(ends[0]).flat_map(|x| samples(ends[1]).map(move |y| (x, y))) {
            let mut point = zone.clone();
            let pinned = slots.into_iter().zip([x, y]).zip(ends).all(|((slot, value), end)| {
                let exactly = [Atom::upper(slot, Weight::at_most(value)), Atom::lower(slot, Weight::at_most(-value))];
                let atoms =
                    if value.abs() as f64 > end.abs() { [Atom::undefined(slot, end < 0.0); 2] } else { exactly };
                atoms.into_iter().all(|atom| point.constrain(atom).is_ok())
            });
            let mut parts = plot["layers"][0].as_array().unwrap().iter();
            assert_eq!(
                parts.any(|part| has_point(part.as_array().unwrap(), (x as f64, y as f64))),
                pinned,
                "({x}, {y}) in {plot}"
            );
        }
    });
}

const CLERK: &str = "event job, later
process Clerk { clock x  initial location idle  location busy invariant x <= 2  location proud
  idle -> busy on job do reset x
  busy -> busy on later when x == 2 do reset x
  busy -> proud when x > 1 }";

#[test]
fn a_search_for_a_cycle_explains_its_observer_and_its_merges() {
    for (claim, phrases) in [
        (
            "Clerk.busy leads to Clerk.proud",
            &[
                "may go wrong (“guess”)",
                "time has passed (“tick”)",
                "is merged",
                "of the check rule out",
                "check fails",
            ][..],
        ),
        ("eventually Clerk.proud within 3", &["the deadline has passed", "check fails"]),
        ("Clerk.busy leads to Clerk.x < 1", &["the observer follows only runs that keep `x ≥ 1`"]),
        ("never zeno", &["fit in one time unit", "no run can keep going round", "check holds"]),
    ] {
        let story = story(&format!("{CLERK} check {claim}")).join("\n");
        assert!(phrases.iter().all(|phrase| story.contains(phrase)) && !story.contains("cover"), "{story}");
    }
}

#[test]
fn the_observer_is_introduced_with_its_steps_and_clocks() {
    let zones = view(&format!("{CLERK} check eventually Clerk.proud within 3"), json!({}));
    let steps =
        json!([["too late", "notes that the deadline has passed"], ["tick", "notes that some time has passed"]]);
    assert_eq!(zones["observer"], steps);
    assert_eq!(
        zones["detail"]["note"],
        "The check adds an observer, an automaton that only watches. It is in `pending`, and follows only runs that keep \
         `since(trigger) > 3 ∨ ¬Clerk.proud` true. `since(tick)` is the time since the observer's last tick. \
         `since(trigger)` is the time since the deadline began to run."
    );
}

#[test]
fn the_lit_arcs_go_round_within_the_lit_component() {
    let text = format!("{CLERK} check Clerk.busy leads to Clerk.proud");
    let end = view(&text, json!({ "step": 999 }));
    let drawn = end["graph"]["successors"].as_array().unwrap();
    let lit = |field: &'static str| drawn.iter().filter(move |successor| !successor[field].is_null());
    let numbers = |nodes: Vec<&Value>| nodes.iter().map(|node| node.as_u64().unwrap()).collect::<BTreeSet<_>>();
    let source = |arc: &Value| &drawn.iter().find(|successor| successor["step"] == arc["parent"]).unwrap()["node"];
    let sources = numbers(lit("cycle").map(source).collect());
    let targets =
        numbers(lit("cycle").map(|arc| if arc["node"].is_null() { &arc["by"] } else { &arc["node"] }).collect());
    assert_eq!(sources, targets);
    assert!(sources.is_subset(&numbers(lit("component").map(|node| &node["node"]).collect())));
    assert!(["tick", "later"].iter().all(|label| lit("cycle").any(|arc| arc["label"] == *label)));

    let dot = zone_graph_dot(&text, &Options::default()).unwrap();
    assert_eq!(dot.matches("penwidth=3").count(), lit("cycle").count());
    assert_eq!(dot.matches("filled").count(), lit("component").count());
}

#[test]
fn a_long_search_ends_on_a_drawing_of_its_cycle() {
    let text = "int n in 0..300 process P { initial urgent location up  location top, out
        up -> up when n < 300 do n := n + 1  up -> top when n == 300 } check eventually P.out";
    let graph = &view(text, json!({ "step": 9_999 }))["graph"];
    assert!(graph["note"].as_str().unwrap().contains("near the cycle"), "{graph}");
    assert!(
        graph["successors"].as_array().unwrap().iter().any(|arc| arc["label"] == "tick" && !arc["cycle"].is_null())
    );
}

#[test]
fn the_search_of_a_bound_says_that_it_gives_no_number() {
    let end = view(&format!("{CLERK} check min time when Clerk.proud"), json!({ "step": 999 }));
    assert!(end["sentence"].as_str().unwrap().contains("so there is a value to measure"), "{end}");
    assert!(end["caveat"].as_str().unwrap().contains("find the number"));
}
