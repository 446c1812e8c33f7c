//! What answers about endless runs and bounds say beyond their verdict. The oracle tests the verdicts.

use zonelab::{Answer, Cause, Checker, Options, Order, Repetition, Report, Run, Severity, Verdict, check};

const CROSSING: &str = "
    event press, walk, halt
    process Light {
      clock x
      initial location go
      location warn invariant x <= 3
      location stop invariant x <= 10
      go -> warn on press do reset x
      warn -> stop on walk when x >= 2 do reset x
      stop -> go on halt when x >= 10
    }";

/// The server may poll for ever in no time, unless it must wait between polls.
fn polling(guard: &str) -> String {
    format!(
        "event request, reply, poll
         process Server {{
           clock x, y
           initial location idle
           location busy invariant x <= 4
           idle -> busy on request do reset x, y
           busy -> busy on poll when {guard} do reset y
           busy -> idle on reply
         }}"
    )
}

fn ask(model: &str, claim: &str, adjust: impl FnOnce(&mut Options)) -> Report {
    let mut options = Options::default();
    options.claim = Some(claim.into());
    adjust(&mut options);
    check(model, &options)
}

fn report(model: &str, claim: &str) -> Report {
    let report = ask(model, claim, |_| {});
    assert!(report.diagnostics.iter().all(|diagnostic| diagnostic.severity == Severity::Warning), "{report:#?}");
    report
}

fn answer(model: &str, claim: &str) -> Answer {
    report(model, claim).results.remove(0)
}

fn lasso(model: &str, claim: &str) -> (Run, Repetition) {
    let run = answer(model, claim).witness.expect("the claim fails");
    let repetition = run.repetition.clone().expect("its run is endless");
    (run, repetition)
}

fn bound(model: &str, claim: &str) -> (String, bool) {
    let answer = answer(model, claim);
    assert_eq!((answer.holds, answer.verdict), (None, Verdict::Reachable), "{answer:#?}");
    answer.bound.map(|bound| (bound.value, bound.attained)).unwrap()
}

fn warnings(model: &str, claim: &str) -> Vec<(String, Option<Run>)> {
    let report = report(model, claim);
    assert_ne!(report.results[0].holds, Some(Some(false)));
    report.diagnostics.into_iter().map(|warning| (warning.message, warning.run)).collect()
}

fn looping(edges: &str) -> String {
    format!("clock x, y process P {{ initial location a; location b; {edges} }}")
}

#[test]
fn a_wait_between_two_events_is_called_so() {
    let text = "event a, b  process P { clock x  initial location l  location m invariant x <= 4  \
                l -> m on a do reset x  m -> l on b when x >= 1 }  \
                check max on a: until(b)  check min on a: until(b)  check max on b: since(a)";
    let report = zonelab::check(text, &zonelab::Options::default());
    let summaries: Vec<_> = report.results.iter().map(|answer| answer.summary.as_str()).collect();
    assert_eq!(summaries[0], "The longest wait from `a` to the next `b` is 4.");
    assert_eq!(summaries[1], "The shortest wait from `a` to the next `b` is 1.");
    assert_eq!(summaries[2], "At `b`, the greatest value of `since(a)` is 4.");
}

#[test]
fn a_lasso_has_the_shortest_stem_and_a_period_that_its_delays_add_up_to() {
    let model = "process P { clock x; initial location a invariant x <= 2; location b invariant x <= 3; location c
                   a -> b when x == 2 do reset x; b -> a when x == 3 do reset x }";
    let (run, repetition) = lasso(model, "eventually P.c");
    assert_eq!((repetition.from, repetition.period.as_deref()), (Some(0), Some("5")));
    assert_eq!((run.steps.len(), run.final_delay.as_str()), (2, "0"));
    assert_eq!(repetition.awaited.as_deref(), Some("P.c"));
}

