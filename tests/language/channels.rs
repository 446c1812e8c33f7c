//! Broadcast and urgent channels.

use zonelab::Severity;

use crate::{assert_claims, check, messages};

#[track_caller]
fn assert_quiet_claims(text: &str) {
    assert_eq!(messages(&assert_claims(text), Severity::Warning), [""; 0]);
}

#[test]
fn a_receiver_joins_exactly_where_its_guard_holds() {
    assert_quiet_claims(
        "broadcast channel c  clock x
         process S { initial location s; urgent location sent; s -> sent on c! }
         process R(i in 1..2) { initial location r; location got, other; r -> got on c? when x >= 2 * i; r -> other on c? when x > 5 }
         check reach S.sent and R(1).r and R(2).r  # holds
         check always S.sent and R(1).r implies x < 2  # holds
         check reach S.sent and R(1).got and R(2).r and x == 3  # holds
         check reach S.sent and R(2).r and x >= 4  # fails
         check reach R(1).other and R(2).got  # holds",
    );
}

#[test]
fn senders_send_one_at_a_time_and_need_no_receiver() {
    assert_quiet_claims(
        "broadcast channel c, unheard
         process P(i in 1..2) { initial location l; location sent, got; l -> sent on c!, unheard!; l -> got on c? }
         check reach P(1).sent and P(2).got  # holds
         check reach P(1).sent and P(2).l  # holds
         check never on c: P(1).sent and P(2).sent  # holds
         check reach P(1).got and not P(2).sent  # fails",
    );
}

#[test]
fn guards_come_first_then_the_sender_then_the_receivers_in_order() {
    assert_quiet_claims(
        "broadcast channel c[1..2]  int n in 0..999, tuned in 1..2 = 2
         process A { initial location l; location m; l -> m on c[tuned]? when n == 0 do n := 10 * n + 1 }
         process S { initial location l; location m; l -> m on c[1]!, c[2]! do n := 10 * n + 2 }
         process B { initial location l; location m; l -> m on c[1]?, c[2]? when n == 0 do n := 10 * n + 3 }
         check always n == 0 or n == 213 or n == 23  # holds
         check always on c[2]: n == 0  # holds
         check reach n == 213 and since(c[2]) == 0  # holds
         check reach n == 23 and since(c[1]) == 0  # holds",
    );
}

#[test]
fn what_follows_the_leading_guard_blocks_the_whole_broadcast_and_gets_a_warning() {
    let model = |rest: &str, answer: &str| {
        format!(
            "broadcast channel c  int n in 0..1  timer t
             process S {{ initial location s; location sent; s -> sent on c! }}
             process R {{ initial location r; r -> r on c? {rest}; r -> r when false do start t = 1 }}
             check reach S.sent  # {answer}"
        )
    };
    for rest in
        ["do n := 0 when n == 1", "do timeout t", "do if n == 0 { timeout t }", "do stop t, start t = 1, start t = 1"]
    {
        let report = assert_claims(&model(rest, "fails"));
        assert!(messages(&report, Severity::Warning).concat().contains("blocks the sender too"), "{rest}");
    }
    for rest in ["when n == 1 do n := 0", "do stop t, start t = 1", "do release t when until(t) <= 2"] {
        let report = assert_claims(&model(rest, "holds"));
        assert!(!messages(&report, Severity::Warning).concat().contains("sender"), "{rest}");
    }
}

#[test]
fn an_urgent_channel_stops_time_once_both_sides_are_ready() {
    let model = |channel: &str, latest: &str| {
        format!(
            "{channel} c  clock now  bool open
             process S {{ initial location s; location sent; s -> sent on c! when open }}
             process R {{ initial location busy invariant now <= 3; location ready, got; busy -> ready when now == 3; ready -> got on c? }}
             process Gate {{ initial location l invariant now <= 1; location m; l -> m when now == 1 do open := true }}
             check max now when S.s  # is {latest}"
        )
    };
    assert_quiet_claims(&model("channel", "inf"));
    assert_quiet_claims(&model("broadcast channel", "inf"));
    assert_quiet_claims(&model("urgent channel", "3"));
    assert_quiet_claims(&model("urgent broadcast channel", "1"));
    assert_quiet_claims(&model("broadcast urgent channel", "1"));
}

#[test]
fn a_guard_on_an_urgent_channel_reads_no_clock() {
    for guard in ["x > 1", "late", "since(c) < 1", "n == 0 or until(t) == 0"] {
        for marks in [["!", "?"], ["?", "!"]] {
            let report = check(&format!(
                "urgent broadcast channel c  clock x  timer t  int n in 0..1  define late = x > 1
                 process P {{ initial location l; l -> l on c{} when {guard} }}
                 process Q {{ initial location l; l -> l on c{} }}",
                marks[0], marks[1]
            ));
            assert!(messages(&report, Severity::Error).concat().contains("cannot read clocks"), "{guard}");
        }
    }
}
