use serde_json::{Value, json};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::{Options, Playground, check};

const SERVER: &str = "event request, reply
process Server { clock x  initial accepting location idle  location busy invariant x <= 4
  idle -> busy on request do reset x
  busy -> idle on reply when x > 2
  busy -> idle when x >= 5 }";

const PROMISE: &str = "event a, b  timer t
process P { initial location l  location m, n
  l -> m on a when 1 <= until(b) <= 3 do start t = 5
  m -> m on a do start t = 1
  m -> n on b }";

fn ask(text: &str, view: &str, typed: &str) -> Value {
    let mut playground = Playground::new(text);
    serde_json::to_value(playground.answer(json!({ view: { "text": typed } })).unwrap()).unwrap()[view].take()
}

fn offers(text: &str, choices: &str) -> Vec<String> {
    let told = |offer: &Value| format!("{} {} [{}]", offer["prefix"], offer["text"], offer["delay"]).replace('"', "");
    ask(text, "simulate", choices)["offers"].as_array().unwrap().iter().map(told).collect()
}

fn word(text: &str, word: &str) -> String {
    ask(text, "word", word)["sentence"].as_str().unwrap().into()
}

#[test]
fn each_move_has_its_delays_or_its_reason() {
    assert_eq!(offers(SERVER, ""), ["0.0@ after any delay [0]", "@ for as long as you like [1]"]);
    assert_eq!(
        offers(SERVER, "0.0@1/3,@1.5"),
        [
            "0.1@ after more than 0.5, up to 2.5 [1]",
            "@ for 0 to 2.5, since the invariant `x ≤ 4` of `Server.busy` must hold [1]",
            "0.2@ the guard `x ≥ 5` fails, as `x ≤ 4` [null]",
        ]
    );
    let situation = &ask(SERVER, "simulate", "0.0@1/3,@1.5")["situation"];
    assert_eq!((&situation["time"], &situation["values"]), (&json!("11/6"), &json!(["x = 1.5"])));
}

#[test]
fn a_disjunction_gives_several_intervals() {
    let model = "process P { clock x  initial location l
      l -> l when x < 1 or 1 < x < 2 or x == 2 or x >= 7
      l -> l when 0 < x < 1 }";
    let offers = offers(model, "");
    assert_eq!(offers[0], "0.0@ after 0 to less than 1, or more than 1, up to 2, or 7 or more [0]");
    assert_eq!(offers[1], "0.1@ after more than 0 and less than 1 [0.5]");
}

#[test]
fn predictions_stay_symbolic() {
    let predictions = |choices| ask(PROMISE, "simulate", choices)["situation"]["predictions"].clone();
    assert_eq!(predictions(""), json!(["`t` is stopped", "`b` may come at any time, or never"]));
    assert_eq!(predictions("0.0@2"), json!(["`t` runs out in 5", "`b` is promised in 1 to 3"]));
    assert_eq!(predictions("0.0@2,@2"), json!(["`t` runs out in 3", "`b` is promised in 0 to 1"]));
    assert_eq!(
        offers(PROMISE, "0.0@2"),
        [
            "0.2@ after 1 to 3 [1]",
            "@ for 0 to 3, since `b` was promised by then [1]",
            "0.1@ `t` is still running, and starting a running timer blocks [null]",
        ]
    );
}

#[test]
fn integers_partners_and_urgency_say_why() {
    let model = "int n in 0..1  channel c
      process P { initial urgent location l  l -> l when n == 1  l -> l on c! }
      process Q { initial location l  location m  m -> m on c? }";
    assert_eq!(
        offers(model, ""),
        [
            "@ no time may pass, since `P.l` is urgent [null]",
            "0.0@ the guard `n = 1` is false, as `n = 0` [null]",
            "0.1@ it waits for `Q`, which cannot do `c?` while it is in `l` [null]",
        ]
    );
    assert!(ask(model, "simulate", "")["remarks"][0].as_str().unwrap().starts_with("A timelock: no step is possible"));
}