#[test]
fn a_period_may_be_a_fraction() {
    let model = "clock x process P { initial location a invariant x < 1; location b; a -> a when x > 0 do reset x }";
    assert_eq!(lasso(model, "eventually P.b").1.period.as_deref(), Some("1/2"));
}

#[test]
fn a_run_that_waits_for_ever_has_no_lap() {
    let (run, repetition) = lasso(CROSSING, "eventually Light.stop");
    assert_eq!((repetition.from, repetition.period, run.steps.len()), (None, None, 0));
    assert_ne!(run.final_delay, "0");
}

#[test]
fn a_cycle_with_no_periodic_run_is_shown_for_three_laps() {
    // Each `q -> p` comes sooner after its `p -> q` than the one before.
    for unit in [1, 1000] {
        let model = format!(
            "clock x, y process P {{
               initial location s invariant x < {unit}; location p invariant x <= {unit}; location q invariant y < {unit}
               location away
               s -> p when x > 0 do reset y; p -> q when x == {unit} do reset x; q -> p when x > 0 do reset y }}"
        );
        let (run, repetition) = lasso(&model, "eventually P.away");
        assert_eq!((repetition.period, run.steps.len() - repetition.from.unwrap()), (None, 6));
    }
}

#[test]
fn a_missed_deadline_is_shown_up_to_its_time() {
    let run = lasso(CROSSING, "Light.warn leads to Light.stop within 2").0;
    let decision = run.decided.unwrap();
    assert_eq!((decision.step, decision.intervals[0].deadline.as_deref()), (Some(0), Some("2")));
    assert_eq!(run.steps[1].time, "3");
}

#[test]
fn a_deadline_binds_the_steps_at_its_very_moment() {
    let model = "clock x process P { initial location a invariant x <= 3; location b; a -> b when x == 3 }";
    let holds = |claim| answer(model, claim).holds.unwrap().unwrap();
    assert!(holds("eventually P.b within 3") && !holds("eventually P.b within 2"));
    assert!(holds("eventually x >= 5 within 5") && !holds("eventually x > 5 within 5"));
}

#[test]
fn a_step_does_not_hide_the_moment_before_it() {
    let model = "clock x process P { initial location a invariant x <= 3; a -> a when x == 3 do reset x }";
    assert_eq!(answer(model, "eventually x == 3").holds, Some(Some(true)));
}

#[test]
fn a_loop_that_resets_a_clock_does_not_pump_it() {
    let model = "clock x  int n in 1..9
        process P { initial location a invariant x <= n; a -> a when x >= 1 do reset x; a -> a when n < 9 do n := n + 1 }";
    assert_eq!(bound(model, "max x"), ("9".into(), true));
}

#[test]
fn large_constants_are_not_counted_out() {
    let model = "clock x process P { initial location a invariant x <= 1000000; location b; a -> a; a -> b }";
    for (claim, holds) in [("eventually P.b", true), ("eventually x > 2000000 and P.a", false)] {
        let answer = ask(model, claim, |options| options.max_nodes = Some(50)).results.remove(0);
        assert_eq!(answer.holds, Some(Some(holds)), "{claim}");
    }
    assert_eq!(bound(model, "max x when P.a"), ("1000000".into(), true));
}

#[test]
fn a_bound_says_whether_it_is_attained_and_its_run_attains_or_nears_it() {
    let model = looping("a -> b when x > 2 and x < 7 do reset y");
    assert_eq!(bound(&model, "max x when P.b and y == 0"), ("7".into(), false));
    assert_eq!(bound(&model, "min time when P.b"), ("2".into(), false));
    assert_eq!(answer(&model, "max x when P.b and y == 0").witness.unwrap().end.clocks["x"], "13/2");
    let longest = answer(CROSSING, "max on press: until(walk)");
    let decision = longest.witness.unwrap().decided.unwrap();
    assert_eq!((decision.values["until(walk)"].as_str(), &decision.intervals[0].deadline), ("3", &None));
    let nothing = answer(&model, "max x when P.b and x < 1");
    assert_eq!((nothing.verdict, nothing.bound, nothing.holds), (Verdict::Unreachable, None, None));
}

