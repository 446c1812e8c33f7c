//! The wasm module: the JSON interface, with JavaScript values in place of text.

use serde::de::value::MapDeserializer;
use serde::{Deserialize, Serialize};
use serde_wasm_bindgen::{Deserializer, Serializer};
use wasm_bindgen::prelude::*;

use crate::api::stopwatch::Stopwatch;
use crate::{Options, Report, small_module};

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

/// Every result passes this test, so the small module gives none for which it lacked a part.
fn nothing_missed() -> Result<(), JsError> {
    small_module::nothing_missed().map_err(|left_out| JsError::new(&String::from(left_out)))
}

fn to_js(value: &impl Serialize) -> Result<JsValue, JsError> {
    nothing_missed()?;
    Ok(value.serialize(&Serializer::json_compatible())?)
}

/// Reads the fields one by one: serde-wasm-bindgen would pass over a misspelt one, and not name a bad one.
fn options(value: &JsValue) -> Result<Options, String> {
    if value.is_undefined() || value.is_null() {
        return Ok(Options::default());
    }
    let object = value.dyn_ref().filter(|_| !value.is_array()).ok_or("the options must be an object")?;
    let entries = js_sys::Object::entries(object).into_iter().map(JsValue::unchecked_into::<js_sys::Array>);
    let fields: Vec<_> = entries.filter(|entry| !entry.get(1).is_undefined()).collect();
    let read = |fields: &[js_sys::Array]| {
        let pair = |entry: &js_sys::Array| (Deserializer::from(entry.get(0)), Deserializer::from(entry.get(1)));
        Options::deserialize(MapDeserializer::<_, serde_wasm_bindgen::Error>::new(fields.iter().map(pair)))
    };
    for field in fields.chunks(1) {
        let name = field[0].get(0).as_string().unwrap_or_default();
        read(field)
            .map_err(|error| format!("bad option `{name}`: {}", error.to_string().trim_start_matches("Error: ")))?;
    }
    read(&fields).map_err(|error| error.to_string())
}

fn source_text(value: &JsValue) -> Result<String, String> {
    value.as_string().ok_or_else(|| "the model must be a string; `decode` turns a file's bytes into one".to_owned())
}

/// Answers the queries of a model. Bad input gives a report with an error, never an exception.
#[wasm_bindgen(unchecked_return_type = "Report")]
pub fn check(
    #[wasm_bindgen(unchecked_param_type = "string")] text: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "Options")] options: JsValue,
) -> Result<JsValue, JsError> {
    match Checker::open(&text, &options) {
        Ok(mut checker) => {
            while !checker.advance() {}
            checker.report()
        }
        Err(message) => to_js(&Report::refusal(message)),
    }
}

/// The text of a saved file, in whichever encoding. Throws if the bytes are no model, and says what they are.
#[wasm_bindgen]
pub fn decode(#[wasm_bindgen(unchecked_param_type = "Uint8Array")] bytes: JsValue) -> Result<String, JsError> {
    let bytes: js_sys::Uint8Array = bytes.dyn_into().map_err(|_| JsError::new("the bytes must be a Uint8Array"))?;
    let text = crate::decode(&bytes.to_vec());
    nothing_missed()?;
    text.map_err(|message| JsError::new(&message))
}

/// `check` in slices, so that a caller can show progress and stop.
#[wasm_bindgen]
pub struct Checker {
    inner: crate::Checker,
    stopwatch: Stopwatch,
}

impl Checker {
    fn open(text: &JsValue, given: &JsValue) -> Result<Checker, String> {
        let options = options(given)?;
        Ok(Checker { stopwatch: Stopwatch::start(), inner: crate::Checker::new(&source_text(text)?, &options) })
    }
}

#[wasm_bindgen]
impl Checker {
    /// Throws if the options are malformed. Errors of the model are in the report.
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "string")] text: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "Options")] options: JsValue,
    ) -> Result<Checker, JsError> {
        Checker::open(&text, &options).map_err(|message| JsError::new(&message))
    }

    /// Works for a few milliseconds. True once every query is answered.
    pub fn advance(&mut self) -> bool {
        self.inner.advance(self.stopwatch.seconds())
    }

    /// The counts of the search under way, if there is one.
    #[wasm_bindgen(unchecked_return_type = "Progress | null")]
    pub fn progress(&self) -> Result<JsValue, JsError> {
        to_js(&self.inner.progress())
    }

    /// What is unanswered becomes unknown.
    pub fn stop(&mut self) {
        self.inner.stop();
    }

    /// The answers so far.
    #[wasm_bindgen(unchecked_return_type = "Report")]
    pub fn report(&self) -> Result<JsValue, JsError> {
        to_js(&self.inner.report())
    }
}

