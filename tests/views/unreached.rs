//! The locations and edges that no run reaches. `tests/oracle` has the random models.

use serde_json::{Value, json};
use zonelab::{Options, Playground};

use crate::{ask, column, gallery};

fn unreached(text: &str, request: Value) -> Value {
    ask(&mut Playground::new(text), "unreached", request).unwrap()["processes"].take()
}

#[test]
fn an_edge_counts_only_if_a_step_takes_it() {
    let text = "channel c  clock x
        process P(i in 1..2) { initial location a invariant x <= 2  location b  location late invariant x <= 1
          a -> a  a -> b when x >= 2 * i  a -> late when x == 2  b -> a on c! }";
    // The loop leads to a covered node. The guard of `a -> late` holds, but not the invariant after it.
    let expected = json!([
        { "name": "P(1)", "locations": ["late"], "edges": [2, 3] },
        { "name": "P(2)", "locations": ["b", "late"], "edges": [1, 2, 3] },
    ]);
    assert_eq!(unreached(text, json!({})), expected);
}

#[test]
fn what_a_run_only_passes_through_is_reached() {
    let text = "event a, b  int n in 0..1  finally n == 1
        process P { initial location s  location owing, done  s -> owing on a when until(b) == 3
          owing -> done on b do n := 1 }";
    assert_eq!(unreached(text, json!({})), json!([{ "name": "P", "locations": [], "edges": [] }]));
}

#[test]
fn a_search_that_is_cut_short_or_meets_a_fault_claims_nothing() {
    let counter = |most: u32| {
        format!("int n in 0..9 process P {{ initial location l  location m  l -> l when n < {most} do n := n + 1 }}")
    };
    assert_eq!(unreached(&counter(9), json!({ "maxNodes": 10 }))[0]["locations"], json!(["m"]));
    assert_eq!(unreached(&counter(9), json!({ "maxNodes": 9 })), Value::Null);
    assert_eq!(unreached(&counter(10), json!({})), Value::Null);
}

#[test]
fn the_gallery_is_greyed_where_reach_fails() {
    let mut compared = [0, 0];
    for text in gallery() {
        let found = unreached(&text, json!({ "maxNodes": 1500 }));
        let outline = ask(&mut Playground::new(&text), "inspect", json!({})).unwrap()["outline"].take();
        // Only there is each state one in which a run may end.
        let is_exact = !text.contains("finally")
            && outline["clocks"].as_array().unwrap().iter().all(|clock| clock["future"] == false);
        for (process, parts) in
            outline["processes"].as_array().unwrap().iter().zip(found.as_array().into_iter().flatten())
        {
            for location in column(&process["locations"], "name").as_array().unwrap() {
                let mut options = Options::default();
                options.claim =
                    Some(format!("reach {}.{}", process["name"].as_str().unwrap(), location.as_str().unwrap()));
                let holds = zonelab::check(&text, &options).results[0].holds == Some(Some(true));
                let is_grey = parts["locations"].as_array().unwrap().contains(location);
                assert!(if is_grey { !holds } else { holds || !is_exact }, "{:?} in {text}", options.claim);
                compared[usize::from(is_grey)] += 1;
            }
        }
    }
    assert!(compared[0] > 100 && compared[1] > 0, "{compared:?}");
}
