//! The playground's views, through the JSON that the page sends and gets.

mod drawing;
mod endings;
mod unreached;
mod uppaal;

use serde_json::{Value, json};
use zonelab::{Options, Playground};

const SERVER: &str = "# é😀
event request, reply, ping
process Server {
  clock x
  timer t
  initial location idle invariant x <= 1
  accepting location busy invariant x <= 4
  idle -> busy on request when x == 1 do reset x, start t = 4
  busy -> idle on reply do timeout t, reset x
  idle -> idle on ping, reply when x > 1
}
check \"late\" never on request: 3 < until(reply) <= 9
check \"back\" never on reply: since(request) > 3
check \"busy\" reach Server.busy and Server.x > 2 and Server.x < 3";

fn ask(playground: &mut Playground, view: &str, parameters: Value) -> Result<Value, String> {
    let response = playground.answer(json!({ view: parameters }))?;
    Ok(serde_json::to_value(response).unwrap()[view].take())
}

/// The whole timeline of a check's witness.
fn timeline(check: &str) -> Value {
    timeline_in(SERVER, check)
}

fn timeline_in(text: &str, check: &str) -> Value {
    let mut options = Options::default();
    options.check = Some(check.to_owned());
    let mut playground = Playground::new(text);
    let outcome = serde_json::to_value(playground.keep(zonelab::check(text, &options))).unwrap();
    assert_eq!(outcome["answer"].get("witness"), None);
    let run = &outcome["witness"];
    ask(&mut playground, "timeline", json!({ "run": run["id"], "from": 0, "to": run["last"], "check": check })).unwrap()
}

fn column(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[key].clone()).collect()
}

fn gallery() -> impl Iterator<Item = String> {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/models")).unwrap();
    files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap())
}

fn named<'a>(list: &'a Value, name: &str) -> &'a Value {
    list.as_array().unwrap().iter().find(|item| item["name"] == name).unwrap()
}

#[test]
fn the_outline_points_into_the_text_as_editors_count() {
    let outline = &ask(&mut Playground::new(SERVER), "inspect", json!({})).unwrap()["outline"];
    let units: Vec<_> = SERVER.encode_utf16().collect();
    let text =
        |at: &Value| String::from_utf16(&units[at[0].as_u64().unwrap() as usize..at[1].as_u64().unwrap() as usize]);
    let server = &outline["processes"][0];
    assert_eq!(text(&named(&server["locations"], "busy")["at"]).unwrap(), "busy");
    assert_eq!(text(&server["edges"][1]).unwrap(), "busy -> idle on reply do timeout t, reset x");
    assert_eq!(named(&outline["clocks"], "Server.t")["future"], true);
    assert_eq!(named(&outline["checks"], "back")["range"]["line"], 13);
}

#[test]
fn a_text_with_errors_has_symbols_but_no_drawing() {
    let mut playground = Playground::new("clock x process P { initial location a  a -> b }");
    let inspection = ask(&mut playground, "inspect", json!({})).unwrap();
    assert_eq!(inspection.get("outline"), None);
    assert_eq!(named(&inspection["symbols"], "x")["kind"], "history");
    assert_eq!(ask(&mut playground, "automata", json!({})), Err("the model has errors".to_owned()));
}

#[test]
fn a_heap_of_loops_is_folded_in_an_instance() {
    let text = "clock x process P { initial location l  for i in 1..40 { l -> l when x == i } }";
    let automata = ask(&mut Playground::new(text), "automata", json!({ "instances": true })).unwrap();
    let arrows = automata["automata"][0]["arrows"].as_array().unwrap();
    assert_eq!((arrows.len(), &arrows[4]["program"]), (6, &json!(["x = 5"])));
    assert_eq!(arrows[5]["program"], json!(["… 35 more loops"]));
    assert_eq!(arrows[5]["edges"], json!([(5..40).collect::<Vec<_>>()]));
}

#[test]
fn edges_that_differ_only_in_their_event_share_an_arrow() {
    let automata = ask(&mut Playground::new(SERVER), "automata", json!({ "instances": true })).unwrap();
    let arrow = &automata["automata"][0]["arrows"][2];
    assert_eq!([&arrow["edges"], &arrow["events"]], [&json!([[2, 3]]), &json!(["ping, reply"])]);
}

