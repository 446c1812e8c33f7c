//! A finite graph with marks on its arcs.

use crate::semantics::State;

/// A set of the marks below.
pub type Marks = u32;
/// The time since the start reaches a whole number.
pub const TICK: Marks = 1;
/// The model takes a step.
pub const STEP: Marks = 2;
/// What the question looks for happens: the event with its condition, or the passing of the deadline.
pub const HIT: Marks = 4;

/// One of the claim's conditions holds where the arc starts.
pub fn holding(condition: usize) -> Marks {
    8 << condition
}

/// This future clock is released, or undefined: no prediction stays open across the arc.
pub fn settled(clock: usize) -> Marks {
    1 << (8 + clock)
}

pub struct Node {
    pub state: State,
    /// Which of the claim's conditions hold.
    pub truths: Marks,
}

pub struct Arc {
    pub from: usize,
    pub to: usize,
    pub marks: Marks,
    /// By how many halves the measured clock grows.
    pub gain: i64,
}

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub arcs: Vec<Arc>,
    /// The first so many nodes are initial.
    pub initial: usize,
    /// The mark of each future clock.
    pub predictions: Marks,
}

/// Some of the arcs of a graph.
pub struct Subgraph<'a> {
    pub leaving: Vec<Vec<&'a Arc>>,
    entering: Vec<Vec<&'a Arc>>,
}

impl Graph {
    pub fn hits(&self) -> impl Iterator<Item = &Arc> {
        self.arcs.iter().filter(|arc| arc.marks & HIT != 0)
    }

    pub fn with_arcs(&self, keep: impl Fn(&Arc) -> bool) -> Subgraph<'_> {
        let none = vec![Vec::new(); self.nodes.len()];
        let mut subgraph = Subgraph { leaving: none.clone(), entering: none };
        for arc in self.arcs.iter().filter(|arc| keep(arc)) {
            subgraph.leaving[arc.from].push(arc);
            subgraph.entering[arc.to].push(arc);
        }
        subgraph
    }
}

impl Subgraph<'_> {
    /// For each node, a node that names its strongly connected component. After Kosaraju.
    pub fn components(&self) -> Vec<usize> {
        let count = self.leaving.len();
        let (mut followed, mut finished) = (vec![None; count], Vec::new());
        let mut path: Vec<usize> = Vec::new();
        for root in 0..count {
            path.extend(followed[root].is_none().then_some(root));
            while let Some(&node) = path.last() {
                let next = followed[node].map_or(0, |last| last + 1);
                followed[node] = Some(next);
                match self.leaving[node].get(next) {
                    Some(arc) => path.extend(followed[arc.to].is_none().then_some(arc.to)),
                    None => finished.extend(path.pop()),
                }
            }
        }
        let (mut component, mut taken) = (vec![0; count], vec![false; count]);
        for &root in finished.iter().rev() {
            self.walk_back(root, &mut taken, |node| component[node] = root);
        }
        component
    }

    fn walk_back(&self, start: usize, seen: &mut [bool], mut visit: impl FnMut(usize)) {
        let mut waiting = vec![start];
        while let Some(node) = waiting.pop() {
            if !std::mem::replace(&mut seen[node], true) {
                visit(node);
                waiting.extend(self.entering[node].iter().map(|arc| arc.from));
            }
        }
    }

    /// For each node, whether a path leads from it to a goal.
    pub fn leading_to(&self, is_goal: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut seen = vec![false; self.leaving.len()];
        (0..seen.len()).filter(|&node| is_goal(node)).for_each(|goal| self.walk_back(goal, &mut seen, |_| ()));
        seen
    }

    /// For each node, whether an infinite path from it has each of the marks infinitely often.
    pub fn recurring(&self, marks: Marks) -> Vec<bool> {
        let component = self.components();
        let mut inside = vec![None; component.len()];
        for arc in self.leaving.iter().flatten().filter(|arc| component[arc.from] == component[arc.to]) {
            *inside[component[arc.from]].get_or_insert(0) |= arc.marks;
        }
        self.leading_to(|node| inside[node].is_some_and(|inside: Marks| inside & marks == marks))
    }
}
