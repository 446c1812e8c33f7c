//! A program that uses all of the released Rust interface. The types are spelt out, so that a change fails to compile.
//!
//! Every released struct is `non_exhaustive`, and so is every enum but `Verdict`. Hence no literals, and one full match.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use serde::Serialize;
use serde::de::DeserializeOwned;
use zonelab::{
    Answer, Cause, Checker, Decision, Diagnostic, Interval, Mend, Options, Order, Progress, Pruning, Report, Run,
    Severity, SourceRange, State, Stats, Step, TakenEdge, Verdict,
};

const SERVER: &str = include_str!("models/server.zl");
const TYPO: &str = include_str!("models/typo.zl");

const _: fn(&str, &Options) -> Report = zonelab::check;
const _: fn(&[u8]) -> Result<String, String> = zonelab::decode;
const _: fn(&str, &[(&str, &str)]) -> String = zonelab::link_fragment;
const _: fn(&str) -> Result<String, Vec<Diagnostic>> = zonelab::automata_dot;
const _: fn(&str, &Options) -> Result<String, Vec<Diagnostic>> = zonelab::zone_graph_dot;
const _: fn(String) -> Report = Report::refusal;
const _: fn(&str, &Options) -> Checker = Checker::new;
const _: fn(&mut Checker, f64) -> bool = Checker::advance;
const _: fn(&Checker) -> Option<Progress> = Checker::progress;
const _: fn(&mut Checker) = Checker::stop;
const _: fn(&Checker) -> Report = Checker::report;

const fn shared<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
const fn plain<T: Clone + Debug + PartialEq>() {}
const fn written<T: Serialize>() {}
const fn copied<T: Copy + Eq>() {}
const fn read<T: Default + DeserializeOwned>() {}

const _: () = {
    type Records = (Report, Answer, Run, Step, TakenEdge, State, Decision, Interval, Diagnostic, Mend, Progress);
    type Small = (Verdict, Cause, Severity, Order, Pruning, Stats, SourceRange);
    shared::<(Records, Small, Options, Checker)>();
    plain::<(Records, Small, Options)>();
    written::<(Records, Small)>();
    copied::<Small>();
    read::<(Options, Order, Pruning)>();
};

fn only(check: &str) -> Options {
    let mut options = Options::default();
    options.check = Some(String::from(check));
    options
}

#[test]
fn a_report_and_its_run() {
    let Report { version, results, diagnostics, .. } = zonelab::check(SERVER, &only("late"));
    let (version, results, diagnostics): (u32, Vec<Answer>, Vec<Diagnostic>) = (version, results, diagnostics);
    assert!(version == 1 && diagnostics.iter().all(|diagnostic| diagnostic.severity == Severity::Warning));

    let Answer { query, verdict, holds, summary, reason, cause, stats, witness, .. } = results[0].clone();
    let _: (&String, &String, &Option<String>, Option<Cause>, Stats) = (&query, &summary, &reason, cause, stats);
    assert_eq!((query.as_str(), holds, reason, cause), ("late", Some(Some(false)), None, None));
    let run: Run = match verdict {
        Verdict::Reachable => witness.unwrap(),
        Verdict::Unreachable | Verdict::Unknown => panic!("{summary}"),
    };

    let Run { initial, steps, final_delay, duration, end, decided, .. } = run;
    let (steps, _, times): (Vec<Step>, State, [String; 2]) = (steps, initial, [final_delay, duration]);
    assert_eq!(times, ["0", "5"]);
    let State { locations, ints, clocks, .. } = end;
    let [locations, clocks]: [BTreeMap<String, String>; 2] = [locations, clocks];
    let ints: BTreeMap<String, i64> = ints;
    assert_eq!((&*locations["Server"], ints["served"], &*clocks["Server.x"]), ("done", 1, "4"));

    let Step { delay, time, edges, state, .. } = steps[1].clone();
    let (times, edges, _): ([String; 2], Vec<TakenEdge>, State) = ([delay, time], edges, state);
    assert_eq!(times, ["4", "5"]);
    let TakenEdge { process, source, target, event, line, index, .. } = edges[0].clone();
    let names: [String; 4] = [process, source, target, event.unwrap()];
    assert_eq!(names, ["Server", "busy", "done", "reply"]);
    assert_eq!((line, index), (10_u32, 1_usize));

    let Decision { step, values, intervals, .. } = decided.unwrap();
    let (values, intervals): (BTreeMap<String, String>, Vec<Interval>) = (values, intervals);
    assert_eq!((step, &*values["until(reply)"]), (Some(0_usize), "4"));
    let Interval { clock, from, to, deadline, .. } = intervals[0].clone();
    let texts: [String; 4] = [clock, from, to, deadline.unwrap()];
    assert_eq!(texts, ["until(reply)", "1", "5", "4"]);
}

