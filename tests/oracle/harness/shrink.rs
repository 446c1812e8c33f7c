//! Makes a failing case small, by taking things out for as long as it still fails.

use crate::model::{Case, Condition, Dialect, Liveness, Measure, Process, Subject};

pub fn shrink(mut case: Case, fails: impl Fn(&Case) -> bool) -> Case {
    let (mut next, mut progressed) = (0, false);
    loop {
        let mut smaller = case.clone();
        if !Cut(Some(next)).case(&mut smaller) {
            if !std::mem::take(&mut progressed) {
                return case;
            }
            next = 0;
        } else if fails(&smaller) {
            (case, progressed) = (smaller, true);
        } else {
            next += 1;
        }
    }
}

/// Counts down the things that could be taken out, and takes out the one at which it reaches zero.
struct Cut(Option<usize>);

impl Cut {
    fn is_due(&mut self) -> bool {
        let due = self.0 == Some(0);
        self.0 = self.0.and_then(|left| left.checked_sub(1));
        due
    }

    /// False if there was nothing left to take out.
    fn case(mut self, case: &mut Case) -> bool {
        // The instances of a template can change only once they are written out.
        case.model.template.take_if(|_| self.is_due());
        if case.model.template.is_none() {
            case.model.processes.iter_mut().for_each(|process| self.process(process));
        }
        case.model.syncs.retain(|_| !self.is_due());
        self.condition(&mut case.model.initially);
        self.condition(&mut case.model.finally);
        match &mut case.subject {
            Subject::States(_) if case.model.dialect != Dialect::Zl => {}
            Subject::States(condition)
            | Subject::Events(_, condition)
            | Subject::Runs(Liveness::Recurrence(condition) | Liveness::Persistence(condition))
            | Subject::Bound(Measure { condition, .. }) => self.condition(condition),
            Subject::Runs(Liveness::Response { trigger, response, .. }) => {
                trigger.iter_mut().chain([response]).for_each(|condition| self.condition(condition));
            }
            Subject::Automaton(automaton) => self.process(automaton),
            // Without its infinite `until`, a claim on events would be about finite runs.
            Subject::EndlessEvents(..) | Subject::Cycle { .. } | Subject::Zeno => {}
        }
        self.0.is_none()
    }

    fn process(&mut self, process: &mut Process) {
        process.edges.retain(|_| !self.is_due());
        for edge in &mut process.edges {
            edge.program.retain(|_| !self.is_due());
            self.condition(&mut edge.guard);
        }
        for location in &mut process.locations {
            location.urgent = location.urgent && !self.is_due();
            location.committed = location.committed && !self.is_due();
            self.condition(&mut location.invariant);
        }
    }

    fn condition(&mut self, condition: &mut Condition) {
        match condition {
            Condition::All(parts) => {
                parts.retain(|_| !self.is_due());
                parts.iter_mut().for_each(|part| self.condition(part));
            }
            Condition::Any(parts) if parts.len() > 1 => parts.retain(|_| !self.is_due()),
            Condition::Not(inner) => self.condition(inner),
            _ if self.is_due() => *condition = Condition::TRUE,
            _ => {}
        }
    }
}
