//! What an answer says beyond its verdict: runs, sentences, warnings and the limits of a search.

use zonelab::{Answer, Cause, Checker, Doubt, Options, Order, Report, Run, Severity, Verdict, check};

fn report(text: &str) -> Report {
    let report = check(text, &Options::default());
    assert!(report.diagnostics.iter().all(|diagnostic| diagnostic.severity == Severity::Warning), "{report:#?}");
    report
}

fn answer(text: &str) -> Answer {
    report(text).results.remove(0)
}

fn delays(run: &Run) -> Vec<&str> {
    run.steps.iter().map(|step| step.delay.as_str()).collect()
}

fn server(reply_guard: &str, checks: &str) -> String {
    format!(
        "event request, reply
         process Server {{
           clock x
           initial accepting location idle
           location busy invariant x <= 4
           idle -> busy on request do reset x
           busy -> idle on reply when {reply_guard}
         }}
         {checks}"
    )
}

/// One process that takes edges with these guards and programs in turn, and the check that it gets through.
fn chain(edges: &[&str]) -> String {
    let steps: String =
        edges.iter().enumerate().map(|(at, edge)| format!("l[{at}] -> l[{}] {edge}\n", at + 1)).collect();
    let last = edges.len();
    format!(
        "clock x, y  process P {{ initial location l[0]  for i in 1..{last} {{ location l[i] }} {steps} }} check reach P.l[{last}]"
    )
}

#[test]
fn delays_are_whole_where_they_can_be_and_else_have_the_smallest_denominator() {
    let run = |edges: &[&str]| answer(&chain(edges)).witness.unwrap();
    assert_eq!(delays(&run(&["when x > 1 do reset x", "when 0 < x < 2"])), ["2", "1"]);
    assert_eq!(delays(&run(&["when x > 1 do reset x", "when 0 < x < 1"])), ["2", "1/2"]);
    assert_eq!(delays(&run(&["when y > 0 do reset y", "when y > 0 and x < 1"])), ["1/3", "1/3"]);
    // The last guard forces the first delay, though nothing before it does.
    assert_eq!(delays(&run(&["do reset y", "when x == 7 and y <= 2"])), ["5", "2"]);
}

#[test]
fn no_time_passes_after_the_goal_is_reached() {
    let duration = |claim: &str| {
        let model =
            "event a  clock x, y  process P { initial location l  location m  l -> m on a when 0 < x < 1 do reset y }";
        answer(&format!("{model} check {claim}")).witness.unwrap().duration
    };
    assert_eq!(duration("reach P.m"), "1/2");
    assert_eq!(duration("reach on a: true"), "1/2");
    assert_eq!(duration("reach P.m and y >= 2"), "5/2");
    assert_eq!(duration("reach on a: until(a) >= 2"), "5/2");
    // No time is the earliest here, so the simplest will do.
    assert_eq!(duration("reach P.m and y > 2"), "3");
}

#[test]
fn a_decision_names_the_tests_that_decide() {
    let finding = |claim: &str| {
        let text = server("x >= 2", &format!("int n in 0..1  check {claim}"));
        answer(&text).witness.unwrap().decided.unwrap().finding.unwrap()
    };
    assert_eq!(finding("always on request: until(reply) <= 3"), "`until(reply) ≤ 3` is false, as `until(reply) = 4`");
    assert_eq!(
        finding("always Server.busy implies Server.x < 3"),
        "`Server.busy` is true and `Server.x < 3` is false, as `Server.x = 3`"
    );
    assert_eq!(finding("reach n == 1 or Server.busy and n == 0"), "`Server.busy` and `n = 0` are true");
}

#[test]
fn a_long_run_of_strict_bounds_shares_one_denominator() {
    let text = "clock x, y  int n in 0..3000
        process P { initial location l  l -> l when y > 0 and x < 1 and n < 3000 do reset y, n := n + 1 }
        check reach n == 3000";
    assert_eq!(delays(&answer(text).witness.unwrap()), ["1/3001"; 3000]);
}

