//! One random gesture of each kind, with what it may change. Each gives the new text, unless it is refused.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::choices::{any_part, any_vertex, any_word, value};
use super::picture::{Picture, list, word};
use super::*;

fn differences<V: PartialEq>(before: &BTreeMap<String, V>, after: &BTreeMap<String, V>) -> BTreeSet<String> {
    before.keys().chain(after.keys()).filter(|&key| before.get(key) != after.get(key)).cloned().collect()
}

pub struct Trial<'a> {
    pub text: &'a str,
    pub before: &'a Picture,
    pub random: &'a mut Rng,
    /// Set before a gesture is tried.
    pub gesture: Value,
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

    pub fn add(&mut self) -> Option<String> {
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

    pub fn set(&mut self) -> Option<String> {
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
    pub fn scribble(&mut self) -> Option<String> {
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

    pub fn rename(&mut self) -> Option<String> {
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

    pub fn delete(&mut self) -> Option<String> {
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
    pub fn drag(&mut self) -> Option<String> {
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
