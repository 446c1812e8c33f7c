//! XML to text, and back.

use std::path::Path;

use zonelab::{Bound, Checker, Stats, Verdict};

use super::*;

/// Everything is still there, and only places for what had none are new.
#[track_caller]
pub fn assert_same(name: &str, before: &str, after: &str) {
    shape::assert_valid(after);
    let (old, new) = (shape::facts(before), shape::facts(after));
    let lost: Vec<_> = old.iter().filter(|fact| !new.contains(fact)).collect();
    let is_place = |fact: &&String| fact.contains(" at ") || fact.contains(" nail ");
    let added: Vec<_> = new.iter().filter(|fact| !old.contains(fact) && !is_place(fact)).collect();
    assert!(lost.is_empty() && added.is_empty(), "{name} lost {lost:#?} and gained {added:#?}");
    assert_eq!(shape::queries(before), shape::queries(after), "{name}");
}

#[test]
fn the_text_reads_well_and_holds_everything() {
    assert_eq!(text_of(KETTLE), include_str!("kettle.xta"));
}

#[test]
fn xml_and_text_get_the_same_answers() {
    for file in [KETTLE, &text_of(KETTLE), &back(KETTLE)] {
        assert_eq!(answers_of(file), ["holds", "fails", "5", "1"]);
    }
}

#[test]
fn a_file_comes_back_whole() {
    let xml = back(KETTLE);
    assert_same("kettle", KETTLE, &xml);
    assert_eq!(shape::facts(KETTLE).len(), shape::facts(&xml).len());
    assert_eq!(text_of(&xml), text_of(KETTLE));
    assert!(!xml.contains("result"));
}

#[test]
fn the_other_spellings_of_the_dtd_give_the_same_text() {
    let xml = KETTLE.replace("nta", "project").replace("transition", "edge");
    let converted = to_text(&edit(&xml, "<queries>", "<simulator type=\"concrete\"/><queries>"), None).unwrap();
    assert_eq!((converted.text, converted.warnings), (text_of(KETTLE), Vec::new()));
}

