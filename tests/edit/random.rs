//! Random gestures on many models. Each leaves a text that reads, and differs only as intended.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use fastrand::Rng;

use super::picture::{Picture, list, word};
use super::*;

/// Values that fit any edge or location, in `.zl` and in UPPAAL's text, and then some that may not.
fn value(name: &str, is_uppaal: bool, random: &mut Rng) -> &'static str {
    let values: &[&str] = match (name, is_uppaal) {
        ("initial" | "accepting", _) => &["true", "true", "false"],
        ("urgency", _) => &["none", "urgent", "committed"],
        ("invariant", _) => &["", "τ <= 4", "τ < 9 && υ <= 2", "τ <"],
        ("guard", _) => &["", "τ >= 1", "ζ == 2 && τ < 3", "υ > 0 && β", "}"],
        ("actions", false) => &["", "reset τ", "ζ := ζ + 1, υ := 0", "β := true when τ > 1 do reset υ", "# no"],
        ("actions", true) => &["", "τ = 0", "ζ++, υ = 0", "β = true", "/* no"],
        ("event", false) => &["", "ε", "ε, δ", "γ!", "γ?"],
        ("event", true) => &["", "ε!", "γ!", "γ?"],
        (_, false) => &["", "κ in 0..1", "κ in 1..2, λ in 0..κ"],
        (_, true) => &["", "κ : int[0,1]"],
    };
    values[random.usize(..values.len())]
}

/// Words that mean something in one of the languages, and signs.
const WORDS: &str = "on when do for in if else reset stop start location initial urgent invariant clock event process \
                     check state trans init commit guard sync system not true τ ζ 0 1 ( ) [ ] { } , ; .. . -> := = < + ! ?";

fn any_word(random: &mut Rng) -> &'static str {
    random.choice(WORDS.split(' ').collect::<Vec<_>>()).unwrap()
}

/// The same model with line breaks and comments between its words, or else with its processes on one line.
fn respaced(text: &str, random: &mut Rng) -> String {
    let end = ["\nsystem ", "\ncheck "].iter().find_map(|start| text.find(start)).unwrap_or(text.len());
    let (mut spaced, is_flat) = (String::new(), random.u8(..4) == 0);
    for line in text[..end].lines() {
        let (code, comment) =
            line.split_at(["#", "//", "/*"].iter().filter_map(|it| line.find(it)).min().unwrap_or(line.len()));
        for word in code.split_whitespace() {
            let gaps = [" /* a */ ", " // b\n ", "\n  ", "\n\n", " /* c\n */", "\t"];
            spaced += word;
            spaced += gaps.get(random.usize(..20)).filter(|_| !is_flat).unwrap_or(&" ");
        }
        spaced += comment;
        spaced += if is_flat && comment.is_empty() { "" } else { "\n" };
    }
    spaced + &text[end..]
}

/// A part, and the key of its facts.
fn any_part(picture: &Picture, random: &mut Rng) -> (Value, String) {
    let name = random.choice(picture.templates()).unwrap();
    let edges = list(&picture.automaton(name)["arrows"]).iter().filter_map(|arrow| arrow["written"].as_u64());
    match (random.u8(..10), random.choice(edges.collect::<Vec<_>>())) {
        (0, _) => (process(name), name.to_owned()),
        (1..=5, Some(index)) => (edge(name, index as usize), format!("{name} edge {index}")),
        _ => {
            let vertex = any_vertex(picture, name, random);
            (location(name, vertex), format!("{name} location {vertex}"))
        }
    }
}

fn any_vertex<'p>(picture: &'p Picture, process: &str, random: &mut Rng) -> &'p str {
    word(&random.choice(list(&picture.automaton(process)["locations"])).unwrap()["name"])
}

fn differences<V: PartialEq>(before: &BTreeMap<String, V>, after: &BTreeMap<String, V>) -> BTreeSet<String> {
    before.keys().chain(after.keys()).filter(|&key| before.get(key) != after.get(key)).cloned().collect()
}

struct Trial<'a> {
    text: &'a str,
    before: &'a Picture,
    random: &'a mut Rng,
    /// Set before a gesture is tried.
    gesture: Value,
}

