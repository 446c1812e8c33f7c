//! Checks and claims on a model in UPPAAL's language.

use zonelab::{Options, Report, Severity};

use crate::{assert_claims, messages, outcome};

const MODEL: &str = "
const int N = 2;
const int PACE[N] = {3, 5};
typedef int[0, N - 1] id_t;
typedef struct { int[0, 9] f; bool seen[N]; struct { int[0, 9] g; } inner; } cell_t;
const struct { int low; int high; } limits = {1, 4};
cell_t s[N], lone;
int[0, 9] grid[N][N];
id_t turn;
bool done, on;
chan go[N];
broadcast chan tick;
bool is_turn(int who) { return turn == who; }

process P(const id_t id, int[0, 9] count) {
  const int K = 2 * id;
  clock x;
  cell_t own;
  bool busy;
  broadcast chan bell;
  state idle, work { x <= PACE[id] }, over;
  init idle;
  trans
    idle -> work { sync go[id]?; assign x = 0, busy = true, s[id].f = id + 1, s[id].seen[1] = true, grid[id][0] = 7; },
    work -> over { guard x == PACE[id]; sync bell!; assign busy = false, own.f = 4, own.inner.g = 5, count++, lone.inner.g = 6; };
}

process Boss() {
  state a, b, c;
  init a;
  trans
    a -> b { sync go[0]!; assign turn = 1; },
    b -> c { sync go[1]!; assign done = true, on = true; },
    c -> c { sync tick!; };
}

First = P(0, 3);
Rest(const int[1, 1] i) = P(i, 0);
system First, Rest, Boss;
";

fn claim(text: &str) -> Report {
    let mut options = Options::default();
    options.claim = Some(text.into());
    zonelab::check(MODEL, &options)
}

#[test]
fn a_process_goes_by_its_own_name() {
    assert_claims(&format!(
        "{MODEL}
         check reach First.work and Rest(1).work  # holds
         check max First.x when First.work  # is 3
         check max Rest(1).x when Rest(N - 1).work  # is 5
         check always First.id == 0 and Rest(1).id == 1 and Rest(1).K == 2  # holds
         check max First.count  # is 4
         check always turn == 1 implies Rest(turn).busy == Rest(turn).work  # holds"
    ));
}

#[test]
fn constants_arrays_and_bools() {
    assert_claims(&format!(
        "{MODEL}
         check always limits.low + limits.high == PACE[1] and PACE[turn] >= 3  # holds
         check always done == Boss.c and done == on  # holds
         check always done + First.busy <= 2 and (done == 1 implies done)  # holds
         check max sum i, j in 0..N - 1: grid[i][j]  # is 14
         check reach grid[turn][0] == 7 and not First.busy  # holds
         check always on  # fails"
    ));
}

#[test]
fn fields_of_structs() {
    assert_claims(&format!(
        "{MODEL}
         check max s[0].f  # is 1
         check always forall s in 0..1: s < 2  # holds
         check max s[turn].f  # is 2
         check always s[1].seen[1] == done and not s[turn].seen[0]  # holds
         check max lone.inner.g + s[0].inner.g  # is 6
         check always First.over == (First.own.f == 4)  # holds
         check max Rest(1).own.inner.g when not Rest(1).own.seen[turn]  # is 5"
    ));
}

#[test]
fn channels_have_event_clocks() {
    assert_claims(&format!(
        "{MODEL}
         check always on go[1]: since(go[0]) < inf  # holds
         check always on go[0]: until(First.bell) == PACE[0]  # holds
         check max on Rest(1).bell: since(go[1])  # is 5
         check reach on tick: since(go[turn]) > 100  # holds
         for i in 0..N - 1 {{
           check never on go[i]: turn != i  # holds
         }}"
    ));
}

#[test]
fn event_clocks_see_only_the_steps_that_priorities_allow() {
    assert_claims(
        "broadcast chan start, low, high;
         chan priority start, low < high;
         process P() {
           clock x;
           state a, b { x <= 5 }, c;
           init a;
           trans a -> b { sync start!; assign x = 0; }, b -> c { sync low!; }, b -> c { guard x >= 2; sync high!; };
         }
         system P;
         check max on low: since(start)  # nears 2
         check min on high: since(start)  # is 2
         check always on start: until(low) < 2 or until(high) <= 5  # holds
         check reach on start: until(low) == 3  # fails",
    );
}

#[test]
fn a_claim_reads_the_same_names() {
    assert_eq!(outcome(&claim("max s[1].f + PACE[0] when Rest(1).busy").results[0]), "is 5");
}

#[test]
fn a_wrong_name_says_what_would_be_right() {
    for (text, words) in [
        ("reach s[0].ff == 1", "has no field `ff`; did you mean `f`?"),
        ("reach s[0] == 1", "as in `s[0].f`"),
        ("reach lone.inner == 1", "as in `lone.inner.g`"),
        ("reach First.own == 1", "as in `First.own.f`"),
        ("reach s.f == 1", "is an array"),
        ("reach Rest(2).idle", "within 1..1"),
        ("reach Rest.idle", "write `Rest(1)`"),
        ("reach P.idle", "is a template"),
        ("reach First.idel", "did you mean `idle`?"),
        ("reach work", "`First.work`"),
        ("reach turn == id_t", "is a type"),
        ("reach is_turn(1)", "is a function"),
        ("reach is_turn()", "cannot call a function"),
        ("reach who == 1", "is not declared"),
        ("reach low == 1", "is not declared"),
        ("reach on go: true", "is an array"),
    ] {
        let report = claim(text);
        let errors = messages(&report, Severity::Error);
        assert!(matches!(errors[..], [only] if only.contains(words)), "{text}: {errors:?}");
    }
}