#[test]
fn options_and_counts() {
    let mut options = Options::default();
    assert_eq!((options.order, options.pruning), (Order::Auto, Pruning::Simulation));
    options.labels = Some(Vec::<String>::new());
    (options.max_nodes, options.max_memory, options.timeout) = (Some(99_u64), Some(99_u64), Some(600_f64));
    options.min_bits = Some(16_u8);
    for (order, pruning) in [(Order::Bfs, Pruning::None), (Order::Dfs, Pruning::Inclusion)] {
        (options.order, options.pruning) = (order, pruning);
        let Stats { visited, stored, discrete, transitions, .. } = zonelab::check(SERVER, &options).results[0].stats;
        assert_eq!(discrete, 3_u64);
        assert!([visited, stored, transitions].iter().all(|count| (1..=3_u64).contains(count)));
    }
    assert_eq!(Stats::default().visited, 0);

    let json = r#"{"labels":[],"check":null,"order":"dfs","pruning":"inclusion",
                   "maxNodes":99,"maxMemory":99,"timeout":600,"minBits":16}"#;
    assert_eq!(serde_json::from_str::<Options>(json).unwrap(), options);
}

#[test]
fn a_checker_in_slices() {
    let mut checker = Checker::new(SERVER, &only("late"));
    let Progress { query, index, count, stats, waiting, .. } = checker.progress().unwrap();
    let _: (&String, Stats, u64) = (&query, stats, waiting);
    assert_eq!((query.as_str(), index, count), ("late", 0_usize, 1_usize));
    while !checker.advance(0.0) {}
    assert_eq!((checker.progress(), checker.report()), (None, zonelab::check(SERVER, &only("late"))));

    let mut stopped = Checker::new(SERVER, &only("late"));
    stopped.stop();
    let answer = &stopped.report().results[0];
    assert_eq!((answer.verdict, answer.holds, answer.cause), (Verdict::Unknown, Some(None), Some(Cause::Stopped)));

    let causes = [Cause::Nodes, Cause::Time, Cause::Memory, Cause::Capacity, Cause::Stopped, Cause::Error];
    assert_eq!(serde_json::to_string(&causes).unwrap(), r#"["nodes","time","memory","capacity","stopped","error"]"#);
}

#[test]
fn a_diagnostic_and_its_mend() {
    let report = zonelab::check(TYPO, &Options::default());
    let Diagnostic { severity, message, range, mend, query, run, .. } = report.diagnostics[0].clone();
    let _: (String, Option<String>, Option<Run>) = (message, query, run);
    assert_eq!(severity, Severity::Error);
    let SourceRange { line, column, end_line, end_column, from, to, .. } = range;
    assert_eq!([line, column, end_line, end_column, from, to], [2_u32, 47, 2, 51, 79, 83]);
    let Mend { range: mended, replacement, .. } = mend.unwrap();
    assert_eq!((mended, replacement), (range, String::from("idle")));

    assert_eq!(Report::refusal("no".into()).diagnostics[0].message, "no");
}

#[test]
fn files_links_and_drawings() {
    assert_eq!(zonelab::decode(b"\xff\xfeo\0k\0").as_deref(), Ok("ok"));
    assert!(zonelab::decode(b"\0\x01\x02\x03\0\0").is_err());
    let fragment = zonelab::link_fragment(SERVER, &[("check", "in time")]);
    assert!(fragment.starts_with("#m=") && fragment.contains("&check=in%20time"), "{fragment}");
    for drawing in [zonelab::automata_dot(SERVER), zonelab::zone_graph_dot(SERVER, &only("late"))] {
        assert!(drawing.is_ok_and(|dot| dot.starts_with("digraph") && dot.contains("busy")));
    }
    assert!(zonelab::automata_dot(TYPO).is_err() && zonelab::zone_graph_dot(TYPO, &Options::default()).is_err());
}
