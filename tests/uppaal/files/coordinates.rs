//! The drawing outlives edits of the text, and what has none is laid out.

use super::*;

/// The facts of the drawing that the kettle has, and that this text has lost.
fn lost(text: &str) -> Vec<String> {
    let facts = shape::facts(&to_xml(text).unwrap());
    shape::facts(KETTLE).into_iter().filter(|fact| fact.contains(" at ") && !facts.contains(fact)).collect()
}

#[test]
fn a_renamed_location_or_template_stays_in_its_place() {
    let text = text_of(KETTLE);
    let (model, coordinates) = text.split_at(text.find("/* coordinates").unwrap());
    assert_eq!(lost(&(model.replace("cold", "idle").replace("waiting", "eager") + coordinates)), [""; 0]);
    let renamed = to_xml(&(model.replace("Guest", "Visitor") + coordinates)).unwrap();
    assert_eq!(renamed.replace("Visitor", "Guest"), back(KETTLE));
}

#[test]
fn stale_and_damaged_lines_are_passed_over() {
    let junk = "process Gone\n  a 1,2\nprocess Kettle\n  gone 1,1\n  gone -> cold 1,2\n  ->\n  x,y 1e999,NaN %zz #\n";
    assert_eq!(lost(&edit(&text_of(KETTLE), "process Kettle\n", junk)), [""; 0]);
    assert_eq!(lost(&edit(&text_of(KETTLE), "guard 68,-68", "guard 68;-68")).len(), 1);
}

#[test]
fn blanks_from_an_editor_do_not_hide_the_coordinates() {
    let text = text_of(KETTLE);
    let (model, coordinates) = text.split_at(text.find("/* coordinates").unwrap());
    for (old, new) in [("\n", " \t\n  "), (" ", "\t"), (" ", "\u{a0}")] {
        let changed = coordinates.replace(old, new).replacen(new, old, usize::from(old == " "));
        assert_eq!(lost(&format!("{model}  {changed}")), [""; 0], "{changed}");
    }
}

#[test]
fn the_coordinates_close_no_comment_of_the_text() {
    let text = edit(&text_of(KETTLE), "K = Kettle();", "/* K = Kettle();").replace("/* Really */", "");
    assert_refused(&text, "never closed", "/* K");
}

#[test]
fn what_is_new_gets_a_place_of_its_own() {
    let text = edit(&text_of(KETTLE), "        waiting;", "        waiting, gone;");
    let text = edit(&text, "{ sync whistle?; };", "{ guard true; sync whistle?; }, waiting -> gone { guard false; };");
    let xml = to_xml(&text).unwrap();
    for part in ["x=\"170\" y=\"0\"", "x=\"0\" y=\"221\"", "x=\"51\" y=\"59\">whistle?", "x=\"51\" y=\"76\">true"] {
        assert!(xml.contains(part), "`{part}` in {xml}");
    }
}

#[test]
fn a_text_without_coordinates_is_laid_out() {
    let xml = to_xml(
        "int n; process P() { state a, b { n < 3 }, c, d, alone; init a; trans
           a -> b { guard n == 0; assign n = 1; }, b -> a { guard n == 1; }, a -> b { guard n == 2; }, a -> c { },
           c -> d { }, d -> a { guard n == 3; }, d -> d { assign n++; }, d -> d { assign n--; }; }
         system P;",
    )
    .unwrap();
    let tree = shape::parse(&xml);
    let point = |node: roxmltree::Node| ["x", "y"].map(|axis| node.attribute(axis).unwrap().parse::<i32>().unwrap());
    for (tag, count, room) in [("location", 5, 100), ("label", 8, 17), ("nail", 7, 17)] {
        let points: Vec<_> = tree.descendants().filter(|node| node.has_tag_name(tag)).map(point).collect();
        assert_eq!(points.len(), count, "{tag}");
        for (index, [x, y]) in points.iter().enumerate() {
            assert!(points[..index].iter().all(|[u, v]| (x - u).abs().max((y - v).abs()) >= room), "{tag}: {xml}");
        }
    }
}
