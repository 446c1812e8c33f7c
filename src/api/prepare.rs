//! From a query to its zone graph and G, and whether its search is sure to end.

use std::sync::Arc;

use super::options::{Options, Order, Pruning};
use crate::graph::{Analysis, DisabledMoves, Reductions, System};
use crate::model::{Diagnostic, Model};
use crate::slices::Meter;
use crate::spec::{self, Query};

/// A query that is ready for the search.
pub struct Prepared {
    pub system: Arc<System>,
    pub analysis: Arc<Analysis>,
    /// Why the search may not end; empty if the paper's theorem promises that it does.
    pub warnings: Vec<Diagnostic>,
}

pub async fn prepare(
    model: &Model,
    query: &Query,
    reductions: Reductions,
    meter: &mut Meter,
) -> Result<Prepared, Diagnostic> {
    let problem = spec::problem(model, query, meter).await?;
    let mut warnings = problem.model.safety_warnings(&problem.target);
    meter.spend(problem.model.pass_work()).await;
    let system = Arc::new(System::new(problem, reductions, meter).await);
    let analysis = Arc::new(Analysis::new(&system, meter).await);
    warnings.extend(analysis.diverges.map(|span| {
        let message = "the simulation would need too many constraints, or infinitely many, to allow for this. Zones \
                       are compared by inclusion instead: verdicts stay right, but the search may not end";
        Diagnostic::warning(span, message)
    }));
    Ok(Prepared { system, analysis, warnings })
}

impl Prepared {
    /// The warning for a search in which a test of the simulation has given up.
    pub fn weakened_pruning(&self) -> Diagnostic {
        let message = "tests on differences of clocks, such as this one, split a zone into too many cases to compare \
                       it by simulation. Such a zone is kept: verdicts stay right, but the search may not end";
        Diagnostic::warning(self.analysis.widest_diagonal.unwrap_or_default(), message)
    }
}

/// The reductions that keep the counts which these options promise.
pub fn reductions(options: &Options) -> Reductions {
    Reductions {
        // The simulation ignores such clocks anyway, but inclusion does not.
        unread_clocks: options.pruning == Pruning::Simulation,
        disabled_moves: DisabledMoves::LeftOut,
        private_integers: options.order == Order::Auto,
    }
}
