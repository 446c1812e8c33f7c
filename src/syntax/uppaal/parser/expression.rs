//! Expressions, by UPPAAL's precedence since version 4.1.

use super::{Parsed, Parser, error};
use crate::model::{Comparison, Operator, Span};
use crate::syntax::limit::{self, Limit};
use crate::syntax::uppaal::lexer::{Kind, Token};
use crate::syntax::uppaal::tree::{Base, Expression, Feature, Fold, Form};

#[derive(Clone, Copy)]
enum Infix {
    Assign(Option<Operator>),
    Conditional,
    Or,
    Imply,
    Xor,
    And,
    Compare(Comparison),
    Arithmetic(Operator),
}

const ASSIGNMENT: u8 = 1;
const PREFIX: u8 = 15;

/// An operator, and how tightly it binds.
fn infix(sign: &str) -> Option<(Infix, u8)> {
    let arithmetic = |operator, level| (Infix::Arithmetic(operator), level);
    Some(match sign {
        "=" | ":=" => (Infix::Assign(None), ASSIGNMENT),
        "+=" | "-=" | "*=" | "/=" | "%=" | "|=" | "&=" | "^=" | "<<=" | ">>=" => {
            match infix(&sign[..sign.len() - 1])? {
                (Infix::Arithmetic(operator), _) => (Infix::Assign(Some(operator)), ASSIGNMENT),
                _ => return None,
            }
        }
        "?" => (Infix::Conditional, 2),
        "||" | "or" => (Infix::Or, 3),
        "imply" => (Infix::Imply, 3),
        "xor" => (Infix::Xor, 3),
        "&&" | "and" => (Infix::And, 4),
        "|" => arithmetic(Operator::BitOr, 5),
        "^" => arithmetic(Operator::BitXor, 6),
        "&" => arithmetic(Operator::BitAnd, 7),
        "==" => (Infix::Compare(Comparison::Equal), 8),
        "!=" => (Infix::Compare(Comparison::Unequal), 8),
        "<" => (Infix::Compare(Comparison::Less), 9),
        "<=" => (Infix::Compare(Comparison::AtMost), 9),
        ">=" => (Infix::Compare(Comparison::AtLeast), 9),
        ">" => (Infix::Compare(Comparison::Greater), 9),
        "<?" => arithmetic(Operator::Min, 10),
        ">?" => arithmetic(Operator::Max, 10),
        "<<" => arithmetic(Operator::ShiftLeft, 11),
        ">>" => arithmetic(Operator::ShiftRight, 11),
        "+" => arithmetic(Operator::Add, 12),
        "-" => arithmetic(Operator::Subtract, 12),
        "*" => arithmetic(Operator::Multiply, 13),
        "/" => arithmetic(Operator::Divide, 13),
        "%" => arithmetic(Operator::Remainder, 13),
        "**" => arithmetic(Operator::Power, 14),
        _ => return None,
    })
}

impl<'t> Parser<'t> {
    pub(super) fn node(form: Form<'t>, span: Span) -> Parsed<Expression<'t>> {
        let height = 1 + form.operands().iter().map(|operand| operand.height).max().unwrap_or(0);
        Limit::NESTING.check(height.into(), span)?;
        Ok(Expression { form, span, parenthesised: false, height })
    }

    pub(super) fn expression(&mut self) -> Parsed<Expression<'t>> {
        self.binary(ASSIGNMENT)
    }

