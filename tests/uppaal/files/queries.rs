//! Queries in the XML and in `.q` files, and their numbers.

use zonelab::uppaal::{add_queries, lacks_queries};

use super::*;

const QUERIES: &str = "//This file was generated from UPPAAL\r\n\r\n/*\r\nTitle\r\n*/\r\n//NO_QUERY\r\n\r\n\
    /*\r\nD\\u00e9j\\u00e0 vu\r\n*/\r\nE<> P.b and \\\r\n  n == 0\r\n\r\n/*\r\n\r\n*/\r\nA[] P.oops\r\nA[] P.a";

fn numbered(file: &str, number: usize) -> Report {
    ask(file, |options| options.check = Some(number.to_string()))
}

#[test]
fn a_query_may_span_lines_and_hold_comments() {
    let formulas =
        ["/* one */\n\nE<> P.b // or\n\n and n == 1 // */ two", "// none", "E<>\\\nP.b\\", "A[] /* a\nb */ P.a"];
    let xml = file(&[], &formulas);
    for file in [&xml, &text_of(&xml), &back(&xml)] {
        assert_eq!(answers_of(file), ["fails", "holds", "fails"], "{file}");
        assert_eq!(answers(&numbered(file, 3)), ["holds"]);
    }
    assert!(["one", "or", "two", "none"].iter().all(|word| back(&xml).contains(word)));
}

#[test]
fn one_bad_query_spoils_no_other() {
    for bad in
        ["E<> P.b /*", "E<> (", "E<> \"", "check reach P.b", "progress { n; }", "query {", "# x", "Pr[<=1](<> P.b)"]
    {
        let xml = file(&[], &[bad, "E<> /* */ P.b"]);
        for file in [&xml, &text_of(&xml), &back(&xml)] {
            let report = ask(file, |_| ());
            assert_eq!(answers(&report), ["unknown", "holds"], "{file}");
            assert_eq!(first_error(&report).query.as_ref(), Some(&report.results[0].query));
            assert_eq!(numbered(file, 2).diagnostics, []);
        }
        assert!(back(&xml).contains(&format!("<formula>{}</formula>", escape(bad))), "{}", back(&xml));
    }
}

#[test]
fn a_number_counts_the_empty_queries_too() {
    assert_eq!(answers(&numbered(KETTLE, 2)), ["holds"]);
    assert_eq!(answers(&numbered(KETTLE, 4)), ["5", "1"]);
    assert_eq!(answers(&ask(KETTLE, |options| options.check = Some("E<> cups == 2".into()))), ["holds"]);
    for (number, message) in [(1, "query 1 is empty"), (0, "no query 0"), (5, "no query 5")] {
        assert!(first_error(&numbered(KETTLE, number)).message.contains(message));
    }
}

#[test]
fn a_q_file_takes_the_place_of_the_queries() {
    let xml = file(&[], &["E<> false"]);
    for file in [&xml, &text_of(&xml)] {
        let report = ask(file, |options| options.queries = Some(QUERIES.into()));
        assert_eq!(answers(&report), ["holds", "unknown", "fails"]);
        let error = first_error(&report);
        assert!(error.in_queries && marked(QUERIES, error).ends_with("oops"), "{error:?}");
        let text = to_text(file, Some(QUERIES)).unwrap().text;
        assert!(
            text.contains("// Title\n//NO_QUERY\n\n// Déjà vu\nE<> P.b and \\\n    n == 0\n\nA[] P.oops\n"),
            "{text}"
        );
        assert_eq!(answers(&numbered(&text, 2)), ["holds"]);
    }
    let report = ask("process P { initial location a }", |options| options.queries = Some(QUERIES.into()));
    assert!(first_error(&report).message.contains("on an UPPAAL model"));
}

#[test]
fn a_claim_has_its_own_places() {
    let claim = "never cups > oops";
    let report =
        ask(KETTLE, |options| (options.claim, options.queries) = (Some(claim.into()), Some("E<> true".into())));
    let error = first_error(&report);
    assert_eq!((error.in_claim, error.in_queries, marked(claim, error).as_str()), (true, false, "oops"));
    assert_eq!(answers(&ask(KETTLE, |options| options.claim = Some("max on whistle: K.x".into()))), ["5"]);
}

#[test]
fn a_q_file_that_is_opened_later_adds_what_is_new() {
    let empty = text_of(&file(&[], &[""]));
    assert!(lacks_queries(&empty) && lacks_queries(&file(&[], &["", "// none"])));
    assert!(!lacks_queries(KETTLE) && !lacks_queries("process P { initial location a }"));
    let text = add_queries(&empty, QUERIES).unwrap();
    assert_eq!(text, to_text(&empty, Some(QUERIES)).unwrap().text);
    assert_eq!(add_queries(&text, QUERIES).unwrap(), text);

    let own = edit(&text_of(&file(&[], &["A[]  P.a"])), "/* coordinates", "check reach P.b\n\n/* coordinates");
    assert_eq!(answers_of(&add_queries(&own, QUERIES).unwrap()), ["fails", "holds", "unknown", "holds"]);
    assert!(add_queries(&edit(&empty, "system P;", ""), QUERIES).unwrap_err().contains("`system` line"));
}
