//! Terms and conditions, by recursive descent.

use super::Result;
use super::declaration::Piece;
use super::problems::error;
use super::scope::{Cells, Scope, Storage};
use super::tokens::Tokens;
use super::value::{Operand, Value};
use crate::model::{ClockKind, Comparison, Condition, Diagnostic, Index, Operator, Place, Span, Term, Time, Variable};
use crate::syntax::characters::quote;
use crate::syntax::limit::{self, Limit};
use crate::syntax::nearest::suggest;
use crate::syntax::truncation::Truncation;

/// Reads the attributes of one location or edge.
pub struct Parser<'a> {
    pub(super) tokens: Tokens<'a>,
    pub(super) globals: &'a Scope<Cells>,
    pub(super) locals: Scope<Cells>,
    /// Its locals come after this many of the model's.
    pub first_local: usize,
    pub local_names: Vec<String>,
    /// The kind of the clock that was last read.
    pub(super) last_clock: Option<ClockKind>,
    pub warnings: Vec<Diagnostic>,
    /// The truncations in the terms being read, in the order of the text.
    truncations: Vec<Truncation>,
    nesting: usize,
    /// How many chains like `1 < x < 3` were read.
    chains: usize,
}

/// A variable, or one cell of an array.
pub struct Reference {
    pub storage: Storage,
    pub place: Place,
    pub span: Span,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(globals: &'a Scope<Cells>) -> Self {
        Parser {
            tokens: Tokens::new(Piece { text: "", start: 0 }),
            globals,
            locals: Scope::default(),
            first_local: 0,
            local_names: Vec::new(),
            last_clock: None,
            warnings: Vec::new(),
            truncations: Vec::new(),
            nesting: 0,
            chains: 0,
        }
    }

    /// Reads all of `source` by one rule.
    pub fn whole<T>(&mut self, source: Piece<'a>, rule: fn(&mut Self) -> Result<T>) -> Result<T> {
        self.tokens = Tokens::new(source);
        self.truncations.clear();
        let parsed = rule(self)?;
        if self.tokens.at_end() { Ok(parsed) } else { Err(self.tokens.unexpected("the end of this attribute")) }
    }