impl Trial<'_> {
    fn make(&mut self, gesture: Value) -> Option<(Edited, Picture)> {
        self.gesture = gesture;
        let edited = attempt(self.text, self.gesture.clone()).ok()?;
        let after = Picture::of(&edited.text);
        assert_eq!(after.is_uppaal, self.before.is_uppaal);
        Some((edited, after))
    }

    /// Only the facts that `may_differ` picks have changed, and only the places with these keys.
    #[track_caller]
    fn assert_only(&self, edited: &Edited, after: &Picture, may_differ: impl Fn(&str) -> bool, moved: &[&str]) {
        let context = || format!("{} on\n{}\ngave\n{}", self.gesture, self.text, edited.text);
        let is_noted = |key: &str| {
            key.starts_with("declared") && edited.note.contains(&format!("`{}", key.rsplit(' ').next().unwrap()))
        };
        for key in differences(&self.before.facts, &after.facts) {
            assert!(may_differ(&key) || is_noted(&key), "{key}: {:?} after {}", after.facts.get(&key), context());
        }
        for key in differences(&self.before.places, &after.places) {
            assert!(moved.contains(&&*key), "the place of {key} after {}", context());
        }
        assert_eq!(self.before.comments, after.comments, "{}", context());
    }

    fn add(&mut self) -> Option<String> {
        let name = self.random.choice(self.before.templates()).unwrap();
        let [source, target] = [(); 2].map(|()| any_vertex(self.before, name, self.random));
        let at = [(); 2].map(|()| self.random.i32(-999..999));
        let gesture = [add_location(name, at[0], at[1]), add_edge(name, source, target), add_process()]
            [self.random.usize(..5) / 2]
            .clone();
        let (edited, after) = self.make(gesture)?;
        let made = word(&edited.made["process"]);
        let keys = match (edited.made["location"].as_str(), edited.made["edge"].as_u64()) {
            (Some(new), _) => vec![format!("{made} location {new}")],
            (_, Some(index)) => vec![format!("{made} edge {index}")],
            _ => vec![
                made.to_owned(),
                format!("{made} location {}", word(&after.automaton(made)["locations"][0]["name"])),
            ],
        };
        assert!(
            keys.iter().all(|key| after.facts.contains_key(key) && !self.before.facts.contains_key(key)),
            "{keys:?}"
        );
        if edited.made["location"].is_string() {
            assert_eq!(after.places[&keys[0]], json!(at));
        } else if edited.made["edge"].is_number() {
            assert!(after.facts[&keys[0]].starts_with(&format!("{source}->{target}")));
        }
        let keys: Vec<_> = keys.iter().map(String::as_str).collect();
        self.assert_only(&edited, &after, |key| keys.contains(&key), &keys);
        Some(edited.text)
    }

    fn set(&mut self) -> Option<String> {
        let (part, key) = any_part(self.before, self.random);
        let lines = form(self.text, part.clone());
        let own: Vec<_> = lines.iter().map(|line| json!([line["field"], line["value"]])).collect();
        assert_eq!(after(self.text, [json!({ "set": { "part": part, "fields": own } })]), self.text);
        let name = word(&self.random.choice(lines.get(usize::from(part["edge"].is_null())..)?)?["field"]);
        let (is_end, owner) = (matches!(name, "source" | "target"), word(&part["process"]));
        let value = match name {
            _ if is_end => any_vertex(self.before, owner, self.random),
            "parameters" => "ι in 1..2",
            _ => value(name, self.before.is_uppaal, self.random),
        };
        let (edited, after) = self.make(set(part.clone(), name, value))?;
        let lost_mark = |other: &str| {
            let unmarked = self.before.facts.get(other).map(|facts| facts.replace("initial=true", "initial=false"));
            name == "initial"
                && other.starts_with(&format!("{owner} location"))
                && unmarked.as_ref() == after.facts.get(other)
        };
        self.assert_only(&edited, &after, |other| other == key || lost_mark(other), &[if is_end { &key } else { "" }]);
        if let (Some(facts), "source" | "target" | "binder" | "event" | "guard" | "actions") =
            (after.facts.get(&key), name)
        {
            let spelt = value.replace(" in ", "∈").replace(' ', "");
            assert!(facts.replace(' ', "").contains(spelt.split(',').next().unwrap()), "{value} in {facts}");
        }
        for (old, new) in lines.iter().zip(form(&edited.text, edited.made.clone())) {
            let is_written = old["field"] == name && !matches!(name, "parameters" | "binder");
            assert!(
                if is_written { new["value"] == value } else { old["field"] == name || new["value"] == old["value"] },
                "{new}"
            );
        }
        Some(edited.text)
    }

    /// Most of this is refused. What is not must keep to its part.
    fn scribble(&mut self) -> Option<String> {
        let (part, key) = any_part(self.before, self.random);
        let name = self.random.choice(form(self.text, part.clone())).unwrap()["field"].take();
        let value =
            (0..[1, 1, 2, 3, 4][self.random.usize(..5)]).map(|_| any_word(self.random)).collect::<Vec<_>>().join(" ");
        let (edited, after) = self.make(set(part, word(&name), &value))?;
        if name == "name" {
            assert_eq!((self.before.facts.len(), answers(self.text)), (after.facts.len(), answers(&edited.text)));
        } else if name != "initial" {
            self.assert_only(&edited, &after, |other| other == key, &[&key]);
        }
        Some(edited.text)
    }

    fn rename(&mut self) -> Option<String> {
        let (mut part, _) = any_part(self.before, self.random);
        part.as_object_mut().unwrap().remove("edge");
        let old = word(if part["location"].is_null() { &part["process"] } else { &part["location"] })
            .split('[')
            .next()
            .unwrap();
        let new = format!("ñ{}ü", self.random.u32(..));
        let (edited, mut renamed) = self.make(set(part.clone(), "name", &new))?;
        let back = |text: &String| text.replace(&new, old);
        renamed.facts = renamed.facts.iter().map(|(key, facts)| (back(key), back(facts))).collect();
        renamed.places = renamed.places.iter().map(|(key, place)| (back(key), place.clone())).collect();
        self.assert_only(&edited, &renamed, |_| false, &[]);
        assert_eq!(answers(self.text), answers(&edited.text), "{}", edited.text);
        // The old name may have been that of a variable too, which no new name may be.
        match attempt(&edited.text, set(edited.made, "name", old)) {
            Ok(restored) => assert_eq!(restored.text.replace(" unnamed", ""), self.text.replace(" unnamed", "")),
            Err(refused) => assert!(refused.reason.contains("already"), "{refused:?}"),
        }
        Some(edited.text)
    }

    fn delete(&mut self) -> Option<String> {
        let (part, key) = any_part(self.before, self.random);
        let (edited, mut after) = self.make(delete(part.clone()))?;
        let (owner, before) = (word(&part["process"]), self.before);
        let vertices = list(&before.automaton(owner)["locations"]);
        let is_gone = |arrow: &Value| {
            let is_end = |end: &str| vertices[arrow[end].as_u64().unwrap() as usize]["name"] == part["location"];
            key == owner || arrow["written"] == part["edge"] || is_end("source") || is_end("target")
        };
        let arrows = list(&before.automaton(owner)["arrows"]);
        let key_of = |arrow: &Value| format!("{owner} edge {}", arrow["written"]);
        let mut gone: Vec<_> = arrows.iter().filter(|arrow| is_gone(arrow)).map(key_of).chain([key.clone()]).collect();
        if key == owner {
            let is_own = |other: &&String| {
                other.starts_with(&format!("{owner} ")) || other.starts_with(&format!("declared {owner} "))
            };
            gone.extend(before.facts.keys().filter(is_own).cloned());
            let mut old = before.comments.iter();
            assert!(after.comments.iter().all(|comment| old.any(|other| other == comment)));
            after.comments.clone_from(&before.comments);
        }
        // The edges that stay get their old numbers back.
        let stayed: Vec<_> = arrows.iter().filter(|arrow| !is_gone(arrow)).map(key_of).collect();
        let old_key = |key: String| {
            key.strip_prefix(&format!("{owner} edge "))
                .map_or(key.clone(), |it| stayed[it.parse::<usize>().unwrap()].clone())
        };
        after.facts = after.facts.into_iter().map(|(key, facts)| (old_key(key), facts)).collect();
        after.places = after.places.into_iter().map(|(key, place)| (old_key(key), place)).collect();
        assert!(gone.iter().all(|key| !after.facts.contains_key(key)), "{} gave {}", self.gesture, edited.text);
        let gone: Vec<_> = gone.iter().map(String::as_str).collect();
        self.assert_only(&edited, &after, |key| gone.contains(&key), &gone);
        Some(edited.text)
    }

    /// Pins a whole process, as the page does, and then moves one location.
    fn drag(&mut self) -> Option<String> {
        let name = self.random.choice(self.before.templates()).unwrap();
        let vertices = list(&self.before.automaton(name)["locations"]);
        let spots: Vec<_> = vertices
            .iter()
            .map(|it| json!([it["name"], self.random.i32(-900..900), self.random.i32(..) >> 22]))
            .collect();
        let text = moved(self.text, name, json!(spots));
        let after = Picture::of(&text);
        let centres = list(&after.automaton(name)["locations"])
            .iter()
            .map(|it| json!([it["name"], it["centre"][0], it["centre"][1]]));
        assert_eq!(centres.collect::<Vec<_>>(), spots);
        let code = |text: &str| text.split("/* coordinates").next().unwrap().trim_end().to_owned();
        assert!(code(&text) == code(self.text) && text.trim_end().ends_with("*/"), "{text}");
        assert!(differences(&self.before.places, &after.places).iter().all(|key| key.starts_with(&format!("{name} "))));
        assert_eq!(answers(self.text), answers(&text));
        let tidy = super::after(&text, [json!({ "tidy": { "process": name } })]);
        assert!(list(&Picture::of(&tidy).automaton(name)["locations"]).iter().all(|it| it["centre"].is_null()));
        Some(if self.random.u8(..4) == 0 { tidy } else { text })
    }
}

