//! Questions about what a part of a model reads and does.

use super::{
    Action, Clock, ClockKind, Condition, Edge, Location, LocationId, Model, Place, Presence, Process, Purpose,
    Statement, Term, Time, Variable,
};

impl Place {
    fn for_each_int<'a>(&'a self, visit: &mut dyn FnMut(&'a Place)) {
        self.index.iter().for_each(|index| index.term.for_each_int(visit));
    }
}

impl Term {
    /// Visits the integers of the model that it reads.
    pub fn for_each_int<'a>(&'a self, visit: &mut dyn FnMut(&'a Place)) {
        match self {
            Term::Constant(_) => {}
            Term::Read(Variable::Global(place)) => {
                visit(place);
                place.for_each_int(visit);
            }
            Term::Read(Variable::Local(place)) => place.for_each_int(visit),
            Term::Negate(inner) => inner.for_each_int(visit),
            Term::Binary { left, right, .. } => [left, right].iter().for_each(|side| side.for_each_int(visit)),
            Term::If { condition, then, otherwise } => {
                condition.for_each_int(visit);
                [then, otherwise].iter().for_each(|branch| branch.for_each_int(visit));
            }
        }
    }
}

impl Condition {
    /// Visits the integers of the model that it reads.
    pub fn for_each_int<'a>(&'a self, visit: &mut dyn FnMut(&'a Place)) {
        self.for_each_leaf(&mut |leaf| match leaf {
            Condition::Compare(_, left, right) => [left, right].iter().for_each(|side| side.for_each_int(visit)),
            Condition::Clocks(test) => test.for_each_summand(&mut |summand, _| match summand {
                Time::Clock(place) => place.for_each_int(visit),
                Time::Integer(term) => term.for_each_int(visit),
                Time::Infinity | Time::Negate(_) | Time::Add(..) => {}
            }),
            Condition::Constant(_) | Condition::At(..) | Condition::Stuck(..) => {}
            Condition::Not(_) | Condition::All(_) | Condition::Any(_) => unreachable!("a connective is no leaf"),
        });
    }

    /// Visits the clocks that it reads.
    pub fn for_each_clock<'a>(&'a self, visit: &mut impl FnMut(&'a Place)) {
        self.for_each_clock_test(&mut |test| test.clocks().into_iter().flatten().for_each(&mut *visit));
    }

    /// Where it first asks about a deadlock or a timelock.
    pub fn mention_of_stuck(&self) -> Option<super::Span> {
        let mut found = None;
        self.for_each_leaf(&mut |leaf| {
            if let Condition::Stuck(_, span) = leaf {
                found.get_or_insert(*span);
            }
        });
        found
    }
}

impl Action {
    /// Visits the integers of the model that it sets, each with its new value if a term gives that.
    pub fn for_each_integer_write(&self, visit: &mut impl FnMut(&Place, Option<&Term>)) {
        match self {
            Action::Assign(Variable::Global(place), term) => visit(place, Some(term)),
            Action::Decide(bits) => bits.iter().for_each(|&(int, _)| visit(&Place::fixed(int), None)),
            Action::Assign(Variable::Local(_), _) | Action::Declare(_) | Action::If { .. } | Action::While { .. } => {}
            Action::Guard(_) | Action::Change(_) | Action::SetClock { .. } | Action::Timer(..) => {}
        }
    }
}

/// Visits every statement, nested ones included, saying whether it is nested.
pub fn for_each_statement<'a>(program: &'a [Statement], nested: bool, visit: &mut impl FnMut(&'a Statement, bool)) {
    for statement in program {
        visit(statement, nested);
        match &statement.action {
            Action::If { then, otherwise, .. } => {
                for_each_statement(then, true, visit);
                for_each_statement(otherwise, true, visit);
            }
            Action::While { body, .. } => for_each_statement(body, true, visit),
            Action::Guard(_) | Action::Change(_) | Action::SetClock { .. } | Action::Timer(..) => {}
            Action::Assign(..) | Action::Decide(_) | Action::Declare(_) => {}
        }
    }
}

impl Process {
    /// For each location, whether a path leads to it from an initial one, whatever its guards.
    pub fn reached_from_start(&self) -> Vec<bool> {
        self.spread(|location| location.initial, |edge| (edge.source, edge.target))
    }

    /// For each location, whether a path leads from it to an accepting one, whatever its guards.
    pub fn leading_to_acceptance(&self) -> Vec<bool> {
        self.spread(|location| location.accepting, |edge| (edge.target, edge.source))
    }