#[test]
fn a_clock_that_shares_its_reset_with_the_present_is_bounded() {
    let model = "clock x process P { initial location a; urgent location b; a -> b do reset x }";
    assert_eq!(bound(model, "max x when P.b"), ("0".into(), true));
}

#[test]
fn no_bound_is_proved_and_a_large_one_is_found() {
    let counting = |limit| {
        format!(
            "clock x, y  int n in 0..300
             process P {{ initial location a invariant y <= 7; a -> a when y == 7 and n < 300 do reset y, n := n + {limit} }}"
        )
    };
    assert_eq!(bound(&counting(1), "max x"), ("2107".into(), true));
    assert_eq!(bound(&counting(0), "max x"), ("inf".into(), false));
    assert!(answer(&counting(0), "max time").summary.contains("repeat a loop"));
}

#[test]
fn a_loop_does_not_pump_a_timer_that_is_measured_in_a_state() {
    let model = "timer t  clock x  int n in 1..9
        process P { initial location a; a -> a when x >= 1 do reset x
          a -> a when n < 9 do n := n + 1; a -> a do stop t, start t = n }";
    assert_eq!(bound(model, "max until(t) when until(t) < inf"), ("9".into(), true));
}

#[test]
fn a_bound_that_no_pump_explains_is_unknown() {
    let model = "clock x process P { initial urgent location a; a -> a do x := x + 1 }";
    let answer = ask(model, "max x", |options| options.max_nodes = Some(200)).results.remove(0);
    assert_eq!((answer.verdict, answer.bound), (Verdict::Unknown, None));
}

#[test]
fn a_bound_may_be_taken_over_deadlocks() {
    let model = "clock x process P { initial location a invariant x <= 5; a -> a when x <= 2 do reset x }";
    assert_eq!(bound(model, "min time when deadlock"), ("2".into(), false));
    assert_eq!(bound(model, "max time when deadlock"), ("inf".into(), false));
}

#[test]
fn a_zeno_loop_that_keeps_a_claim_is_shown() {
    let claims = [
        "always on request: until(reply) <= 4",
        "always on request: until(reply) < inf",
        "Server.busy leads to Server.idle",
        "Server.busy leads to Server.idle within 4",
        "always eventually Server.idle",
        "max on request: until(reply)",
    ];
    for claim in claims {
        let [(message, run)] = &warnings(&polling("true"), claim)[..] else { panic!("{claim}") };
        assert!(message.contains("Zeno loop"), "{message}");
        assert_eq!(run.as_ref().unwrap().repetition.as_ref().unwrap().period.as_deref(), Some("0"));
        assert_eq!(warnings(&polling("y >= 1"), claim), [], "{claim}");
    }
}

#[test]
fn a_zeno_loop_or_a_timelock_elsewhere_does_not_matter() {
    let model = |edge| {
        format!(
            "clock x process P {{ initial location a invariant x <= 1; location b; location stuck invariant x <= 1
               a -> b; b -> b; {edge} }}"
        )
    };
    assert_eq!(warnings(&model("b -> stuck"), "P.a leads to P.b"), []);
    let [(message, run)] = &warnings(&model("a -> stuck"), "P.a leads to P.b")[..] else { panic!() };
    assert!(message.contains("timelock"), "{message}");
    assert_eq!(run.as_ref().unwrap().end.locations["P"], "stuck");
}

#[test]
fn a_timelock_matters_up_to_the_moment_that_is_awaited_and_after_a_missed_deadline() {
    let model = "clock x process P { initial location a invariant x < 2; location b; a -> b when x == 0 }";
    for claim in ["eventually P.b within 0", "eventually P.b or x == 2", "eventually P.b or x == 1 within 1"] {
        let [(message, Some(_))] = &warnings(model, claim)[..] else { panic!("{claim}") };
        assert!(message.contains("timelock"), "{message}");
    }
}