/// For adding, setting, renaming, deleting, dragging and scribbling: how many were tried, and how many done.
type Tally = [[u32; 2]; 6];

fn wander(start: &str, rounds: usize, length: usize, random: &mut Rng, tally: &mut Tally) {
    for round in 0..rounds {
        let mut text = if round % 2 == 0 { start.to_owned() } else { respaced(start, random) };
        let mut before = Picture::of(&text);
        for _ in 0..length {
            let kind = [0, 0, 1, 1, 1, 1, 1, 2, 3, 3, 4, 5, 5][random.usize(..13)];
            if before.templates().is_empty() {
                return;
            }
            let mut trial = Trial { text: &text, before: &before, random, gesture: Value::Null };
            let next =
                [Trial::add, Trial::set, Trial::rename, Trial::delete, Trial::drag, Trial::scribble][kind](&mut trial);
            tally[kind] = [tally[kind][0] + 1, tally[kind][1] + u32::from(next.is_some())];
            if let Some(next) = next {
                (before, text) = (Picture::of(&next), next);
            }
        }
    }
}

fn wander_over(texts: &[String], rounds: usize, length: usize) {
    let seed = std::env::var("ZONELAB_SEED").map_or(1, |seed| seed.parse().unwrap());
    let (mut random, mut tally) = (Rng::with_seed(seed), Tally::default());
    texts.iter().for_each(|text| wander(text, rounds, length, &mut random, &mut tally));
    println!("{} models; tried and done, for add, set, rename, delete, drag and scribble: {tally:?}", texts.len());
    // The rest are refused with reason: a mistake in the value, a location that is needed, a member of a family.
    for ([tried, done], least) in tally.into_iter().zip([85, 65, 95, 45, 100, 0]) {
        assert!(tried > 0 && 100 * done >= least * tried, "{tally:?}");
    }
}

