//! What the search did, step by step. The search runs only as far as someone looks.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use hashbrown::HashMap;

use super::wording::Wording;
use crate::api::PathKind;
use crate::api::prepare::{Prepared, prepare};
use crate::api::queries::queries;
use crate::api::{Options, Order, Pruning};
use crate::graph::{Analysis, ClockUses, Hop, Path, Reductions, SymbolicState, System};
use crate::model::{Check, Diagnostic, Model};
use crate::run::lasso_witness;
use crate::search::{Cycle, End, Event, NodeId, Origin, Search, Strategy};
use crate::slices::{Meter, finish};
use crate::spec::{Acceptance, Query};
use crate::syntax::Language;

/// Steps traced before anyone asks for more, and the work that they may cost, in the units of a `Meter`.
const FIRST_HORIZON: usize = 2_000;
const WORK_PER_STEP: u64 = 100_000;
/// The work in one call, and between two looks at the limits.
const SLICE: u64 = 4_000_000;
const STRIDE: u64 = 50_000;
/// Where a trace ends for good.
const MAX_STEPS: usize = 2_000_000;
const MAX_WORK: u64 = 30_000_000_000;
const MAX_BYTES: u64 = 256 << 20;
/// The steps of the longest lasso that is checked, which cannot be done a slice at a time.
const MAX_LASSO: usize = 10_000;
/// The room for zones that were computed again.
const CACHE_BYTES: usize = 48 << 20;

pub const NEVER: usize = usize::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SuccessorKind {
    New(NodeId),
    Covered(NodeId),
    Empty,
}

/// One step of the search, as the page counts them.
#[derive(Clone, Copy)]
pub enum TraceEntry {
    Popped(NodeId),
    FinalGuardFails(NodeId),
    Successor(Origin, SuccessorKind),
    End(End),
    /// The trace has reached the limit on this.
    Cut(&'static str),
}

/// The steps at which things happen to a node, or [`NEVER`].
pub struct NodeHistory {
    pub born: usize,
    pub popped: usize,
    /// The birth of the node that covers it.
    pub removed: usize,
    /// How many of its moves the integers rule out.
    pub disabled: usize,
    /// Of its discrete state.
    hash: u32,
}

/// How a successor comes about.
pub struct Arrival {
    pub before: Rc<SymbolicState<i64>>,
    pub hop: Hop,
    /// The same as `before` unless the hop ends in a zone.
    pub after: Rc<SymbolicState<i64>>,
}

/// The strongly connected component in which a search has found its cycle.
pub struct Component {
    /// In ascending order.
    pub nodes: Vec<NodeId>,
    /// The node at which the cycle starts.
    pub entry: NodeId,
    /// The steps that made the arcs of the cycle, in ascending order.
    pub arcs: Vec<usize>,
    /// An endless run along the cycle was checked. Without one the cycle proves nothing.
    pub has_run: bool,
}

pub struct Trace {
    pub options: Options,
    pub system: Arc<System>,
    pub analysis: Arc<Analysis>,
    pub query: Query,
    /// What it looks for, if it is one of the three searches of a check on maximal paths.
    pub path: Option<PathKind>,
    /// Whether finding the target makes the check hold, if the query is a check.
    pub finding_proves: Option<bool>,
    pub entries: Vec<TraceEntry>,
    pub nodes: Vec<NodeHistory>,
    pub component: Option<Component>,
    search: Search,
    horizon: usize,
    uses: OnceCell<ClockUses>,
    cache: RefCell<HashMap<NodeId, Rc<SymbolicState<i64>>>>,
}

impl Trace {
    /// For the first query that the options ask for.
    pub fn new(model: &Model, language: Language, options: Options, path: PathKind) -> Result<Trace, Diagnostic> {
        let asked = queries(model, language, &options)?.swap_remove(0);
        let mut searches = asked.searches(model);
        let path = (searches.len() > 1).then_some(path);
        let query = searches.swap_remove(path.unwrap_or_default() as usize);
        let Prepared { system, analysis, .. } =
            finish(prepare(model, &query, Reductions::NONE, &mut Meter::default()))?;
        let order = if options.order == Order::Dfs { Order::Dfs } else { Order::Bfs };
        // With the widest cells the search never starts again, so its events are those of one run.
        let strategy = Strategy {
            order,
            pruning: options.pruning,
            max_visited: options.max_nodes.unwrap_or(u64::MAX),
            signature_bits: 64,
            logs_events: true,
        };
        Ok(Trace {
            finding_proves: asked.check(model).and_then(Check::holds_if_found),
            search: Search::new(system.clone(), analysis.clone(), strategy, STRIDE),
            entries: Vec::new(),
            nodes: Vec::new(),
            component: None,
            horizon: FIRST_HORIZON,
            uses: OnceCell::new(),
            cache: RefCell::default(),
            options,
            system,
            analysis,
            query,
            path,
        })
    }

