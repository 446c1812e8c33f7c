//! No label changes the meaning of its neighbours, and each mistake is shown where it is in the XML.

use super::round_trip::assert_same;
use super::*;

#[test]
fn comments_and_line_breaks_stay_within_a_label() {
    for guard in
        ["n == 0 // && false", "n == 0 /* ; } */", "/* a\nb */ n\n==\n0 // */ }", "", " \n", "// false", "/* false */"]
    {
        let xml = file(&[("guard", guard), ("assignment", "n = 1 // no more"), ("comments", "*/ \\")], &["E<> n == 1"]);
        for file in [&xml, &text_of(&xml), &back(&xml)] {
            assert_eq!(answers_of(file), ["holds"], "{file}");
        }
        assert_eq!(back(&xml).contains("false"), guard.contains("false"));
    }
}

#[test]
fn what_would_reach_out_of_a_label_is_an_error_that_travels_with_the_text() {
    for (guard, message, place) in [
        ("true; assign n = 1", "no `;` can stand here", ";"),
        ("true; }, a -> b { guard true", "closes nothing", "}"),
        ("true /* ", "this comment is never closed", "/*"),
        ("true {", "is never closed", "{"),
        ("true \"", "quotation mark", "\""),
    ] {
        let xml = file(&[("guard", guard), ("synchronisation", "/* */"), ("probability", "1 /* */")], &["E<> P.b"]);
        assert_refused(&xml, message, place);
        assert_refused(&xml, "in `P`, edge `a -> b`, guard: ", place);
        assert!(!first_error(&ask(&xml, |_| ())).message.contains("quotes"));
        assert_refused(&text_of(&xml), message, "\"");
        assert!(back(&xml).contains(&escape(guard.trim())));
    }
    for update in ["n = 1;", "n = 1; m = 1", ";"] {
        let xml = file(&[("assignment", update)], &[]);
        assert_refused(&xml, "edge `a -> b`, update", ";");
        assert_same(update, &xml, &back(&xml));
    }
}

#[test]
fn nor_do_declarations_and_invariants_reach_out() {
    let plain = file(&[("guard", "true /* */")], &["E<> P.b"]);
    for (old, new, message, place) in [
        ("int n;", "int n; /* int k;", "never closed", "/*"),
        ("int n;", "int n; void f() { if (true) { }", "never closed", "{"),
        ("int n;", "system P;", "belongs in the system declarations", "system"),
        ("int m;", "int m; }", "in `P`: this `}` closes nothing", "}"),
        ("int m;", "state c;", "cannot start a declaration", "state"),
        ("<name>P</name>", "<name>P</name><parameter>) { int k; (</parameter>", "closes nothing", ")"),
        ("<name>a</name>", "<name>a</name><label kind=\"invariant\">true; 3</label>", "location `a`, invariant", ";"),
        ("<name>b</name>", "<name>a</name>", "another location is called `a`", "a"),
        ("<name>b</name>", "<name>b, c</name>", "`b, c` cannot name a location", "b, c"),
        ("<name>P</name>", "<name>my P</name>", "`my P` cannot name a template", "my P"),
    ] {
        let xml = edit(&plain, old, new);
        assert_refused(&xml, message, place);
        assert_refused(&text_of(&xml), message, "\"");
        assert_same(new, &xml, &back(&xml));
    }
    assert_refused(&edit(&plain, "system P;", "system P; E&lt;&gt; true"), "the system line comes last", "E");
}

#[test]
fn a_keyword_may_name_a_location() {
    for name in ["select", "state", "init", "trans", "process", "system", "urgent", "guard", "name", "unnamed"] {
        let xml = edit(&file(&[], &["E<> not P.b"]), "<name>a</name>", &format!("<name x=\"3\" y=\"4\">{name}</name>"));
        assert_eq!(answers_of(&xml), ["holds"], "{name}");
        assert_same(name, &xml, &back(&xml));
    }
}

#[test]
fn a_place_allows_for_entities_cdata_and_line_endings() {
    for guard in [
        "n &lt; 1 &amp;&amp; /* é 😀 */ n &#62;= &#x30; &amp;&amp; oops",
        "<![CDATA[n < 1 &&]]> n &lt; 2 <![CDATA[&& oops]]>",
        "n == 0\r\n  <!-- oops --> &amp;&amp;\r\n\t oops",
    ] {
        let xml = edit(&file(&[("guard", "GUARD")], &[]), "GUARD", guard);
        assert_refused(&xml, "in `P`, edge `a -> b`, guard: ", "oops");
        let report = ask(&xml, |_| ());
        assert_eq!(first_error(&report).range.from as usize, xml[..xml.rfind("oops").unwrap()].encode_utf16().count());
    }
}

#[test]
fn a_fault_during_the_search_names_its_edge() {
    let xml = file(&[("assignment", "m = 1 < 2, n = 32767, n++")], &["E<> P.b"]);
    let report = ask(&xml, |_| ());
    let error = first_error(&report);
    assert!(error.message.starts_with("in `P`, edge `a -> b`, update: ") && error.run.is_some(), "{error:?}");
    assert_eq!((marked(&xml, error).as_str(), error.range.line), ("n++", 7));
}

#[test]
fn a_mend_is_an_edit_of_the_xml() {
    let xml = file(&[("assignment", "m = 1 < 2; n = 1")], &["E<> n == 1"]);
    let mend = first_error(&ask(&xml, |_| ())).mend.clone().unwrap();
    let mended = [&xml[..mend.range.from as usize], &mend.replacement, &xml[mend.range.to as usize..]].concat();
    assert_eq!(answers_of(&mended), ["holds"]);
}

#[test]
fn a_chart_is_refused_by_name_and_kept() {
    let chart = "<lsc><name>Spec</name>\n<instance id=\"id7\" x=\"0\" y=\"0\"><name>*/ P</name></instance></lsc>";
    let xml = edit(&file(&[], &["E<> P.b"]), "<system>", &format!("{chart}<system>"));
    assert_refused(&xml, "(LSCs) are not supported", "<lsc");
    assert_refused(&text_of(&xml), "(LSCs) are not supported", "//LSC");
    assert_same("chart", &xml, &back(&xml));
}

#[test]
fn what_the_format_lacks_is_left_out_with_a_warning() {
    let xml = edit(&file(&[("gaurd", "false")], &["E<> P.b"]), "</transition>", "<guard>false</guard></transition>");
    let report = ask(&xml, |_| ());
    assert_eq!(answers(&report), ["holds"]);
    let places: Vec<_> = report.diagnostics.iter().map(|warning| marked(&xml, warning)).collect();
    assert_eq!(places, ["<label kind=\"gaurd\">false</label>", "<guard>false</guard>"]);
    assert_eq!(to_text(&xml, None).unwrap().warnings, report.diagnostics);
}