/// The views of the page. They change with it, so the npm package does not export them.
#[wasm_bindgen]
pub struct Playground(crate::Playground);

#[wasm_bindgen]
impl Playground {
    #[wasm_bindgen(constructor)]
    pub fn new(#[wasm_bindgen(unchecked_param_type = "string")] text: JsValue) -> Result<Playground, JsError> {
        Ok(Playground(crate::Playground::new(&source_text(&text).map_err(|message| JsError::new(&message))?)))
    }

    /// Throws if the request is malformed or does not fit the model.
    #[wasm_bindgen(unchecked_return_type = "ViewResponse")]
    pub fn answer(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "ViewRequest")] request: JsValue,
    ) -> Result<JsValue, JsError> {
        let response = self.0.answer(Deserializer::from(request));
        nothing_missed()?;
        to_js(&response.map_err(|message| JsError::new(&message))?)
    }

    /// The checker's first answer. Its runs stay here, for the view `timeline`.
    #[wasm_bindgen(unchecked_return_type = "Outcome")]
    pub fn keep(&mut self, checker: &Checker) -> Result<JsValue, JsError> {
        to_js(&self.0.keep(checker.inner.report()))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};
    use wasm_bindgen_test::wasm_bindgen_test as test;

    use super::*;

    const MODEL: &str = "process P { timer t  initial location a  location b, c  a -> b do start t = 3  \
                         b -> c do timeout t }  check \"rings\" reach P.c  check \"stays\" always P.a";

    fn js(value: &Value) -> JsValue {
        js_sys::JSON::parse(&value.to_string()).unwrap()
    }

    fn json_of(value: Result<JsValue, JsError>) -> Value {
        serde_json::from_str(&String::from(js_sys::JSON::stringify(&value.unwrap()).unwrap())).unwrap()
    }

    #[test]
    fn the_report_is_the_one_that_serde_json_writes() {
        let report = json_of(check(MODEL.into(), JsValue::UNDEFINED));
        assert_eq!(report, serde_json::to_value(crate::check(MODEL, &Options::default())).unwrap());
        assert_eq!(report["results"][0]["witness"]["steps"][1]["delay"], "3");
    }

    #[test]
    fn bad_options_are_named() {
        for (options, cause) in [
            (json!({ "maxnodes": 1 }), "`maxnodes`"),
            (json!({ "check": "rings", "maxNodes": -1 }), "`maxNodes`"),
            (json!({ "labels": "a" }), "`labels`"),
            (json!([]), "an object"),
        ] {
            let report = json_of(check(MODEL.into(), js(&options)));
            assert_eq!(report["results"], json!([]));
            assert!(report["diagnostics"][0]["message"].as_str().unwrap().contains(cause), "{report}");
        }
    }

    #[test]
    fn a_stopped_checker_answers_unknown() {
        let mut checker = Checker::new(MODEL.into(), js(&json!({ "check": "stays" }))).unwrap();
        assert_eq!(json_of(checker.progress())["query"], "stays");
        checker.stop();
        assert_eq!(json_of(checker.progress()), Value::Null);
        let answer = &json_of(checker.report())["results"][0];
        assert_eq!((&answer["verdict"], answer.get("holds")), (&json!("unknown"), Some(&Value::Null)));
    }

    #[test]
    fn a_bad_request_leaves_the_playground_usable() {
        let mut playground = Playground::new(MODEL.into()).unwrap();
        for request in [json!(null), json!({ "nothing": {} }), json!({ "timeline": { "run": 9, "from": 0, "to": 1 } })]
        {
            assert!(playground.answer(js(&request)).is_err());
        }
        assert_eq!(json_of(playground.answer(js(&json!({ "inspect": {} }))))["inspect"]["outline"]["class"], "timers");
    }
}
