//! The entries that the page's Reference shows: the parts of the manual that have a line of keywords.

use std::collections::BTreeSet;

use zonelab::Severity;

use crate::{check, messages, outcome};

const PAGES: [&str; 6] = ["language", "drawing", "page", "glossary", "uppaal", "tchecker"];

fn read(path: &str) -> String {
    std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[derive(Default)]
struct Entry {
    title: String,
    keywords: String,
    examples: Vec<String>,
}

fn entries(page: &str) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    for (at, piece) in read(&format!("docs/{page}.md")).split("```").enumerate() {
        if at % 2 == 1 {
            let (info, body) = piece.split_once('\n').unwrap();
            if ["zl", "xta", "tck"].contains(&info.split(' ').next().unwrap()) {
                entries.last_mut().unwrap().examples.push(body.into());
            }
            continue;
        }
        for line in piece.lines() {
            if line.starts_with('#') {
                entries.push(Entry { title: line.into(), ..Entry::default() });
            } else if let Some(keywords) = line.strip_prefix("Keywords: ") {
                entries.last_mut().unwrap().keywords = keywords.into();
            }
        }
    }
    entries.retain(|entry| !entry.keywords.is_empty());
    entries
}

/// The answers that an example's comments give, in order.
fn stated(example: &str) -> Vec<&str> {
    let comments = example.lines().filter_map(|line| Some(line.rsplit_once("# ").or(line.rsplit_once("// "))?.1));
    let answers = comments.map(|comment| comment.trim_end_matches(", with a warning"));
    answers.filter(|it| ["holds", "fails", "is ", "nears ", "has no"].iter().any(|word| it.starts_with(word))).collect()
}

#[test]
fn each_example_gives_the_answers_and_the_warnings_that_it_states() {
    let mut faults = Vec::new();
    for Entry { title, keywords, examples } in PAGES.into_iter().flat_map(entries) {
        assert!(!examples.is_empty() || !keywords.contains('`'), "{title} needs an example");
        for example in examples {
            let mut report = check(&example);
            // A check in a `for` has one answer for each turn.
            let stem = |query: &str| query.split_once(" (k = ").map(|(stem, _)| stem.to_owned());
            report.results.dedup_by(|a, b| {
                stem(&a.query).is_some() && (stem(&a.query), outcome(a)) == (stem(&b.query), outcome(b))
            });
            let answers: Vec<_> = report.results.iter().map(outcome).collect();
            let (errors, warnings) = (messages(&report, Severity::Error), messages(&report, Severity::Warning));
            let warns = example.contains("a warning");
            if answers.is_empty() || answers != stated(&example) || !errors.is_empty() || warnings.is_empty() == warns {
                faults.push(format!("{title}: {answers:?} {errors:?} {warnings:?}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The words and signs in backticks among a page's keywords.
fn documented(page: &str) -> BTreeSet<String> {
    let keywords = entries(page).into_iter().map(|entry| entry.keywords).collect::<String>();
    keywords.split('`').skip(1).step_by(2).flat_map(str::split_whitespace).map(String::from).collect()
}

/// Each lowercase word that stands alone between double quotes.
fn quoted_words(source: &str) -> Vec<&str> {
    source.split('"').filter(|word| word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_lowercase())).collect()
}

#[test]
fn each_keyword_of_the_parser_has_an_entry() {
    // The parser knows these only to say what to write instead, or to name a part in a message.
    let foreign = ["chan", "inv", "where", "while", "quantifier"];
    let mut source = String::new();
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/syntax/zl/parser")).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        if !name.starts_with("other_") {
            source += &read(&format!("src/syntax/zl/parser/{name}"));
        }
    }
    // The grammar adds the signs, and the words that the parser takes for names.
    let manual = read("docs/language.md");
    let grammar = manual.split("```\nfile ").nth(1).unwrap().split("```").next().unwrap();
    let terminals = grammar.split('"').skip(1).step_by(2).filter(|sign| !"{}(),:".contains(sign));
    let keywords: BTreeSet<_> = quoted_words(&source).into_iter().chain(terminals).collect();
    assert!(["timeout", "zeno", "-->"].iter().all(|word| keywords.contains(word)));

    let known = documented("language");
    let missing: Vec<_> = keywords.iter().filter(|word| !known.contains(**word) && !foreign.contains(word)).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn each_reserved_word_of_uppaal_has_an_entry() {
    let (source, known) = (read("src/syntax/uppaal/parser/mod.rs"), documented("uppaal"));
    let reserved = quoted_words(source.split("const RESERVED").nth(1).unwrap().split("];").next().unwrap());
    assert!(reserved.contains(&"typedef"));
    assert_eq!(reserved.iter().find(|word| !known.contains(**word)), None);
}