#[test]
fn until_and_timers_count_down() {
    let timeline = timeline("late");
    assert_eq!(named(&timeline["clocks"], "Server.x")["points"], json!([[0.0, 0.0], [1.0, 0.0], [4.0, 0.0]]));
    assert_eq!(named(&timeline["clocks"], "Server.t")["points"], json!([[null, null], [null, 4.0], [0.0, null]]));
    let until = named(&timeline["clocks"], "until(reply)");
    assert_eq!((&until["title"], &until["extreme"]), (&json!("until(reply)"), &json!("5")));
    assert_eq!((&until["negative"], &until["undefined"]), (&json!(false), &json!("no more reply")));
    assert_eq!(named(&timeline["clocks"], "Server.t")["title"], "until(Server.t)");
    let column = timeline["clocks"].as_array().unwrap().iter().position(|clock| clock == until).unwrap();
    assert_eq!(timeline["moments"][1]["clocks"][column], json!({ "value": "4" }));
    assert_eq!(timeline["moments"][2]["clocks"][column], json!({ "before": "0", "value": "∞" }));
}

#[test]
fn a_measure_runs_between_its_events() {
    for (check, label, moment) in [("late", "until(reply) = 4", 1), ("back", "since(request) = 4", 2)] {
        let decided = &timeline(check)["decided"];
        let measure = &decided["measures"][0];
        assert_eq!(decided["moment"], moment);
        assert_eq!((&measure["from"], &measure["to"], &measure["label"]), (&json!(1.0), &json!(2.0), &json!(label)));
    }
}

#[test]
fn a_final_delay_is_a_moment_of_its_own() {
    let end = &timeline("busy")["moments"][2];
    assert_eq!((&end["time"], &end["length"], &end["edges"]), (&json!("7/2"), &json!(2.5), &json!([])));
}

const CLERK: &str = "event job, later, done
process Clerk { clock x  initial location idle invariant x <= 1  location busy invariant x <= 2  location proud
  idle -> busy on job when x == 1 do reset x
  busy -> busy on later when x == 2 do reset x
  busy -> proud on done }";

fn timeline_of_clerk(claim: &str) -> Value {
    timeline_in(&format!("{CLERK} check {claim}"), claim)
}

#[test]
fn a_lasso_names_what_repeats_and_what_never_comes() {
    let lasso = &timeline_of_clerk("Clerk.busy leads to Clerk.proud")["lasso"];
    assert_eq!((&lasso["kind"], &lasso["laps"], &lasso["period"]), (&json!("periodic"), &json!([[1, 2]]), &json!("2")));
    assert_eq!(lasso["repeated"], json!({ "locations": [["Clerk", "busy"]], "edges": [["Clerk", 1]] }));
    let missed = json!({ "locations": [["Clerk", "proud"]], "edges": [] });
    assert_eq!(lasso["awaited"], json!({ "text": "Clerk.proud", "from": 1, "missed": missed }));

    let by_events = timeline_of_clerk("always on job: until(done) < inf");
    assert_eq!(by_events["lasso"]["awaited"]["missed"], json!({ "locations": [], "edges": [["Clerk", 2]] }));
    assert_eq!(by_events["decided"]["measures"], json!([]));
}

#[test]
fn what_never_comes_is_not_said_of_a_moment_at_which_it_holds() {
    // `x < 1` holds at the start, and the run leaves it for good only within a delay.
    let text = "clock x process P { initial location l } check always eventually x < 1";
    let lasso = &timeline_in(text, "always eventually x < 1")["lasso"];
    assert_eq!((&lasso["kind"], &lasso["awaited"]["from"]), (&json!("waiting"), &json!(1)));
    let awaited = &timeline_of_clerk("eventually Clerk.busy and Clerk.x > 2")["lasso"]["awaited"];
    assert_eq!(awaited["missed"]["locations"], json!([]));
}

#[test]
fn a_deadline_counts_from_its_trigger_and_a_bound_has_none() {
    let measure = |claim| timeline_of_clerk(claim)["decided"]["measures"][0].take();
    let from_start = measure("eventually Clerk.proud within 2");
    assert_eq!((&from_start["from"], &from_start["label"]), (&json!(0.0), &json!("no Clerk.proud within 2")));
    let mid_delay = measure("Clerk.busy and Clerk.x == 1 leads to Clerk.proud within 1");
    assert_eq!((&mid_delay["from"], &mid_delay["deadline"]), (&json!(1.5), &json!([2.0, "3"])));
    let of_bound = measure("max on later: since(job) when since(job) < 3");
    assert_eq!((&of_bound["label"], of_bound.get("deadline")), (&json!("since(job) = 2"), None));
}

