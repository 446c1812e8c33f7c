//! Every button leads to a view that exists, and that shows what `buttons.txt` says of it.

use std::collections::BTreeMap;

use serde_json::json;

use crate::{check, lessons, list, read, text, view};

type Keys<'a> = BTreeMap<&'a str, &'a str>;

const KEYS: &[&str] = &[
    "check",
    "labels",
    "view",
    "step",
    "run",
    "observer",
    "process",
    "order",
    "pruning",
    "node",
    "detail",
    "op",
    "form",
    "axes",
    "word",
    "mode",
    "letter",
    "moves",
    "successor",
];

/// The label and the keys of each link that starts with `#`.
fn buttons(prose: &str) -> impl Iterator<Item = (String, Keys<'_>)> {
    prose.match_indices("](").filter_map(|(at, _)| {
        let label = prose[..at].rsplit_once('[')?.1.replace('\n', " ");
        let rest = &prose[at + 2..];
        let target = rest
            .strip_prefix("<#")
            .map_or_else(|| rest.strip_prefix('#')?.split(')').next(), |rest| rest.split('>').next())?;
        Some((label, target.split('&').map(|pair| pair.split_once('=').unwrap()).collect()))
    })
}

fn number(keys: &Keys, key: &str) -> Option<usize> {
    keys.get(key).map(|value| value.parse().unwrap())
}

fn run(model: &str, keys: &Keys) -> String {
    let report = check(model);
    let named = report.results.iter().find(|answer| keys.get("check").is_none_or(|name| answer.query == *name));
    let answer = named.expect("no such check");
    let mut seen = match &answer.bound {
        Some(bound) => format!("bound {}; attained {};", bound.value, bound.attained),
        None => format!("{};", if answer.holds == Some(Some(true)) { "holds" } else { "fails" }),
    };
    for warning in report.diagnostics.iter().filter(|warning| warning.query.as_ref() == Some(&answer.query)) {
        seen.extend(warning.run.iter().map(|run| match run.repetition {
            Some(_) => " Zeno warning;",
            None => " timelock warning;",
        }));
    }
    if let Some(repetition) = answer.witness.as_ref().and_then(|run| run.repetition.as_ref()) {
        seen += &match (repetition.from, &repetition.period) {
            (Some(from), Some(period)) => format!(" repeats from step {}; period {period};", from + 1),
            (Some(_), None) => " no period;".into(),
            (None, _) => " waits for ever;".into(),
        };
    }
    if let Some(step) = number(keys, "step") {
        let run = answer.witness.as_ref().expect("no run to step through");
        assert!(step <= run.steps.len() + usize::from(run.final_delay != "0"), "the run is shorter: {run:?}");
        let (time, state) = match step.checked_sub(1).map(|index| run.steps.get(index)) {
            None => ("0", &run.initial),
            Some(Some(step)) => (&*step.time, &step.state),
            Some(None) => (&*run.duration, &run.end),
        };
        seen += &format!(" time {time};");
        seen.extend(state.locations.iter().map(|(process, location)| format!(" {process}.{location};")));
        seen.extend(state.clocks.iter().map(|(clock, value)| format!(" {clock} = {value};")));
    }
    seen
}

fn zones(model: &str, keys: &Keys) -> String {
    let step = number(keys, "step").unwrap_or(0);
    let mut request = json!({
        "order": keys.get("order").unwrap_or(&"bfs"),
        "pruning": keys.get("pruning").unwrap_or(&"simulation"),
        "step": step,
        "node": number(keys, "node"),
        "successor": number(keys, "successor"),
        "aspect": keys.get("detail"),
        "stage": number(keys, "op"),
    });
    match keys.get("labels") {
        Some(_) => request["labels"] = json!([]),
        None => {
            request["check"] =
                json!(keys.get("check").map_or(check(model).results[0].query.clone(), |name| name.to_string()))
        }
    }
    let shown = view(model, "zones", request).unwrap();
    let detail = &shown["detail"];
    assert_eq!(shown["step"], step, "the search is shorter");
    assert!(keys.get("detail").is_none_or(|aspect| detail["aspect"] == *aspect), "no such detail: {shown}");
    let title = text(&detail["title"]);
    assert!(keys.get("node").is_none_or(|node| title.ends_with(&format!(" {node}"))), "no such node yet");
    let constraints: Vec<_> = list(&detail["constraints"]).iter().map(text).collect();
    format!("{} {title}: {};", text(&shown["sentence"]), constraints.join("; "))
}

fn simulation(model: &str, keys: &Keys) -> String {
    let shown = view(model, "word", json!({ "text": keys["word"] })).unwrap();
    assert_ne!(shown["verdict"], "error", "{shown}");
    text(&shown["sentence"]).into()
}

#[test]
fn each_button_shows_what_its_sentence_says() {
    let file = read("tests/lessons/buttons.txt");
    let rows = file.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let mut claims: Vec<Vec<_>> = rows.map(|line| line.split(" | ").collect()).collect();
    let mut faults = Vec::new();
    for (name, lesson) in lessons() {
        let claimed = claims.iter().any(|claim| claim[0] == name);
        for part in lesson.parts.iter().chain([&lesson.exercise]) {
            for (label, keys) in buttons(text(&part["prose"])) {
                println!("{name} | {label}");
                assert!(keys.keys().all(|key| KEYS.contains(key)), "an unknown key among {keys:?}");
                let seen = match keys.get("view").copied() {
                    Some("run") => run(text(&part["model"]), &keys),
                    Some("zones") => zones(text(&part["model"]), &keys),
                    Some("simulate") => simulation(text(&part["model"]), &keys),
                    _ => panic!("a button needs `view=run`, `zones` or `simulate`"),
                };
                let claim = claims.iter().position(|claim| claim[..2] == [&name, &label]).map(|at| claims.remove(at));
                if claim.map_or(claimed, |claim| !claim[2..].iter().all(|piece| seen.contains(piece))) {
                    faults.push(format!("{name} | {label} | {seen}"));
                }
            }
        }
    }
    assert!(
        faults.is_empty() && claims.is_empty(),
        "these show something else:\n{}\nunused: {claims:?}",
        faults.join("\n")
    );
}
