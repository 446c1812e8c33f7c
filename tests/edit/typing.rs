//! What a field takes, and that it keeps to its part.

use super::*;

pub const ZL: &str = "event a\nint n in 0..3\nprocess P {\n  clock x, y\n  initial location l\n  l -> l\n  l -> l\n}\n";
pub const XTA: &str = "chan a;\nint n;\nprocess P() {\n  clock x, y;\n  state l;\n  init l;\n  trans l -> l { }, l -> l { };\n}\nsystem P;\n";

fn part_of(name: &str) -> Value {
    match name {
        "parameters" => process("P"),
        "invariant" | "name" => location("P", "l"),
        _ => edge("P", 0),
    }
}

#[test]
fn a_field_takes_what_a_student_types() {
    for (name, typed, zl, uppaal) in [
        ("guard", " when x ≤ 3; ", "x ≤ 3", "x <= 3"),
        ("guard", "guard: x = 3", "x = 3", "x == 3"),
        ("guard", "x > 1, y < 2", "x > 1 and y < 2", "x > 1, y < 2"),
        ("guard", "x > 1 ∧\ny < 2", "x > 1 ∧ y < 2", "x > 1 && y < 2"),
        ("invariant", "invariant x <= (3", "x <= (3)", "x <= (3)"),
        ("actions", "x = 0; y := 0;", "x = 0, y := 0", "x = 0, y := 0"),
        ("actions", "do reset x, y, n = 1", "reset x, y, n = 1", "x = 0, y = 0, n = 1"),
        ("actions", "n++", "n := n + 1", "n++"),
        ("event", "sync b!", "b!", "b!"),
        ("binder", "for k in 0..2", "k in 0..2", "k : int[0,2]"),
        ("parameters", "(i in 1..2)", "i in 1..2", "const int[1,2] i"),
    ] {
        for (text, written) in [(ZL, zl), (XTA, uppaal)] {
            assert_eq!(field(&after(text, [set(part_of(name), name, typed)]), part_of(name), name)["value"], written);
        }
    }
    assert_eq!(field(&after(ZL, [set(edge("P", 0), "event", "on")]), edge("P", 0), "event")["value"], "on");
}

#[test]
fn a_mistake_is_explained_at_its_field() {
    for (text, name, typed, reason) in [
        (ZL, "guard", "x <", "after `<`"),
        (XTA, "guard", "x <", "at the end."),
        (ZL, "guard", "x > 1 do reset x", "`do reset x` does not belong in this field."),
        (ZL, "guard", "x + y < 2", "clocks cannot be added up"),
        (ZL, "invariant", "x <= K", "`K` has no value"),
        (ZL, "guard", "l", "write `P.l`"),
        (XTA, "event", "a", "needs `!`"),
        (XTA, "guard", "x > 1 // soon", "comment"),
    ] {
        assert_eq!(assert_refused(text, set(part_of(name), name, typed), reason), name);
    }
    let both = json!({ "set": { "part": edge("P", 0), "fields": [["guard", "x + y < 2"], ["actions", "reset x"]] } });
    assert_eq!(assert_refused(ZL, both, "added up"), "guard");
}

#[test]
fn nothing_breaks_out_of_a_field() {
    let fields = [
        ("name", "m", "m"),
        ("parameters", "i in 1..2", "const int[1,2] i"),
        ("invariant", "x < 1", "x < 1"),
        ("target", "l", "l"),
        ("binder", "k in 1..2", "k : int[1,2]"),
        ("event", "a", "a!"),
        ("guard", "x < 1", "x < 1"),
        ("actions", "n := 1", "n = 1"),
    ];
    let tails = [
        " #",
        " //",
        " /*",
        " */",
        " /* a */",
        "\nl -> l",
        "; l -> l",
        " location m",
        " clock z",
        " }",
        " } process Q { initial location m",
        " } check reach true",
        " { l -> l } for j in 1..2",
        ") { initial location m } process Q(j in 1..2",
        " initially x == 1",
        " on a on a",
        "; }, l -> l { guard true",
        " }, m { x < 2",
        "; probability 2",
        "; 2",
        " { }, l -> l",
        " \"",
        " \\",
        "\n/* coordinates\n*/",
        ") { state m; init m; } process Q(",
    ];
    for (name, zl, uppaal) in fields {
        for (text, value) in [(ZL, zl), (XTA, uppaal)] {
            assert!(attempt(text, set(part_of(name), name, value)).is_ok());
            // In UPPAAL's updates a `;` is taken for a comma, and a number is an update that does nothing.
            for tail in tails.iter().filter(|&&tail| (name, tail, text) != ("actions", "; 2", XTA)) {
                let outcome = attempt(text, set(part_of(name), name, &format!("{value}{tail}")));
                assert!(outcome.as_ref().is_err_and(|refused| refused.field == name), "{value}{tail}: {outcome:?}");
            }
        }
    }
}