#[test]
fn a_claim_says_if_there_is_no_run_or_no_trigger() {
    let stuck = "clock x process P { initial location a invariant x <= 1 }";
    for claim in ["eventually P.a", "never zeno", "eventually always x > 5"] {
        assert!(warnings(stuck, claim)[0].0.contains("no run on which time passes"), "{claim}");
    }
    assert_eq!(warnings(&looping("a -> b"), "eventually P.a"), []);
    assert!(warnings(&looping("a -> b when x < 0"), "P.b leads to P.a")[0].0.contains("no run gets to `P.b`"));
}

#[test]
fn a_copy_of_a_prediction_is_refused_for_endless_runs_alone() {
    let model = "system:s\nevent:a\nclock:1:f{type:prophecy}\nclock:1:g{type:prophecy}\nprocess:P\n\
                 location:P:l{initial:}\nedge:P:l:l:a{gta_program: ; f=g;}\n";
    let refusal = ask(model, "always eventually P.l", |_| {}).diagnostics.remove(0);
    assert!(refusal.severity == Severity::Error && refusal.message.contains("copies a future clock"), "{refusal:?}");
    assert_eq!(refusal.range.line, 7);
    assert_eq!(answer(model, "always on a: until(a) >= 0").holds, Some(Some(true)));
}

#[test]
fn a_cycle_search_that_is_cut_short_is_unknown() {
    let model = "clock x  int n in 0..1000000
        process P { initial location a invariant x <= 1; location b; a -> a when n < 1000000 do n := n + 1; a -> b }";
    for claim in ["eventually P.b", "never zeno", "max n"] {
        for order in [Order::Auto, Order::Bfs, Order::Dfs] {
            let answer =
                ask(model, claim, |options| (options.order, options.max_nodes) = (order, Some(700))).results.remove(0);
            assert_eq!((answer.verdict, answer.cause), (Verdict::Unknown, Some(Cause::Nodes)), "{claim}");
        }
        let answer = ask(model, claim, |options| options.max_memory = Some(4)).results.remove(0);
        assert_eq!(answer.cause, Some(Cause::Memory), "{claim}");
        let mut checker = Checker::new(&format!("{model} check {claim}"), &Options::default());
        assert!((0..20).all(|_| !checker.advance(0.0)));
        checker.stop();
        assert_eq!(checker.report().results[0].cause, Some(Cause::Stopped));
    }
}

#[test]
fn a_cycle_near_the_start_of_a_huge_graph_is_found_early() {
    let model = "int n in 0..1000000000 process P { initial location a; location b; a -> a do n := n + 1 }";
    let answer = answer(model, "eventually P.b");
    assert!(answer.holds == Some(Some(false)) && answer.stats.visited < 5_000, "{:?}", answer.stats);
}

#[test]
fn a_long_condition_is_cut_after_a_connective() {
    let model = "int done[1..20] in 0..1 process P { initial location a }";
    let awaited = lasso(model, "eventually forall i in 1..20: done[i] == 1").1.awaited.unwrap();
    assert!(awaited.starts_with("done[1] = 1 ∧ ") && awaited.ends_with("= 1 ∧ …"), "{awaited}");
}

#[test]
fn a_lasso_copies_an_undefined_clock_as_undefined() {
    // Nothing reads `h` after the copy, so only the copy itself tells the first lap from the later ones.
    let model = "event a, b  clock x  history h
        process P { initial location l0; location l1, l2
          l0 -> l1 on a; l1 -> l2 on b do x := h; l2 -> l0 on b do reset h, reset x }
        process Q { initial location l0; location l1; l0 -> l1 do h := h; l1 -> l0 when x == 1 do reset x }";
    for order in [Order::Auto, Order::Bfs, Order::Dfs] {
        let answer = ask(model, "never on a: until(b) >= inf", |options| options.order = order).results.remove(0);
        assert_eq!(answer.holds, Some(Some(false)), "{}", answer.summary);
    }
}
