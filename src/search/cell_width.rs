//! A search runs in the narrowest cells that hold its bounds. On an overflow it starts again in wider ones.

use std::pin::Pin;
use std::sync::Arc;

use super::events::{End, Finished, Log};
use super::strategy::Strategy;
use super::{cycles, reachability};
use crate::graph::{Analysis, Exceeded, System};
use crate::slices::{Meter, Shared};
use crate::small_module::IS_FULL;
use crate::zone::Cell;

/// Bits in a cell of a matrix and of a signature, narrowest first.
const WIDTHS: [(u8, u8); 5] = [(16, 8), (16, 16), (32, 16), (32, 32), (64, 64)];

/// Each width has its own copy of the search, and the page's small module must load quickly.
const HAS_NARROW_CELLS: bool = IS_FULL;

pub async fn search_in_narrowest_cells(
    system: &Arc<System>,
    analysis: &Analysis,
    strategy: Strategy,
    meter: &mut Meter,
    log: &Shared<Log>,
) -> Finished {
    // A signature's entries are about as large as the constants in G.
    let code = analysis.largest_constant().saturating_mul(2).saturating_add(4);
    let holds = |&(_, bits): &(u8, u8)| bits >= strategy.signature_bits && code >> (bits - 1) == 0;
    let mut widths = WIDTHS.into_iter().find(holds).filter(|_| HAS_NARROW_CELLS).unwrap_or((64, 64));
    loop {
        let strategy = Strategy { signature_bits: widths.1, ..strategy };
        // Inlined, the loops of all widths would make one huge function, which a browser takes long to optimise.
        let attempt: Pin<Box<dyn Future<Output = Finished> + Send>> = match widths.0 {
            16 if HAS_NARROW_CELLS => Box::pin(search::<i16>(system, analysis, strategy, meter, log)),
            32 if HAS_NARROW_CELLS => Box::pin(search::<i32>(system, analysis, strategy, meter, log)),
            _ => Box::pin(search::<i64>(system, analysis, strategy, meter, log)),
        };
        let finished = attempt.await;
        let is_wider = |&(matrix, signature): &(u8, u8)| match finished.end {
            End::Exceeded(Exceeded::Width) => matrix > widths.0,
            End::Exceeded(Exceeded::SignatureWidth) => (matrix, signature) > widths,
            _ => false,
        };
        let Some(wider) = WIDTHS.into_iter().find(is_wider) else { return finished };
        widths = wider;
    }
}

async fn search<W: Cell>(
    system: &Arc<System>,
    analysis: &Analysis,
    strategy: Strategy,
    meter: &mut Meter,
    log: &Shared<Log>,
) -> Finished {
    let finished = match system.problem.cycle {
        None => reachability::search::<W>(system, analysis, strategy, meter, log).await,
        Some(_) => cycles::search::<W>(system, analysis, strategy, meter, log).await,
    };
    finished.unwrap_or_else(Finished::from)
}
