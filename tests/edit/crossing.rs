//! A pedestrian crossing, drawn from nothing with no declaration typed.

use super::*;

/// Each location with its invariant, and each edge with its ends, event, guard and actions.
type Sketch = (&'static str, &'static [(&'static str, &'static str)], &'static [(usize, usize, [&'static str; 3])]);

const CARS: Sketch = (
    "Cars",
    &[("green", ""), ("waiting", "x <= 5"), ("yellow", "x <= 3"), ("red", "")],
    &[
        (0, 1, ["press?", "", "x = 0"]),
        (1, 2, ["", "", "reset x"]),
        (2, 3, ["walk!", "x == 3", ""]),
        (3, 0, ["stop?", "", ""]),
    ],
);
const WALKERS: Sketch = (
    "Walkers",
    &[("red", ""), ("green", "y ≤ 15")],
    &[(0, 1, ["walk?", "", "y := 0"]), (1, 0, ["stop!", "y >= 10", ""])],
);
/// In UPPAAL no channel is used alone.
const BUTTON: Sketch = ("Button", &[("up", "")], &[(0, 0, ["press!", "", ""])]);

const CHECKS: &str = "check max on press: until(walk)
check min on press: until(walk)
check Cars.waiting leads to Walkers.green within 8
check Cars.waiting leads to Walkers.green within 7
check eventually Walkers.green
";

/// Adds the parts, and then fills their fields one at a time in a random order.
fn draw(start: &str, sketches: &[Sketch], has_marks: bool, random: &mut fastrand::Rng) -> String {
    let (mut text, mut parts, mut fields) = (start.to_owned(), Vec::new(), Vec::new());
    let mut add = |gesture| {
        let edited = attempt(&text, gesture).unwrap();
        text = edited.text;
        edited.made
    };
    for &(name, locations, edges) in sketches {
        let made = add(add_process());
        let own = made["process"].as_str().unwrap();
        fields.push((parts.len(), "name", name));
        parts.push(made.clone());
        for (index, &(name, invariant)) in (0..).zip(locations) {
            fields.extend([(parts.len(), "name", name), (parts.len(), "invariant", invariant)]);
            parts.push(if index == 0 { location(own, "q0") } else { add(add_location(own, 150 * index, 0)) });
        }
        for &(source, target, [event, guard, actions]) in edges {
            let event = if has_marks { event } else { event.trim_end_matches(['!', '?']) };
            fields.extend(
                [("event", event), ("guard", guard), ("actions", actions)].map(|(name, it)| (parts.len(), name, it)),
            );
            parts.push(add(add_edge(own, &format!("q{source}"), &format!("q{target}"))));
        }
    }
    random.shuffle(&mut fields);
    for (index, name, value) in fields {
        let (old, made) = (parts[index]["process"].clone(), add(set(parts[index].clone(), name, value)));
        parts
            .iter_mut()
            .filter(|part| part["process"] == old)
            .for_each(|part| part["process"] = made["process"].clone());
        parts[index] = made;
    }
    text
}

#[test]
fn the_longest_wait_is_8_in_whatever_order_it_is_drawn() {
    let random = &mut fastrand::Rng::with_seed(1);
    for _ in 0..6 {
        for text in [
            draw("", &[CARS, WALKERS], false, random),
            draw("/* coordinates\n*/\n", &[CARS, WALKERS, BUTTON], true, random),
        ] {
            let found: Vec<_> = answers(&format!("{text}{CHECKS}")).into_iter().map(|(answer, _)| answer).collect();
            assert_eq!(found, ["8", "3", "holds", "fails", "fails"], "{text}");
        }
    }
}

#[test]
fn it_reads_as_if_it_had_been_typed() {
    let text = draw("", &[CARS, WALKERS], false, &mut fastrand::Rng::with_seed(2));
    let (events, rest) = text.split_once('\n').unwrap();
    let mut events: Vec<_> = events.strip_prefix("event ").unwrap().split(", ").collect();
    events.sort_unstable();
    assert_eq!(events, ["press", "stop", "walk"]);
    let expected = "
process Cars {
  clock x
  initial location green
  location waiting invariant x <= 5
  location yellow invariant x <= 3
  location red

  green -> waiting on press do x = 0
  waiting -> yellow do reset x
  yellow -> red on walk when x == 3
  red -> green on stop
}

process Walkers {
  clock y
  initial location red
  location green invariant y ≤ 15

  red -> green on walk do y := 0
  green -> red on stop when y >= 10
}

/* coordinates
process Cars
  waiting 150,0
  yellow 300,0
  red 450,0
process Walkers
  green 150,0
*/
";
    assert_eq!(rest, expected);
}
