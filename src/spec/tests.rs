//! What each kind of query becomes. The oracle tests what the observers accept.

use super::*;
use crate::slices::finish;
use crate::syntax;

fn posed(check: &str) -> Result<Problem, Diagnostic> {
    let text = format!("event a, b, c process P {{ initial location l; location m; l -> m on a, b, c }} check {check}");
    finish(problem(&syntax::read(&text).model.unwrap(), &Query::Check(0), &mut Meter::default()))
}

fn observer(problem: &Problem) -> &Process {
    &problem.model.processes[problem.model.observer().unwrap()]
}

#[test]
fn a_check_on_states_needs_no_observer_and_always_looks_for_the_negation() {
    let [reach, never, always] = ["reach P.m", "never P.m", "always P.m"].map(|check| posed(check).unwrap());
    assert_eq!(reach.model.observer(), None);
    assert_eq!([reach.target, never.target], [Condition::At(0, 1), Condition::At(0, 1)]);
    assert_eq!(always.target, Condition::At(0, 1).negated());
}

#[test]
fn the_observer_of_a_check_on_events_watches_them_and_never_blocks_one() {
    let problem = posed("always on a, c: since(b) <= 3").unwrap();
    let observer = observer(&problem);
    assert_eq!(observer.watches, Some(vec![0, 2]));
    assert_eq!(problem.decisive.len(), observer.locations.len());
    for (location, event) in (0..observer.locations.len()).flat_map(|location| [(location, 0), (location, 2)]) {
        let mut edges = observer.edges.iter().filter(|edge| edge.source == location);
        assert!(edges.any(|edge| edge.port.unwrap().event == event && edge.guard == Condition::TRUE));
    }
}

#[test]
fn always_complements_an_automaton() {
    let accepts_the_empty_word = |quantifier: &str| {
        let automaton = "automaton { initial accepting location s; s -> s on a when since(b) < 1 }";
        let problem = posed(&format!("{quantifier} {automaton}")).unwrap();
        observer(&problem).locations.iter().any(|location| location.initial && location.accepting)
    };
    assert!(accepts_the_empty_word("never") && !accepts_the_empty_word("always"));
}

#[test]
fn a_prediction_leaves_deadlock_without_a_meaning() {
    let text = "future f process P { initial location l; l -> l when f == 0 do release f } check never deadlock";
    let refusal = finish(problem(&syntax::read(text).model.unwrap(), &Query::Check(0), &mut Meter::default()));
    assert!(refusal.unwrap_err().message.contains("`f` is a prediction"));
}