    /// Expressions between commas.
    pub(super) fn sequence(&mut self) -> Parsed<Expression<'t>> {
        let mut parts = self.list(Self::expression)?;
        let span = self.since(parts[0].span);
        if parts.len() == 1 { Ok(parts.remove(0)) } else { Self::node(Form::Sequence(parts), span) }
    }

    /// An expression whose operators bind at least this tightly.
    fn binary(&mut self, loosest: u8) -> Parsed<Expression<'t>> {
        self.nested(|this| {
            let mut left = this.prefixed()?;
            while let Some((operator, level, sign)) = this.operator(loosest)? {
                left = this.operation(left, operator, level, sign)?;
            }
            Ok(left)
        })
    }

    /// Takes the next operator, if it binds at least this tightly.
    fn operator(&mut self, loosest: u8) -> Parsed<Option<(Infix, u8, Token<'t>)>> {
        let (mut sign, next) = (self.peek(), self.ahead(1));
        let is_reversed = sign.text == "=" && matches!(next.text, "<" | ">") && sign.span.end == next.span.start;
        if is_reversed {
            sign = Token { text: if next.text == "<" { "<=" } else { ">=" }, span: sign.span.to(next.span), ..sign };
            if !self.is_old {
                let implication = if next.text == ">" { ", or `imply` for an implication" } else { "" };
                return error(sign.span, format!("UPPAAL has no `={}`: write `{}`{implication}", next.text, sign.text));
            }
        }
        let found = infix(sign.text).filter(|&(_, level)| level >= loosest);
        self.next += found.map_or(0, |_| 1 + usize::from(is_reversed));
        Ok(found.map(|(operator, level)| (operator, level, sign)))
    }

    fn operation(&mut self, left: Expression<'t>, operator: Infix, level: u8, sign: Token) -> Parsed<Expression<'t>> {
        let start = left.span;
        let middle = if let Infix::Conditional = operator {
            let middle = self.expression()?;
            self.expect(":")?;
            Some(middle)
        } else {
            None
        };
        let right = self.binary(if level <= 2 { ASSIGNMENT } else { level + 1 })?;
        if sign.kind == Kind::Sign && level > ASSIGNMENT {
            self.warn_of_old_precedence(&left, sign, &right);
        }
        Self::join(left, operator, middle, right, self.since(start))
    }

    fn join(
        mut left: Expression<'t>,
        operator: Infix,
        middle: Option<Expression<'t>>,
        right: Expression<'t>,
        span: Span,
    ) -> Parsed<Expression<'t>> {
        // A chain of one connective is flat, so that its length is no depth.
        if let (Infix::And, Form::All(parts), false) | (Infix::Or, Form::Any(parts), false) =
            (operator, &mut left.form, left.parenthesised)
        {
            let height = left.height.max(right.height + 1);
            parts.push(right);
            Limit::NESTING.check(height.into(), span)?;
            return Ok(Expression { span, height, ..left });
        }
        let form = match (operator, middle) {
            (_, Some(middle)) => Form::Conditional(Box::new([left, middle, right])),
            (Infix::Assign(operator), _) => Form::Assign(operator, Box::new([left, right])),
            (Infix::And, _) => Form::All(vec![left, right]),
            (Infix::Or | Infix::Conditional, _) => Form::Any(vec![left, right]),
            (Infix::Imply, _) => Form::Imply(Box::new([left, right])),
            (Infix::Xor, _) => Form::Xor(Box::new([left, right])),
            (Infix::Compare(comparison), _) => Form::Compare(comparison, Box::new([left, right])),
            (Infix::Arithmetic(operator), _) => Form::Arithmetic(operator, Box::new([left, right])),
        };
        Self::node(form, span)
    }

    fn prefixed(&mut self) -> Parsed<Expression<'t>> {
        let first = self.peek();
        let binds = self.ahead(1).text == "(" && self.ahead(3).text == ":";
        if matches!(first.text, "forall" | "exists") || (first.text == "sum" && binds) {
            return self.quantified();
        }
        if !matches!(first.text, "-" | "+" | "!" | "not" | "~" | "++" | "--") {
            return self.postfix();
        }
        self.advance();
        let operand = self.binary(PREFIX)?;
        Self::prefix_node(first, operand)
    }

    fn prefix_node(sign: Token, operand: Expression<'t>) -> Parsed<Expression<'t>> {
        let span = sign.span.to(operand.span);
        let form = match sign.text {
            "+" => return Ok(Expression { span, ..operand }),
            "-" => Form::Negate(Box::new(operand)),
            "~" => Form::Complement(Box::new(operand)),
            "++" | "--" => {
                let one = Self::node(Form::Number(1), sign.span)?;
                Form::Assign(Some(step_of(sign)), Box::new([operand, one]))
            }
            _ => Form::Not(Box::new(operand)),
        };
        Self::node(form, span)
    }

    fn quantified(&mut self) -> Parsed<Expression<'t>> {
        let keyword = self.advance();
        let fold = match keyword.text {
            "forall" => Fold::Forall,
            "exists" => Fold::Exists,
            _ => Fold::Sum,
        };
        self.expect("(")?;
        let binder = Box::new(self.binder()?);
        self.expect(")")?;
        let body = Box::new(self.expression()?);
        let in_range = match &binder.range.base {
            Base::Int(Some(ends)) => ends[0].height.max(ends[1].height),
            Base::Scalar(size) => size.height,
            _ => 0,
        };
        let node = Self::node(Form::Quantified(fold, binder, body), self.since(keyword.span))?;
        Ok(Expression { height: node.height.max(in_range + 1), ..node })
    }

    pub(super) fn postfix(&mut self) -> Parsed<Expression<'t>> {
        let mut operand = self.primary()?;
        while matches!(self.peek().text, "[" | "." | "'" | "++" | "--") {
            operand = self.suffix(operand)?;
        }
        Ok(operand)
    }

    fn suffix(&mut self, operand: Expression<'t>) -> Parsed<Expression<'t>> {
        let (start, sign) = (operand.span, self.advance());
        let form = match sign.text {
            "[" => {
                let index = self.expression()?;
                self.expect("]")?;
                Form::Index(Box::new([operand, index]))
            }
            "." if self.ahead(1).text == "(" => {
                Form::MemberCall(self.word("a name")?, [operand].into_iter().chain(self.arguments()?).collect())
            }
            "." => Form::Member(Box::new(operand), self.word("a name")?),
            "'" => Form::Rate(Box::new(operand)),
            _ => Form::Postfix(step_of(sign), Box::new(operand)),
        };
        Self::node(form, self.since(start))
    }

    fn primary(&mut self) -> Parsed<Expression<'t>> {
        let start = self.peek().span;
        if self.eat("(") {
            let inner = self.expression()?;
            self.expect(")")?;
            return Ok(Expression { span: self.since(start), parenthesised: true, ..inner });
        }
        let form = self.atom()?;
        Self::node(form, self.since(start))
    }

    fn atom(&mut self) -> Parsed<Form<'t>> {
        let token = self.peek();
        let form = match (token.kind, token.text) {
            (Kind::Number, digits) => Form::Number(limit::constant(digits, token.span)?),
            (Kind::Word, "true" | "false") => Form::Number((token.text == "true").into()),
            (Kind::Fraction, _) => Form::Unsupported(Feature::Double),
            (Kind::String, _) => Form::Unsupported(Feature::String),
            (Kind::Word, "spawn") if self.is_name(1) && self.ahead(2).text == "(" => {
                self.next += 2;
                return self.arguments().map(|_| Form::Unsupported(Feature::Spawn));
            }
            _ => {
                let name = self.name("a value")?;
                return Ok(if self.at("(") { Form::Call(name, self.arguments()?) } else { Form::Name(name) });
            }
        };
        self.advance();
        Ok(form)
    }

    /// With their parentheses.
    pub(super) fn arguments(&mut self) -> Parsed<Vec<Expression<'t>>> {
        self.expect("(")?;
        let arguments = if self.at(")") { Vec::new() } else { self.list(Self::expression)? };
        self.expect(")").map(|()| arguments)
    }
}

fn step_of(sign: Token) -> Operator {
    if sign.text == "++" { Operator::Add } else { Operator::Subtract }
}
