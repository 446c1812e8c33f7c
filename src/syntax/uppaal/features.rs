//! Refusals of what UPPAAL reads and we cannot check. None advises a change, since each would give another model.

use super::tree::Feature;
use crate::model::{Diagnostic, Span};

impl Feature {
    pub fn refusal(self, span: Span) -> Diagnostic {
        let message = match self {
            Feature::Double => "`double` values and their functions are not supported: zonelab computes with integers",
            Feature::String => "strings are not supported: zonelab computes with integers",
            Feature::Hybrid => "hybrid clocks are not supported: in zonelab every clock runs at rate 1",
            Feature::Stopwatch => {
                "a clock with a rate of its own is a stopwatch, which is not supported: reachability is undecidable \
                 with stopwatches"
            }
            Feature::Spawn => "dynamic processes (`dynamic`, `spawn`, `exit`) are not supported",
            Feature::Import => "`import` of external functions is not supported: zonelab runs no foreign code",
            Feature::UpdateHook => "`before_update` and `after_update` are not supported",
        };
        Diagnostic::error(span, message)
    }
}