    fn spread(&self, seed: fn(&Location) -> bool, arrow: fn(&Edge) -> (LocationId, LocationId)) -> Vec<bool> {
        let mut next = vec![Vec::new(); self.locations.len()];
        self.edges.iter().map(arrow).for_each(|(from, to)| next[from].push(to));
        let mut marked: Vec<bool> = self.locations.iter().map(seed).collect();
        let mut pending: Vec<_> = (0..marked.len()).filter(|&location| marked[location]).collect();
        while let Some(from) = pending.pop() {
            pending.extend(next[from].iter().filter(|&&to| !std::mem::replace(&mut marked[to], true)));
        }
        marked
    }

    pub fn initial_count(&self) -> usize {
        self.locations.iter().filter(|location| location.initial).count()
    }

    /// Visits the invariants and the guards on edges.
    pub fn for_each_condition<'a>(&'a self, visit: &mut impl FnMut(&'a Condition)) {
        self.locations.iter().for_each(|location| visit(&location.invariant));
        for edge in &self.edges {
            visit(&edge.guard);
            for_each_statement(&edge.program, false, &mut |statement, _| match &statement.action {
                Action::Guard(condition) => visit(condition),
                Action::Decide(bits) => bits.iter().for_each(|(_, condition)| visit(condition)),
                Action::Change(_) | Action::SetClock { .. } | Action::Timer(..) | Action::Assign(..) => {}
                // The conditions of `if` and `while` read no clock, and are no guards.
                Action::Declare(_) | Action::If { .. } | Action::While { .. } => {}
            });
        }
    }
}

impl Model {
    pub fn for_each_statement<'a>(&'a self, visit: &mut impl FnMut(&'a Statement)) {
        for edge in self.processes.iter().flat_map(|process| &process.edges) {
            for_each_statement(&edge.program, false, &mut |statement, _| visit(statement));
        }
    }

    /// Visits the initial and final guards, the invariants, and the guards on edges.
    pub fn for_each_condition<'a>(&'a self, visit: &mut impl FnMut(&'a Condition)) {
        visit(&self.initially);
        visit(&self.finally);
        self.processes.iter().for_each(|process| process.for_each_condition(visit));
    }

    /// How many locations, edges, integers, clocks, events and synchronisations it has.
    pub fn size(&self) -> usize {
        let in_processes: usize =
            self.processes.iter().map(|process| process.locations.len() + process.edges.len()).sum();
        in_processes + self.ints.len() + self.events.len() + self.clocks.len() + self.syncs.len()
    }

    /// The work of one pass over the model, in the units of a `Meter`.
    pub fn pass_work(&self) -> u64 {
        100 * self.size() as u64
    }

    /// The largest magnitude of a constant that a clock is compared with.
    pub fn largest_constant(&self) -> i64 {
        let mut largest = 0;
        self.for_each_condition(&mut |condition| {
            condition.for_each_clock_test(&mut |test| {
                test.for_each_summand(&mut |summand, _| {
                    if let Time::Integer(Term::Constant(value)) = summand {
                        largest = largest.max(value.abs());
                    }
                });
            });
        });
        largest
    }

    /// The first statement that copies a future clock.
    pub fn copied_prediction(&self) -> Option<&Statement> {
        let mut copy = None;
        self.for_each_statement(&mut |statement| {
            if matches!(&statement.action, Action::SetClock { clock, .. } if self.clocks[clock.first].kind == ClockKind::Future) {
                copy.get_or_insert(statement);
            }
        });
        copy
    }

    pub fn copies_clocks(&self) -> bool {
        let mut copies = false;
        self.for_each_statement(&mut |statement| {
            copies |= matches!(statement.action, Action::SetClock { source: Some(_), .. });
        });
        copies
    }

    /// For each clock, whether the network or the `target` reads it. An event's own tick does not count.
    pub fn clocks_read(&self, target: &Condition) -> Vec<bool> {
        // Whether a state is stuck depends on every timer, since each stops time at 0.
        let asks_if_stuck = target.mention_of_stuck().is_some();
        let stops_time = |clock: &Clock| clock.purpose == Purpose::Timer && clock.presence == Presence::Always;
        let mut read: Vec<_> = self.clocks.iter().map(|clock| asks_if_stuck && stops_time(clock)).collect();
        let mut mark = |place: &Place| read[place.candidates()].fill(true);
        target.for_each_clock(&mut mark);
        self.for_each_condition(&mut |condition| condition.for_each_clock(&mut mark));
        self.for_each_statement(&mut |statement| match &statement.action {
            Action::SetClock { clock, source: Some(source), .. } => [clock, source].into_iter().for_each(&mut mark),
            Action::Timer(timer, _) => mark(timer),
            Action::Guard(_) | Action::Decide(_) | Action::Change(_) | Action::SetClock { source: None, .. } => {}
            Action::Assign(..) | Action::Declare(_) | Action::If { .. } | Action::While { .. } => {}
        });
        read
    }
}
