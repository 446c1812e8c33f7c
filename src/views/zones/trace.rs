//! What the explorer did, step by step. The search runs only as far as someone looks.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use hashbrown::HashMap;

use super::wording::Wording;
use crate::api::queries::queries;
use crate::api::survey::prepare;
use crate::api::{Options, Order};
use crate::model::{Diagnostic, Model, Quantifier};
use crate::search::{End, Event, Explorer, Hop, NodeId, Origin, Path, Reductions, Strategy, System};
use crate::spec::Query;
use crate::syntax::Language;
use crate::zone::Dbm;

/// Steps traced before anyone asks for more, and the work that they may cost, in the explorer's units.
const FIRST_HORIZON: usize = 2_000;
const WORK_PER_STEP: u64 = 100_000;
/// The work in one call, and between two looks at the limits.
const SLICE: u64 = 4_000_000;
const STRIDE: u64 = 50_000;
/// Where a trace ends for good.
const MAX_STEPS: usize = 2_000_000;
const MAX_WORK: u64 = 30_000_000_000;
const MAX_BYTES: u64 = 256 << 20;
/// The room for zones that were computed again.
const CACHE_BYTES: usize = 48 << 20;

pub const NEVER: usize = usize::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    New(NodeId),
    Covered(NodeId),
    Empty,
}

#[derive(Clone, Copy)]
pub enum Step {
    Popped(NodeId),
    FinalGuardFails(NodeId),
    Successor(Origin, Fate),
    End(End),
    /// The trace has reached the limit on this.
    Cut(&'static str),
}

/// The steps at which things happen to a node, or [`NEVER`].
pub struct Life {
    pub born: usize,
    pub popped: usize,
    /// The birth of the node that covers it.
    pub removed: usize,
    /// How many of its moves the integers rule out.
    pub disabled: usize,
}

/// A discrete state and a zone.
pub struct Symbolic {
    pub key: Vec<u64>,
    pub zone: Dbm<i64>,
}

/// How a successor comes about.
pub struct Arrival {
    pub before: Rc<Symbolic>,
    pub hop: Hop,
    /// The same as `before` unless the hop ends in a zone.
    pub after: Rc<Symbolic>,
}

pub struct Trace {
    pub options: Options,
    pub system: Arc<System>,
    pub query: Query,
    /// Whether finding the target makes the check hold, if the query is a check.
    pub finding_proves: Option<bool>,
    pub steps: Vec<Step>,
    pub nodes: Vec<Life>,
    explorer: Explorer<i64>,
    expanding: Option<NodeId>,
    horizon: usize,
    work: u64,
    cache: RefCell<HashMap<NodeId, Rc<Symbolic>>>,
}

impl Trace {
    /// For the first query that the options ask for.
    pub fn new(model: &Model, language: Language, options: Options) -> Result<Trace, Diagnostic> {
        let query = queries(model, language, &options)?.swap_remove(0);
        let system = prepare(model, &query, Reductions::NONE)?.system;
        let order = if options.order == Order::Dfs { Order::Dfs } else { Order::Bfs };
        let strategy = Strategy { order, pruning: options.pruning, max_visited: options.max_nodes.unwrap_or(u64::MAX) };
        Ok(Trace {
            finding_proves: if let Query::Check(check) = query {
                Some(model.checks[check].quantifier == Quantifier::Reach)
            } else {
                None
            },
            explorer: Explorer::new(system.clone(), strategy, false),
            steps: Vec::new(),
            nodes: Vec::new(),
            expanding: None,
            horizon: FIRST_HORIZON,
            work: 0,
            cache: RefCell::default(),
            options,
            system,
            query,
        })
    }

    pub fn wording(&self) -> Wording<'_> {
        Wording { system: &self.system, scale: 1 }
    }

    pub fn has_ended(&self) -> bool {
        matches!(self.steps.last(), Some(Step::End(_) | Step::Cut(_)))
    }

    /// The number of steps on offer. The explorer may be a few ahead.
    pub fn len(&self) -> usize {
        if self.has_ended() { self.steps.len() } else { self.steps.len().min(self.horizon + 1) }
    }

