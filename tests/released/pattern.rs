//! Compares a report with a recorded one, in the way that a released program depends on it.

use serde_json::Value;

/// Objects may have gained fields, and `diagnostics` may have gained warnings. `"<text>"` stands for any wording,
/// and `"<count>"` for any whole number. All else must be equal. The error is the path to the first difference.
pub fn compare(recorded: &Value, actual: &Value) -> Result<(), String> {
    match (recorded, actual) {
        (Value::String(wildcard), Value::String(_)) if wildcard == "<text>" => Ok(()),
        (Value::String(wildcard), Value::Number(count)) if wildcard == "<count>" && count.is_u64() => Ok(()),
        (Value::Object(recorded), Value::Object(actual)) => recorded.iter().try_for_each(|(key, recorded)| {
            let actual = actual.get(key).ok_or_else(|| format!(".{key} is missing"))?;
            let compare = if key == "diagnostics" { compare_diagnostics } else { compare };
            compare(recorded, actual).map_err(|path| format!(".{key}{path}"))
        }),
        (Value::Array(recorded), Value::Array(actual)) if recorded.len() == actual.len() => (0..recorded.len())
            .try_for_each(|index| compare(&recorded[index], &actual[index]).map_err(|path| format!("[{index}]{path}"))),
        _ if recorded == actual => Ok(()),
        _ => Err(format!(" was {recorded}, and is {actual}")),
    }
}

fn compare_diagnostics(recorded: &Value, actual: &Value) -> Result<(), String> {
    let (Some(recorded), Some(actual)) = (recorded.as_array(), actual.as_array()) else {
        return Err(" is no list".into());
    };
    let is_new_warning = |diagnostic: &Value| {
        diagnostic["severity"] == "warning" && recorded.iter().all(|old| compare(old, diagnostic).is_err())
    };
    let kept: Vec<Value> = actual.iter().filter(|diagnostic| !is_new_warning(diagnostic)).cloned().collect();
    compare(&recorded.clone().into(), &kept.into())
}

#[test]
fn a_report_may_gain_but_not_lose() {
    use serde_json::json;

    let recorded = json!({ "holds": true, "summary": "<text>", "stored": "<count>", "diagnostics": [] });
    let mut grown = json!({ "holds": true, "summary": "", "stored": 7, "new": 1, "diagnostics": [] });
    grown["diagnostics"] = json!([{ "severity": "warning" }]);
    assert_eq!(compare(&recorded, &grown), Ok(()));

    let error = json!([{ "severity": "error" }]);
    for (key, value) in [("holds", json!(false)), ("summary", json!(1)), ("stored", json!("7")), ("diagnostics", error)]
    {
        let mut changed = grown.clone();
        changed[key] = value;
        assert!(compare(&recorded, &changed).is_err(), "{changed}");
        changed.as_object_mut().unwrap().remove(key);
        assert_eq!(compare(&recorded, &changed), Err(format!(".{key} is missing")));
    }
}
