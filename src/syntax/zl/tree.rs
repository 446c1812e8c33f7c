//! The syntax tree: what was written, with no name resolved and no template expanded.

use std::rc::Rc;

use hashbrown::HashSet;

use crate::model::{Comparison, Extreme, Operator, Quantifier, Role, Span, Urgency};
use crate::syntax::SymbolKind;

#[derive(Default)]
pub struct File<'t> {
    pub items: Vec<Item<'t>>,
    /// Words in text that did not parse. It may have declared them, so they are never called unknown.
    pub unparsed_words: HashSet<&'t str>,
}

impl<'t> File<'t> {
    /// Puts the one check of `claim` in the place of all checks.
    pub fn replace_checks(&mut self, claim: File<'t>) {
        self.items.retain(|item| !matches!(item, Item::Check(_) | Item::For(..)));
        self.items.extend(claim.items);
        self.unparsed_words.extend(claim.unparsed_words);
    }
}

#[derive(Clone, Copy)]
pub struct Name<'t> {
    pub text: &'t str,
    pub span: Span,
}

/// The parser lets each kind of item stand only where it may.
pub enum Item<'t> {
    Declaration(Declaration<'t>),
    Process(Process<'t>),
    Initially(Expression<'t>),
    Finally(Expression<'t>),
    Check(Check<'t>),
    For(Vec<Binder<'t>>, Vec<Item<'t>>),
    Locations(Locations<'t>),
    Edge(Edge<'t>),
}

/// A name being declared, with the ranges of its indices if it is an array.
pub struct Declarator<'t> {
    pub name: Name<'t>,
    pub dimensions: Vec<Range<'t>>,
}

pub struct Declaration<'t> {
    pub declarator: Declarator<'t>,
    pub declared: Declared<'t>,
}

#[derive(Clone)]
pub enum Declared<'t> {
    Constant(Rc<Values<'t>>),
    Integer(Rc<Range<'t>>, Option<Rc<Values<'t>>>),
    Boolean(Option<Rc<Values<'t>>>),
    Definition(Rc<Definition<'t>>),
    Clock(ClockForm),
    Event,
    Channel(ChannelForm),
    /// The rest of the declaration did not parse.
    Broken(SymbolKind),
}

/// What follows the name after `define`.
pub struct Definition<'t> {
    pub parameters: Vec<Name<'t>>,
    pub body: Expression<'t>,
}

/// The words before `channel`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct ChannelForm {
    pub broadcast: bool,
    pub urgent: bool,
}

/// The keyword that declares a clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ClockForm {
    Clock,
    History,
    Future,
    Timer,
}

/// What follows the `=` of a declaration.
pub enum Values<'t> {
    One(Expression<'t>),
    List(Vec<Expression<'t>>, Span),
}

/// `low..high`, or one value.
pub struct Range<'t> {
    pub low: Expression<'t>,
    pub high: Option<Expression<'t>>,
    pub span: Span,
}

/// `i in 1..N`, in a template, a `for` or a quantifier.
pub struct Binder<'t> {
    pub name: Name<'t>,
    pub range: Rc<Range<'t>>,
}

pub struct Process<'t> {
    pub name: Name<'t>,
    /// `None` if they did not parse.
    pub parameters: Option<Vec<Binder<'t>>>,
    pub body: Body<'t>,
}

pub struct Body<'t> {
    pub items: Vec<Item<'t>>,
    /// The body parsed without an error, so a missing initial location is worth reporting.
    pub complete: bool,
}

pub struct Locations<'t> {
    pub names: Vec<Declarator<'t>>,
    pub initial: bool,
    pub accepting: bool,
    pub urgency: Urgency,
    pub invariant: Option<Expression<'t>>,
    /// From the first modifier to the word `location`.
    pub head: Span,
}

pub struct Edge<'t> {
    pub source: Segment<'t>,
    pub target: Segment<'t>,
    pub ports: Vec<Port<'t>>,
    pub clauses: Vec<Clause<'t>>,
    pub span: Span,
}

pub struct Port<'t> {
    pub event: Segment<'t>,
    pub role: Role,
    pub span: Span,
}

