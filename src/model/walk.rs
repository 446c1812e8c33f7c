//! Questions about what a part of a model reads and does.

use super::{
    Action, Call, Clock, ClockKind, Condition, Edge, Location, LocationId, Model, Place, Presence, Process, Purpose,
    Statement, Term, Time, TimerAction, Variable,
};

impl Place {
    fn for_each_term<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        self.index.iter().for_each(|index| index.term.for_each_term(visit));
    }
}

impl Term {
    /// Visits it and all the terms in it, but not those in the bodies of functions.
    pub fn for_each_term<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        visit(self);
        match self {
            Term::Constant(_) => {}
            Term::Read(Variable::Global(place) | Variable::Local(place)) => place.for_each_term(visit),
            Term::Negate(inner) => inner.for_each_term(visit),
            Term::Binary { left, right, .. } => [left, right].iter().for_each(|side| side.for_each_term(visit)),
            Term::If { condition, then, otherwise } => {
                condition.for_each_term(visit);
                [then, otherwise].iter().for_each(|branch| branch.for_each_term(visit));
            }
            Term::Checked(checked) => checked.term.for_each_term(visit),
            Term::Call(call) => call.arguments.iter().for_each(|argument| argument.for_each_term(visit)),
        }
    }

    /// Visits the integers of the model that it reads outside functions.
    pub fn for_each_int<'a>(&'a self, visit: &mut dyn FnMut(&'a Place)) {
        self.for_each_term(&mut |term| term.as_int().into_iter().for_each(&mut *visit));
    }

    pub fn as_call(&self) -> Option<&Call> {
        if let Term::Call(call) = self { Some(call) } else { None }
    }

    fn as_int(&self) -> Option<&Place> {
        if let Term::Read(Variable::Global(place)) = self { Some(place) } else { None }
    }
}

impl Condition {
    /// Like [`Term::for_each_term`], for each of its terms.
    pub fn for_each_term<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        self.for_each_leaf(&mut |leaf| match leaf {
            Condition::Compare(_, left, right) => [left, right].iter().for_each(|side| side.for_each_term(visit)),
            Condition::Clocks(test) => test.for_each_summand(&mut |summand, _| match summand {
                Time::Clock(place) => place.for_each_term(visit),
                Time::Integer(term) => term.for_each_term(visit),
                Time::Infinity | Time::Negate(_) | Time::Add(..) => {}
            }),
            Condition::Constant(_) | Condition::At(..) | Condition::Stuck(..) => {}
            Condition::Not(_) | Condition::All(_) | Condition::Any(_) => unreachable!("a connective is no leaf"),
        });
    }

    /// Visits the integers of the model that it reads outside functions.
    pub fn for_each_int<'a>(&'a self, visit: &mut dyn FnMut(&'a Place)) {
        self.for_each_term(&mut |term| term.as_int().into_iter().for_each(&mut *visit));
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
    /// Like [`Term::for_each_term`], for each of its terms that is in no nested statement.
    pub fn for_each_term<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        match self {
            Action::Guard(condition) | Action::If { condition, .. } | Action::While { condition, .. } => {
                condition.for_each_term(visit);
            }
            Action::Decide(bits) => bits.iter().for_each(|(_, condition)| condition.for_each_term(visit)),
            Action::Change(place) | Action::Timer(place, TimerAction::Timeout | TimerAction::Stop) => {
                place.for_each_term(visit);
            }
            Action::Assign(Variable::Global(place) | Variable::Local(place), term)
            | Action::Timer(place, TimerAction::Start(term)) => {
                place.for_each_term(visit);
                term.for_each_term(visit);
            }
            Action::SetClock { clock, source, offset } => {
                [clock].into_iter().chain(source).for_each(|place| place.for_each_term(visit));
                offset.for_each_term(visit);
            }
            Action::Call(call) => call.arguments.iter().for_each(|argument| argument.for_each_term(visit)),
            Action::Declare(_) | Action::Return => {}
        }
    }

    /// Visits the integers of the model that it sets outside functions, each with its new value if a term gives that.
    pub fn for_each_integer_write(&self, visit: &mut impl FnMut(&Place, Option<&Term>)) {
        match self {
            Action::Assign(Variable::Global(place), term) => visit(place, Some(term)),
            Action::Decide(bits) => bits.iter().for_each(|&(int, _)| visit(&Place::fixed(int), None)),
            Action::Assign(Variable::Local(_), _) | Action::Declare(_) | Action::If { .. } | Action::While { .. } => {}
            Action::Guard(_) | Action::Change(_) | Action::SetClock { .. } | Action::Timer(..) => {}
            Action::Call(_) | Action::Return => {}
        }
    }
}

/// Visits every statement outside functions, nested ones included, saying whether it is nested.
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
            Action::Assign(..) | Action::Decide(_) | Action::Declare(_) | Action::Call(_) | Action::Return => {}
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
                Action::Declare(_) | Action::If { .. } | Action::While { .. } | Action::Call(_) | Action::Return => {}
            });
        }
    }
}

impl Model {
    /// Visits the statements of all edges and functions.
    pub fn for_each_statement<'a>(&'a self, visit: &mut impl FnMut(&'a Statement)) {
        let programs = self.processes.iter().flat_map(|process| &process.edges).map(|edge| &edge.program);
        for program in self.functions.iter().map(|function| &function.body).chain(programs) {
            for_each_statement(program, false, &mut |statement, _| visit(statement));
        }
    }

    /// Visits the initial and final guards, the invariants, and the guards on edges.
    pub fn for_each_condition<'a>(&'a self, visit: &mut impl FnMut(&'a Condition)) {
        visit(&self.initially);
        visit(&self.finally);
        self.processes.iter().for_each(|process| process.for_each_condition(visit));
    }

    /// How many locations, edges, statements of functions, integers, clocks, events and synchronisations it has.
    pub fn size(&self) -> usize {
        let in_processes: usize =
            self.processes.iter().map(|process| process.locations.len() + process.edges.len()).sum();
        let in_functions: usize = self.functions.iter().map(|function| function.body.len()).sum();
        in_processes + in_functions + self.ints.len() + self.events.len() + self.clocks.len() + self.syncs.len()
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
            Action::Call(_) | Action::Return => {}
        });
        read
    }
}
