//! Warns where an expression meant something else before UPPAAL 4.1.

use super::Parser;
use crate::model::Diagnostic;
use crate::syntax::uppaal::lexer::Token;
use crate::syntax::uppaal::tree::{Expression, Form};

impl<'t> Parser<'t> {
    /// Before 4.1, `not`, `and`, `or` and `imply` were looser than every sign.
    pub(super) fn warn_of_old_precedence(&mut self, left: &Expression, sign: Token, right: &Expression) {
        let word = self.trailing_not(left).or_else(|| match sign.text {
            "||" => self.joining_word(left, &["and"]).or_else(|| self.joining_word(right, &["and"])),
            "?" => self.joining_word(left, &["and", "or", "imply"]),
            _ => None,
        });
        let Some(Token { text: word, span, .. }) = word else { return };
        let message = format!(
            "`{word}` is applied before this `{}`, as in UPPAAL since 4.1, but older versions applied it after: add \
             parentheses to say which is meant",
            sign.text
        );
        self.warn(Diagnostic::warning(span.to(sign.span), message));
    }

    /// The `not` whose operand ends this expression, outside all parentheses.
    fn trailing_not(&self, expression: &Expression) -> Option<Token<'t>> {
        match &expression.form {
            _ if expression.parenthesised => None,
            Form::Not(_) if self.text[expression.span.range()].starts_with("not") => {
                Some(self.token_from(expression.span.start))
            }
            Form::Index(_) | Form::Call(..) | Form::Member(..) | Form::MemberCall(..) => None,
            form => self.trailing_not(form.operands().last()?),
        }
    }

    /// One of these words, if it joins the last operands of the expression, outside all parentheses.
    fn joining_word(&self, expression: &Expression, words: &[&str]) -> Option<Token<'t>> {
        let is_connective = matches!(expression.form, Form::All(_) | Form::Any(_) | Form::Imply(_));
        let operands = Some(expression.form.operands()).filter(|_| is_connective && !expression.parenthesised)?;
        // In a chain of `||`, the earlier operands have been looked at already.
        let skipped = if let Form::Any(_) = expression.form { operands.len() - 2 } else { 0 };
        let mut joints = operands[skipped..operands.len() - 1].iter().map(|operand| self.token_from(operand.span.end));
        joints.find(|joint| words.contains(&joint.text)).or_else(|| self.joining_word(operands.last()?, words))
    }

    fn token_from(&self, offset: u32) -> Token<'t> {
        self.tokens[self.tokens.partition_point(|token| token.span.start < offset)]
    }
}