    pub fn wording(&self) -> Wording<'_> {
        Wording { system: &self.system, scale: 1 }
    }

    pub fn uses(&self) -> &ClockUses {
        self.uses.get_or_init(|| finish(ClockUses::new(&self.system, &mut Meter::default())))
    }

    /// The one that the search really uses.
    pub fn pruning(&self) -> Pruning {
        self.options.pruning.possible_with(&self.analysis)
    }

    /// Set if the search looks for a cycle.
    pub fn acceptance(&self) -> Option<&Acceptance> {
        self.system.problem.cycle.as_ref()
    }

    /// The query is a check, and that check is a bound.
    pub fn is_of_bound(&self) -> bool {
        matches!(self.query, Query::Check(_)) && self.finding_proves.is_none()
    }

    fn work(&self) -> u64 {
        self.search.counts().work
    }

    /// Some test of the simulation gave up, and kept a node that may have been covered.
    pub fn is_pruning_weakened(&self) -> bool {
        self.search.counts().pruning_weakened
    }

    /// It has ended, and found nothing.
    pub fn is_exhausted(&self) -> bool {
        matches!(self.entries.last(), Some(TraceEntry::End(End::Exhausted)))
    }

    pub fn has_ended(&self) -> bool {
        matches!(self.entries.last(), Some(TraceEntry::End(_) | TraceEntry::Cut(_)))
    }

    /// The number of steps on offer. The search may be a few ahead.
    pub fn len(&self) -> usize {
        if self.has_ended() { self.entries.len() } else { self.entries.len().min(self.horizon + 1) }
    }

    /// Works for a moment toward this step and a good way past it. Returns whether another call would go on.
    pub fn extend(&mut self, wanted: usize) -> bool {
        while self.horizon < wanted.min(MAX_STEPS) {
            self.horizon *= 10;
        }
        let (start, known) = (self.work(), self.nodes.len());
        let unfinished = |trace: &Trace| {
            let affordable =
                trace.entries.len() <= trace.horizon && trace.work() < trace.horizon as u64 * WORK_PER_STEP;
            !trace.has_ended() && (trace.entries.len() <= wanted || affordable)
        };
        while unfinished(self) && self.work() < start + SLICE {
            let finished = self.search.advance();
            self.search.take_events().into_iter().for_each(|event| self.record(event));
            let end = finished.as_ref().map(|finished| finished.end);
            if let Some(cycle) = finished.and_then(|finished| finished.cycle) {
                self.component = Some(self.component(cycle));
            }
            let limits = [
                (self.entries.len() > MAX_STEPS, "steps"),
                (self.work() > MAX_WORK, "work"),
                (self.search.counts().bytes > MAX_BYTES, "memory"),
            ];
            let cut = limits.into_iter().find(|&(reached, _)| reached).map(|(_, limit)| TraceEntry::Cut(limit));
            self.entries.extend(end.map(TraceEntry::End).or(cut));
        }
        // A deep node is then never far from one whose zone is at hand.
        if self.nodes.len() > known {
            self.state(Some(self.nodes.len() as NodeId - 1));
        }
        unfinished(self)
    }

    fn component(&self, Cycle { component: mut nodes, arcs, lasso, .. }: Cycle) -> Component {
        let step = |arc: &Origin| {
            self.children(arc.parent).find(|&step| self.successor(step).is_some_and(|(origin, _)| origin == *arc))
        };
        let mut steps: Vec<_> = arcs.iter().filter_map(step).collect();
        nodes.sort_unstable();
        steps.sort_unstable();
        let entry = arcs.iter().filter_map(|arc| arc.parent).min().expect("a cycle has an arc");
        let has_run = lasso.stem.len() + lasso.lap.len() <= MAX_LASSO
            && matches!(finish(lasso_witness(&self.system, &lasso, &mut Meter::default())), Ok(Some(_)));
        Component { nodes, entry, arcs: steps, has_run }
    }

