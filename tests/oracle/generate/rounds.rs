//! Rounds: a ring of locations with a way in, detours and a way out, so that a run can go on for ever in several ways.

use super::Feature::*;
use super::{Builder, EVENTS};
use crate::model::Comparison::{AtLeast, AtMost, Equal, Greater, Less};
use crate::model::{Action, Condition, Edge, Kind, Process};

impl Builder<'_> {
    /// `pace` is the percentage of locations in which the first process cannot wait for ever.
    pub fn add_rounds(&mut self, pace: u8) {
        if self.has(Template) {
            return self.add_instances(self.process_count, |it| it.round(pace));
        }
        for process in 0..self.process_count {
            self.process = process;
            let round = self.round(if process == 0 { pace } else { 0 });
            self.model.processes.push(round);
        }
        self.process = 0;
        self.connect();
    }

    fn round(&mut self, pace: u8) -> Process {
        let is_main = self.process == 0;
        let first = usize::from(is_main && self.chance(40));
        let end = first + self.pick(if is_main { &[1, 2, 2, 3, 3] } else { &[1, 1, 2, 2, 2] });
        let count = end + usize::from(is_main && self.chance(40));
        let mut ways: Vec<_> = (0..end).map(|it| (it, if it + 1 < end { it + 1 } else { first })).collect();
        ways.extend((count > end).then(|| (self.rng.usize(first..end), end)));
        let backbone = ways.len();
        for _ in 0..self.rng.u8(0..=1) + u8::from(is_main) {
            ways.push((self.rng.usize(..count), self.rng.usize(first..count)));
        }
        let (guards, changes) = (self.pick(&[25, 45, 70]), self.pick(&[25, 40, 55]));
        let mut process = Process::default();
        for (index, (source, target)) in ways.into_iter().enumerate() {
            let mut edge = self.edge(source, target, guards, changes);
            if !self.has(Faults) && is_main && self.chance(40) {
                edge.event = Some(self.rng.usize(..EVENTS));
            }
            let is_counted = index >= backbone && self.uses(BoundedCycles, 60);
            process.edges.push(if is_counted { self.counted(edge) } else { edge });
        }
        process.locations = (0..count).map(|index| self.location(index)).collect();
        self.add_pace(&mut process, pace);
        process
    }

    /// A loop that takes no time refutes almost any query on maximal paths, so most ways back are made to take some.
    pub fn slow_down_loops(&mut self) {
        for process in 0..self.process_count {
            let clock = process % self.model.clocks.len();
            for edge in self.model.processes[process].edges.iter_mut().filter(|edge| edge.target <= edge.source) {
                if self.rng.u8(..100) < 65 {
                    edge.guard = edge.guard.clone().and(Condition::bound(clock, AtLeast, 1));
                    edge.program.push(Action::Change(clock.into()));
                }
            }
        }
    }

    /// Makes one clock drive the process on, and makes some steps take time.
    fn add_pace(&mut self, process: &mut Process, pace: u8) {
        let plain: Vec<_> = self.own_clocks().into_iter().filter(|&it| self.model.clocks[it] == Kind::Plain).collect();
        let Some(&clock) = plain.first() else { return };
        let reset = || Action::Change(clock.into());
        for (index, location) in process.locations.iter_mut().enumerate() {
            if location.invariant.is_true() && self.chance(pace) {
                location.invariant =
                    Condition::bound(clock, self.pick(&[AtMost, AtMost, Less]), self.rng.i64(1..=self.largest));
                for edge in process.edges.iter_mut().filter(|edge| edge.target == index) {
                    edge.program.extend(self.chance(75).then(reset));
                }
            }
        }
        for edge in &mut process.edges {
            if self.chance(20) {
                let (comparison, time) = self.pick(&[(AtLeast, 1), (AtLeast, 1), (Equal, 1), (Greater, 0)]);
                let guard = edge.guard.clone().and(Condition::bound(clock, comparison, time));
                *edge = Edge { guard, program: [&edge.program[..], &[reset()]].concat(), ..*edge };
            }
        }
    }
}
