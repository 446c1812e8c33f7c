//! Conditions and terms, by precedence climbing.

use super::{Keyword, Kind, Parsed, Parser};
use crate::model::{Comparison, Operator, Span};
use crate::syntax::limit;
use crate::syntax::zl::tree::{Connective, Expression, Form, Name, Path, Segment};

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Implies,
    Or,
    And,
    Compare,
    Sum,
    Product,
    Prefix,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Infix {
    Connective(Connective),
    Compare(Comparison),
    Arithmetic(Operator),
}

impl Infix {
    /// The binding of the operator, and that of its right operand.
    fn bindings(self) -> (Binding, Binding) {
        match self {
            Infix::Connective(Connective::Implies) => (Binding::Implies, Binding::Or),
            Infix::Connective(Connective::Or) => (Binding::Or, Binding::And),
            Infix::Connective(Connective::And) => (Binding::And, Binding::Compare),
            Infix::Compare(_) => (Binding::Compare, Binding::Sum),
            Infix::Arithmetic(Operator::Add | Operator::Subtract) => (Binding::Sum, Binding::Product),
            Infix::Arithmetic(_) => (Binding::Product, Binding::Prefix),
        }
    }
}

fn tallest<'a, 't: 'a>(expressions: impl IntoIterator<Item = &'a Expression<'t>>) -> usize {
    expressions.into_iter().map(|expression| expression.height).max().unwrap_or(0)
}

fn height_below(form: &Form) -> usize {
    match form {
        Form::Number(_) | Form::Infinity | Form::Truth(_) => 0,
        Form::Path(path) => {
            let segments = path.process.iter().chain([&path.last]);
            tallest(segments.flat_map(|segment| segment.arguments.iter().chain(&segment.indices)))
        }
        Form::Negate(inner) | Form::Not(inner) => inner.height,
        Form::Arithmetic(_, operands) => tallest(&**operands),
        Form::If(parts) => tallest(&**parts),
        // The model has a negation under each implication.
        Form::Connected(Connective::Implies, operands) => tallest(operands) + 1,
        Form::Chain(operands, _) | Form::Connected(_, operands) => tallest(operands),
        Form::Quantified(_, binders, body) | Form::Sum(binders, body) => {
            let bounds = binders.iter().flat_map(|binder| binder.range.high.iter().chain([&binder.range.low]));
            tallest(bounds).max(body.height) + binders.len()
        }
    }
}

