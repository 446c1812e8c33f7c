//! A search in the narrowest cells that hold its bounds. On an overflow it starts again in wider ones.

use std::sync::Arc;

use super::events::{Counts, End, NodeId, Origin};
use super::explorer::Explorer;
use super::strategy::{Order, Strategy};
use super::system::System;
use super::target::Exceeded;

/// Bits in a cell of a matrix and of a signature, narrowest first.
const WIDTHS: [(u8, u8); 5] = [(16, 8), (16, 16), (32, 16), (32, 32), (64, 64)];

#[derive(Debug)]
enum AnyExplorer {
    Bits16(Explorer<i16>),
    Bits32(Explorer<i32>),
    Bits64(Explorer<i64>),
}

macro_rules! with_explorer {
    ($any:expr, $explorer:ident => $body:expr) => {
        match $any {
            AnyExplorer::Bits16($explorer) => $body,
            AnyExplorer::Bits32($explorer) => $body,
            AnyExplorer::Bits64($explorer) => $body,
        }
    };
}

#[derive(Debug)]
pub struct Search {
    system: Arc<System>,
    strategy: Strategy,
    widths: (u8, u8),
    explorer: AnyExplorer,
}

impl Search {
    /// Signatures get at least `min_bits` bits.
    pub fn new(system: Arc<System>, strategy: Strategy, min_bits: u8) -> Search {
        // A signature's entries are about as large as the constants in G.
        let code = system.analysis.largest_constant().saturating_mul(2).saturating_add(4);
        let holds = |&(_, bits): &(u8, u8)| bits >= min_bits && code >> (bits - 1) == 0;
        Search::with_widths(system, strategy, WIDTHS.into_iter().find(holds).unwrap_or((64, 64)))
    }

    fn with_widths(system: Arc<System>, strategy: Strategy, widths: (u8, u8)) -> Search {
        let halved = widths.1 < widths.0;
        let explorer = match widths.0 {
            16 => AnyExplorer::Bits16(Explorer::new(system.clone(), strategy, halved)),
            32 => AnyExplorer::Bits32(Explorer::new(system.clone(), strategy, halved)),
            _ => AnyExplorer::Bits64(Explorer::new(system.clone(), strategy, halved)),
        };
        Search { system, strategy, widths, explorer }
    }

    /// See [`Explorer::advance`].
    pub fn advance(&mut self, budget: u64) -> Option<End> {
        let end = with_explorer!(&mut self.explorer, explorer => explorer.advance(budget, &mut ()))?;
        let wider = |&(matrix, signature): &(u8, u8)| match end {
            End::Exceeded(Exceeded::Width) => matrix > self.widths.0,
            End::Exceeded(Exceeded::SignatureWidth) => (matrix, signature) > self.widths,
            _ => false,
        };
        let Some(widths) = WIDTHS.into_iter().find(wider) else { return Some(end) };
        *self = Search::with_widths(self.system.clone(), self.strategy, widths);
        None
    }

    /// A breadth-first search for the same target, if that may find a shorter path than this one has.
    pub fn breadth_first(&self) -> Option<Search> {
        let strategy = Strategy { order: Order::Bfs, ..self.strategy };
        with_explorer!(&self.explorer, explorer => explorer.has_reordered())
            .then(|| Search::with_widths(self.system.clone(), strategy, self.widths))
    }

    pub fn system(&self) -> &Arc<System> {
        &self.system
    }

    pub fn origin_of(&self, node: NodeId) -> Origin {
        with_explorer!(&self.explorer, explorer => explorer.origin_of(node))
    }

    pub fn lineage(&self, last: Origin) -> Vec<Origin> {
        with_explorer!(&self.explorer, explorer => explorer.lineage(last))
    }

    pub fn counts(&self) -> Counts {
        with_explorer!(&self.explorer, explorer => explorer.counts())
    }

    pub fn bytes(&self) -> u64 {
        with_explorer!(&self.explorer, explorer => explorer.bytes())
    }
}
