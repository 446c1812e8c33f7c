//! Divisions of constants that leave a remainder. In a time they are seldom meant: `x < 1/2` is `x < 0`.

use crate::model::{Diagnostic, Operator, Span, Term};

#[derive(Clone, Copy)]
pub struct Truncation {
    /// The division, or a use of the constant that was computed with it.
    pub span: Span,
    dividend: i64,
    divisor: i64,
}

impl Truncation {
    pub fn of(operator: Operator, left: &Term, right: &Term, span: Span) -> Option<Self> {
        let (dividend, divisor) = (left.as_constant()?, right.as_constant()?);
        (operator == Operator::Divide && dividend.checked_rem(divisor)? != 0).then_some(Truncation {
            span,
            dividend,
            divisor,
        })
    }

    pub fn used_at(self, span: Span) -> Self {
        Truncation { span, ..self }
    }

    pub fn is_within(&self, span: Span) -> bool {
        span.to(self.span) == span
    }

    pub fn warning(&self) -> Diagnostic {
        let Truncation { span, dividend, divisor } = *self;
        let (quotient, scale, scaled) = (dividend / divisor, divisor.abs(), dividend * divisor.signum());
        let message = format!(
            "this time is computed with {dividend}/{divisor}, which is {quotient}, since `/` drops the remainder: to \
             keep the fraction, multiply every time in the model by {scale}, so that {dividend}/{divisor} becomes {scaled}"
        );
        Diagnostic::warning(span, message)
    }
}