    /// Works for a moment toward this step and a good way past it. Returns whether another call would go on.
    pub fn extend(&mut self, wanted: usize) -> bool {
        while self.horizon < wanted.min(MAX_STEPS) {
            self.horizon *= 10;
        }
        let (start, known, mut events) = (self.work, self.nodes.len(), Vec::new());
        let unfinished = |trace: &Trace| {
            let affordable = trace.steps.len() <= trace.horizon && trace.work < trace.horizon as u64 * WORK_PER_STEP;
            !trace.has_ended() && (trace.steps.len() <= wanted || affordable)
        };
        while unfinished(self) && self.work < start + SLICE {
            let end = self.explorer.advance(STRIDE, &mut events);
            self.work += STRIDE;
            events.drain(..).for_each(|event| self.record(event));
            let limits = [
                (self.steps.len() > MAX_STEPS, "steps"),
                (self.work > MAX_WORK, "work"),
                (self.explorer.bytes() > MAX_BYTES, "memory"),
            ];
            let cut = limits.into_iter().find(|&(reached, _)| reached).map(|(_, limit)| Step::Cut(limit));
            self.steps.extend(end.map(Step::End).or(cut));
        }
        // A deep node is then never far from one whose zone is at hand.
        if self.nodes.len() > known {
            self.state(Some(self.nodes.len() as NodeId - 1));
        }
        unfinished(self)
    }

    fn record(&mut self, event: Event) {
        let now = self.steps.len();
        let step = match event {
            Event::Popped(node) => {
                (self.nodes[node as usize].popped, self.expanding) = (now, Some(node));
                Step::Popped(node)
            }
            Event::FinalGuardFails(node) => Step::FinalGuardFails(node),
            Event::Empty(origin, _) => Step::Successor(origin, Fate::Empty),
            Event::Covered { origin, by } => Step::Successor(origin, Fate::Covered(by)),
            Event::New(origin, node) => {
                self.nodes.push(Life { born: now, popped: NEVER, removed: NEVER, disabled: 0 });
                Step::Successor(origin, Fate::New(node))
            }
            Event::Covers { old, .. } => return self.nodes[old as usize].removed = now - 1,
            Event::Disabled(..) => {
                return self.expanding.iter().for_each(|&node| self.nodes[node as usize].disabled += 1);
            }
        };
        self.steps.push(step);
    }

    pub fn life(&self, node: NodeId) -> &Life {
        &self.nodes[node as usize]
    }

    pub fn successor(&self, step: usize) -> Option<(Origin, Fate)> {
        match self.steps.get(step)? {
            Step::Successor(origin, fate) => Some((*origin, *fate)),
            _ => None,
        }
    }

    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.successor(self.life(node).born)?.0.parent
    }

    /// The steps that make the successors of a node, or with `None`, the initial nodes.
    pub fn children(&self, node: Option<NodeId>) -> std::ops::Range<usize> {
        let mut first = node.map_or(0, |node| self.life(node).popped.saturating_add(1)).min(self.steps.len());
        first += usize::from(matches!(self.steps.get(first), Some(Step::FinalGuardFails(_))));
        first..first + self.steps[first..].iter().take_while(|step| matches!(step, Step::Successor(..))).count()
    }

    /// The nodes whose lives pass a test, oldest first.
    pub fn nodes_where(&self, test: &dyn Fn(&Life) -> bool) -> Vec<NodeId> {
        (0..self.nodes.len() as NodeId).filter(|&node| test(self.life(node))).collect()
    }

    /// The newer node that covers this one, if there ever is one.
    pub fn remover(&self, node: NodeId) -> Option<NodeId> {
        match self.successor(self.life(node).removed)? {
            (_, Fate::New(new)) => Some(new),
            _ => None,
        }
    }

    /// The state of a node, or with `None`, what the initial nodes are cut from.
    pub fn state(&self, node: Option<NodeId>) -> Rc<Symbolic> {
        let (mut missing, mut at) = (Vec::new(), node);
        let known = loop {
            let Some(node) = at else {
                break Rc::new(Symbolic { key: self.system.layout.initial.clone(), zone: self.system.universe() });
            };
            if let Some(known) = self.cache.borrow().get(&node) {
                break known.clone();
            }
            missing.push(node);
            at = self.parent(node);
        };
        if missing.is_empty() {
            return known;
        }
        let (mut path, mut state) = (Path::at(&self.system, &known.key, &known.zone), known.clone());
        let room = (CACHE_BYTES / (size_of_val(known.zone.cells()) + 8 * known.key.len() + 128)).max(4);
        for (distance, &node) in missing.iter().enumerate().rev() {
            path.follow(self.explorer.origin_of(node));
            if distance < 4 || distance % 256 == 0 {
                let mut cache = self.cache.borrow_mut();
                if cache.len() >= room {
                    cache.clear();
                }
                state = Rc::new(Symbolic { key: path.key().to_vec(), zone: path.zone().clone() });
                cache.insert(node, state.clone());
            }
        }
        state
    }

    /// Computes a successor that the search has met.
    pub fn arrival(&self, origin: Origin) -> Arrival {
        let before = self.state(origin.parent);
        let mut path = Path::at(&self.system, &before.key, &before.zone);
        let hop = path.follow(origin).expect("the search took this step with the same cells");
        Arrival { after: Rc::new(Symbolic { key: path.key().to_vec(), zone: path.zone().clone() }), before, hop }
    }
}