/// A `when`, or one action after a `do`.
pub enum Clause<'t> {
    When(Expression<'t>),
    Do(Command<'t>),
}

/// An action, or a `for` or an `if` around some.
pub enum Command<'t> {
    Action(Box<Action<'t>>),
    For(Vec<Binder<'t>>, Vec<Command<'t>>, Span),
    If { condition: Expression<'t>, then: Vec<Command<'t>>, otherwise: Vec<Command<'t>>, span: Span },
}

impl Command<'_> {
    pub fn span(&self) -> Span {
        match self {
            Command::Action(action) => action.span,
            Command::For(.., span) | Command::If { span, .. } => *span,
        }
    }

    /// Whether it is or holds an action with this verb on a name that `wanted` accepts.
    pub fn has_action(&self, verb: Verb, wanted: &dyn Fn(&str) -> bool) -> bool {
        let any = |commands: &[Command]| commands.iter().any(|command| command.has_action(verb, wanted));
        match self {
            Command::Action(action) => action.verb == verb && wanted(action.target.last.name.text),
            Command::For(_, body, _) => any(body),
            Command::If { then, otherwise, .. } => any(then) || any(otherwise),
        }
    }
}

pub struct Action<'t> {
    pub verb: Verb,
    pub target: Path<'t>,
    /// There for [`Verb::Start`] and [`Verb::Assign`].
    pub value: Option<Expression<'t>>,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verb {
    Reset,
    Release,
    Start,
    Timeout,
    Stop,
    Assign,
}

pub struct Check<'t> {
    /// As given, or else the text of the claim.
    pub name: String,
    pub name_span: Span,
    pub quantifier: Quantifier,
    pub subject: Subject<'t>,
    pub span: Span,
}

pub enum Subject<'t> {
    States(Expression<'t>),
    Events(Vec<Port<'t>>, Option<Expression<'t>>),
    /// With the span of the word `automaton`.
    Automaton(Body<'t>, Span),
    /// `trigger leads to response`, or with no trigger, `eventually response`.
    Response {
        trigger: Option<Expression<'t>>,
        response: Expression<'t>,
        deadline: Option<Expression<'t>>,
    },
    /// `always eventually`
    Recurrence(Expression<'t>),
    /// `eventually always`
    Persistence(Expression<'t>),
    Bound(Measure<'t>),
}

/// `max on events: quantity when condition`
pub struct Measure<'t> {
    pub extreme: Extreme,
    pub events: Option<Vec<Port<'t>>>,
    pub quantity: Expression<'t>,
    pub condition: Option<Expression<'t>>,
}

/// `x`, `a[i]`, `P(i)`, `since(a)` or `max(a, b)`.
pub struct Segment<'t> {
    pub name: Name<'t>,
    pub arguments: Vec<Expression<'t>>,
    pub indices: Vec<Expression<'t>>,
    pub span: Span,
}

/// A name, perhaps reached through its process: `P(i).a[j]`.
pub struct Path<'t> {
    pub process: Option<Segment<'t>>,
    pub last: Segment<'t>,
    pub span: Span,
}

/// Conditions, integers and times share one grammar, so that a mix-up gets a message about meaning.
pub struct Expression<'t> {
    pub form: Form<'t>,
    pub span: Span,
    /// The height of this tree, which the parser keeps within the limit on nesting.
    pub height: usize,
}

impl<'t> Expression<'t> {
    /// The name, if the expression is a name and no more.
    pub fn as_name(&self) -> Option<Name<'t>> {
        let Form::Path(path) = &self.form else { return None };
        (path.span == path.last.name.span).then_some(path.last.name)
    }
}

pub enum Form<'t> {
    Number(i64),
    Infinity,
    Truth(bool),
    Path(Box<Path<'t>>),
    Negate(Box<Expression<'t>>),
    Arithmetic(Operator, Box<[Expression<'t>; 2]>),
    /// `a < b <= c` has three operands and two comparisons.
    Chain(Vec<Expression<'t>>, Vec<Comparison>),
    Not(Box<Expression<'t>>),
    Connected(Connective, Vec<Expression<'t>>),
    /// `forall` joins its instances with [`Connective::And`], and `exists` with [`Connective::Or`].
    Quantified(Connective, Vec<Binder<'t>>, Box<Expression<'t>>),
    Sum(Vec<Binder<'t>>, Box<Expression<'t>>),
    If(Box<[Expression<'t>; 3]>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    /// Groups to the right.
    Implies,
}
