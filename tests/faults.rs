//! An error of the model is reported exactly when a run gets there, whatever else the model has.

use zonelab::{Options, Severity, check};

/// The message of the error that the search meets, or else whether the one check holds.
fn outcome(text: &str) -> Result<bool, String> {
    let report = check(text, &Options::default());
    assert_eq!(report.results.len(), 1, "{:#?}", report.diagnostics);
    match report.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error) {
        Some(error) => Err(error.message.clone()),
        None => Ok(report.results[0].holds.flatten().unwrap()),
    }
}

#[track_caller]
fn assert_fault(text: &str, words: &str) {
    let outcome = outcome(text);
    assert!(outcome.as_ref().is_err_and(|message| message.starts_with(words)), "{outcome:?} for {text}");
}

#[test]
fn a_value_past_the_limit_is_a_fault_wherever_it_is_evaluated() {
    let model = |invariant: &str, guard: &str| {
        format!(
            "clock x  int n in 0..1000000000000000 = 1000000000000000  int m in 0..1
             process P {{ initial location a invariant {invariant}  location b  a -> b when {guard} }}
             check reach P.b"
        )
    };
    for term in ["n + n", "n + 1", "-n - n", "n * 2", "n / 2 + n / 2 + 1"] {
        let overflows = |invariant: &str, guard: &str| assert_fault(&model(invariant, guard), "this value passes");
        overflows(&format!("x > 3 or {term} > 0"), "true");
        assert_eq!(outcome(&model(&format!("x <= 3 or {term} > 0"), "x > 5")), Ok(false));
        overflows("true", &format!("{term} > 0 and m == 1"));
        overflows("true", &format!("x <= {term} and m == 1"));
        assert_eq!(outcome(&model("true", &format!("m == 1 and {term} > 0"))), Ok(false));
        assert_eq!(outcome(&model("x <= 3", &format!("x <= 3 or {term} > 0"))), Ok(true));
    }
}