impl<'t> Parser<'t, '_> {
    pub(super) fn condition(&mut self) -> Parsed<Expression<'t>> {
        self.expression(Binding::Implies, "a condition such as `x <= 3`")
    }

    /// A term, which ends before any comparison: the `=` in `int n in 0..3 = 1` is none.
    pub(super) fn number(&mut self) -> Parsed<Expression<'t>> {
        self.expression(Binding::Sum, "a number")
    }

    /// What a bound measures. A condition is read too, to be refused for its meaning.
    pub(super) fn quantity(&mut self) -> Parsed<Expression<'t>> {
        self.expression(Binding::Implies, "a clock, an integer or `time`")
    }

    /// The right side of an assignment, which is a condition if a `bool` is assigned.
    pub(super) fn assigned(&mut self) -> Parsed<Expression<'t>> {
        self.in_assignment = true;
        let value = self.expression(Binding::Implies, "a value");
        self.in_assignment = false;
        value
    }

    /// The length of a timer. A comparison is read too, to be refused for its meaning.
    pub(super) fn value(&mut self) -> Parsed<Expression<'t>> {
        self.expression(Binding::Compare, "a value")
    }

    fn node(&mut self, form: Form<'t>, start: Span) -> Parsed<Expression<'t>> {
        let (span, height) = (start.to(self.previous()), height_below(&form) + 1);
        self.within_nesting(height, self.previous())?;
        Ok(Expression { form, span, height })
    }

    fn infix(&self) -> Option<Infix> {
        Some(match self.kind() {
            Kind::Plus => Infix::Arithmetic(Operator::Add),
            Kind::Minus => Infix::Arithmetic(Operator::Subtract),
            Kind::Star => Infix::Arithmetic(Operator::Multiply),
            Kind::Slash => Infix::Arithmetic(Operator::Divide),
            Kind::Percent => Infix::Arithmetic(Operator::Remainder),
            Kind::Is => Infix::Compare(Comparison::Equal),
            Kind::Compare(comparison) => Infix::Compare(comparison),
            Kind::Arrow if self.arrow_implies => Infix::Connective(Connective::Implies),
            _ if self.in_assignment && self.at_indexed_edge() => return None,
            // A single `=` compares too, but `a = true and b = false` was meant as two actions.
            _ if self.at_word_or_sign(Keyword::And) && self.in_assignment && self.is_action_ahead(1) => return None,
            _ if self.at_word_or_sign(Keyword::And) => Infix::Connective(Connective::And),
            _ if self.at_word_or_sign(Keyword::Or) => Infix::Connective(Connective::Or),
            _ if self.at_word_or_sign(Keyword::Implies) => Infix::Connective(Connective::Implies),
            _ => return None,
        })
    }

    fn expression(&mut self, loosest: Binding, expected: &str) -> Parsed<Expression<'t>> {
        self.nested(1, |parser| {
            let mut left = parser.operand(expected)?;
            while let Some(infix) = parser.infix().filter(|infix| infix.bindings().0 >= loosest) {
                left = parser.operation(left, infix)?;
            }
            Ok(left)
        })
    }

    /// A run of connectives or comparisons is one flat node, so that a long one is not deep.
    fn operation(&mut self, left: Expression<'t>, infix: Infix) -> Parsed<Expression<'t>> {
        let (start, tighter) = (left.span, infix.bindings().1);
        let form = match infix {
            Infix::Arithmetic(operator) => {
                self.advance();
                Form::Arithmetic(operator, Box::new([left, self.expression(tighter, "a number")?]))
            }
            Infix::Compare(_) => {
                let (mut operands, mut comparisons) = (Vec::with_capacity(2), Vec::new());
                operands.push(left);
                while let Some(Infix::Compare(comparison)) = self.infix() {
                    self.advance();
                    comparisons.push(comparison);
                    operands.push(self.expression(tighter, "a number")?);
                }
                Form::Chain(operands, comparisons)
            }
            Infix::Connective(connective) => {
                let mut operands = vec![left];
                while self.advance_if(self.infix() == Some(infix)) {
                    operands.push(self.expression(tighter, "a condition")?);
                }
                Form::Connected(connective, operands)
            }
        };
        self.node(form, start)
    }

    fn operand(&mut self, expected: &str) -> Parsed<Expression<'t>> {
        let start = self.span();
        if self.recovering && self.in_check && self.at_modality() {
            return Err(self.refuse(start, super::other_logics::NO_NESTING));
        }
        let form = match (self.kind(), self.word(0)) {
            (Kind::OpenParen, _) => {
                let inner =
                    self.enclosed(Kind::CloseParen, ")", |parser| parser.expression(Binding::Implies, expected))?;
                return Ok(Expression { span: start.to(self.previous()), ..inner });
            }
            (Kind::Plus, _) => {
                self.advance();
                let inner = self.expression(Binding::Prefix, "a number")?;
                return Ok(Expression { span: start.to(inner.span), ..inner });
            }
            (Kind::Minus, _) => {
                self.advance();
                Form::Negate(Box::new(self.expression(Binding::Prefix, "a number")?))
            }
            (Kind::Bang, _) | (_, "not") => {
                self.advance();
                Form::Not(Box::new(self.expression(Binding::Compare, "a condition")?))
            }
            (Kind::Sign(Keyword::Forall), _) => self.quantified(Connective::And)?,
            (Kind::Sign(Keyword::Exists), _) => self.quantified(Connective::Or)?,
            (_, "forall") if self.at_quantifier() => self.quantified(Connective::And)?,
            (_, "exists") if self.at_quantifier() => self.quantified(Connective::Or)?,
            (_, "sum") if self.at_binders() || self.at_binder_in_parentheses() => self.sum()?,
            (_, "if") => self.choice()?,
            _ => self.atom(expected)?,
        };
        self.node(form, start)
    }

    fn atom(&mut self, expected: &str) -> Parsed<Form<'t>> {
        let form = match (self.kind(), self.word(0)) {
            (Kind::Number, _) => {
                let value = limit::constant(self.source(self.span()), self.span());
                Form::Number(value.map_err(|refusal| self.abandon(refusal))?)
            }
            (Kind::Sign(Keyword::Inf), _) | (_, "inf") => Form::Infinity,
            (_, word @ ("true" | "false")) => Form::Truth(word == "true"),
            _ => return Ok(Form::Path(Box::new(self.path(expected)?))),
        };
        self.advance();
        Ok(form)
    }

    /// What stands between the opening sign at hand and its partner.
    fn enclosed<T>(&mut self, closing: Kind, sign: &str, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let opening = self.advance();
        let outer = (self.arrow_implies, self.in_assignment);
        (self.arrow_implies, self.in_assignment) = (true, false);
        let parsed = inside(self);
        (self.arrow_implies, self.in_assignment) = outer;
        let parsed = parsed?;
        self.close(closing, sign, opening)?;
        Ok(parsed)
    }

    /// An integer may be called `exists`.
    fn at_quantifier(&self) -> bool {
        let binds = matches!(self.ahead(2).kind, Kind::Comma | Kind::Sign(Keyword::In)) || self.word(2) == "in";
        let next = self.ahead(1).kind;
        (next == Kind::Word && (binds || self.recovering))
            || (next == Kind::OpenParen && self.ahead(3).kind != Kind::CloseParen)
    }

    /// At UPPAAL's `sum (i : id_t)`.
    fn at_binder_in_parentheses(&self) -> bool {
        self.ahead(1).kind == Kind::OpenParen && (self.ahead(3).kind == Kind::Colon || self.word(3) == "in")
    }

    fn quantified(&mut self, connective: Connective) -> Parsed<Form<'t>> {
        let binders = self.binders_and_colon()?;
        let body = self.nested(binders.len(), Self::condition)?;
        Ok(Form::Quantified(connective, binders, Box::new(body)))
    }

    fn sum(&mut self) -> Parsed<Form<'t>> {
        let binders = self.binders_and_colon()?;
        let body = self.nested(binders.len(), Self::number)?;
        Ok(Form::Sum(binders, Box::new(body)))
    }

    /// `if c then a else b`
    fn choice(&mut self) -> Parsed<Form<'t>> {
        self.advance();
        let in_assignment = std::mem::take(&mut self.in_assignment);
        let condition = self.condition()?;
        self.in_assignment = in_assignment;
        let mut branch = |keyword| match self.eat_keyword(keyword) {
            true => self.number(),
            false => Err(self.unexpected(&format!("`{keyword}` and a number"))),
        };
        Ok(Form::If(Box::new([condition, branch("then")?, branch("else")?])))
    }

    pub(super) fn path(&mut self, expected: &str) -> Parsed<Path<'t>> {
        let next = self.ahead(1);
        let continues = matches!(next.kind, Kind::Word | Kind::Number | Kind::End) || next.starts_line;
        if self.recovering && continues && matches!(self.word(0), "when" | "do" | "and" | "or" | "implies") {
            return Err(self.unexpected(expected));
        }
        let name = self.name(expected)?;
        let first = self.segment_from(name)?;
        let first = self.with_fields(first, false)?;
        if !self.eat(Kind::Dot) {
            return Ok(Path { span: first.span, process: None, last: first });
        }
        let name = self.name("a location or a variable of the process")?;
        let last = self.segment_from(name)?;
        let last = self.with_fields(last, true)?;
        Ok(Path { span: first.span.to(last.span), process: Some(first), last })
    }

    /// The arguments and indices that follow a name.
    pub(super) fn segment_from(&mut self, name: Name<'t>) -> Parsed<Segment<'t>> {
        let mut arguments = Vec::new();
        if self.kind() == Kind::OpenParen {
            if self.ahead(1).kind == Kind::CloseParen {
                let in_check = "a check cannot call a function: write out what it tests";
                return Err(
                    self.refuse(name.span, if self.in_check { in_check } else { super::other_languages::NO_FUNCTIONS })
                );
            }
            let expected = if matches!(name.text, "since" | "until") { "an event" } else { "a number" };
            let argument = |parser: &mut Self| parser.nested(1, |parser| parser.argument(expected));
            arguments = self.enclosed(Kind::CloseParen, ")", |parser| parser.separated(argument))?;
        }
        let indices = self.indices()?;
        Ok(Segment { name, arguments, indices, span: name.span.to(self.previous()) })
    }

    pub(super) fn indices(&mut self) -> Parsed<Vec<Expression<'t>>> {
        let mut indices = Vec::new();
        while self.kind() == Kind::OpenBracket {
            indices.append(&mut self.enclosed(Kind::CloseBracket, "]", |parser| parser.separated(Self::number))?);
        }
        Ok(indices)
    }

    fn argument(&mut self, expected: &str) -> Parsed<Expression<'t>> {
        // An event may bear any name, even `not` or `true`.
        let argument = if expected == "an event" {
            let start = self.span();
            let path = self.nested(1, |parser| parser.path(expected))?;
            self.node(Form::Path(Box::new(path)), start)?
        } else {
            self.expression(Binding::Sum, expected)?
        };
        if matches!(self.kind(), Kind::Bang | Kind::Question) {
            let mark = self.advance();
            self.correct(mark, "", "sending and receiving are one step: name the channel without a mark");
        }
        Ok(argument)
    }
}