#[test]
fn a_receiver_whose_guard_is_never_true_is_told_so() {
    let notes = |text| ask(text, "simulate", "")["offers"][0]["notes"].clone();
    let own = "broadcast channel go  process S { initial location l  l -> l on go! }
      process R(i in 1..2) { initial location l  l -> l on go? when i == 2 }";
    assert_eq!(notes(own), json!(["`R(1)` is left out, as the constants make its guard false."]));
    let uppaal = "broadcast chan go; process S() { state l; init l; trans l -> l { sync go!; }; }
      process R(const int[1,2] i) { state l; init l; trans l -> l { guard i == 2; sync go?; }; } system S, R;";
    assert_eq!(notes(uppaal), json!(["`R(1)` is left out, as the constants make the guard `i == 2` false."]));
    assert!(offers(uppaal, "").contains(&"1.never0@ the constants make the guard `i == 2` false [null]".into()));
}

#[test]
fn a_boolean_that_is_counted_keeps_its_name() {
    let model =
        "bool b; int n; process P() { state l; init l; trans l -> l { guard (n > 0) + !b + b > 1; }; } system P;";
    assert_eq!(
        offers(model, "")[1],
        "0.0@ the guard `(n > 0) + ¬b + b > 1` is false, as `b = false` and `n = 0` [null]"
    );
}

#[test]
fn a_choice_that_cannot_be_followed_loses_nothing_before_it() {
    for (choice, problem) in [
        ("0.1@2", "After a delay of 2, `reply` (`busy → idle`) is blocked: the guard `x > 2` fails, as `x = 2`."),
        ("0.1@4.5", "A delay of 4.5 is too long: the invariant `x ≤ 4` of `Server.busy` must hold."),
        ("0.0@1", "The model has no step `0.0@1` here."),
        ("0.1@1/0", "`1/0` divides by zero."),
        ("0.1@-1", "`-1` is not a time. Write a number that is 0 or more, such as `2`, `0.5` or `1/3`."),
        ("0.1@99999999999999999999", "`99999999999999999999` has too many digits."),
        ("0.1@999999999999999999", "That time is too large to be counted exactly."),
    ] {
        let simulation = ask(SERVER, "simulate", &format!("0.0@1,{choice}"));
        assert_eq!((&simulation["problem"], &simulation["choices"]), (&json!(problem), &json!(["0.0@1"])));
    }
}

#[test]
fn several_starts_are_on_offer() {
    let model = "system:s\nprocess:P\nlocation:P:a{initial:}\nlocation:P:b{initial:}\n";
    let simulation = ask(model, "simulate", "s1");
    assert_eq!(simulation["starts"], json!([["s0", "a"], ["s1", "b"]]));
    assert_eq!(simulation["situation"]["highlight"]["locations"], json!([["P", "b"]]));
}

#[test]
fn a_word_is_accepted_or_says_where_it_fails() {
    for (typed, sentence) in [
        ("request@0.5 reply@3", "Accepted: a run reads this word and ends in `idle`."),
        ("request @ 1/2, reply@9/2", "Accepted: a run reads this word and ends in `idle`."),
        (
            "request@1 reply@2",
            "Rejected at letter 2, `reply@2`: the guard `x > 2` fails, as `x = 1`. The times at which it could happen: more than 3, up to 5.",
        ),
        (
            "request@1 reply@6",
            "Rejected at letter 2, `reply@6`: time cannot pass beyond 5, since the invariant `x ≤ 4` of `Server.busy` must hold.",
        ),
        ("reply@0", "Rejected at letter 1, `reply@0`: no edge on that event can be taken from `idle`."),
        ("request@0", "Rejected at the end: the word can be read, but leads to `busy`, which is not accepting."),
        ("requets@0", "`requets` is no event of the model. Did you mean `request`?"),
        (
            "request@2 reply@1",
            "`reply@1` is earlier than `request@2`. Times count from the start, so they never decrease.",
        ),
    ] {
        assert_eq!(word(SERVER, typed), sentence);
    }
}