#[test]
fn a_missed_deadline_is_marked_with_its_values() {
    let answer = answer(&server("x >= 2", "check always on request: until(reply) <= 3"));
    assert_eq!(answer.summary, "Fails: `reply` comes 4 after `request`.");
    let run = answer.witness.unwrap();
    assert_eq!(run.end.clocks.keys().collect::<Vec<_>>(), ["Server.x", "until(reply)"]);
    assert_eq!(run.end.locations.keys().collect::<Vec<_>>(), ["Server"]);
    let decided = run.decided.unwrap();
    assert_eq!((decided.step, decided.values["until(reply)"].as_str()), (Some(0), "4"));
    let interval = &decided.intervals[0];
    assert_eq!((&*interval.from, &*interval.to, interval.deadline.as_deref()), ("0", "4", Some("3")));
}

#[test]
fn a_deadline_kept_by_a_timelock_is_doubted() {
    let claim = "check always on request: until(reply) <= 4";
    assert_eq!(report(&server("x >= 2", claim)).diagnostics, []);
    let report = report(&server("x >= 5", claim));
    assert_eq!((report.results[0].holds, report.results[0].doubt), (Some(Some(true)), Some(Doubt::TimeStops)));
    assert_eq!(
        report.results[0].summary,
        "Holds, but perhaps only because time can stop. `Server` is stuck in `busy`. No step is possible, and time \
         can pass only until 4, since the invariant `x ≤ 4` of `Server.busy` must hold."
    );
    let run = report.diagnostics[0].run.as_ref().unwrap();
    assert_eq!((&*run.end.locations["Server"], &*run.duration), ("busy", "4"));

    let ending = check(&server("x >= 5", &format!("finally since(reply) == inf {claim}")), &Options::default());
    assert_eq!(ending.diagnostics[0].run.as_ref().unwrap().end.clocks["since(reply)"], "inf");
}

#[test]
fn a_check_on_an_event_that_never_happens_says_so() {
    let answer = answer(&server("x >= 5", "check always on reply: since(request) <= 1"));
    assert_eq!(answer.summary, "Holds, but only because `reply` never happens.");
}

#[test]
fn a_vacuous_check_names_what_never_happens() {
    for (claim, reason) in [
        ("always Server.x > 4 and Server.busy implies Server.idle", "no run gets to `Server.x > 4 ∧ Server.busy`."),
        ("Server.busy and Server.x > 4 leads to Server.idle", "no run gets to `Server.busy ∧ Server.x > 4`."),
        ("Server.busy leads to Server.idle", "time stops on every run that gets to `Server.busy`. `Server` is stuck"),
        ("always on reply: until(request) < inf", "`reply` never happens."),
    ] {
        let answer = answer(&server("x >= 5", &format!("check {claim}")));
        assert!(answer.summary.starts_with(&format!("Holds, but only because {reason}")), "{}", answer.summary);
        assert_eq!(answer.doubt, Some(Doubt::Vacuous));
    }
    for claim in [
        "always Server.busy implies Server.x <= 4",
        "Server.busy leads to Server.idle",
        "always deadlock implies Server.idle",
    ] {
        assert_eq!(answer(&server("x >= 2", &format!("check {claim}"))).doubt, None, "{claim}");
    }
}

#[test]
fn a_model_without_a_start_gets_a_warning() {
    let report = report("clock x  initially x == 1 and x == 2  process P { initial location l }  check never P.l");
    assert!(report.diagnostics[0].message.contains("no initial state"), "{report:#?}");
    assert_eq!(report.results[0].doubt, Some(Doubt::Vacuous));
}

