//! Released texts that look like `bool`, `define`, `min`, `max`, `abs`, `sum`, `for` and `if` in actions, or
//! `broadcast` and `urgent` before `channel`, and mean something else.

use zonelab::Options;

const WORDS: [&str; 10] = ["bool", "define", "broadcast", "urgent", "min", "max", "abs", "sum", "for", "else"];

/// Whether each check holds, or the value of its bound.
#[track_caller]
fn assert_answers(model: &str, recorded: &str) {
    let report = zonelab::check(model, &Options::default());
    let answers = report.results.iter().map(|answer| match &answer.bound {
        Some(bound) => bound.value.clone(),
        None => format!("{:?}", answer.holds.flatten()),
    });
    let answers = answers.collect::<Vec<_>>().join(" ").replace("Some(true)", "holds").replace("Some(false)", "fails");
    assert_eq!(answers, recorded, "{model}\n{:?}", report.diagnostics);
}

#[test]
fn a_bound_may_have_its_quantity_in_parentheses() {
    assert_answers(
        "int a in 0..3 = 1, b in 0..3 = 2, need, m[0..1][0..1] in 0..5 = 4
         process P { clock x  initial location l invariant x <= 7 }
         check max(P.x)  check min (a + b) when P.l  check max need  check max (a) + (b) * 2  check min(m[0, 1])
         check max -a",
        "7 3 4 5 4 -1",
    );
}

#[test]
fn a_word_that_ends_one_item_starts_no_other() {
    for word in WORDS {
        let model = "clock y, @  channel c
            event in, @  channel d
            process P {
              int n in 0..3
              initial location l, @  urgent location u
              l -> l on c!, d! do reset y, @  for i in 1..1 { l -> u when n == i }
              l -> l on @ do n := 1  for i, j in 1..1 { u -> @ do n := i + j }
              l -> l when y >= @ on in
            }
            process Q { initial location l  l -> l on c?, d? }
            check reach P.@ and P.n == 2  check never on in  check reach y < @";
        assert_answers(&model.replace('@', word), "holds fails fails");
        let model = "const @ = 2  int k in 0..@  int in in 0..@ = @  channel c
            process P {
              initial location l  location m
              l -> m when k < @ do in := @  for in in 1..@ { m -> m when k < @ do k := in }
            }
            check reach k == @ and in == @  check max @ when in > 0  check P.m leads to in == @ within @";
        assert_answers(&model.replace('@', word), "holds 2 holds");
    }
}

#[test]
fn an_edge_may_follow_an_assignment_whatever_its_source_is_called() {
    for word in WORDS.into_iter().chain(["or", "implies", "if", "then"]) {
        let model = "int n in 0..3
            process P { initial location l  location @, @[1], m
              l -> @ do n := 1  @ -> @[1] do n := n + 1  @[1] -> m do n := n + 1 }
            check reach P.m and n == 3";
        assert_answers(&model.replace('@', word), "holds");
    }
}

#[test]
fn a_process_may_bear_the_name_of_a_function() {
    for word in ["min", "max", "abs", "sum"] {
        let model = "process @(i, j in 1..2) { int n in 0..9 = i + 2 * j  initial location l }
            process P { int k in 0..9  initial urgent location l  location m  l -> m do k := @(1, 2).n, @(1, 1).n := 0 }
            check max @(2, 1).n  check max P.k  check @(1, 2).l leads to @(1, 1).n == 0  check min (@(1, 1).n)";
        assert_answers(&model.replace('@', word), "4 5 holds 0");
    }
}

#[test]
fn an_event_follows_on_beside_an_integer_called_on() {
    for event in ["a", "and", "check", "leads", "clock"] {
        let model = "int on in 0..1  event @, b  process P { initial location l  l -> l on @, b }
            check reach on @  check never on @, b  check always on @: on == 0  check never on @";
        assert_answers(&model.replace('@', event), "holds fails holds fails");
    }
}