    /// Applies a rule one level further down.
    pub(super) fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.check_depth(1, self.tokens.current.span())?;
        self.nesting += 1;
        let parsed = rule(self);
        self.nesting -= 1;
        parsed
    }

    /// A chain like `a + b + c` deepens the tree without any recursion here, so its depth is counted too.
    #[inline(never)]
    fn check_depth(&self, depth: usize, span: Span) -> Result<()> {
        Ok(Limit::NESTING.check(self.nesting + depth, span)?)
    }

    /// A condition, or nothing at all.
    pub fn guard(&mut self) -> Result<Condition> {
        if self.tokens.at_end() || self.tokens.at(";") {
            return Ok(Condition::TRUE);
        }
        let guard = self.expression()?.condition()?;
        let span = self.tokens.current.span();
        if self.tokens.at(",") {
            return Err(Box::new(Diagnostic::error(span, "tests are joined by `&&`").with_mend(span, " &&")));
        }
        Ok(guard)
    }

    pub(super) fn expression(&mut self) -> Result<Operand> {
        let first = self.atom()?;
        if self.tokens.at("&&") { self.conjunction(first) } else { Ok(first) }
    }

    #[inline(never)]
    fn conjunction(&mut self, first: Operand) -> Result<Operand> {
        let (start, mut depth) = (first.span, first.depth);
        let mut parts = vec![first.condition()?];
        while self.tokens.eat("&&") {
            let part = self.nested(Self::atom)?;
            depth = depth.max(part.depth);
            parts.push(part.condition()?);
        }
        self.operand(Value::Truth(Condition::all(parts)), start, depth + 1)
    }

    /// As in TChecker, `!` takes in a whole comparison: `!n == 1` is `!(n == 1)`.
    pub(super) fn atom(&mut self) -> Result<Operand> {
        if self.tokens.at("!") {
            return self.negation();
        }
        let mut atom = self.term()?;
        if self.comparison().is_some() {
            atom = self.comparisons(atom)?;
        }
        self.tokens.refuse_misspelt_sign()?;
        Ok(atom)
    }

    #[inline(never)]
    fn negation(&mut self) -> Result<Operand> {
        let start = self.tokens.advance().span();
        let inner = self.nested(Self::atom)?;
        let depth = inner.depth + 1;
        self.operand(Value::Truth(inner.condition()?.negated()), start, depth)
    }

    fn comparison(&self) -> Option<Comparison> {
        Some(match self.tokens.current.text {
            "<" => Comparison::Less,
            "<=" => Comparison::AtMost,
            "==" => Comparison::Equal,
            "!=" => Comparison::Unequal,
            ">=" => Comparison::AtLeast,
            ">" => Comparison::Greater,
            _ => return None,
        })
    }

    /// The rest of `a < b`, or of the chain `a < b <= c`.
    #[inline(never)]
    fn comparisons(&mut self, left: Operand) -> Result<Operand> {
        let Some(first) = self.comparison() else { return Ok(left) };
        self.tokens.advance();
        let chains_before = self.chains;
        let middle = self.nested(Self::term)?;
        let (start, depth) = (left.span, left.depth.max(middle.depth) + 1);
        let Some(second) = self.comparison() else {
            return self.compared(left.compare(first, middle)?, start, depth);
        };
        let sign = self.tokens.advance().span();
        // The middle is copied, so chains within chains would grow exponentially.
        let ascends = |comparison| matches!(comparison, Comparison::Less | Comparison::AtMost);
        if !ascends(first) || !ascends(second) || self.chains != chains_before {
            return error(sign, "only a simple chain like `1 < x <= 3` is allowed; join these comparisons by `&&`");
        }
        self.chains += 1;
        let right = self.nested(Self::term)?;
        let depth = depth.max(right.depth + 1) + 1;
        let both = Condition::all([left.compare(first, middle.clone())?, middle.compare(second, right)?]);
        self.compared(both, start, depth)
    }

    /// The comparison or chain that was read since `start`.
    #[inline(never)]
    fn compared(&mut self, condition: Condition, start: Span, depth: usize) -> Result<Operand> {
        for truncation in self.take_truncations(start) {
            let mut is_time = false;
            condition.for_each_clock_test(&mut |test| is_time |= truncation.is_within(test.span));
            self.warnings.extend(is_time.then(|| truncation.warning()));
        }
        self.operand(Value::Truth(condition), start, depth)
    }

    /// Removes the truncations in what was read since `start`.
    #[inline(never)]
    fn take_truncations(&mut self, start: Span) -> Vec<Truncation> {
        let earlier = self.truncations.partition_point(|truncation| truncation.span.start < start.start);
        self.truncations.split_off(earlier)
    }

    /// A term that a clock or a timer is set to.
    pub(super) fn time_term(&mut self) -> Result<Operand> {
        let term = self.term()?;
        let truncations = self.take_truncations(term.span);
        self.warnings.extend(truncations.iter().map(Truncation::warning));
        Ok(term)
    }

    pub(super) fn term(&mut self) -> Result<Operand> {
        let first = self.factor()?;
        self.operations(first, 0)
    }

    /// The operator that comes next, and how tightly it binds.
    fn operator(&self) -> Option<(Operator, u8)> {
        Some(match self.tokens.current.text {
            "+" => (Operator::Add, 0),
            "-" => (Operator::Subtract, 0),
            "*" => (Operator::Multiply, 1),
            "/" => (Operator::Divide, 1),
            "%" => (Operator::Remainder, 1),
            _ => return None,
        })
    }

    /// Applies to `left` the operators that follow, while they bind at least this tightly.
    #[inline(never)]
    fn operations(&mut self, mut left: Operand, least: u8) -> Result<Operand> {
        while let Some((operator, binding)) = self.operator().filter(|&(_, binding)| binding >= least) {
            self.tokens.advance();
            let right =
                self.nested(|parser| parser.factor().and_then(|first| parser.operations(first, binding + 1)))?;
            let (start, depth) = (left.span, left.depth.max(right.depth) + 1);
            self.truncations.extend(left.truncation(operator, &right));
            left = self.operand(left.apply(operator, right)?, start, depth)?;
        }
        Ok(left)
    }

    fn factor(&mut self) -> Result<Operand> {
        match self.tokens.current.text {
            "(" => self.nested(Self::parenthesis),
            "-" | "+" => self.nested(Self::signed),
            _ if self.tokens.at_name() => self.named(),
            _ => self.number(),
        }
    }

    #[inline(never)]
    fn parenthesis(&mut self) -> Result<Operand> {
        let start = self.tokens.advance().span();
        let mut inner = if self.tokens.at("if") { self.choice()? } else { self.expression()? };
        self.tokens.expect(")")?;
        inner.span = self.tokens.since(start);
        Ok(inner)
    }

    #[inline(never)]
    fn choice(&mut self) -> Result<Operand> {
        let start = self.tokens.advance().span();
        let condition = self.expression()?;
        // The condition chooses a time but is none, so it may truncate. So may a branch that is never taken.
        self.take_truncations(condition.span);
        let mut branch = |keyword, taken_if: bool| -> Result<Operand> {
            self.tokens.expect(keyword)?;
            let term = self.term()?;
            if condition.constant_truth() == Some(!taken_if) {
                self.take_truncations(term.span);
            }
            Ok(term)
        };
        let (then, otherwise) = (branch("then", true)?, branch("else", false)?);
        let depth = condition.depth.max(then.depth).max(otherwise.depth) + 1;
        self.operand(condition.choose(then, otherwise)?, start, depth)
    }

    #[inline(never)]
    fn signed(&mut self) -> Result<Operand> {
        let sign = self.tokens.advance();
        let inner = self.factor()?;
        let depth = inner.depth + 1;
        let time = if sign.text == "-" { inner.time()?.negated() } else { inner.time()? };
        self.operand(Value::Number(time), sign.span(), depth)
    }

    #[inline(never)]
    fn number(&mut self) -> Result<Operand> {
        let token = self.tokens.current;
        if !token.text.starts_with(|character: char| character.is_ascii_digit()) {
            return Err(self.tokens.unexpected("a number or a variable"));
        }
        if token.text.contains('.') {
            return error(token.span(), "constants are whole numbers; multiply all times by 10 or 100 to get some");
        }
        self.tokens.advance();
        self.operand(Value::Number(Time::constant(limit::constant(token.text, token.span())?)), token.span(), 0)
    }

    #[inline(never)]
    fn named(&mut self) -> Result<Operand> {
        let name = self.tokens.current;
        // Neither spelling is reserved in TChecker, so a variable of that name goes first.
        if matches!(name.text, "inf" | "INF") && self.lookup(name.text).is_none() {
            self.tokens.advance();
            return self.operand(Value::Number(Time::Infinity), name.span(), 0);
        }
        let Reference { storage, place, span, depth } = self.reference()?;
        let time = match storage {
            Storage::Integer => Time::Integer(Term::Read(Variable::Global(place))),
            Storage::Local => Time::Integer(Term::Read(Variable::Local(place))),
            Storage::Clock { kind, .. } => {
                self.last_clock = Some(kind);
                Time::Clock(place)
            }
        };
        self.operand(Value::Number(time), span, depth)
    }

    fn lookup(&self, name: &str) -> Option<Cells> {
        self.globals.get(name).or_else(|| self.locals.get(name))
    }

    pub(super) fn reference(&mut self) -> Result<Reference> {
        let name = self.tokens.current;
        let Some(Cells { storage, first, len }) = self.lookup(name.text) else { return Err(self.undeclared()) };
        self.tokens.advance();
        if !self.tokens.eat("[") {
            if len > 1 {
                return error(name.span(), format!("`{0}` is an array, and needs an index: `{0}[0]`", name.text));
            }
            return Ok(Reference { storage, place: Place::fixed(first), span: name.span(), depth: 0 });
        }
        let index = self.nested(Self::term)?;
        self.take_truncations(index.span);
        self.tokens.expect("]")?;
        let (span, depth) = (self.tokens.since(name.span()), index.depth + 1);
        let term = index.integer()?;
        // An index outside the array is a fault only if a run gets there.
        let place = match term.as_constant().and_then(|index| usize::try_from(index).ok()) {
            Some(index) if index < len => Place::fixed(first + index),
            _ => Place {
                first,
                index: Some(Box::new(Index { array: name.text.into(), term, lowest: 0, len, spelling: None, span })),
            },
        };
        Ok(Reference { storage, place, span, depth })
    }

    #[cold]
    fn undeclared(&self) -> Box<Diagnostic> {
        let name = self.tokens.current;
        let error = |message: String| Diagnostic::error(name.span(), message);
        Box::new(match name.text {
            _ if !self.tokens.at_name() => return self.tokens.unexpected("a variable"),
            "then" | "else" | "end" | "do" | "provided" => return self.tokens.unexpected("a number or a variable"),
            "if" => error("a choice of values stands in parentheses: `(if n > 0 then a else b)`".into()),
            "true" => error("write `1` for true".into()).with_mend(name.span(), "1"),
            "false" => error("write `0` for false".into()).with_mend(name.span(), "0"),
            _ => {
                let mut message = format!("no clock or integer {} is declared", quote(name.text));
                if let Some(event) = name.text.strip_suffix("_h").or(name.text.strip_suffix("_p")) {
                    message += &format!(" (event clocks come with {})", quote(&format!("event:{event}:1:1")));
                }
                suggest(error(message), name.text, self.locals.names().chain(self.globals.names()))
            }
        })
    }

    /// What was read since `start`.
    fn operand(&self, value: Value, start: Span, depth: usize) -> Result<Operand> {
        let is_constant = matches!(value, Value::Number(Time::Integer(Term::Constant(_))));
        let (span, depth) = (self.tokens.since(start), if is_constant { 0 } else { depth });
        self.check_depth(depth, span)?;
        Ok(Operand { value: Box::new(value), span, depth })
    }
}
