//! Which declarations a field calls for.
//!
//! Fields are set one at a time, in any order. `n < 3` alone makes `n` a clock, so a later `n := n + 1` must be able to
//! make it an integer. A declaration is revised only if it looks as one made here would, and no other use objects.

use hashbrown::{HashMap, HashSet};

use super::code::holds;
use super::outline::{Declaration, Outline};
use super::usage::{Kind, Usage, Use, sounds_like_clock};
use crate::model::Span;

/// Words for which the readers have a meaning, or better advice than a declaration.
const SPOKEN_FOR: [&str; 15] = [
    "accepting",
    "deadlock",
    "timelock",
    "zeno",
    "since",
    "until",
    "True",
    "False",
    "TRUE",
    "FALSE",
    "infinity",
    "infty",
    "INF",
    "Inf",
    "oo",
];

pub struct Wanted {
    pub name: String,
    /// The name with the ranges of its indices.
    pub declarator: String,
    pub kind: Kind,
    pub owner: Option<usize>,
    /// The declarations that it replaces.
    pub replaces: Vec<usize>,
    pub used_at: Span,
}

/// The declarations of a text, with the uses of each.
pub struct Scopes<'o> {
    outline: &'o Outline,
    by_name: HashMap<(&'o str, Option<usize>, bool), usize>,
    uses: HashMap<usize, Vec<&'o Use>>,
}

impl<'o> Scopes<'o> {
    pub fn new(outline: &'o Outline) -> Self {
        let key = |it: &Declaration| (outline.code.of(it.name), it.owner, it.is_event);
        let by_name = outline.declarations.iter().map(key).zip(0..).collect();
        let mut scopes = Scopes { outline, by_name, uses: HashMap::new() };
        for used in &outline.uses {
            scopes.declaration_of(used).into_iter().for_each(|index| scopes.uses.entry(index).or_default().push(used));
        }
        scopes
    }

    fn value(&self, name: &str, process: usize) -> Option<usize> {
        [Some(process), None].into_iter().find_map(|owner| self.by_name.get(&(name, owner, false)).copied())
    }

    fn event(&self, name: &str) -> Option<usize> {
        self.by_name.get(&(name, None, true)).copied()
    }

    fn declaration_of(&self, used: &Use) -> Option<usize> {
        let name = self.outline.code.of(used.name);
        match used.usage {
            Usage::Until => self.value(name, used.process).or(self.event(name)),
            usage if usage.is_of_event() && !self.outline.is_uppaal => self.event(name),
            _ => self.value(name, used.process),
        }
    }

    fn uses_of(&self, index: usize) -> &[&'o Use] {
        self.uses.get(&index).map_or(&[], Vec::as_slice)
    }

    fn plain_kind(&self, index: usize) -> Option<Kind> {
        self.outline.declarations[index].plain.map(|(kind, _)| kind)
    }

    /// Whether something other than a label may name it, such as a check or a function. Words in `excused` do not count.
    fn is_pinned(&self, index: usize, excused: Span) -> bool {
        let (outline, declaration) = (self.outline, &self.outline.declarations[index]);
        let (code, name) = (&outline.code, outline.code.of(declaration.name));
        let is_called = |span: &Span| code.of(*span) == name;
        let known = outline.uses.iter().map(|used| used.name).chain(outline.declarations.iter().map(|it| it.name));
        let known: HashSet<_> = known.filter(is_called).collect();
        let scope = declaration.owner.map_or(code.whole(), |owner| outline.processes[owner].span);
        let is_in_reach = |token: Span| holds(scope, token) || code.follows(token, ".");
        let mut tokens = code.tokens(code.whole()).iter().copied().filter(is_called);
        tokens.any(|token| is_in_reach(token) && !known.contains(&token) && !holds(excused, token))
    }

    /// The plain declaration of a name that has lost its last use. One with a comment stays.
    pub fn abandoned(&self, name: &str, process: usize, excused: Span) -> Option<usize> {
        let code = &self.outline.code;
        let is_abandoned = |&index: &usize| {
            let last_word = |(_, item): (_, Span)| code.tight(Span { start: item.start, ..code.line(item) });
            let is_bare = self.outline.declarations[index].plain.is_some_and(|plain| code.ends_line(last_word(plain)));
            is_bare && self.uses_of(index).is_empty() && !self.is_pinned(index, excused)
        };
        [self.value(name, process), self.event(name)].into_iter().flatten().find(is_abandoned)
    }

