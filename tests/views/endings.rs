//! Why a run is stuck, or why nothing forces an endless one to do what its check waits for.

use serde_json::json;
use zonelab::{Options, Playground};

use crate::ask;

/// The view of the first check's run, as lines.
fn ending(text: &str) -> Vec<String> {
    let (mut playground, report) = (Playground::new(text), zonelab::check(text, &Options::default()));
    let check = report.results[0].query.clone();
    let outcome = serde_json::to_value(playground.keep(report)).unwrap();
    assert_eq!(outcome["witness"]["ending"], true);
    let ending = ask(&mut playground, "ending", json!({ "run": outcome["witness"]["id"], "check": check })).unwrap();
    let mut lines = vec![ending["heading"].to_string()];
    lines.extend(ending["story"].as_array().unwrap().iter().map(|it| format!("{}: {}", it["moment"], it["text"])));
    for process in ending["processes"].as_array().unwrap() {
        lines.push(process["text"].to_string());
        for exit in process["exits"].as_array().unwrap() {
            let verdict = if exit["blocked"] == true { "blocked" } else { "possible" };
            lines.push(format!("{}, line {}, {verdict}: {}", exit["change"], exit["at"]["line"], exit["text"]));
        }
    }
    lines.iter().map(|line| line.replace('"', "")).collect()
}

#[test]
fn an_invariant_that_bars_entry_is_named_with_its_location() {
    let text = "clock x  process A { initial location l0  location l1 invariant x <= 2  l0 -> l1  \
                l1 -> l1 do reset x }  check never deadlock";
    let told = ending(text).join("\n");
    assert!(told.contains("the invariant `x ≤ 2` of `l1` would fail on arrival"), "{told}");
}

#[test]
fn a_timelock_names_the_invariant_and_what_blocks_each_edge() {
    let text = "channel coin, coffee  int credit in 0..2
        process Customer { initial location idle  location waiting
          idle -> waiting on coin!
          waiting -> idle on coffee? }
        process Machine { clock y  initial location ready  location brewing invariant y < 5
          ready -> brewing on coin? do reset y, credit := 1
          brewing -> ready on coffee! when credit == 2
          brewing -> ready when y == 7 }
        check never deadlock";
    assert_eq!(
        ending(text)[1..],
        [
            "1: `Machine` is stuck in `brewing`. No step is possible, and time can pass only until just before 5, \
             since the invariant `y < 5` of `Machine.brewing` must hold.",
            "`Machine` is in `brewing`.",
            "brewing → ready, line 7, blocked: the guard `credit = 2` is false, as `credit = 1`",
            "brewing → ready, line 8, blocked: the guard `Machine.y = 7` fails, as `Machine.y < 5`",
            "`Customer` is in `waiting`.",
            "waiting → idle, line 4, blocked: together with `Machine: brewing → ready`, the guard `credit = 2` is \
             false, as `credit = 1`",
        ]
    );
}

#[test]
fn a_deadlock_names_the_missing_partner_and_the_chance_that_was_missed() {
    let text = "channel c
        process P { clock x  initial location a  location b  a -> b when x <= 2  b -> b
          a -> b on c! }
        process Q { initial location m  location n  n -> n on c? }
        check never deadlock";
    assert_eq!(
        ending(text),
        [
            "A deadlock",
            "1: `P` is stuck in `a` and `Q` in `m`. No step is possible, now or later.",
            "`P` is in `a`.",
            "a → b, line 2, blocked: the guard `P.x ≤ 2` fails, as `P.x ≥ 3`. It was possible between time 0 and 2, \
             but nothing forced it then",
            "a → b, line 3, blocked: it waits for `Q`, which cannot do `c?` while it is in `m`",
            "`Q` is in `m`, which no edge leaves.",
        ]
    );
}

#[test]
fn the_instance_with_the_tightest_invariant_is_the_one_that_is_stuck() {
    let text = "clock x  process P(i in 1..3) { initial location l invariant x <= 4 + (i - 2) * (i - 2) }
        check never deadlock";
    let stuck = zonelab::check(text, &Options::default()).results.remove(0).witness.unwrap().stuck.unwrap();
    assert_eq!(stuck.until.as_deref(), Some("4"));
    assert!(stuck.summary.starts_with("`P(2)` is stuck in `l`."), "{}", stuck.summary);
}

fn uppaal(invariant: &str, edges: &str) -> String {
    format!(
        "process P() {{ clock x; state s, a {{ {invariant} }}, b; init s;
           trans s -> a {{ guard x == 1; assign x = 0; }}, b -> b {{ }},
           {edges}; }} system P;
         P.a --> P.b"
    )
}

#[test]
fn a_response_that_never_comes_has_its_trigger_its_path_and_its_reason() {
    let (heading, trigger) = ("Why `P.b` never comes", "1: After step 1, at time 1, `P.a` holds.");
    assert_eq!(
        ending(&uppaal("true", "a -> b { guard x >= 2; }")),
        [
            heading,
            trigger,
            "2: After step 1 the run takes no more steps, and time passes for ever.",
            "`P` stays in `a`, which has no invariant, so it may wait there for ever.",
            "a → b, line 3, possible: from time 3 on",
        ]
    );
    assert_eq!(
        ending(&uppaal("x <= 2", "a -> a { guard x == 2; assign x = 0; }, a -> b { guard x >= 1; }"))[2..],
        [
            "2: Then step 2 repeats for ever, every 2 time units.",
            "`P` keeps looping in `a`. It could take another edge, but nothing makes it choose one.",
            "a → b, line 3, possible: between time 2 and 3",
        ]
    );
    let timelock = ending(&uppaal("x <= 5", "a -> b { guard x <= 2; }"));
    assert_eq!(timelock[..2], [heading, trigger]);
    assert!(timelock[2].contains("time can pass only until 6"), "{timelock:?}");
    assert!(timelock[4].contains("as `x = 5`. It was possible between time 1 and 3"), "{timelock:?}");
}

#[test]
fn a_process_that_is_blocked_is_followed_by_those_that_it_waits_for() {
    let text = "event walk  int n in 0..1
        process Walkers { initial location red  location green  red -> green on walk  red -> green do n := 1 }
        process Cars { initial location go invariant n == 0  location stop  go -> stop  stop -> go on walk }
        check eventually Walkers.green";
    assert_eq!(
        ending(text)[3..],
        [
            "red → green, line 2, blocked: it waits for `Cars`, which cannot do `walk` while it is in `go`",
            "red → green, line 2, blocked: the invariant `n = 0` of `Cars.go` would be false",
            "`Cars` stays in `go`. The invariant `n = 0` stays true, so nothing forces it to leave.",
            "go → stop, line 3, possible: from time 0 on",
        ]
    );
}

#[test]
fn an_edge_that_a_later_lap_opens_is_not_called_blocked_for_good() {
    let text = "process P { clock y  initial location a  location b  a -> b when y > 100 }
        process Q { clock x  initial location l invariant x <= 1  l -> l when x == 1 do reset x }
        check eventually P.b";
    let lines = ending(text);
    assert_eq!(lines[2], "`P` stays in `a`, which has no invariant, so it may wait there for ever.");
    assert!(lines[3].contains("blocked: in the steps shown, the guard `P.y > 100` fails"), "{lines:?}");
}