#[test]
fn the_observer_of_a_claim_names_its_own_steps() {
    let mut playground = Playground::new(&format!("{CLERK} check \"c\" Clerk.busy leads to Clerk.proud within 3"));
    let automata = ask(&mut playground, "automata", json!({ "observer": "c" })).unwrap();
    let arrows = automata["automata"][1]["arrows"].as_array().unwrap();
    assert_eq!(arrows.iter().map(|arrow| &arrow["events"][0]).collect::<Vec<_>>(), ["guess", "too late", "tick"]);
}

/// The mark of an answer to an exercise of this kind on the clerk.
fn mark(exercise: &str, checks: &str, solution: &str, answer: &str) -> Value {
    let blocks = [("zl", CLERK), (exercise, &format!("{CLERK}\n{checks}")), ("hint", "Look."), ("solution", solution)];
    let file =
        blocks.iter().fold("# Lesson\n".to_owned(), |file, (kind, body)| format!("{file}```{kind}\n{body}\n```\n"));
    ask(&mut Playground::new(""), "mark", json!({ "file": file, "answer": answer })).unwrap()
}

#[test]
fn exercises_are_marked_on_bounds_and_on_endless_runs() {
    let (bound, claim) = ("max Clerk.x when Clerk.busy", "eventually Clerk.proud");
    for (solution, answer, message) in [
        (bound, "max Clerk.x when not Clerk.proud", "the right answer"),
        (bound, "max Clerk.x when Clerk.x < 2", "gives 2 (never quite reached) on"),
        (bound, "max Clerk.x when false", "gives no value on"),
        (bound, claim, "Ask for a number"),
        (claim, bound, "asks for a number"),
    ] {
        let mark = mark("check", "", solution, answer);
        assert!(mark["message"].as_str().unwrap().contains(message), "{mark}");
    }
    assert_eq!(mark("check", "", claim, "reach Clerk.proud")["counterexample"]["endless"], true);
    // A bound among the checks of a model to mend is there to be read.
    assert_eq!(mark("mend Clerk", "check max on job: time", "- when x == 2", CLERK)["passed"], true);
}

#[test]
fn bad_requests_get_errors() {
    let mut playground = Playground::new(SERVER);
    playground.keep(zonelab::check(SERVER, &Options::default()));
    let placement = json!({ "locations": [[0, 0], [9, 9]], "arrows": [[], [], []] });
    for (view, parameters, cause) in [
        ("nothing", json!({}), "unknown variant"),
        ("automata", json!({ "only": "Client" }), "no process `Client`"),
        ("automata", json!({ "observer": "early" }), "no check `early`"),
        ("tikz", json!({ "of": {}, "placements": [] }), "do not fit"),
        ("tikz", json!({ "of": {}, "placements": [placement] }), "do not fit"),
        ("timeline", json!({ "run": 7, "from": 0, "to": 1 }), "no such run"),
        ("timeline", json!({ "run": 0, "from": usize::MAX, "to": usize::MAX }), "moments 0 to 2"),
        ("timeline", json!({ "run": 0, "from": 1, "to": 0 }), "moments 0 to 2"),
    ] {
        let error = ask(&mut playground, view, parameters).unwrap_err();
        assert!(error.contains(cause), "{view}: {error}");
    }
}

#[test]
fn dot_has_the_whole_automaton() {
    let dot = zonelab::automata_dot(SERVER).unwrap();
    assert!(dot.contains(r#"p0_1 [label="busy\nx ≤ 4", peripheries=2]"#), "{dot}");
    assert!(dot.contains(r#"p0_0 -> p0_1 [label="request\nx = 1\nx := 0\nstart t = 4"]"#), "{dot}");
    assert!(dot.contains("start0_0 -> p0_0") && !dot.contains("start0_1"));
    assert_eq!(zonelab::automata_dot("\nprocess {").unwrap_err()[0].range.line, 2);
}