#[test]
fn every_encoding_and_line_ending_gives_the_same_text() {
    let utf16 = |text: &str| [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let windows_1252 = KETTLE.chars().map(|character| u8::try_from(character).unwrap_or(0x80)).collect();
    let [crlf, cr] = ["\r\n", "\r"].map(|ending| KETTLE.replace('\n', ending));
    for bytes in [utf16(&crlf), windows_1252, cr.into_bytes(), format!("\u{feff}\n {KETTLE}").into_bytes()] {
        assert_eq!(text_of(&zonelab::decode(&bytes).unwrap()), text_of(KETTLE));
    }
    assert_eq!(to_xml(&text_of(KETTLE).replace('\n', "\r\n")).unwrap(), back(KETTLE));
}

#[test]
fn a_witness_gives_the_lines_of_the_xml() {
    let report = ask(KETTLE, |options| options.check = Some("3".into()));
    let edges = &report.results[0].witness.as_ref().unwrap().steps[0].edges;
    for edge in edges {
        let mut lines = KETTLE.lines().skip(edge.line as usize - 1);
        assert!(lines.next().unwrap().contains("<transition"));
        assert!(lines.next().unwrap().contains(if edge.process == "K" { "\"id0\"" } else { "\"id4\"" }));
    }
    assert_eq!(edges.len(), 2);
}

#[test]
fn our_checks_travel_in_a_comment() {
    let checks = "// Ours.\ncheck \"soon\" always on press[0]:\n  until(whistle) <= 5\n\ncheck never cups > 1 /* */";
    let text = edit(&text_of(KETTLE), "/* coordinates", &format!("{checks}\n\n/* coordinates"));
    assert_eq!(answers_of(&text)[4..], ["holds", "fails"]);
    let xml = to_xml(&text).unwrap();
    assert_eq!(shape::queries(&xml), shape::queries(KETTLE));
    assert!(xml.lines().filter(|line| line.contains("check ")).all(|line| line.starts_with("//")));
    assert_eq!((text_of(&xml), answers_of(&xml)), (text.clone(), answers_of(&text)));
    // A check may be typed after the coordinates too.
    assert_eq!(text_of(&to_xml(&format!("{}{checks}", text_of(KETTLE))).unwrap()), text);
}

#[test]
fn an_xta_file_is_sorted_into_the_parts_of_the_xml() {
    let text = "const int N = 2;
        process P(const int i) { state a /* first */, b; // second
          init a; trans a -> b { guard i < N \\
          ; }, -> a { }; }
        A = P(1); int late; B(const int[2,3] j) = P(j);
        // About Q.
        process Q { state a; urgent a; init a; trans a -> a { assign late = 1; }; }
        system A, B, Q; progress { late; }
        /* Who moves */ E<> A.b
        query { E<> B(2).b
          or B(3).b }";
    let xml = to_xml(text).unwrap();
    shape::assert_valid(&xml);
    assert_eq!(answers_of(text), ["holds", "fails"]);
    assert_eq!(answers_of(&xml), ["holds", "fails"]);
    for part in [">first</label>", ">second</label>", "<declaration>// About Q.", ">Who moves<", "<system>A = P(1);"] {
        assert!(xml.contains(part), "`{part}` in {xml}");
    }
}

#[test]
fn unnamed_locations_keep_their_words() {
    let process = |name| format!("process {name}() {{ state _id0, b, _own; init _id0; trans _id0 -> _own {{ }}; }}\n");
    let text = format!("{}{}system P, Q;\nE<> Q._id0 and P._own", process("P"), process("Q"));
    let xml = to_xml(&text).unwrap();
    shape::assert_valid(&xml);
    assert_eq!((xml.matches(">_id0<").count(), xml.matches(">_own<").count()), (0, 2));
    assert_eq!(answers_of(&xml), ["holds"]);

    let odd = file(&[], &["E<> P._P_1"]).replace("id1", "P-1").replace("<name>b</name>", "");
    assert_same("odd", &odd, &back(&odd));
    assert_eq!(answers_of(&back(&odd)), ["holds"]);
}

#[test]
fn a_text_with_errors_loses_nothing() {
    let text = text_of(KETTLE);
    let words = |text: &str| -> std::collections::BTreeSet<String> {
        text.split(|character: char| !character.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .map(String::from)
            .collect()
    };
    for (old, new) in [
        ("cups++", "cups +* oops"),
        ("init cold;", "init nowhere;"),
        ("init cold;", "oops cold"),
        ("thirsty -> waiting {", "thirsty -> waiting {{"),
        ("/* no more */\n    }", ""),
        ("system K, Guest;", "System K Guest"),
        ("system K, Guest;", "system \u{1} K, Guest;"),
        ("system K, Guest;", "//LSC|oops\nsystem K, Guest;"),
        ("int[0,2] cups;", "int[0,2] cups; } \" oops"),
    ] {
        let faulty = edit(&text, old, new);
        let xml = to_xml(&faulty).unwrap();
        shape::assert_valid(&xml);
        let again = text_of(&xml);
        assert!(words(&faulty).is_subset(&words(&again)), "{new}: {again}");
        assert!(answers_of(&again).is_empty(), "{new}");
    }
    // A template that could not be drawn has its drawing again once it is mended.
    let again = text_of(&to_xml(&edit(&text, "init cold;", "init nowhere;")).unwrap());
    assert_same("mended", KETTLE, &to_xml(&edit(&again, "init nowhere;", "init cold;")).unwrap());
}

#[test]
fn other_languages_are_not_translated() {
    for text in ["process P { initial location a }", "system:s\nprocess:P\nlocation:P:a{initial:}"] {
        assert!(to_xml(text).unwrap_err().contains("not in UPPAAL's language"));
        assert!(to_text(text, None).is_err());
    }
}

/// What a short search gives. It is cut by work and not by time, so equal models give equal counts.
fn quick_results(file: &str, queries: Option<String>) -> Vec<(String, Verdict, Option<Bound>, Stats)> {
    let mut options = Options::default();
    (options.queries, options.max_nodes) = (queries, Some(300));
    let mut checker = Checker::new(file, &options);
    if !(0..40).any(|_| checker.advance(0.0)) {
        checker.stop();
    }
    checker.report().results.into_iter().map(|each| (each.query, each.verdict, each.bound, each.stats)).collect()
}

#[test]
#[ignore = "needs the cases in ../shared, or in the folder that ZONELAB_CASES names"]
fn each_shared_file_comes_back_whole() {
    let beside = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/cases");
    let cases = std::env::var_os("ZONELAB_CASES").map_or(beside, Into::into);
    let read = |path: &Path| Some(zonelab::decode(&std::fs::read(path).ok()?).unwrap());
    let (mut files, mut decided) = (0, 0);
    for folder in ["uppaal", "uppaal-traps", "uppaal-generated"] {
        let paths = std::fs::read_dir(cases.join(folder)).unwrap().map(|entry| entry.unwrap().path());
        for path in paths.filter(|path| path.extension().is_some_and(|extension| extension == "xml")) {
            let (name, xml) = (path.display().to_string(), read(&path).unwrap());
            if let Err(errors) = to_text(&xml, None) {
                assert!(errors[0].message.contains("not well-formed"), "{name}: {errors:?}");
                continue;
            }
            assert_same(&name, &xml, &back(&xml));
            let queries = read(&path.with_extension("q")).filter(|_| zonelab::uppaal::lacks_queries(&xml));
            let again = to_xml(&to_text(&xml, queries.as_deref()).unwrap().text).unwrap();
            let before = quick_results(&xml, queries);
            assert_eq!(before, quick_results(&again, None), "{name}");
            files += 1;
            decided += before.iter().filter(|(_, verdict, ..)| *verdict != Verdict::Unknown).count();
        }
    }
    println!("{files} files came back, with the same {decided} answers");
    assert!(decided > files);
}
