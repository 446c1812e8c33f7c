//! The instantaneous programs on edges.

use super::{Call, ClockTest, Condition, Place, Span, Term, Time, Variable};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    pub action: Action,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    Guard(Condition),
    /// The paper's `[x]`: resets a history clock, releases a future clock.
    Change(Place),
    /// `clock = source + offset`. Both clocks are of one kind, and a negative offset is a fault.
    /// A future clock needs a source, and its offset is 0.
    SetClock {
        clock: Place,
        source: Option<Place>,
        offset: Term,
    },
    Timer(Place, TimerAction),
    Assign(Variable, Term),
    /// Sets each of these integers to 1 if its condition holds and to 0 if not, all at once. Only an observer
    /// does this, as its whole program, and only its own conditions and the target read the integers.
    Decide(Vec<(usize, Condition)>),
    /// Sets these locals to 0.
    Declare(std::ops::Range<usize>),
    /// The condition reads no clock.
    If {
        condition: Condition,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    /// The condition reads no clock.
    While {
        condition: Condition,
        body: Vec<Statement>,
    },
    Call(Call),
    /// Ends the function in whose body it stands.
    Return,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TimerAction {
    Start(Term),
    Timeout,
    Stop,
}

impl TimerAction {
    /// The paper's program for this action (section "Automata with timers").
    pub fn program(&self, timer: &Place, span: Span) -> Vec<Statement> {
        let is = |value| Action::Guard(ClockTest::equals(timer.clone(), value, span).into());
        let stopped = || is(Time::Infinity.negated());
        let release = Action::Change(timer.clone());
        let actions = match self {
            TimerAction::Start(length) => vec![stopped(), release, is(Time::Integer(length.clone().negated()))],
            TimerAction::Timeout => vec![is(Time::constant(0)), release, stopped()],
            TimerAction::Stop => vec![release, stopped()],
        };
        actions.into_iter().map(|action| Statement { action, span }).collect()
    }
}