#[test]
fn leaving_the_safe_class_is_pointed_out_at_the_release_and_the_diagonal() {
    let model =
        |edge| format!("future f, g  process P {{ initial location l\nl -> l when f - g <= -1\nl -> l {edge} }}");
    let lines = |edge| report(&model(edge)).diagnostics.iter().map(|warning| warning.range.line).collect::<Vec<_>>();
    assert_eq!(lines("do release f"), [3, 2]);
    assert_eq!(lines("when f == 0 do release f"), []);
    assert_eq!(lines("when f == 0 or f == -inf do release f"), []);
}

#[test]
fn an_invariant_meets_its_faults_from_left_to_right() {
    let model = |invariant| {
        format!(
            "int c[0..1] in 0..3 = 1  int n in 0..3 = 1
             process P {{ clock x  initial location l invariant {invariant}  l -> l when n < 2 do n := n + 1 }}
             check reach n == 2"
        )
    };
    assert_eq!(answer(&model("n > 1 or x <= c[n]")).holds, Some(Some(true)));
    let error = check(&model("x <= c[n] or n > 1"), &Options::default()).diagnostics.remove(0);
    assert!(error.message.contains("the index 2") && error.message.contains("in step 1"), "{error:?}");
}

#[test]
fn each_limit_gives_unknown_with_its_cause_and_counts() {
    let endless = "int n in 0..1000000000  process P { initial location l  l -> l do n := n + 1 }  check always n >= 0";
    let cut_short = |limit: fn(&mut Options)| {
        let mut options = Options::default();
        limit(&mut options);
        let mut checker = Checker::new(endless, &options);
        (1..).find(|&seconds| checker.advance(f64::from(seconds)));
        let answer = checker.report().results.remove(0);
        assert_eq!((answer.verdict, answer.holds), (Verdict::Unknown, Some(None)));
        assert!(answer.stats.visited > 0 && answer.reason.is_some());
        assert!(answer.summary.to_lowercase().contains("try "), "{}", answer.summary);
        answer.cause
    };
    assert_eq!(cut_short(|options| options.max_nodes = Some(10)), Some(Cause::Nodes));
    assert_eq!(cut_short(|options| options.timeout = Some(2.5)), Some(Cause::Time));
    assert_eq!(cut_short(|options| options.max_memory = Some(8)), Some(Cause::Memory));
}

#[test]
fn a_check_over_many_processes_is_not_put_into_a_normal_form() {
    let text = "process P(i in 1..10) { clock x  initial location l }
        check reach forall i, j in 1..10: (P(i).x < 1 or P(j).x > 2) and P(i).x > 0 and P(j).x >= 1
        check always forall i, j in 1..10: P(i).x < 1 and P(j).x < 1 or P(i).x >= 1 and P(j).x >= 1";
    assert!(report(text).results.iter().all(|answer| answer.holds == Some(Some(true))));
}

#[test]
fn catching_up_saves_visits_and_changes_nothing_else() {
    let text = include_str!("../models/fddi.zl").replace("const N = 3", "const N = 10");
    let [auto, bfs] = [Order::Auto, Order::Bfs].map(|order| {
        let mut options = Options::default();
        (options.order, options.labels) = (order, Some(Vec::new()));
        check(&text, &options).results[0].stats
    });
    assert_eq!((auto.discrete, auto.stored), (bfs.discrete, bfs.stored));
    assert!(5 * auto.visited < bfs.visited, "{auto:?} against {bfs:?}");
}

#[test]
fn a_better_order_does_not_lengthen_the_witness() {
    let model = include_str!("../models/fischer.zl").replace("const N = 3", "const N = 6");
    let text = model + "check \"late\" reach P(1).idle and id == 0 and forall i in 2..N: P(i).wait";
    let [auto, bfs] = [Order::Auto, Order::Bfs].map(|order| {
        let mut options = Options::default();
        (options.order, options.check) = (order, Some("late".into()));
        check(&text, &options).results.remove(0).witness.unwrap().steps.len()
    });
    assert_eq!((auto, bfs), (14, 14));
}

