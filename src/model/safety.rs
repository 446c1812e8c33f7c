//! Whether a model is in the paper's safe class (Definition "X_D-safe").

use hashbrown::HashMap;

use super::{
    Action, ClockId, ClockKind, Condition, Diagnostic, Difference, Edge, Guard, Limit, Lowering, Model, Place, Span,
    Start, Statement, Term,
};

impl Model {
    /// Warnings at what puts the search for `target` outside the safe class; none if it is inside.
    pub fn safety_warnings(&self, target: &Condition) -> Vec<Diagnostic> {
        let mut safety = Safety { model: self, lowering: Lowering::new(self), diagonals: HashMap::new() };
        safety.collect_diagonals(target);
        self.for_each_condition(&mut |condition| safety.collect_diagonals(condition));
        let mut edges = self.processes.iter().flat_map(|process| &process.edges);
        let warnings = edges.find_map(|edge| safety.check_edge(edge).err()).or_else(|| safety.check_start(target));
        warnings.unwrap_or_default()
    }
}

const CONSEQUENCE: &str = "The model is outside the safe class: verdicts stay right, but the search may not end";

struct Safety<'a> {
    model: &'a Model,
    lowering: Lowering<'a>,
    /// X_D: each future clock that is compared with another, and the first place where it is.
    diagonals: HashMap<ClockId, Span>,
}

/// The clock that the atom forces to be 0, or to be undefined.
fn pinned<'g>(model: &Model, atom: &'g Difference) -> Option<&'g Place> {
    let (clock, upper) = match (&atom.plus, &atom.minus) {
        (Some(clock), None) => (clock, true),
        (None, Some(clock)) => (clock, false),
        _ => return None,
    };
    let future = model.clocks[clock.first].kind == ClockKind::Future;
    match &atom.limit {
        Limit::MinusInfinity => Some(clock),
        Limit::Finite { terms, .. } if upper != future && terms.iter().all(|term| *term == Term::Constant(0)) => {
            Some(clock)
        }
        _ => None,
    }
}

impl Safety<'_> {
    fn is_future(&self, clock: &Place) -> bool {
        self.model.clocks[clock.first].kind == ClockKind::Future
    }

    fn collect_diagonals(&mut self, condition: &Condition) {
        if condition.is_discrete() {
            return;
        }
        self.lowering.guard(condition).for_each_atom(&mut |atom| {
            if let (Some(plus), Some(minus)) = (&atom.plus, &atom.minus)
                && self.is_future(plus)
                && self.is_future(minus)
            {
                for clock in plus.candidates().chain(minus.candidates()) {
                    self.diagonals.entry(clock).or_insert(atom.span);
                }
            }
        });
    }

    /// The clocks that are 0 or undefined wherever the guard holds.
    fn pinned_by(&self, guard: &Guard) -> Vec<Place> {
        match guard {
            Guard::All(parts) => parts.iter().flat_map(|part| self.pinned_by(part)).collect(),
            Guard::Any(alternatives) => alternatives
                .iter()
                .map(|alternative| self.pinned_by(&alternative.guard))
                .reduce(|one, other| one.into_iter().filter(|clock| other.contains(clock)).collect())
                .unwrap_or_default(),
            Guard::Atom(atom) => pinned(self.model, atom).cloned().into_iter().collect(),
            _ => Vec::new(),
        }
    }

    fn check_edge(&self, edge: &Edge) -> Result<(), Vec<Diagnostic>> {
        let mut known =
            if self.diagonals.is_empty() { Vec::new() } else { self.pinned_by(&self.lowering.guard(&edge.guard)) };
        self.check_program(&edge.program, &mut known)
    }

    fn check_program(&self, program: &[Statement], known: &mut Vec<Place>) -> Result<(), Vec<Diagnostic>> {
        for statement in program {
            match &statement.action {
                Action::Guard(condition) if !self.diagonals.is_empty() => {
                    known.extend(self.pinned_by(&self.lowering.guard(condition)));
                }
                Action::Timer(timer, action) => self.check_program(&action.program(timer, statement.span), known)?,
                Action::Change(clock) => {
                    let diagonal = clock.candidates().find_map(|id| Some((id, *self.diagonals.get(&id)?)));
                    if let Some((id, diagonal)) = diagonal
                        && !known.contains(clock)
                    {
                        return Err(self.unsafe_release(id, statement.span, diagonal));
                    }
                    known.retain(|other| other.index.is_none() && !clock.candidates().contains(&other.first));
                }
                Action::SetClock { clock, .. } if self.is_future(clock) => {
                    let message = format!("this copies a future clock. {CONSEQUENCE}");
                    return Err(vec![Diagnostic::warning(statement.span, message)]);
                }
                Action::If { then, otherwise, .. } => {
                    known.clear();
                    self.check_program(then, &mut Vec::new())?;
                    self.check_program(otherwise, &mut Vec::new())?;
                }
                Action::While { body, .. } => {
                    known.clear();
                    self.check_program(body, &mut Vec::new())?;
                }
                Action::Guard(_)
                | Action::SetClock { .. }
                | Action::Assign(..)
                | Action::Decide(_)
                | Action::Declare(_)
                | Action::Return => {}
                // A function changes no future clock, but may change the integers in an index.
                Action::Call(_) => known.retain(|clock| clock.index.is_none()),
            }
        }
        Ok(())
    }

    fn unsafe_release(&self, clock: ClockId, release: Span, diagonal: Span) -> Vec<Diagnostic> {
        let name = &self.model.clocks[clock].name;
        let at_release = format!(
            "`{name}` is released here while it may be neither 0 nor −∞, and it is also compared with another future \
             clock. {CONSEQUENCE}"
        );
        let at_diagonal = format!(
            "this compares two future clocks, which is safe only if `{name}` is 0 or −∞ whenever it is released"
        );
        vec![Diagnostic::warning(release, at_release), Diagnostic::warning(diagonal, at_diagonal)]
    }

    /// Beside future clocks, each history clock must start at 0 or undefined.
    fn check_start(&self, target: &Condition) -> Option<Vec<Diagnostic>> {
        let clocks = &self.model.clocks;
        let known = self.pinned_by(&self.lowering.guard(&self.model.initially));
        let free = (0..clocks.len()).find(|&id| {
            clocks[id].kind == ClockKind::History
                && clocks[id].start == Start::Anywhere
                && !known.contains(&Place::fixed(id))
        })?;
        let read = self.model.clocks_read(target);
        clocks.iter().zip(read).any(|(clock, read)| read && clock.kind == ClockKind::Future).then(|| {
            let mut span = clocks[free].span;
            self.model.initially.for_each_clock_test(&mut |test| {
                if test.clocks().contains(&Some(&Place::fixed(free))) {
                    span = test.span;
                }
            });
            let message = format!(
                "`{}` may start at a value other than 0 or ∞, in a model with future clocks. {CONSEQUENCE}",
                clocks[free].name
            );
            vec![Diagnostic::warning(span, message)]
        })
    }
}
