//! Texts that are being typed: their language, their symbols, and that none of them panics.

use zonelab::Severity;

use super::{check, messages};

const MODEL: &str = "typedef int[0,1] id_t; typedef struct { id_t who; bool at[2]; } ticket_t;
const int N = 2; ticket_t queue[N] = {{0, {true, false}}, {1, {0, 1}}}; int[0,N] length; urgent broadcast chan go[id_t];
chan priority default < go;
ticket_t front() { return queue[0]; }
void push(id_t who, int[0,N] &count) { for (i : id_t) if (i == count) queue[count++].who = who; else ; }
process P(const id_t id, clock &x) {
  state idle { x <= 3 ; 2 }, busy; branchpoint p; commit busy; init idle;
  trans idle -> p { select k : id_t; guard length < N && front().at[k]; sync go[k]!; assign push(id, length), x = 0; },
    p -> busy { probability 1; }, busy -> idle { guard forall (i : id_t) i <? 1 >= 0; assign length = length ? 0 : 1; };
}
clock t[2];
Q(const id_t i) = P(i, t[0]);
system Q;
/* Soon. */
E<> Q(0).busy && exists (i : id_t) Q(length).x > 1
sup{Q(1).idle}: t[0], length
check reach length == 1
";

#[test]
fn no_edit_of_a_model_panics_or_fails_without_a_place() {
    assert_eq!(messages(&check(&MODEL.replace("Q(length)", "Q(i)")), Severity::Error), [""; 0]);
    let words: Vec<_> = MODEL.split_inclusive(|next: char| !next.is_alphanumeric() && next != '_').collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut options = zonelab::Options::default();
    options.max_nodes = Some(20);
    for _ in 0..std::env::var("ZONELAB_EDITS").map_or(600, |count| count.parse().unwrap()) {
        let mut edited = words.clone();
        for _ in 0..random.usize(1..4) {
            let (at, other) = (random.usize(..edited.len()), words[random.usize(..words.len())]);
            match random.u8(..10) {
                0 => edited.truncate(at + 1),
                1..4 if at > 0 => _ = edited.remove(at),
                4..7 => edited.insert(at, other),
                _ => edited[at] = other,
            }
        }
        let text = edited.concat();
        let report = std::panic::catch_unwind(|| zonelab::check(&text, &options)).unwrap_or_else(|_| panic!("{text}"));
        for diagnostic in &report.diagnostics {
            assert!(
                diagnostic.range.from <= diagnostic.range.to && diagnostic.range.to as usize <= text.len(),
                "{text}"
            );
            assert!(!diagnostic.message.contains("internal"), "{}\n{text}", diagnostic.message);
        }
    }
}
