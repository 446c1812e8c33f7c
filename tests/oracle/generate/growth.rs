//! Models whose zones outgrow every constant in them, and so the width that those constants suggest.

use fastrand::Rng;

use crate::model::Comparison::{self, *};
use crate::model::{Action, Case, Condition, Dialect, Edge, Integer, Kind, Model, Process, Term};

/// A constant of which `turns` add up to one to four times the edge of some width.
fn stride(turns: i64, rng: &mut Rng) -> i64 {
    let edge = [1 << 6, 1 << 14, 1 << 30][rng.usize(..3)];
    (rng.i64(edge..4 * edge) / turns).max(2)
}

fn comparison(rng: &mut Rng) -> Comparison {
    [Less, AtMost, Equal, AtLeast, Greater][rng.usize(..5)]
}

fn step(source: usize, target: usize, guard: Condition, program: Vec<Action>) -> Edge {
    Edge { source, target, event: Some(0), sends: false, guard, program }
}

/// A loop in location `at` that integer `counter` lets turn so many times, and then an edge to the next location.
fn repeat(model: &mut Model, turns: i64, at: usize, guard: Condition, mut program: Vec<Action>) -> [Edge; 2] {
    let counter = model.integers.len();
    model.integers.push(Integer { max: turns, start: 0 });
    program.push(Action::Assign(counter, Term::Variable(counter).with("+", 1)));
    let again = Condition::integer(counter, Less, turns).and(guard);
    [step(at, at, again, program), step(at, at + 1, Condition::integer(counter, Equal, turns), Vec::new())]
}

fn finish(mut model: Model, edges: Vec<Edge>) -> Case {
    let goal = edges.iter().map(|edge| edge.target).max().unwrap_or(0);
    model.processes.push(Process { edges, ..Process::with_locations(goal + 1) });
    Case::reach(model, Condition::At { process: 0, location: goal })
}

/// Two history clocks fall far behind a third, which is reset over and over; their small gap must survive.
pub fn widening_gap(rng: &mut Rng) -> Case {
    let (x, y, tick) = (0, 1, 2);
    let turns = rng.i64(3..=40);
    let stride = stride(turns, rng);
    let mut model = Model::new(Dialect::TChecker, 1, vec![Kind::Plain; 3]);
    let reset = |clock: usize| vec![Action::Change(clock.into())];
    let gap = rng.i64(0..=3);
    let mut edges = vec![step(0, 1, Condition::bound(x, Equal, gap), reset(y))];
    let pace = Condition::bound(tick, [Equal, Equal, AtLeast, AtMost][rng.usize(..4)], stride);
    edges.extend(repeat(&mut model, turns, 1, pace, reset(tick)));
    let test = match rng.bool() {
        true => Condition::difference(x, y, comparison(rng), gap + rng.i64(-1..=1)),
        false => Condition::bound(x, comparison(rng), stride),
    };
    edges.push(step(2, 3, test, Vec::new()));
    finish(model, edges)
}

/// A prediction is pushed further ahead on each turn, by one of two strides, and then waited for in strides.
pub fn receding_prediction(rng: &mut Rng) -> Case {
    let (x, far, spare) = (0, 1, 2);
    let turns = rng.i64(2..=12);
    let stride = stride(turns, rng);
    let mut model = Model::new(Dialect::Zl, 1, vec![Kind::Plain, Kind::Future, Kind::Future]);
    model.initially = Condition::bound(far, Equal, 0).and(Condition::bound(spare, Equal, 0));
    let push = |by: i64| {
        let tie = |clock: usize, to, gap| {
            [Action::Change(clock.into()), Action::Test(Condition::difference(clock, to, Equal, gap))]
        };
        [tie(far, spare, -by), tie(spare, far, 0)].concat()
    };
    let mut edges = repeat(&mut model, turns, 0, Condition::bound(x, Equal, 0), push(stride)).to_vec();
    let mut shorter = edges[0].clone();
    shorter.program.splice(..4, push(stride - 1));
    edges.insert(rng.usize(..2), shorter);
    let waits = turns - rng.i64(0..=1);
    edges.extend(repeat(&mut model, waits, 1, Condition::bound(x, Equal, stride), vec![Action::Change(x.into())]));
    let rest = (turns - waits) * stride - [0, 1, turns, turns + 1][rng.usize(..4)];
    let test = Condition::bound(far, comparison(rng), -rest.max(0));
    edges.push(step(2, 3, Condition::bound(x, Equal, 0).and(test), Vec::new()));
    finish(model, edges)
}

/// In the safe class: each of a row of future clocks lies one stride beyond the one before it.
pub fn chained_predictions(rng: &mut Rng) -> Case {
    let length = rng.usize(3..=5);
    let stride = stride(length as i64, rng);
    let model = Model::new(Dialect::Prototype, length + 1, (1..=length).map(Kind::Until).collect());
    let mut edges = Vec::new();
    for _ in 0..rng.u8(2..=4) {
        let mut gap = || -(stride - rng.i64(0..=1));
        let first = Condition::bound(0, Equal, gap());
        let chain = (1..length).fold(first, |all, it| all.and(Condition::difference(it, it - 1, Equal, gap())));
        edges.push(step(0, 1, chain, Vec::new()));
    }
    for event in 1..=length {
        let is_tested = event == length - 1;
        let guard = if is_tested { Condition::bound(length - 1, comparison(rng), -stride) } else { Condition::TRUE };
        edges.push(Edge { event: Some(event), ..step(event, event + 1, guard, Vec::new()) });
    }
    finish(model, edges)
}

/// `x = x + c` in a loop: the constants that matter shift on every turn.
pub fn shifting_clock(rng: &mut Rng) -> Case {
    let (x, y) = (0, 1);
    let turns = rng.i64(2..=20);
    let stride = if rng.bool() { stride(turns, rng) } else { rng.i64(1..=3) };
    let mut model = Model::new(Dialect::TChecker, 1, vec![Kind::Plain; 2]);
    let mut starts = [0, 1, 2];
    rng.shuffle(&mut starts);
    let start = |at| step(0, 1, Condition::bound(x, Equal, at), vec![Action::Change(y.into())]);
    let mut edges = vec![start(starts[0]), start(starts[1])];
    let shift = Action::Set { clock: x.into(), source: Some(x.into()), offset: Term::Constant(stride) };
    edges.extend(repeat(&mut model, turns, 1, Condition::TRUE, vec![shift]));
    let shifted = Condition::bound(x, comparison(rng), turns * stride + rng.i64(0..=2));
    let test = shifted.and(Condition::bound(y, Equal, 0));
    edges.push(step(2, 3, test, Vec::new()));
    finish(model, edges)
}
