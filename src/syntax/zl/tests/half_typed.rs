//! The editor reads a text after every key, so most texts are unfinished.

use super::{errors, read};
use crate::syntax::SymbolKind;
use crate::syntax::zl::lexer::tokens;

fn models() -> Vec<String> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/models")).unwrap();
    let paths =
        folder.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|end| end == "zl"));
    let models: Vec<_> = paths.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    assert!(models.len() >= 12);
    models
}

fn assert_few_errors(text: &str, most: usize) {
    let errors = errors(text);
    let messages: Vec<_> = errors.iter().map(|error| &error.message).collect();
    assert!(errors.len() <= most, "{text}\n{messages:#?}");
    for error in errors {
        let spans = [Some(error.span), error.mend.map(|mend| mend.span)];
        assert!(spans.into_iter().flatten().all(|span| text.get(span.range()).is_some()), "{text}");
    }
}

#[test]
fn every_prefix_gets_few_errors() {
    for model in models() {
        for (end, _) in model.char_indices() {
            assert_few_errors(&model[..end], 3);
        }
    }
}

#[test]
fn a_line_being_typed_in_a_finished_model_gets_few_errors() {
    for model in models() {
        for (end, _) in model.char_indices() {
            let line = model[..end].rsplit('\n').next().unwrap();
            // Until a declaration has its names, each of their uses is rightly an error.
            let whole_line = model[end - line.len()..].lines().next().unwrap_or("");
            if whole_line.contains("->") || whole_line.starts_with("check") {
                assert_few_errors(&format!("{}{}", &model[..end], &model[end + whole_line.len() - line.len()..]), 3);
            }
        }
    }
}

#[test]
fn a_missing_sign_gets_few_errors() {
    for model in models() {
        for token in tokens(&model, 0, &Default::default())
            .iter()
            .filter(|token| !model[token.span.range()].starts_with(char::is_alphabetic))
        {
            let mut text = model.clone();
            text.replace_range(token.span.range(), " ");
            assert_few_errors(&text, 3);
        }
    }
}

#[test]
fn a_broken_text_still_has_its_symbols() {
    let symbols = read("const N =\nevent go,\nprocess P(i in 1..N) {\n timer t\n location idle\n idle ->").symbols;
    let found: Vec<_> = symbols.iter().map(|symbol| (&*symbol.name, symbol.kind, symbol.owner.as_deref())).collect();
    let expected = [
        ("N", SymbolKind::Constant, None),
        ("go", SymbolKind::Event, None),
        ("P", SymbolKind::Process, None),
        ("i", SymbolKind::Constant, Some("P")),
        ("t", SymbolKind::Future, Some("P")),
        ("idle", SymbolKind::Location, Some("P")),
    ];
    assert_eq!(found, expected);
}
