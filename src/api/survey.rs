//! What can be said about a query before searching.

use std::sync::Arc;

use super::queries::own_queries;
use super::{Options, Order, Pruning};
use crate::model::{Diagnostic, Model};
use crate::search::{Reductions, System};
use crate::spec::{self, Query};

/// A query that is ready for the search.
pub struct Prepared {
    pub system: Arc<System>,
    /// Why the search may not end; empty if the paper's theorem promises that it does.
    pub warnings: Vec<Diagnostic>,
}

pub fn prepare(model: &Model, query: &Query, reductions: Reductions) -> Result<Prepared, Diagnostic> {
    let problem = spec::problem(model, query)?;
    let mut warnings = problem.model.safety_warnings(&problem.target);
    let system = Arc::new(System::new(problem, reductions));
    warnings.extend(system.analysis.diverges.map(|span| {
        let message = "the simulation would need too many constraints, or infinitely many, to allow for this. Zones \
                       are compared by inclusion instead: verdicts stay right, but the search may not end";
        Diagnostic::warning(span, message)
    }));
    Ok(Prepared { system, warnings })
}

/// The reductions that keep the counts which these options promise.
pub fn reductions(options: &Options) -> Reductions {
    Reductions {
        // The simulation ignores such clocks anyway, but inclusion does not.
        unread_clocks: options.pruning == Pruning::Simulation,
        disabled_moves: true,
        private_integers: options.order == Order::Auto,
    }
}

/// Each query compiles the model anew. A survey runs as the user types, so it compiles about this many parts in all.
const MOST_PARTS: usize = 400_000;

/// The findings about the queries that a model puts by itself: all of them, or of a huge model the first few.
pub struct Survey {
    pub diagnostics: Vec<Diagnostic>,
    /// Every search is sure to end.
    pub terminates: bool,
}

pub fn survey(model: &Model) -> Survey {
    let in_processes: usize = model.processes.iter().map(|process| process.locations.len() + process.edges.len()).sum();
    let parts = in_processes + model.ints.len() + model.events.len() + model.clocks.len() + model.syncs.len();
    let (queries, most) = (own_queries(model), MOST_PARTS.div_ceil(parts.max(1)));
    let mut survey = Survey { diagnostics: Vec::new(), terminates: queries.len() <= most };
    for query in queries.iter().take(most) {
        let prepared = prepare(model, query, reductions(&Options::default()));
        for diagnostic in prepared.map_or_else(|error| vec![error], |prepared| prepared.warnings) {
            survey.terminates &= diagnostic.is_error();
            if !survey.diagnostics.contains(&diagnostic) {
                survey.diagnostics.push(diagnostic);
            }
        }
    }
    survey
}