/// The models in a folder that read.
fn models(folder: &Path) -> Vec<String> {
    let mut paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let text = |path: &Path| {
        let file = zonelab::decode(&std::fs::read(path).ok()?).ok()?;
        match path.extension()?.to_str()? {
            "zl" | "xta" => Some(file),
            "xml" => Some(zonelab::uppaal::to_text(&file, None).ok()?.text),
            _ => None,
        }
    };
    paths.iter().filter_map(|path| text(path)).filter(|text| Picture::if_sound(text).is_ok()).collect()
}

fn ours(folder: &str) -> Vec<String> {
    models(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder))
}

#[test]
fn on_the_gallery() {
    wander_over(&ours("models"), 2, 12);
}

#[test]
fn on_odd_models_and_uppaal_files() {
    let mut texts = [ours("tests/edit"), ours("tests/uppaal/files"), ours("fuzz/seeds")].concat();
    assert!(texts.len() >= 5);
    texts.extend([typing::ZL, typing::XTA, include_str!("odd.zl")].map(|text| text.replace('\n', "\r\n")));
    wander_over(&texts, 6, 14);
}

#[test]
#[ignore = "needs the cases in ../shared, or in the folder that ZONELAB_CASES names"]
fn on_the_shared_cases() {
    let beside = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/cases");
    let cases = std::env::var_os("ZONELAB_CASES").map_or(beside, Into::into);
    wander_over(&["homework", "language", "uppaal"].map(|folder| models(&cases.join(folder))).concat(), 1, 12);
}
