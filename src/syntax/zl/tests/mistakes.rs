//! Each mistake of `mistakes.txt` gets one diagnostic, and its mend mends it.

use std::fmt::Write;

use super::{errors, read};
use crate::model::{Diagnostic, Mend};

fn blocks() -> impl Iterator<Item = &'static str> {
    include_str!("mistakes.txt").split("\n\n").skip(1)
}

fn correct_model() -> String {
    format!("{}\n", blocks().next().unwrap())
}

/// The title of each mistake, and the model that makes it.
fn mistakes() -> impl Iterator<Item = (&'static str, String)> {
    blocks().skip(1).map(|block| {
        let [title, right, wrong] = block.lines().collect::<Vec<_>>()[..] else { panic!("{block}") };
        let [right, wrong] = [right, wrong].map(|line| line[2..].replace("\\n", "\n"));
        assert!(correct_model().contains(&right), "{title}");
        (title, correct_model().replacen(&right, &wrong, 1))
    })
}

fn mended(text: &str, mend: &Mend) -> String {
    let mut text = text.to_owned();
    text.replace_range(mend.span.range(), &mend.replacement);
    text
}

/// The line that holds the offset, and the number of characters before it on that line.
fn line_at(text: &str, offset: u32) -> (&str, usize) {
    let start = text[..offset as usize].rfind('\n').map_or(0, |at| at + 1);
    (text[start..].lines().next().unwrap_or(""), text[start..offset as usize].chars().count())
}

fn show(shown: &mut String, text: &str, diagnostic: &Diagnostic) -> std::fmt::Result {
    let (line, column) = line_at(text, diagnostic.span.start);
    let marks = "^".repeat(text[diagnostic.span.range()].chars().count().max(1));
    writeln!(shown, "  | {line}\n  | {:column$}{marks}\n  {:?}: {}", "", diagnostic.severity, diagnostic.message)?;
    match &diagnostic.mend {
        Some(mend) => writeln!(shown, "  Mended: {}", line_at(&mended(text, mend), mend.span.start).0.trim()),
        None => Ok(()),
    }
}

#[test]
fn the_correct_model_gets_no_diagnostic() {
    assert_eq!(read(&correct_model()).diagnostics, []);
}

#[test]
fn messages() {
    let mut shown = String::new();
    for (title, text) in mistakes() {
        writeln!(shown, "{title}").unwrap();
        read(&text).diagnostics.iter().for_each(|diagnostic| show(&mut shown, &text, diagnostic).unwrap());
        shown.push('\n');
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn one_mistake_gets_one_diagnostic() {
    let wrong: Vec<_> =
        mistakes().filter(|(_, text)| read(text).diagnostics.len() != 1).map(|(title, _)| title).collect();
    assert_eq!(wrong, [""; 0]);
}

#[test]
fn a_mend_removes_its_diagnostic_and_leaves_no_error() {
    let mut mends = 0;
    for (title, text) in mistakes() {
        // The layouts of other systems must not shift an edit.
        for text in [format!("\u{feff}{}", text.replace('\n', "\r\n")), text.replace('\n', "\r"), text] {
            let first = read(&text).diagnostics.remove(0);
            if let Some(mend) = &first.mend {
                assert_eq!(crate::syntax::read(&text).diagnostics[0], first, "the mend is not offered: {title}");
                let text = mended(&text, mend);
                assert_eq!(errors(&text), [], "{title}:\n{text}");
                assert!(read(&text).diagnostics.iter().all(|left| left.message != first.message), "{title}");
                mends += 1;
            }
        }
    }
    assert!(mends >= 3 * 60, "{mends}");
}

#[test]
fn several_mistakes_are_shown_at_once() {
    let text =
        correct_model().replace("chan", "chann").replace("x >= 2", "x >= 2.5").replace("Server.busy", "Server.bsuy");
    let found: Vec<_> = read(&text).diagnostics.iter().map(|error| &text[error.span.range()]).collect();
    assert_eq!(found, ["channnel", "2.5", "bsuy"]);
}

#[test]
fn a_template_reports_its_mistake_once() {
    let text = "process P(i in 1..50) { initial location l for j in 1..50 { l -> l when oops > j } }";
    assert_eq!(read(text).diagnostics.len(), 1);
}