/// A large complement is left to the search. A guard that reads an integer keeps it from that, so the same
/// automaton is complemented in both ways here.
#[test]
fn both_ways_to_complement_agree() {
    let mut verdicts = [0, 0];
    for seed in 0..12 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut edges = String::new();
        for (source, event) in
            (0..6).flat_map(|source| ["request", "reply"].repeat(3).into_iter().map(move |event| (source, event)))
        {
            let clock = ["since(request)", "since(reply)", "until(request)", "until(reply)"][rng.usize(..4)];
            let (comparison, bound) = (["<=", ">", ">=", ">="][rng.usize(..4)], rng.u8(..4));
            edges += &format!("s{source} -> s{} on {event} when {clock} {comparison} {bound}\n", rng.u8(..6));
        }
        let [deferred, built] = ["true", "n == 0"].map(|guard| {
            let automaton = format!(
                "int n in 0..1  check always automaton {{
                   initial accepting location s0  accepting location s1, s2, s3  location s4, s5
                   {edges}  s5 -> s0 on reply when {guard} }}"
            );
            answer(&server("x >= 2", &automaton)).holds.flatten().unwrap()
        });
        assert_eq!(deferred, built, "seed {seed}");
        verdicts[usize::from(built)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 0), "{verdicts:?}");
}

#[test]
fn an_invariant_may_have_alternatives_that_no_delay_changes() {
    // `l1` is entered with `x - y` anywhere from 0 to 2, and time is bounded only where that is below 1.
    let text = "clock x, y  int n in 0..1
        process P {
          initial location l0 invariant x <= 2
          location l1 invariant y <= 3 or x - y >= 1 or n == 1
          location l2
          l0 -> l1 do reset y
          l1 -> l2 when y >= 5
          l2 -> l2
        }
        check reach P.l2
        check always P.l1 and y > 3 implies x - y >= 1
        check always P.l1 and x - y < 1 implies timelock
        check never deadlock and x - y >= 1
        check reach P.l1 and x - y < 1 and y == 3";
    assert_eq!(report(text).results.iter().map(|answer| answer.holds).collect::<Vec<_>>(), [Some(Some(true)); 5]);
}

#[test]
fn a_witness_shows_the_event_clocks_that_its_check_reads_and_no_others() {
    // The complement needs neither test: `lost` leads to no acceptance.
    let checks = "check always automaton {
          initial accepting location fine  location lost
          fine -> lost on request when since(reply) < 2 and until(reply) > 1 }
        check reach on reply: since(request) == 3";
    let names = |answer: &Answer| answer.witness.as_ref().unwrap().initial.clocks.keys().cloned().collect::<Vec<_>>();
    let results = report(&server("x >= 2", checks)).results;
    assert_eq!(names(&results[0]), ["Server.x", "since(reply)", "until(reply)"]);
    assert_eq!(names(&results[1]), ["Server.x", "since(request)"]);
}

#[test]
fn long_past_the_timeout_no_search_begins() {
    let mut options = Options::default();
    options.timeout = Some(1.0);
    let mut checker = Checker::new(&server("true", "for i in 1..3 { check reach Server.x == i }"), &options);
    assert_eq!([0.0, 1.1, 2.0].map(|seconds| checker.advance(seconds)), [false, false, true]);
    let causes: Vec<_> = checker.report().results.iter().map(|answer| answer.cause).collect();
    assert_eq!(causes, [None, None, Some(Cause::Time)]);
}

#[test]
fn bounds_in_a_large_array_keep_zones_apart() {
    // Only the later way into `m` passes the last guard, whose bound some run has raised to 5.
    let text = "clock x  int bound[0..99] in 0..5, i in 0..99
        process Q { initial location l  l -> l do i := (i + 33) % 99  l -> l when i == 66 do bound[i] := 5 }
        process P {
          initial location l  urgent location m  location goal
          l -> m when x == 7
          l -> m when x == 4
          m -> goal when x <= bound[i]
        }
        check reach P.goal";
    assert_eq!(answer(text).holds, Some(Some(true)));
}
