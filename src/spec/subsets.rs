//! The subset construction on the fly: an observer that keeps one bit for each location of the automaton.

use super::Problem;
use super::observer::{alphabet, edge};
use crate::model::{
    Action, Comparison, Condition, Edge, Integer, Location, Model, Place, Presence, Process, Purpose, Span, Statement,
    Term, Variable,
};

/// An observer's program runs after those of the model, which can change all else that a guard may read.
pub fn reads_event_clocks_only(model: &Model, automaton: &Process) -> bool {
    let mut only = true;
    automaton.for_each_condition(&mut |condition| {
        condition.for_each_leaf(&mut |leaf| only &= matches!(leaf, Condition::Clocks(_) | Condition::Constant(_)));
        condition.for_each_int(&mut |_| only = false);
        condition.for_each_clock(&mut |clock| only &= matches!(model.clocks[clock.first].purpose, Purpose::Event(_)));
        only &= !condition.may_fault(model);
    });
    only
}

impl Problem {
    /// Looks for a word of the model after which no run of the automaton is in an accepting location.
    pub(super) fn observe_subsets(&mut self, automaton: &Process, span: Span) {
        let first = self.model.ints.len();
        self.model.ints.extend(automaton.locations.iter().map(|location| Integer {
            name: format!("complement.{}", location.name),
            boolean: false,
            min: 0,
            max: 1,
            initial: location.initial.into(),
            presence: Presence::Observer,
            span: location.span,
        }));
        let is_in = |location| {
            let bit = Term::Read(Variable::Global(Place::fixed(first + location)));
            Condition::Compare(Comparison::Equal, bit, Term::Constant(1))
        };
        let (coreachable, events) = (automaton.leading_to_acceptance(), alphabet(automaton));
        let edges = events.iter().map(|&event| {
            let mut ways = vec![Vec::new(); automaton.locations.len()];
            let on_event = |edge: &&Edge| edge.port.is_some_and(|port| port.event == event) && coreachable[edge.target];
            for edge in automaton.edges.iter().filter(on_event) {
                ways[edge.target].push(Condition::all([is_in(edge.source), edge.guard.clone()]));
            }
            let action = Action::Decide((first..).zip(ways.into_iter().map(Condition::any)).collect());
            Edge { program: vec![Statement { action, span }], ..edge(0, 0, event, Condition::TRUE, span) }
        });
        let locations = vec![Location { initial: true, accepting: true, ..Location::new("subset", span) }];
        let observer = Process { locations, edges: edges.collect(), ..Process::new("complement", span) };
        self.observe_words(observer, events);
        let accepting = (0..coreachable.len()).filter(|&location| automaton.locations[location].accepting);
        self.target = Condition::all([self.target.clone(), Condition::any(accepting.map(is_in)).negated()]);
    }
}
