//! Words that later releases may want as keywords stay usable as names, even just where such a keyword would stand.

use zonelab::Options;

const WORDS: &str = "abs bool broadcast channel committed cycle define else eventually for formula historically if \
    leads loop max min next once period previously priority select sum sup symmetric system then to urgent within zeno \
    A E F G H O R S U W X Y";

/// In the release no operand of a condition could start with this word.
const NO_OPERAND: &str = "if";

/// In each of these models, with a word in place of `@`, the first check holds and all others fail.
const AS_AN_OPERAND: &[&str] = &[
    "const @ = 2  process P { clock x  initial location l invariant x <= @ }
     check reach P.x == @  check reach P.x > @  check always @ - 1 == 2  check never @ * (1) == 2",
    "int @ in 0..2  process P { initial location l  l -> l when @ < 1 do @ := @ + 1 }
     check reach @ == 1  check always @ == 0  check never @ - 1 == 0  check reach @ > 1  check reach -@ < -1",
    "int n, @[0..1] in 0..1  process P { initial location l  l -> l do n := 1, @[n] := 1 }
     check reach @[1] == 1  check reach @[0] == 1  check always @[n] == 0  check never @[1] > n - 1",
    "int @[0..1][0..1] in 0..1 = [0, 1, 0, 0]  process P { initial location l }
     check always @[0, 1] == 1  check always @[1, 0] == 1",
    "clock y, @  process P { initial location l invariant @ <= 2  l -> l when @ == 2 do reset @ }
     check reach y - @ == 4  check reach @ > 2  check always @ >= y",
    "process P(@ in 1..2) { int n in 0..2 = @  initial location l }
     check always forall @ in 1..2: P(@).n == @  check reach exists @ in 1..2: @ == 3",
    "process @ { initial location a  location b  a -> b }
     check reach @.b  check always @.a  check never @.b",
    "process @(i in 1..2) { initial location a  location b  a -> b when i == 2 }
     check reach @(2).b  check reach @(1).b  check always @(2).a",
    "process @(i, j in 1..2) { initial location a  location b  a -> b when i < j }
     check reach @(1, 2).b  check reach @(2, 1).b",
];

const AS_A_LOCATION_OR_EVENT: &[&str] = &[
    // An edge that starts with the word follows a name, a number, an event and an action.
    "event a  process P { clock x  int n in 0..1  initial location @  location b, c, d, e invariant n <= 1
       @ -> b when x > n  @ -> c when x > 1  @ -> d on a  @ -> e do n := 1  @ -> @ }
     check reach P.e and P.n == 1  check always P.@  check reach P.@ and P.n == 1",
    "event @  channel c  process P { clock x  initial location l invariant x <= 2  l -> l on @ when x == 2 do reset x }
     check always on @: until(@) <= 2  check never on @  check reach on @: since(@) < 2",
    "channel @  channel c  process P { initial location a  location b  a -> b on @! }
     process Q(i in 1..2) { initial location a  location b  a -> b on @? }
     check reach Q(2).b  check reach Q(1).b and Q(2).b  check reach P.b and Q(1).a and Q(2).a",
];

#[test]
fn each_word_is_a_name_of_each_kind() {
    for word in WORDS.split_whitespace() {
        let as_an_operand = if word == NO_OPERAND { &[] } else { AS_AN_OPERAND };
        for model in as_an_operand.iter().chain(AS_A_LOCATION_OR_EVENT).map(|model| model.replace('@', word)) {
            let report = zonelab::check(&model, &Options::default());
            let answers: Vec<_> = report.results.iter().map(|answer| answer.holds.flatten()).collect();
            let recorded: Vec<_> = (0..model.matches("check ").count()).map(|index| Some(index == 0)).collect();
            assert_eq!(answers, recorded, "{model}\n{:?}", report.diagnostics);
        }
    }
}
