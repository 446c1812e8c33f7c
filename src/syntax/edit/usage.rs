//! What a name must be, to judge by how it is used.

use crate::model::Span;

/// The range of an integer that is declared by its use, unless it is given a number outside it.
pub const NARROW: std::ops::RangeInclusive<i64> = 0..=100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Clock,
    Timer,
    Future,
    Integer,
    /// An integer with UPPAAL's range.
    WideInteger,
    Boolean,
    Event,
    Channel,
    /// No use tells its value, so it is never declared.
    Constant,
}

/// In the order of their weight: the first that a name has decides its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Usage {
    /// `on a!`
    Marked,
    /// `on a`
    Unmarked,
    /// `start t = 3`
    Timed,
    Released,
    /// `reset x`
    Reset,
    /// `b := true`
    SetToTruth,
    /// `n := 500`
    SetWide,
    /// `n := n + 1`
    Counted,
    /// The `n` of `a[n]`
    Index,
    /// The usages from here on fit more than one kind. This one is `b`, as a condition.
    Tested,
    /// `x <= 3`, in an invariant
    Bounded,
    /// `n := 1`
    Set,
    /// `x := 0`
    Zeroed,
    /// `x <= 3`, in a guard
    Compared,
    /// The `n` of `x <= n` or `m := n`
    Read,
    /// `since(a)`
    Since,
    /// `until(a)`, of an event or a timer
    Until,
}

impl Kind {
    /// A clock belongs to its process. All else is declared for processes to share.
    pub fn is_local(self) -> bool {
        matches!(self, Kind::Clock | Kind::Timer | Kind::Future)
    }

    pub fn noun(self) -> &'static str {
        match self {
            Kind::Clock => "clock",
            Kind::Timer => "timer",
            Kind::Future => "future clock",
            Kind::Integer | Kind::WideInteger => "integer",
            Kind::Boolean => "Boolean",
            Kind::Event => "event",
            Kind::Channel => "channel",
            Kind::Constant => "constant",
        }
    }
}

pub struct Use {
    pub name: Span,
    pub process: usize,
    pub usage: Usage,
    /// For each of its indices, the range of the binder that it is. `None` if one is anything else.
    pub ranges: Option<Vec<Span>>,
}

impl Usage {
    pub fn is_of_event(self) -> bool {
        matches!(self, Usage::Marked | Usage::Unmarked | Usage::Since | Usage::Until)
    }

    /// Whether it leaves no doubt about the kind.
    pub fn is_decisive(self) -> bool {
        self < Usage::Tested
    }

    /// That of a name which is given this number, or else a term that may mention it.
    pub fn of_assignment(number: Option<i64>, mentions_itself: bool) -> Usage {
        match number {
            Some(0) => Usage::Zeroed,
            Some(number) if !NARROW.contains(&number) => Usage::SetWide,
            _ if mentions_itself => Usage::Counted,
            _ => Usage::Set,
        }
    }

    pub fn kind(self, name: &str) -> Kind {
        let is_capital = name.chars().any(char::is_uppercase) && !name.chars().any(char::is_lowercase);
        match self {
            Usage::Marked => Kind::Channel,
            Usage::Unmarked | Usage::Since | Usage::Until => Kind::Event,
            Usage::Timed => Kind::Timer,
            Usage::Released => Kind::Future,
            Usage::Tested if sounds_like_clock(name) => Kind::Clock,
            Usage::SetToTruth | Usage::Tested => Kind::Boolean,
            Usage::SetWide => Kind::WideInteger,
            Usage::Index if is_capital => Kind::Constant,
            Usage::Counted | Usage::Index | Usage::Set => Kind::Integer,
            Usage::Bounded | Usage::Compared | Usage::Read if is_capital && !sounds_like_clock(name) => Kind::Constant,
            Usage::Read if !sounds_like_clock(name) => Kind::Integer,
            Usage::Reset | Usage::Bounded | Usage::Zeroed | Usage::Compared | Usage::Read => Kind::Clock,
        }
    }
}

/// By the custom of textbooks.
pub fn sounds_like_clock(name: &str) -> bool {
    let stem = name.trim_end_matches(|last: char| last.is_ascii_digit() || last == '_');
    matches!(stem, "x" | "y" | "z" | "X" | "Y" | "Z" | "t" | "now" | "time" | "timer")
        || ["clock", "clk"].iter().any(|part| stem.to_lowercase().contains(part))
}

/// Collects uses, and leaves out the names that are bound where they stand.
#[derive(Default)]
pub struct Uses<'t> {
    pub found: Vec<Use>,
    /// `None` outside every process, where nothing is collected.
    pub process: Option<usize>,
    /// Each with its range.
    pub bound: Vec<(&'t str, Span)>,
    /// As in `.zl`, where no binder hides an event.
    pub has_events: bool,
}

impl Uses<'_> {
    /// `indices` has the text of each.
    pub fn add(&mut self, text: &str, name: Span, usage: Usage, indices: &[&str]) {
        let binder = |name: &str| self.bound.iter().rfind(|(bound, _)| *bound == name);
        let is_free = (self.has_events && usage.is_of_event()) || binder(text).is_none();
        let ranges = indices.iter().map(|index| Some(binder(index)?.1)).collect();
        if let Some(process) = self.process.filter(|_| is_free) {
            self.found.push(Use { name, process, usage, ranges });
        }
    }
}
