//! What a text holds, as told by the views that draw and outline it. They share no code with editing but the parsers.

use std::collections::BTreeMap;

use super::*;

pub struct Picture {
    pub is_uppaal: bool,
    automata: Vec<Value>,
    /// What each part says, under a key such as `P`, `P location idle`, `P edge 3` or `declared P x`.
    pub facts: BTreeMap<String, String>,
    /// Where each part is drawn, under the same keys.
    pub places: BTreeMap<String, Value>,
    pub comments: Vec<String>,
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub fn word(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// The code without its white space, and the comments but for the coordinates.
fn code_and_comments(text: &str) -> (String, Vec<String>) {
    let (mut code, mut comments, mut rest) = (String::new(), Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let line = rest.find(['\n', '\r']).unwrap_or(rest.len());
        let (length, is_comment) = match first {
            '"' => (rest[1..line].find('"').map_or(1, |end| end + 2), false),
            '#' => (line, true),
            _ if rest.starts_with("//") => (line, true),
            _ if rest.starts_with("/*") => (rest[2..].find("*/").map_or(rest.len(), |end| end + 4), true),
            _ => (first.len_utf8(), false),
        };
        let (token, after) = rest.split_at(length);
        if !is_comment {
            code += token.trim();
        } else if !token.starts_with("/* coordinates") {
            comments.push(token.trim_end().to_owned());
        }
        rest = after;
    }
    (code, comments)
}

impl Picture {
    #[track_caller]
    pub fn of(text: &str) -> Picture {
        Picture::if_sound(text).unwrap_or_else(|errors| panic!("{errors} in\n{text}"))
    }

    pub fn if_sound(text: &str) -> Result<Picture, Value> {
        let playground = &mut Playground::new(text);
        let mut inspection = view(playground, "inspect", json!({})).unwrap();
        if inspection["outline"].is_null() {
            return Err(inspection["diagnostics"].take());
        }
        let automata = list(&view(playground, "automata", json!({})).unwrap()["automata"]).to_vec();
        let (mut facts, mut places) = (BTreeMap::new(), BTreeMap::new());
        let units: Vec<_> = text.encode_utf16().collect();
        let code_at = |at: &Value| {
            let [from, to] = [0, 1].map(|end| at[end].as_u64().unwrap() as usize);
            code_and_comments(&String::from_utf16(&units[from..to]).unwrap()).0
        };
        let squeezed = |lines: &Value| list(lines).iter().map(word).collect::<String>().replace(' ', "");
        for automaton in automata.iter().filter(|automaton| automaton["template"].is_string()) {
            let (name, vertices) = (word(&automaton["template"]), list(&automaton["locations"]));
            facts.insert(name.to_owned(), word(&automaton["title"]).to_owned());
            // Whether a family is drawn as one depends on its edges.
            for vertex in vertices.iter().filter(|vertex| !word(&vertex["label"]).contains('[')) {
                let key = format!("{name} location {}", word(&vertex["name"]));
                let says = match inspection["language"] == "uppaal" {
                    true => {
                        let form = word(&vertex["drawn"]["form"]).to_owned() + &squeezed(&vertex["caption"]);
                        let urgency = ["urgent", "committed"].map(|it| form.starts_with(it) || form.ends_with(it));
                        format!("{} {urgency:?}", code_at(&vertex["at"]))
                    }
                    false => squeezed(&vertex["caption"]),
                };
                facts.insert(
                    key.clone(),
                    format!("initial={} accepting={} {says}", vertex["initial"], vertex["accepting"]),
                );
                places.insert(key, vertex["centre"].clone());
            }
            for arrow in list(&automaton["arrows"]).iter().filter(|arrow| arrow["written"].is_number()) {
                let (key, code) = (format!("{name} edge {}", arrow["written"]), code_at(&arrow["at"]));
                let source = word(&vertices[arrow["source"].as_u64().unwrap() as usize]["name"]);
                let binders = list(&arrow["binder"]).iter().map(word).filter(|line| line.starts_with("for "));
                let binders: String = binders.filter(|_| inspection["language"] != "uppaal").collect();
                facts.insert(
                    key.clone(),
                    format!("{}{code} {binders}", if code.starts_with('-') { source } else { "" }),
                );
                let nails = list(&arrow["drawn"]["nails"]).iter().filter(|_| arrow["source"] != arrow["target"]);
                places.insert(key, json!([nails.collect::<Vec<_>>(), arrow["drawn"]["colour"]]));
            }
        }
        for symbol in list(&inspection["symbols"])
            .iter()
            .filter(|it| !matches!(word(&it["kind"]), "location" | "process" | "constant"))
        {
            let key = format!("declared {} {}", word(&symbol["owner"]), word(&symbol["name"]));
            *facts.entry(key).or_default() += word(&symbol["kind"]);
        }
        for (index, check) in list(&inspection["outline"]["checks"]).iter().enumerate() {
            let code = code_at(&json!([check["range"]["from"], check["range"]["to"]]));
            // A model without checks gets one that is written nowhere, if a location is accepting.
            if check["name"] != "reach accepting" || code.ends_with("reachaccepting") {
                facts.insert(format!("check {index}"), format!("{code} {}", check["refusal"].is_null()));
            }
        }
        Ok(Picture {
            is_uppaal: inspection["language"] == "uppaal",
            automata,
            facts,
            places,
            comments: code_and_comments(text).1,
        })
    }

    pub fn templates(&self) -> Vec<&str> {
        self.automata.iter().filter_map(|automaton| automaton["template"].as_str()).collect()
    }

    pub fn automaton(&self, name: &str) -> &Value {
        self.automata.iter().find(|automaton| automaton["template"] == name).unwrap()
    }
}