    fn record(&mut self, event: Event) {
        let now = self.entries.len();
        let step = match event {
            Event::Popped(node) => {
                self.nodes[node as usize].popped = now;
                TraceEntry::Popped(node)
            }
            Event::FinalGuardFails(node) => TraceEntry::FinalGuardFails(node),
            Event::Empty(origin) => TraceEntry::Successor(origin, SuccessorKind::Empty),
            Event::Covered { origin, by } => TraceEntry::Successor(origin, SuccessorKind::Covered(by)),
            Event::New(origin, node, hash) => {
                self.nodes.push(NodeHistory { born: now, popped: NEVER, removed: NEVER, disabled: 0, hash });
                TraceEntry::Successor(origin, SuccessorKind::New(node))
            }
            Event::Covers { old, .. } => return self.nodes[old as usize].removed = now - 1,
            Event::Disabled(origin) => {
                return origin.parent.iter().for_each(|&node| self.nodes[node as usize].disabled += 1);
            }
        };
        self.entries.push(step);
    }

    pub fn history(&self, node: NodeId) -> &NodeHistory {
        &self.nodes[node as usize]
    }

    pub fn successor(&self, step: usize) -> Option<(Origin, SuccessorKind)> {
        match self.entries.get(step)? {
            TraceEntry::Successor(origin, kind) => Some((*origin, *kind)),
            _ => None,
        }
    }

    fn origin(&self, node: NodeId) -> Origin {
        self.successor(self.history(node).born).expect("a node is born as a successor").0
    }

    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.origin(node).parent
    }

    /// The steps that make the successors of a node, or with `None`, the initial nodes.
    pub fn children(&self, node: Option<NodeId>) -> std::ops::Range<usize> {
        let mut first = node.map_or(0, |node| self.history(node).popped.saturating_add(1)).min(self.entries.len());
        first += usize::from(matches!(self.entries.get(first), Some(TraceEntry::FinalGuardFails(_))));
        first..first + self.entries[first..].iter().take_while(|step| matches!(step, TraceEntry::Successor(..))).count()
    }

    /// The nodes whose histories pass a test, oldest first.
    pub fn nodes_where(&self, test: &dyn Fn(&NodeHistory) -> bool) -> Vec<NodeId> {
        (0..self.nodes.len() as NodeId).filter(|&node| test(self.history(node))).collect()
    }

    /// The nodes with the same discrete state that were stored when this one came, newest first.
    pub fn rivals(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let (own, state) = (self.history(node), self.state(Some(node)));
        let is_stored = |old: &NodeHistory| old.hash == own.hash && old.removed >= own.born;
        (0..node).rev().filter(move |&old| is_stored(self.history(old)) && self.state(Some(old)).key == state.key)
    }

    /// The newer node that covers this one, if there ever is one.
    pub fn remover(&self, node: NodeId) -> Option<NodeId> {
        match self.successor(self.history(node).removed)? {
            (_, SuccessorKind::New(new)) => Some(new),
            _ => None,
        }
    }

    /// The state of a node, or with `None`, what the initial nodes are cut from.
    pub fn state(&self, node: Option<NodeId>) -> Rc<SymbolicState<i64>> {
        let (mut missing, mut at) = (Vec::new(), node);
        let mut state = loop {
            let Some(node) = at else {
                break Rc::new(SymbolicState { key: self.system.layout.initial.clone(), zone: self.system.universe() });
            };
            if let Some(known) = self.cache.borrow().get(&node) {
                break known.clone();
            }
            missing.push(node);
            at = self.parent(node);
        };
        if missing.is_empty() {
            return state;
        }
        let mut path = Path::new(&self.system, at.map(|_| SymbolicState::clone(&state)));
        let room = (CACHE_BYTES / (size_of_val(state.zone.cells()) + 8 * state.key.len() + 128)).max(4);
        for (distance, &node) in missing.iter().enumerate().rev() {
            follow(&mut path, self.origin(node));
            if distance < 4 || distance % 256 == 0 {
                let mut cache = self.cache.borrow_mut();
                if cache.len() >= room {
                    cache.clear();
                }
                state = Rc::new(path.end().expect("a node has a zone").clone());
                cache.insert(node, state.clone());
            }
        }
        state
    }

    /// Computes a successor that the search has met.
    pub fn arrival(&self, origin: Origin) -> Arrival {
        let before = self.state(origin.parent);
        let mut path = Path::new(&self.system, origin.parent.map(|_| SymbolicState::clone(&before)));
        let hop = follow(&mut path, origin);
        Arrival { after: path.end().map_or(before.clone(), |end| Rc::new(end.clone())), before, hop }
    }
}

fn follow(path: &mut Path, origin: Origin) -> Hop {
    finish(path.follow(origin.transition, &mut Meter::default()))
        .expect("the search took this step with the same cells")
}
