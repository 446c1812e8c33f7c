//! Malformed, incomplete and oversized XML gets an error with its place.

use super::*;

fn with_entities(entities: &str, declaration: &str) -> String {
    format!("<!DOCTYPE nta [{entities}]>{}", edit(&file(&[], &["E<> k == 7"]), "int n;", declaration))
}

#[test]
fn malformed_xml_says_what_to_write() {
    let plain = file(&[("guard", "GUARD")], &[]);
    for (guard, message, place) in [
        ("é && true", "`&` is written `&amp;`", "&"),
        ("n < 1", "is written `&lt;`", "<"),
        ("n <b/> 1", "is written `&lt;`", "<b/>"),
        ("n &le; 1", "`&le;` is not defined", "&"),
        ("true</name>", "`</name>` comes where `</label>` is due", "<"),
        ("\u{1}", "not well-formed", "\u{1}"),
    ] {
        assert_refused(&edit(&plain, "GUARD", guard), message, place);
    }
    assert_refused("<html><nta/></html>", "this is `<html>`", "<html>");
}

#[test]
fn a_file_that_is_cut_short_anywhere_is_refused() {
    let xml = KETTLE.trim_end();
    for end in (xml.find("<nta>").unwrap()..xml.len()).filter(|&end| xml.is_char_boundary(end)) {
        let errors = to_text(&xml[..end], None).unwrap_err();
        assert!(errors[0].message.contains("not well-formed") && errors[0].range.line >= 2, "{errors:?}");
    }
}

#[test]
fn references_must_lead_somewhere() {
    let plain = file(&[("guard", "true")], &[]);
    for (old, new, message, place) in [
        ("<target ref=\"id1\"/>", "<target ref=\"id9\"/>", "in `P`: no location has the id `id9`", "<target"),
        ("<target ref=\"id1\"/>", "", "needs a `<source>` and a `<target>`", "<transition"),
        ("<location id=\"id1\">", "<location id=\"id0\">", "has the id `id0` already", "<location id=\"id0\"><name>b"),
        ("<location id=\"id1\">", "<location>", "has no `id`", "<location>"),
        ("<init ref=\"id0\"/>", "<init ref=\"id0\"/><init ref=\"id1\"/>", "a second", "<init ref=\"id1\""),
        ("</transition>", "<label kind=\"guard\">false</label></transition>", "a second guard", "<label"),
    ] {
        assert_refused(&edit(&plain, old, new), message, place);
    }
    assert!(answers_of("<nta/>").is_empty() && answers_of(&edit(&plain, "<init ref=\"id0\"/>", "")).is_empty());
}

#[test]
fn entities_are_expanded_within_a_limit() {
    assert_eq!(answers_of(&with_entities("<!ENTITY a '3 + 4'><!ENTITY k 'int k = &a;;'>", "&k;")), ["holds"]);
    let levels: String =
        (1..10).map(|level| format!("<!ENTITY e{level} '{}'>", format!("&e{};", level - 1).repeat(10))).collect();
    assert_refused(&with_entities(&format!("<!ENTITY e0 'x'>{levels}"), "&e9;"), "too many times", "");
    assert_refused(&with_entities("<!ENTITY a '&b;'><!ENTITY b '&a;'>", "&a;"), "in a loop", "");
    let wide = with_entities(&format!("<!ENTITY a '{}'>", "x".repeat(100_000)), &"&a;".repeat(100_000));
    assert_refused(&wide, "limit of 16 MB on what its entities may expand to", "&");
    assert_refused(&with_entities(&"<!ENTITY a 'x'>".repeat(65), ""), "limit of 64 entities", "<");
    assert_refused(&with_entities("<!ENTITY a '<b/>'>", "&a;"), "no markup", "<!ENTITY");
}

#[test]
fn no_other_file_is_read() {
    assert_refused(&with_entities("<!ENTITY k SYSTEM 'Cargo.toml'>", "&k;"), "no other file is read", "&");
}

#[test]
fn depth_width_and_size_are_limited() {
    let attributes: String = (0..65).map(|number| format!(" a{number}='>'")).collect();
    for (inside, message) in [
        ("<a>".repeat(100_000), "64 levels"),
        ("<_>".repeat(100_000), "64 levels"),
        (format!("<a{attributes}/>"), "64 attributes"),
        ("<a xmlns:b='c'/>".repeat(65), "64 namespaces"),
    ] {
        assert_refused(&format!("<nta>{inside}</nta>"), message, "<");
    }
    assert_refused(&format!("<!DOCTYPE nta [<!ELEMENT a '>]><nta{attributes}/>"), "64 attributes", "<");
    assert_refused(&format!("<nta>{}</nta>", " ".repeat(16 << 20)), "limit of 16 MB", "");
    let edges = "<transition><source ref=\"id0\"/><target ref=\"id0\"/></transition>".repeat(1_000);
    let long_names = edit(&file(&[], &[]), "<name>a<", &format!("<name>{}<", "a".repeat(100_000)));
    assert_refused(&edit(&long_names, "</template>", &format!("{edges}</template>")), "limit of 16 MB", "");
}

#[test]
fn the_editor_shows_the_error_of_xml_or_offers_its_text() {
    let error = |xml: &str| {
        let mut playground = zonelab::Playground::new(xml);
        let view = serde_json::to_value(playground.answer(serde_json::json!({ "inspect": {} })).unwrap()).unwrap();
        view["inspect"]["diagnostics"][0].clone()
    };
    assert_eq!(error(&edit(KETTLE, "cups++", "cups && 1"))["line"], 59);
    assert_eq!(error(KETTLE)["mend"]["replacement"], text_of(KETTLE));
}
