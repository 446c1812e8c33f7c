//! Every claim of the models in `models/`: those after their checks, and those in their comments.

use std::collections::BTreeMap;

use zonelab::{Answer, Options, Pruning, Severity, Verdict};

use crate::{assert_claims, check, messages};

const TOPICS: [&str; 8] = [
    "Clocks",
    "Networks",
    "Zones and pruning",
    "Timers",
    "Event clocks",
    "Specifications",
    "The long run",
    "The edge of decidability",
];

pub fn models() -> BTreeMap<String, String> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/models")).unwrap();
    let paths =
        folder.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|end| end == "zl"));
    paths
        .map(|path| (path.file_stem().unwrap().to_str().unwrap().into(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

fn model(name: &str) -> String {
    models().remove(name).unwrap()
}

fn with_constant(text: &str, name: &str, value: u32) -> String {
    let start = format!("const {name} = ");
    assert!(text.contains(&start));
    text.lines()
        .map(|line| if line.starts_with(&start) { format!("{start}{value}\n") } else { format!("{line}\n") })
        .collect()
}

fn first_answer(text: &str, pruning: Pruning) -> Answer {
    let mut options = Options::default();
    (options.pruning, options.max_nodes) = (pruning, Some(300));
    zonelab::check(text, &options).results.remove(0)
}

#[test]
fn each_model_has_its_heading_and_fits_the_editor() {
    let mut topics = Vec::new();
    for (name, text) in models() {
        let lines: Vec<_> = text.lines().collect();
        assert!(lines[0].starts_with("# ") && lines[2].starts_with("# Look at: "), "{name}");
        topics.push(TOPICS.iter().find(|topic| lines[1] == format!("# Topic: {topic}")).expect(&name));
        assert!(lines.iter().all(|line| line.chars().count() <= 72), "{name}");
    }
    assert!(TOPICS.iter().all(|topic| topics.contains(&topic)));
}

#[test]
fn each_check_gives_its_answer_and_only_the_announced_warnings() {
    for (name, text) in models() {
        let report = assert_claims(&text);
        let warnings = messages(&report, Severity::Warning);
        let announced = match name.as_str() {
            "counting" | "racing-timers" => "safe class",
            "timelock" | "beat-with-timers" => "time",
            _ => "",
        };
        assert_eq!(warnings.is_empty(), announced.is_empty(), "{name}: {warnings:?}");
        assert!(warnings.concat().contains(announced), "{name}: {warnings:?}");
    }
}

#[test]
fn only_the_models_that_say_so_have_a_timelock() {
    let mut options = Options::default();
    options.claim = Some("never timelock".into());
    let mut surprises = Vec::new();
    for (name, text) in models() {
        let answer = zonelab::check(&text, &options).results.remove(0);
        // A model that makes predictions cannot be asked.
        let is_refused = answer.reason.as_ref().is_some_and(|reason| reason.contains("is a prediction"));
        if !is_refused && answer.holds != Some(Some(!text.contains("a timelock"))) {
            surprises.push(format!("{name}: {}", answer.summary));
        }
    }
    assert!(surprises.is_empty(), "{surprises:#?}");
}

#[test]
fn scalable_models_keep_their_answers_at_other_sizes() {
    for text in models().into_values().filter(|text| text.contains("\nconst N = ")) {
        for size in [2, 3, 4] {
            assert_claims(&with_constant(&text, "N", size));
        }
    }
}

#[test]
fn only_simulation_ends_the_searches_that_say_so() {
    for name in ["simulation", "beat-with-clocks"] {
        assert_eq!(first_answer(&model(name), Pruning::Inclusion).verdict, Verdict::Unknown, "{name}");
        assert!(first_answer(&model(name), Pruning::Simulation).stats.stored <= 3, "{name}");
    }
}

#[test]
fn timers_need_no_pruning() {
    assert_eq!(first_answer(&model("beat-with-timers"), Pruning::None).verdict, Verdict::Unreachable);
}

#[test]
fn toy_eca_has_three_nodes_whatever_its_constants() {
    for (bound, loops) in [(10_000, 4), (5_000, 6), (50_000, 30)] {
        let text = with_constant(&with_constant(&model("toy-eca"), "K", bound), "N", loops);
        assert_eq!(first_answer(&text, Pruning::Simulation).stats.stored, 3);
    }
}

#[test]
fn one_sign_mends_the_broken_protocol() {
    assert_claims(&model("fischer-broken").replace("x >= K", "x > K").replace("# fails", "# holds"));
}

#[test]
fn the_philosophers_get_stuck_without_their_timeout() {
    let patient = model("dining").replace("hungry   -> thinking", "# ");
    assert_eq!(check(&patient).results[2].holds, Some(Some(false)));
}

#[test]
fn the_slow_two_cross_together_in_the_quickest_plan() {
    let run = check(&model("torch")).results.remove(0).witness.unwrap();
    let departures = |event: &str| -> Vec<_> {
        run.steps.iter().filter(|step| step.edges[0].event.as_deref() == Some(event)).map(|step| &step.time).collect()
    };
    assert_eq!(departures("go[3]").len(), 1);
    assert_eq!(departures("go[3]"), departures("go[4]"));
}

#[test]
fn the_future_clock_counts() {
    assert_claims(&(model("counting") + "check always Counter.q0 and x == 0 implies y == -n  # holds\n"));
}

#[test]
fn the_fire_alarm_signals_are_at_most_5_closer() {
    let span = "since(alive[1]) + until(alive[1])";
    let checks = format!(
        "check reach on alive[1]: {span} == 2 * CYCLE - 5  # holds
         check reach on alive[1]: {span} < 2 * CYCLE - 5  # fails\n"
    );
    assert_claims(&(model("fire-alarm") + &checks));
}
