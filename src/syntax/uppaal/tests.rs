//! What only the page sees of a reading: its language and its symbols.

use crate::syntax::{Language, SymbolKind, read};

#[test]
fn half_typed_text_is_recognised() {
    for text in [
        "chan go;",
        "const int N = 2;",
        "typedef int[0,",
        "clock x; void reset(",
        "process P() { state idle,",
        "int location; process P() { state a; init a; }\nsystem P;\ncheck never automaton { initial location a }",
        "clock x\nprocess P() {\n  clock y\n  state a;\n  init a;",
    ] {
        assert_eq!(read(text).language, Language::Uppaal, "{text}");
    }
}

#[test]
fn the_other_languages_keep_their_texts() {
    for (text, language) in [
        ("# like UPPAAL's; system P;\nprocess P { initial location idle }", Language::Zonelab),
        ("/* system P; */ process P { initial location state; location init }", Language::Zonelab),
        ("chan c;\nprocess P { location idle }", Language::Zonelab),
        ("process P { initial location idle }\nsystem P;", Language::Zonelab),
        ("clock x", Language::Zonelab),
        ("system:s\n# ; state a;\nprocess:P\nlocation:P:a{initial:}", Language::TChecker),
    ] {
        assert_eq!(read(text).language, language, "{text}");
    }
}

#[test]
fn symbols_are_found_around_errors() {
    let reading = read(
        "typedef chan link_t; link_t wire; const int N = 2
        int broken = ;
        void reset(clock &c) { c = ; }
        process P(int n) { state idle { n < }, busy; init idle; trans idle -> busy { select k : int[0,N]; guard; }; }
        P1 = P(1); system",
    );
    let symbols: Vec<_> = reading.symbols.iter().map(|it| (it.owner.as_deref(), it.name.as_str(), it.kind)).collect();
    for symbol in [
        (None, "link_t", SymbolKind::Type),
        (None, "wire", SymbolKind::Channel),
        (None, "N", SymbolKind::Constant),
        (None, "reset", SymbolKind::Function),
        (Some("reset"), "c", SymbolKind::History),
        (Some("P"), "n", SymbolKind::Integer),
        (Some("P"), "busy", SymbolKind::Location),
        (Some("P"), "k", SymbolKind::Constant),
        (None, "P1", SymbolKind::Process),
    ] {
        assert!(symbols.contains(&symbol), "{symbol:?} in {symbols:?}");
    }
    assert!(reading.model.is_none());
}