#[test]
fn the_steps_shown_for_a_word_make_one_run() {
    let model =
        "event a, b process P { initial location l  location dead, m  l -> dead on a  l -> m on a  m -> l on b }";
    let history = &ask(model, "word", "a@1 b@2")["history"];
    assert_eq!([&history[0]["changes"][0], &history[1]["changes"][0]], ["l → m", "m → l"]);
}

#[test]
fn a_word_keeps_its_promises() {
    assert!(word(PROMISE, "a@0.5 b@3").starts_with("Accepted"));
    let owed =
        "Rejected at the end: the word can be read, but no run may end there: `b` is still owed, as `until(b) ≤ 3`.";
    assert_eq!(word(PROMISE, "a@0.5"), owed);
    assert!(word(PROMISE, "a@0.5 b@1").contains("the event is not due, as the prediction is `until(b) ≥ 0.5`"));
}

#[test]
fn silent_steps_are_filled_in_and_tau_is_one_unless_named() {
    let model = "system:s\nevent:tau\nevent:a\nclock:1:x\nprocess:P\nlocation:P:l{initial:}\nlocation:P:m\n\
                 edge:P:l:m:tau{provided: x>=1 : do: x=0}\nedge:P:m:m:a{provided: x>=2}\n";
    assert!(word(model, "a@3").starts_with("Accepted"));
    assert!(word(model, "a@2.5").starts_with("Rejected at letter 1"));
    assert!(word(model, "tau@1 a@3").starts_with("Accepted"));
    assert!(word(model, "tau@2 a@3").starts_with("Rejected at letter 2"));
}

#[test]
fn too_many_silent_steps_make_a_rejection_unknown() {
    let model = "event a process P { clock x  initial location l invariant x <= 1
      l -> l when x == 1 do reset x  l -> l on a when x == 0 }";
    assert!(word(model, "a@50").starts_with("Accepted"));
    assert!(word(model, "a@50.5").ends_with("could happen: 0, or …, or 49, or 50."));
    assert_eq!(ask(model, "word", "a@1000000000")["verdict"], "unknown");
}

#[test]
fn odd_texts_get_an_answer() {
    let odd = [
        "@",
        "@@",
        ",",
        "s",
        "s-1",
        "é@é",
        "request@",
        "request@.",
        "request@1/",
        "`@`",
        "0.0@1/999999999999,@1/999999999998",
    ];
    for typed in
        odd.into_iter().chain(["request@288230376151711744 reply@288230376151711744", "0.0@288230376151711744,@1/7"])
    {
        assert!(ask(SERVER, "simulate", typed)["situation"].is_object(), "{typed}");
        assert!(typed == "," || ask(SERVER, "word", typed)["verdict"] != "accepted", "{typed}");
    }
}

/// The search and the simulator find their times independently.
#[test]
fn every_witness_of_the_gallery_can_be_driven() {
    let gallery = [
        include_str!("../../../models/fischer-broken.zl"),
        include_str!("../../../models/lamp.zl"),
        include_str!("../../../models/promise.zl"),
        include_str!("../../../models/racing-timers.zl"),
        include_str!("../../../models/alternating-bit.zl"),
    ];
    let mut driven = 0;
    for text in gallery {
        let model = crate::syntax::read(text).model.unwrap();
        for run in check(text, &Options::default()).results.into_iter().filter_map(|result| result.witness) {
            let (mut choices, mut letters) = (Vec::new(), String::new());
            for step in &run.steps {
                let process = |name: &str| model.processes.iter().position(|process| process.name == name).unwrap();
                let edges: Vec<_> =
                    step.edges.iter().map(|edge| format!("{}.{}", process(&edge.process), edge.index)).collect();
                choices.push(format!("{}@{}", edges.join("-"), step.delay));
                letters.extend(step.edges[0].event.as_ref().map(|event| format!("{event}@{} ", step.time)));
            }
            assert_eq!(ask(text, "simulate", &choices.join(","))["choices"], json!(choices));
            let sentence = word(text, &letters);
            assert!(
                sentence.starts_with("Accepted") || sentence.ends_with("is not accepting."),
                "{letters}: {sentence}"
            );
            driven += 1;
        }
    }
    assert!(driven >= 5);
}