    /// What the uses in these stretches of one process call for.
    pub fn wanted(&self, fields: &[Span]) -> Vec<Wanted> {
        let code = &self.outline.code;
        let is_new = |used: &Use| fields.iter().any(|&field| holds(field, used.name));
        let mut new: Vec<_> = self.outline.uses.iter().filter(|used| is_new(used)).collect();
        // In `x := y` with a clock `y`, the target is a clock too.
        let is_clock = |used: &&Use| self.declaration_of(used).and_then(|it| self.plain_kind(it)) == Some(Kind::Clock);
        let copies_clock = new.iter().filter(|used| used.usage == Usage::Read).any(is_clock);
        let usage = |used: &Use| if copies_clock && used.usage == Usage::Set { Usage::Zeroed } else { used.usage };
        new.sort_by_key(|used| usage(used));
        let mut seen = HashSet::new();
        new.retain(|used| {
            let name = code.of(used.name);
            let is_timer = used.usage == Usage::Until && seen.contains(&(name, false));
            !is_timer && seen.insert((name, used.usage.is_of_event()))
        });
        new.sort_by_key(|used| used.name);
        new.into_iter().filter_map(|used| self.wanted_for(used, usage(used), &is_new)).collect()
    }

    fn wanted_for(&self, used: &Use, usage: Usage, is_new: &dyn Fn(&Use) -> bool) -> Option<Wanted> {
        let (outline, code, name) = (self.outline, &self.outline.code, self.outline.code.of(used.name));
        let kind = match usage.kind(name) {
            Kind::Integer if outline.is_uppaal => Kind::WideInteger,
            kind => kind,
        };
        let ranges = used.ranges.as_ref().map(|ranges| {
            let range = |&range: &Span| code.on_one_line(code.tokens(range).iter().copied());
            ranges.iter().map(|it| format!("[{}]", range(it).trim_start_matches("const "))).collect::<String>()
        });
        let mut declarator = ranges.map(|ranges| format!("{name}{ranges}"));
        let (mut owner, mut replaces) = (kind.is_local().then_some(used.process), Vec::new());
        if let Some(index) = self.declaration_of(used) {
            let (old, item) = outline.declarations[index].plain?;
            let others = self.uses_of(index).iter().filter(|other| !is_new(other));
            if old == kind || !self.gives_way(old, usage, others.clone().map(|other| other.usage).min(), name) {
                return None;
            }
            if old.is_local() == kind.is_local() {
                owner = outline.declarations[index].owner;
            } else if self.is_pinned(index, Span::default()) || others.clone().any(|it| it.process != used.process) {
                return None;
            }
            if usage.is_of_event() {
                declarator = Some(code.of(item).to_owned());
            }
            replaces.push(index);
        } else if self.means_something_else(name, usage) {
            return None;
        }
        // The same guess may have been made elsewhere, and would hide the new declaration or stand beside it.
        let is_same_guess = |&index: &usize| {
            let weightiest = self.uses_of(index).iter().map(|other| other.usage).min();
            let is_guess = match (self.plain_kind(index), kind) {
                (Some(Kind::Event), Kind::Timer | Kind::Future) => weightiest == Some(Usage::Until),
                (Some(Kind::Clock), Kind::Integer | Kind::WideInteger | Kind::Boolean) => {
                    weightiest > Some(Usage::Set) && !sounds_like_clock(name)
                }
                _ => false,
            };
            is_guess && !self.is_pinned(index, Span::default())
        };
        let namesakes = (0..outline.declarations.len()).filter(|&it| code.of(outline.declarations[it].name) == name);
        replaces.extend(namesakes.filter(|index| !replaces.contains(index)).filter(is_same_guess).collect::<Vec<_>>());
        Some(Wanted { name: name.to_owned(), declarator: declarator?, kind, owner, replaces, used_at: used.name })
    }

    /// Whether a declaration yields to a new use. `others` is the weightiest of its other uses.
    fn gives_way(&self, old: Kind, new: Usage, others: Option<Usage>, name: &str) -> bool {
        let is_open = others.is_none_or(|others| !others.is_decisive() && new < others);
        match (old, new) {
            (Kind::Clock, Usage::Set | Usage::SetWide) => others > Some(Usage::Set) && !sounds_like_clock(name),
            (Kind::Clock, _) => is_open && new.is_decisive() && !new.is_of_event(),
            _ if self.outline.is_uppaal => false,
            (Kind::Integer, Usage::SetWide) => true,
            (Kind::Integer | Kind::Boolean, _) => is_open && new.is_decisive() && new != Usage::Index,
            (Kind::Event | Kind::Channel, Usage::Marked | Usage::Unmarked) => is_open,
            _ => false,
        }
    }

    /// A name that is only read is more likely a slip, if it names something of another sort.
    fn means_something_else(&self, name: &str, usage: Usage) -> bool {
        let (outline, code) = (self.outline, &self.outline.code);
        let is_location = || outline.processes.iter().flat_map(|it| &it.locations).any(|it| code.of(it.name) == name);
        let is_process = || outline.processes.iter().any(|process| code.of(process.name) == name);
        match usage {
            _ if usage.is_of_event() => false,
            _ if SPOKEN_FOR.contains(&name) => true,
            Usage::Tested | Usage::Read => is_location() || is_process() || self.event(name).is_some(),
            Usage::Compared | Usage::Bounded => is_process() || self.event(name).is_some(),
            _ => false,
        }
    }
}
