//! Difference constraints between real points in time.

use crate::model::Comparison;

/// An unknown point plus a number of ticks. Point 0 is the origin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Instant {
    point: usize,
    offset: i128,
}

impl Instant {
    pub const fn known(ticks: i128) -> Instant {
        Instant { point: 0, offset: ticks }
    }

    /// The inverse of `known`.
    pub fn ticks(self) -> i128 {
        assert_eq!(self.point, 0, "the instant is not known");
        self.offset
    }

    pub fn plus(self, ticks: i128) -> Instant {
        Instant { offset: self.offset + ticks, ..self }
    }

    fn at(point: usize) -> Instant {
        Instant { point, offset: 0 }
    }
}

/// Ordered from tight to loose.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Limit {
    ticks: i128,
    attained: bool,
}

const ZERO: Limit = Limit { ticks: 0, attained: true };

impl Limit {
    fn plus(self, other: Limit) -> Limit {
        Limit { ticks: self.ticks + other.ticks, attained: self.attained && other.attained }
    }
}

/// A satisfiable system, with every consequence spelt out: `limits[a * points + b]` is the tightest limit on `a − b`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Timeline {
    points: usize,
    limits: Vec<Option<Limit>>,
}

impl Timeline {
    pub fn new() -> Timeline {
        Timeline { points: 1, limits: vec![Some(ZERO)] }
    }

    fn tabulate(points: usize, limit: impl Fn(usize, usize) -> Option<Limit>) -> Timeline {
        Timeline { points, limits: (0..points * points).map(|cell| limit(cell / points, cell % points)).collect() }
    }

    fn limit(&self, a: usize, b: usize) -> Option<Limit> {
        self.limits[a * self.points + b]
    }

    /// A point of which nothing is known but on which side of `instant` it lies.
    pub fn new_point(&mut self, side: Comparison, instant: Instant) -> Instant {
        let new = self.points;
        *self = Timeline::tabulate(
            new + 1,
            |a, b| if a.max(b) < new { self.limit(a, b) } else { (a == b).then_some(ZERO) },
        );
        assert!(self.require(Instant::at(new), side, instant));
        Instant::at(new)
    }

    /// Adds a convex constraint. False if no solution is left, and the timeline is then of no use.
    #[must_use]
    pub fn require(&mut self, left: Instant, comparison: Comparison, right: Instant) -> bool {
        match comparison {
            Comparison::Less | Comparison::AtMost => {
                let limit = Limit { ticks: right.offset - left.offset, attained: comparison == Comparison::AtMost };
                self.tighten(left.point, right.point, limit)
            }
            Comparison::Greater | Comparison::AtLeast => self.require(right, comparison.mirrored(), left),
            Comparison::Equal => {
                self.require(left, Comparison::AtMost, right) && self.require(right, Comparison::AtMost, left)
            }
            Comparison::Unequal => unreachable!("`!=` is split into `<` and `>` first"),
        }
    }

    fn tighten(&mut self, a: usize, b: usize, limit: Limit) -> bool {
        if self.limit(b, a).is_some_and(|back| back.plus(limit) < ZERO) {
            return false;
        }
        if self.limit(a, b).is_some_and(|known| known <= limit) {
            return true;
        }
        for from in 0..self.points {
            let Some(head) = self.limit(from, a) else { continue };
            for to in 0..self.points {
                let Some(tail) = self.limit(b, to) else { continue };
                let through = head.plus(limit).plus(tail);
                let cell = &mut self.limits[from * self.points + to];
                *cell = Some(cell.map_or(through, |known| known.min(through)));
            }
        }
        true
    }

    /// Forgets all but these instants, which become the points of the result in this order.
    pub fn keep(&self, instants: &[Instant]) -> (Timeline, impl Iterator<Item = Instant> + use<>) {
        let timeline = Timeline::tabulate(instants.len(), |a, b| {
            let (a, b) = (instants[a], instants[b]);
            Some(self.limit(a.point, b.point)?.plus(Limit { ticks: a.offset - b.offset, attained: true }))
        });
        (timeline, (0..instants.len()).map(Instant::at))
    }

    /// Whether the instant can be put off for ever while all other points stay where they are.
    pub fn is_unbounded(&self, instant: Instant) -> bool {
        (0..self.points).all(|other| other == instant.point || self.limit(instant.point, other).is_none())
    }

    /// Splits the solutions into those that extend to a solution of `later`, which has more points, and the rest.
    pub fn split_by(&self, later: &Timeline) -> (Option<Timeline>, Vec<Timeline>) {
        let (mut inside, mut outside) = (self.clone(), Vec::new());
        for (a, b) in (0..self.points).flat_map(|a| (0..self.points).map(move |b| (a, b))) {
            let Some(limit) = later.limit(a, b) else { continue };
            let mut beyond = inside.clone();
            if beyond.tighten(b, a, Limit { ticks: -limit.ticks, attained: !limit.attained }) {
                outside.push(beyond);
            }
            if !inside.tighten(a, b, limit) {
                return (None, vec![self.clone()]);
            }
        }
        (Some(inside), outside)
    }
}
