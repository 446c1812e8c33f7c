//! Declarations of constants, variables, definitions, events and channels.

use std::rc::Rc;

use super::{Keyword, Kind, Parsed, Parser};
use crate::model::{Diagnostic, Span};
use crate::syntax::SymbolKind;
use crate::syntax::characters::quote;
use crate::syntax::zl::tree::{
    ChannelForm, ClockForm, Declaration, Declarator, Declared, Definition, Expression, Form, Item, Name, Values,
};

/// What may stand in the brackets after a name that is being declared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Indices {
    Ranges,
    /// `location q[i]` declares one location.
    RangesOrValues,
}

impl<'t> Parser<'t, '_> {
    /// Pushes each name as it is read, so that an error later in the line leaves it declared.
    pub(super) fn declarations(&mut self, keyword: &str, items: &mut Vec<Item<'t>>) -> Parsed<()> {
        let first = self.word(0);
        self.advance();
        let declared = match keyword {
            "bool" => return self.booleans(items),
            "define" => return self.definition(items),
            "const" => return self.constants(items),
            "int" => return self.integers(items),
            "clock" => Declared::Clock(ClockForm::Clock),
            "history" => Declared::Clock(ClockForm::History),
            "future" => Declared::Clock(ClockForm::Future),
            "timer" => Declared::Clock(ClockForm::Timer),
            "event" => Declared::Event,
            _ => Declared::Channel(self.channel_form(if keyword == "channel" { first } else { keyword })?),
        };
        if matches!(keyword, "history" | "future") && self.word(0) == "clock" && self.at_two_names() {
            let redundant = Span { end: self.ahead(1).span.start, ..self.advance() };
            self.correct(redundant, "", format!("`{keyword}` already declares a clock: leave `clock` out"));
        }
        loop {
            let declarator = self.declarator(&format!("a name for the {}", noun(keyword)), Indices::Ranges)?;
            let name = declarator.name.text;
            items.push(Item::Declaration(Declaration { declarator, declared: declared.clone() }));
            if matches!(self.kind(), Kind::Is | Kind::Becomes) && matches!(declared, Declared::Clock(_)) {
                self.clock_with_value(keyword, name)?;
            }
            if !self.more_names() {
                return Ok(());
            }
        }
    }

    /// Passes the words up to `channel`, of which `first` has been passed.
    fn channel_form(&mut self, first: &str) -> Parsed<ChannelForm> {
        let (mut form, mut word) = (ChannelForm::default(), first);
        loop {
            match word {
                "broadcast" => form.broadcast = true,
                "urgent" => form.urgent = true,
                _ => return Ok(form),
            }
            word = self.word(0);
            match word {
                "broadcast" | "urgent" | "channel" => {}
                "chan" | "event" => {
                    self.correct(self.span(), "channel", format!("write `channel` instead of `{word}`"))
                }
                _ if word.is_empty() || self.token().starts_line => return Err(self.unexpected("`channel`")),
                _ => {
                    self.report_missing("channel ", "the word `channel` is missing: add it before the name");
                    return Ok(form);
                }
            }
            self.advance();
        }
    }

    /// At a word that is followed on its line by another, which starts no item.
    fn at_two_names(&mut self) -> bool {
        let start = self.at;
        self.advance();
        let second = self.kind() == Kind::Word && !self.token().starts_line && !self.at_boundary();
        self.at = start;
        second
    }

    /// Passes a comma, or the place where one was forgotten.
    pub(super) fn more_names(&mut self) -> bool {
        if self.eat(Kind::Comma) {
            return true;
        }
        let next = self.ahead(1);
        let lone_word = self.kind() == Kind::Word
            && (next.starts_line || matches!(next.kind, Kind::Word | Kind::Comma | Kind::Semicolon));
        let forgotten = lone_word && !self.token().starts_line && !self.at_boundary() && self.word(0) != "in";
        if forgotten {
            self.report_missing_comma("names are separated by commas: add `,`");
        }
        forgotten
    }

    fn clock_with_value(&mut self, keyword: &str, name: &str) -> Parsed<()> {
        let start = self.gap();
        self.advance();
        let value = self.number()?;
        let (span, written) = (start.to(value.span), self.source(value.span));
        if let ("clock", Form::Number(0)) = (keyword, &value.form) {
            self.correct(span, "", "a clock starts at 0 by itself: leave the value out");
            return Ok(());
        }
        // No mend is offered, since removing the value alone would change where the clock starts.
        let counts_down = keyword == "timer" && !written.starts_with('-');
        let start = if counts_down { format!("until({name})") } else { name.to_owned() };
        let line = quote(&format!("initially {start} == {written}"));
        self.report(Diagnostic::error(
            span,
            format!("a {} is declared without a value: move it to a line {line}", noun(keyword)),
        ));
        Ok(())
    }

    fn constants(&mut self, items: &mut Vec<Item<'t>>) -> Parsed<()> {
        if self.word(0) == "bool" && self.ahead(1).kind == Kind::Word {
            let message = "every constant is an integer: name a condition with `define`, as in `define FAST = true`";
            return Err(self.refuse(self.span(), message));
        }
        if self.word(0) == "int" && self.ahead(1).kind == Kind::Word {
            let redundant = Span { end: self.ahead(1).span.start, ..self.advance() };
            self.correct(redundant, "", "every constant is an integer: leave `int` out, as in `const N = 3`");
        }
        loop {
            let declarator = self.declarator("a name for the constant", Indices::Ranges)?;
            let values = match self.eat(Kind::Is) || self.eat(Kind::Becomes) {
                true => self.values(Self::number),
                false => Err(self.unexpected("`=` and the value of the constant")),
            };
            let declared = values.map(Declared::Constant);
            declare(items, [declarator], declared, SymbolKind::Constant)?;
            if !self.eat(Kind::Comma) {
                return Ok(());
            }
        }
    }

    fn booleans(&mut self, items: &mut Vec<Item<'t>>) -> Parsed<()> {
        loop {
            let declarator = self.declarator("a name for the `bool`", Indices::Ranges)?;
            let declared = if self.kind() == Kind::OpenParen {
                let message =
                    "there are no functions: name a condition with `define`, as in `define full(i) = n[i] == 3`";
                Err(self.refuse(declarator.name.span, message))
            } else if self.eat(Kind::Is) || self.eat(Kind::Becomes) {
                self.values(Self::condition).map(|values| Declared::Boolean(Some(values)))
            } else {
                Ok(Declared::Boolean(None))
            };
            declare(items, [declarator], declared, SymbolKind::Integer)?;
            if !self.more_names() {
                return Ok(());
            }
        }
    }

    fn definition(&mut self, items: &mut Vec<Item<'t>>) -> Parsed<()> {
        let name = self.name("a name for the condition or the term")?;
        let declared = self.definition_parameters().and_then(|parameters| {
            if !self.eat(Kind::Is) && !self.eat(Kind::Becomes) {
                return Err(self.unexpected("`=` and a condition or a term"));
            }
            Ok(Declared::Definition(Rc::new(Definition { parameters, body: self.condition()? })))
        });
        declare(items, [Declarator { name, dimensions: Vec::new() }], declared, SymbolKind::Constant)
    }

    fn definition_parameters(&mut self) -> Parsed<Vec<Name<'t>>> {
        let opening = self.span();
        if !self.eat(Kind::OpenParen) {
            return Ok(Vec::new());
        }
        if self.eat(Kind::CloseParen) {
            self.correct(opening.to(self.previous()), "", "without parameters it takes no parentheses: remove them");
            return Ok(Vec::new());
        }
        let parameters = self.separated(|parser| {
            let name = parser.name("a name for the parameter")?;
            if parser.kind() == Kind::Word && !parser.token().starts_line {
                let message =
                    "a parameter of a `define` is a name alone, and stands for any integer: write `define f(i) = …`";
                return Err(parser.refuse(name.span.to(parser.span()), message));
            }
            Ok(name)
        })?;
        self.within_nesting(parameters.len(), opening)?;
        self.close(Kind::CloseParen, ")", opening)?;
        Ok(parameters)
    }

    fn integers(&mut self, items: &mut Vec<Item<'t>>) -> Parsed<()> {
        if self.kind() == Kind::OpenBracket {
            return self.integers_after_range(items);
        }
        loop {
            let mut group = vec![self.declarator("a name for the integer", Indices::Ranges)?];
            while self.eat(Kind::Comma) {
                group.push(self.declarator("a name for the integer", Indices::Ranges)?);
            }
            let declared = self.integer_range(group[0].name);
            declare(items, group, declared, SymbolKind::Integer)?;
            if !self.eat(Kind::Comma) {
                return Ok(());
            }
        }
    }

    fn integer_range(&mut self, name: Name) -> Parsed<Declared<'t>> {
        if self.kind() == Kind::OpenParen {
            return Err(self.refuse(name.span, super::other_languages::NO_FUNCTIONS));
        }
        if !self.at_word_or_sign(Keyword::In) && self.kind() != Kind::Colon {
            let message = format!("an integer needs a range, as in {}", quote(&format!("int {} in 0..10", name.text)));
            return Err(self.abandon(Diagnostic::error(name.span, message).with_mend(self.gap(), " in 0..10")));
        }
        let range = Rc::new(self.in_range()?);
        let initial =
            if self.eat(Kind::Is) || self.eat(Kind::Becomes) { Some(self.values(Self::number)?) } else { None };
        Ok(Declared::Integer(range, initial))
    }

    pub(super) fn values(&mut self, value: fn(&mut Self) -> Parsed<Expression<'t>>) -> Parsed<Rc<Values<'t>>> {
        let (closing, sign) = match self.kind() {
            Kind::OpenBracket => (Kind::CloseBracket, "]"),
            Kind::OpenBrace => (Kind::CloseBrace, "}"),
            _ => return Ok(Rc::new(Values::One(value(self)?))),
        };
        let opening = self.advance();
        let values = self.separated(value)?;
        self.close(closing, sign, opening)?;
        Ok(Rc::new(Values::List(values, opening.to(self.previous()))))
    }

    /// A name and its dimensions.
    pub(super) fn declarator(&mut self, expected: &str, indices: Indices) -> Parsed<Declarator<'t>> {
        let name = self.name(expected)?;
        let mut dimensions = Vec::new();
        while self.kind() == Kind::OpenBracket {
            let opening = self.advance();
            let mut ranges = self.separated(Self::range_or_value)?;
            let is_list = ranges.len() > 1 && ranges.iter().all(|range| range.high.is_none());
            if is_list && indices == Indices::Ranges && !dimensions.is_empty() {
                let error = Diagnostic::error(opening, "a list of values follows `=`: add that sign");
                return Err(self.abandon(error.with_mend(opening, "= [")));
            }
            dimensions.append(&mut ranges);
            self.close(Kind::CloseBracket, "]", opening)?;
            self.within_nesting(dimensions.len(), name.span)?;
        }
        for size in dimensions.iter_mut().filter(|range| range.high.is_none() && indices == Indices::Ranges) {
            let range = self.size_to_indices(size);
            let message =
                format!("an array is declared with its indices: write {}", quote(&format!("{}[{range}]", name.text)));
            self.correct(size.span, range, message);
        }
        Ok(Declarator { name, dimensions })
    }
}

fn noun(keyword: &str) -> &str {
    match keyword {
        "history" | "future" => "clock",
        "broadcast" => "channel",
        _ => keyword,
    }
}

/// Declares the names even if the rest failed, so that their uses add no errors.
fn declare<'t>(
    items: &mut Vec<Item<'t>>,
    declarators: impl IntoIterator<Item = Declarator<'t>>,
    declared: Parsed<Declared<'t>>,
    kind: SymbolKind,
) -> Parsed<()> {
    let known = declared.as_ref().map_or(Declared::Broken(kind), Declared::clone);
    let declaration = |declarator| Item::Declaration(Declaration { declarator, declared: known.clone() });
    items.extend(declarators.into_iter().map(declaration));
    declared.map(drop)
}
