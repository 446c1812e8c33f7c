//! For each clock, all that any process ever does to it.

use hashbrown::HashMap;

use super::effects::{Effect, Summariser};
use super::values::ValueSet;
use crate::graph::compile::{EdgeRef, System};
use crate::model::{ProcessId, Span};
use crate::slices::Meter;
use crate::zone::{Slot, ZERO};

/// The combinations of clocks in all effects, past which G counts as too large.
const MAX_COMBINATIONS: usize = 5_000_000;

/// One way in which some process changes a clock: it becomes `source + offset`.
pub struct ClockWrite {
    pub source: Slot,
    pub offsets: ValueSet,
    /// The process that does it, unless several do.
    pub only: Option<ProcessId>,
    pub span: Span,
}

pub struct ClockWrites {
    of_clock: Vec<Vec<ClockWrite>>,
    /// Where the write of each clock and source is in `of_clock`.
    places: HashMap<(Slot, Slot), usize>,
    /// The first write that is more than a reset or a release, and so shifts the constants of atoms.
    pub shift: Option<Span>,
}

impl ClockWrites {
    /// The error is the edge at which there came to be too many.
    pub async fn new(system: &System, summariser: &mut Summariser<'_>, meter: &mut Meter) -> Result<Self, Span> {
        let of_clock = std::iter::repeat_with(Vec::new).take(system.future.len()).collect();
        let (mut writes, mut combinations) = (ClockWrites { of_clock, places: HashMap::new(), shift: None }, 0);
        for (process, code) in system.processes.iter().enumerate() {
            for edge in 0..code.edges.len() as u32 {
                let edge = EdgeRef { process: process as u32, edge };
                let (effects, _) = summariser.edge(edge);
                let size = effects.iter().map(Effect::size).sum::<usize>();
                combinations += size;
                if combinations > MAX_COMBINATIONS {
                    return Err(edge.get(system.model()).span);
                }
                writes.record(&effects, process);
                meter.spend(summariser.take_work() + 30 * size as u64).await;
            }
        }
        Ok(writes)
    }

    pub fn of(&self, clock: Slot) -> &[ClockWrite] {
        &self.of_clock[usize::from(clock)]
    }

    fn record(&mut self, effects: &[Effect], process: ProcessId) {
        for effect in effects {
            match effect {
                Effect::Test { .. } => {}
                Effect::Loop(body) => self.record(body, process),
                Effect::Change { clocks, sources, offsets, span, .. } => {
                    if *sources != [ZERO] || offsets.range.high > 0 {
                        self.shift.get_or_insert(*span);
                    }
                    for (&clock, &source) in
                        clocks.iter().flat_map(|clock| sources.iter().map(move |source| (clock, source)))
                    {
                        let writes = &mut self.of_clock[usize::from(clock)];
                        let place = *self.places.entry((clock, source)).or_insert_with(|| {
                            writes.push(ClockWrite {
                                source,
                                offsets: offsets.clone(),
                                only: Some(process),
                                span: *span,
                            });
                            writes.len() - 1
                        });
                        let write = &mut writes[place];
                        write.only = write.only.filter(|&only| only == process);
                        write.offsets = write.offsets.union(offsets);
                    }
                }
            }
        }
    }
}
