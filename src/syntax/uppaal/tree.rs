//! The syntax tree of UPPAAL text.

use crate::model::{Comparison, Diagnostic, Extreme, Operator, Quantifier, Role, Span};

#[derive(Clone, Copy, Debug)]
pub struct Name<'t> {
    pub text: &'t str,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct File<'t> {
    /// All that comes before the system line, in the order of the text.
    pub items: Vec<Item<'t>>,
    pub system: Option<System<'t>>,
    pub queries: Vec<Query<'t>>,
    /// Where our own `check` lines start, or else the length of the text.
    pub checks_start: usize,
    /// It is in the syntax of UPPAAL 3, where every parameter that is not `const` is a reference.
    pub is_old: bool,
}

impl<'t> File<'t> {
    pub fn templates(&self) -> impl Iterator<Item = &Template<'t>> {
        self.items.iter().filter_map(|item| if let Item::Template(template) = item { Some(template) } else { None })
    }
}

#[derive(Debug)]
pub enum Item<'t> {
    Declaration(Declaration<'t>),
    Template(Template<'t>),
    Instantiation(Instantiation<'t>),
    /// `chan priority a, b < default`: the levels, lowest first. `None` is `default`.
    Priorities(Vec<Vec<Option<Expression<'t>>>>, Span),
}

#[derive(Debug)]
pub enum Declaration<'t> {
    Variables(Type<'t>, Vec<Declarator<'t>>),
    Types(Type<'t>, Vec<Declarator<'t>>),
    Function(Function<'t>),
}

/// `a[2][id_t] = …`
#[derive(Debug)]
pub struct Declarator<'t> {
    pub name: Name<'t>,
    pub sizes: Vec<Size<'t>>,
    pub initialiser: Option<Initialiser<'t>>,
}

#[derive(Debug)]
pub enum Size<'t> {
    /// A number of cells, or the name of a type.
    Expression(Expression<'t>),
    Type(Type<'t>),
}

#[derive(Debug)]
pub enum Initialiser<'t> {
    Value(Expression<'t>),
    /// In braces, each perhaps after the name of its field.
    List(Vec<(Option<Name<'t>>, Initialiser<'t>)>, Span),
}

#[derive(Debug)]
pub struct Type<'t> {
    pub base: Base<'t>,
    pub constant: bool,
    pub urgent: bool,
    pub broadcast: bool,
    pub span: Span,
}

#[derive(Debug)]
pub enum Base<'t> {
    Int(Option<Box<[Expression<'t>; 2]>>),
    Bool,
    Scalar(Box<Expression<'t>>),
    Clock,
    Channel,
    Void,
    Struct(Vec<(Type<'t>, Vec<Declarator<'t>>)>),
    Named(Name<'t>),
    Unsupported(Feature),
}

/// What UPPAAL reads and we cannot check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Double,
    String,
    Hybrid,
    Stopwatch,
    Spawn,
    Import,
    UpdateHook,
}

#[derive(Debug)]
pub struct Parameter<'t> {
    pub of: Type<'t>,
    pub by_reference: bool,
    pub declarator: Declarator<'t>,
}

#[derive(Debug)]
pub struct Function<'t> {
    pub result: Type<'t>,
    pub name: Name<'t>,
    pub parameters: Vec<Parameter<'t>>,
    pub body: Vec<Statement<'t>>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Statement<'t> {
    pub kind: StatementKind<'t>,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind<'t> {
    Declaration(Box<Declaration<'t>>),
    Block(Vec<Statement<'t>>),
    Expression(Expression<'t>),
    Assert(Expression<'t>),
    Return(Option<Expression<'t>>),
    If(Expression<'t>, Box<Statement<'t>>, Option<Box<Statement<'t>>>),
    /// `while`, `do … while` and `for (…; …; …)`.
    Loop(Box<Loop<'t>>),
    /// `for (i : id_t)`
    Each(Box<Binder<'t>>, Box<Statement<'t>>),
}

impl<'t> StatementKind<'t> {
    /// The expressions and the statements just below it, but for those of a declaration or a binder.
    pub fn parts(&self) -> (Vec<&Expression<'t>>, Vec<&Statement<'t>>) {
        match self {
            StatementKind::Declaration(_) => (Vec::new(), Vec::new()),
            StatementKind::Block(statements) => (Vec::new(), statements.iter().collect()),
            StatementKind::Expression(expression) | StatementKind::Assert(expression) => (vec![expression], Vec::new()),
            StatementKind::Return(value) => (value.iter().collect(), Vec::new()),
            StatementKind::If(condition, then, otherwise) => {
                (vec![condition], [&**then].into_iter().chain(otherwise.as_deref()).collect())
            }
            StatementKind::Loop(turns) => {
                ([&turns.start, &turns.condition, &turns.step].into_iter().flatten().collect(), vec![&turns.body])
            }
            StatementKind::Each(_, body) => (Vec::new(), vec![body]),
        }
    }
}

#[derive(Debug)]
pub struct Loop<'t> {
    pub start: Option<Expression<'t>>,
    pub condition: Option<Expression<'t>>,
    pub step: Option<Expression<'t>>,
    pub body: Statement<'t>,
    /// False for `do … while`.
    pub tests_first: bool,
}

/// `i : id_t`
#[derive(Debug)]
pub struct Binder<'t> {
    pub name: Name<'t>,
    pub range: Type<'t>,
}

#[derive(Debug)]
pub struct Template<'t> {
    pub name: Name<'t>,
    pub parameters: Vec<Parameter<'t>>,
    /// All between the parentheses.
    pub parameters_span: Span,
    pub declarations: Vec<Declaration<'t>>,
    pub locations: Vec<Location<'t>>,
    pub branchpoints: Vec<Name<'t>>,
    pub committed: Vec<Name<'t>>,
    pub urgent: Vec<Name<'t>>,
    pub initial: Option<Name<'t>>,
    pub edges: Vec<Edge<'t>>,
    /// From `process` to `}`.
    pub span: Span,
}

/// The text of an invariant, a rate or a label of an edge.
#[derive(Debug)]
pub struct Label<T> {
    /// `None` if it is empty or has a syntax error.
    pub content: Option<T>,
    /// All between its keyword or brace and the `;` or `}` that ends it, with comments but no outer white space.
    pub span: Span,
}

/// What a label says, if it is there.
pub fn content<T>(label: &Option<Label<T>>) -> Option<&T> {
    label.as_ref()?.content.as_ref()
}

#[derive(Debug)]
pub struct Location<'t> {
    pub name: Name<'t>,
    pub invariant: Option<Label<Expression<'t>>>,
    pub rate: Option<Label<()>>,
    /// From its name to its `}`, if it has one.
    pub span: Span,
}

#[derive(Debug)]
pub struct Edge<'t> {
    /// That of the edge before, if it is left out.
    pub source: Name<'t>,
    pub target: Name<'t>,
    /// False for `-u->`.
    pub controllable: bool,
    pub select: Option<Label<Vec<Binder<'t>>>>,
    pub guard: Option<Label<Expression<'t>>>,
    pub sync: Option<Label<(Expression<'t>, Role)>>,
    pub assign: Option<Label<Expression<'t>>>,
    pub probability: Option<Label<()>>,
    /// From its source to its `}`.
    pub span: Span,
}

/// `Q(const id_t i) = P(i, 2);`
#[derive(Debug)]
pub struct Instantiation<'t> {
    pub name: Name<'t>,
    pub parameters: Vec<Parameter<'t>>,
    pub template: Name<'t>,
    pub arguments: Vec<Expression<'t>>,
    pub span: Span,
}

#[derive(Debug)]
pub struct System<'t> {
    /// Each with its priority, from 0.
    pub processes: Vec<(Name<'t>, i32)>,
}

#[derive(Debug)]
pub struct Query<'t> {
    pub formula: Formula<'t>,
    /// From its first token to its last, or the line `//NO_QUERY`.
    pub span: Span,
}

#[derive(Debug)]
pub enum Formula<'t> {
    /// `//NO_QUERY`
    Heading,
    /// `E<>` and `A[]`.
    States(Quantifier, Expression<'t>),
    /// `A<>`
    Inevitably(Expression<'t>),
    /// `E[]`
    PossiblyAlways(Expression<'t>),
    LeadsTo(Expression<'t>, Expression<'t>),
    /// `sup{condition}: a, b`
    Bounds(Extreme, Option<Expression<'t>>, Vec<Expression<'t>>),
    /// It has a syntax error, or is of a kind that we do not answer.
    Refused(Diagnostic),
}

#[derive(Debug)]
pub struct Expression<'t> {
    pub form: Form<'t>,
    /// With its parentheses.
    pub span: Span,
    pub parenthesised: bool,
    /// The levels of the tree from here down.
    pub height: u16,
}

#[derive(Debug)]
pub enum Form<'t> {
    /// `true` and `false` too.
    Number(i64),
    Name(Name<'t>),
    Index(Box<[Expression<'t>; 2]>),
    Member(Box<Expression<'t>>, Name<'t>),
    /// Of a function, or `P(1)`.
    Call(Name<'t>, Vec<Expression<'t>>),
    /// `P.f(1)`: the process, and then the arguments.
    MemberCall(Name<'t>, Vec<Expression<'t>>),
    Negate(Box<Expression<'t>>),
    Complement(Box<Expression<'t>>),
    Not(Box<Expression<'t>>),
    Arithmetic(Operator, Box<[Expression<'t>; 2]>),
    Compare(Comparison, Box<[Expression<'t>; 2]>),
    All(Vec<Expression<'t>>),
    Any(Vec<Expression<'t>>),
    Imply(Box<[Expression<'t>; 2]>),
    Xor(Box<[Expression<'t>; 2]>),
    Conditional(Box<[Expression<'t>; 3]>),
    /// `=`, or with an operator, `+=` and its like. `++n` is `n += 1`.
    Assign(Option<Operator>, Box<[Expression<'t>; 2]>),
    /// `n++` and `n--`.
    Postfix(Operator, Box<Expression<'t>>),
    /// Expressions between commas.
    Sequence(Vec<Expression<'t>>),
    Quantified(Fold, Box<Binder<'t>>, Box<Expression<'t>>),
    /// `x'`
    Rate(Box<Expression<'t>>),
    Unsupported(Feature),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    Forall,
    Exists,
    Sum,
}

impl<'t> Form<'t> {
    /// The expressions just below it, but for those in the type of a binder.
    pub fn operands(&self) -> &[Expression<'t>] {
        match self {
            Form::Number(_) | Form::Name(_) | Form::Unsupported(_) => &[],
            Form::Member(inner, _) | Form::Postfix(_, inner) | Form::Quantified(_, _, inner) => {
                std::slice::from_ref(inner)
            }
            Form::Negate(inner) | Form::Complement(inner) | Form::Not(inner) | Form::Rate(inner) => {
                std::slice::from_ref(inner)
            }
            Form::Index(pair) | Form::Imply(pair) | Form::Xor(pair) => &pair[..],
            Form::Arithmetic(_, pair) | Form::Compare(_, pair) | Form::Assign(_, pair) => &pair[..],
            Form::Conditional(parts) => &parts[..],
            Form::Call(_, parts) | Form::MemberCall(_, parts) => parts,
            Form::All(parts) | Form::Any(parts) | Form::Sequence(parts) => parts,
        }
    }
}
