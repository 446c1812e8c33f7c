//! `source -> target on a when … do …`

use super::{Keyword, Kind, Parsed, Parser, other_languages};
use crate::model::{Comparison, Diagnostic, Role};
use crate::syntax::characters::quote;
use crate::syntax::nearest::nearest;
use crate::syntax::zl::tree::{Action, Clause, Edge, Item, Name, Path, Port, Segment, Verb};

const VERBS: [(&str, Verb); 5] = [
    ("reset", Verb::Reset),
    ("release", Verb::Release),
    ("start", Verb::Start),
    ("timeout", Verb::Timeout),
    ("stop", Verb::Stop),
];

fn verb_named(word: &str) -> Option<Verb> {
    VERBS.iter().find(|(name, _)| *name == word).map(|&(_, verb)| verb)
}

impl<'t> Parser<'t, '_> {
    pub(super) fn edge(&mut self, items: &mut Vec<Item<'t>>) -> Parsed<()> {
        let source = self.indexed_word()?;
        if self.kind() != Kind::Arrow {
            self.correct(self.span(), "->", "the arrow of an edge is `->`");
        }
        self.advance();
        let target = self.indexed("the location that the edge leads to")?;
        let mut edge = Edge { span: source.span, source, target, ports: Vec::new(), clauses: Vec::new() };
        while let Some(clause) = self.clause_keyword(&edge)? {
            match clause {
                "on" if edge.ports.is_empty() => edge.ports = self.ports()?,
                "on" => {
                    let message = "an edge has one `on`: write `on a, b` for one edge on each of several events";
                    return Err(self.refuse(self.previous(), message));
                }
                "when" => self.guard(&mut edge.clauses)?,
                _ => self.actions(&mut edge.clauses)?,
            }
        }
        edge.span = edge.span.to(self.previous());
        // A clause is large, and a file may have a great many edges.
        edge.clauses.shrink_to_fit();
        items.push(Item::Edge(edge));
        Ok(())
    }

    /// Passes `on`, `when` or `do`, or reports the mistake that stands for one. `None` at the end of the edge.
    fn clause_keyword(&mut self, edge: &Edge) -> Parsed<Option<&'t str>> {
        let is_clause = |word| matches!(word, "on" | "when" | "do");
        let after_action = matches!(edge.clauses.last(), Some(Clause::Do(_)));
        if self.kind() == Kind::Semicolon {
            let semicolon = self.advance();
            if self.at_boundary() {
                self.at -= 1;
                return Ok(None);
            } else if is_clause(self.word(0)) {
                self.correct(semicolon, "", format!("a `;` ends the edge: remove it before `{}`", self.word(0)));
            } else if after_action && self.at_action() {
                self.correct(semicolon, ",", "a `;` ends the edge: separate its actions with `,`");
                return Ok(Some("do"));
            } else {
                self.at -= 1;
                return Ok(None);
            }
        }
        if self.at_boundary() {
            return Ok(None);
        }
        let word = self.word(0);
        if is_clause(word) {
            self.advance();
            if self.kind() == Kind::Colon {
                let colon = self.advance();
                self.correct(colon, " ", format!("`{word}` takes no colon: remove it"));
            }
            return Ok(Some(word));
        }
        self.intended_clause(edge, after_action)
    }

    fn intended_clause(&mut self, edge: &Edge, after_action: bool) -> Parsed<Option<&'t str>> {
        let (word, span, next) = (self.word(0), self.span(), self.ahead(1));
        if self.at_action() {
            match after_action {
                true => self.report_missing_comma("actions are separated by commas: add `,`"),
                false => self.report_missing("do ", "actions follow `do`: add that word"),
            }
            return Ok(Some("do"));
        }
        let goes_on = !next.starts_line && matches!(next.kind, Kind::Word | Kind::Number | Kind::OpenParen);
        if let Some(ours) =
            other_languages::our_clause(word).or_else(|| nearest(word, ["when", "do", "on"]).filter(|_| goes_on))
        {
            let message = match word {
                "invariant" => "an invariant belongs to a location; the guard of an edge follows `when`".to_owned(),
                _ => format!("write `{ours}` instead of {}", quote(word)),
            };
            self.correct(span, ours, message);
            self.advance();
            return Ok(Some(ours));
        }
        if self.token().starts_line || !edge.clauses.is_empty() {
            return Ok(None);
        }
        if !word.is_empty() && matches!(next.kind, Kind::Compare(_) | Kind::Minus) {
            self.report_missing("when ", "the guard of an edge follows `when`: add that word");
            return Ok(Some("when"));
        }
        let lone = next.starts_line
            || matches!(next.kind, Kind::Bang | Kind::Question)
            || matches!(self.word(1), "when" | "do");
        if !word.is_empty() && edge.ports.is_empty() && lone && !"when".starts_with(word) {
            self.report_missing("on ", "the event of an edge follows `on`: add that word");
            return Ok(Some("on"));
        }
        Err(match self.kind() {
            Kind::Arrow => self.refuse(span, "an edge has one arrow: write `a -> b` and `b -> c` as two edges"),
            Kind::OpenBrace | Kind::OpenBracket | Kind::Colon => {
                self.refuse(span, "an edge's labels follow it directly, as in `a -> b on go when x > 1 do reset x`")
            }
            _ if self.at_word_or_sign(Keyword::Or) && !edge.ports.is_empty() => {
                let error = Diagnostic::error(span, "list the events with commas: `on a, b` is one edge for each");
                self.abandon(error.with_mend(self.gap().to(span), ","))
            }
            _ => self.unexpected("`on`, `when`, `do` or the next edge"),
        })
    }

    pub(super) fn ports(&mut self) -> Parsed<Vec<Port<'t>>> {
        self.separated(|parser| {
            if matches!(parser.kind(), Kind::Bang | Kind::Question) && parser.ahead(1).kind == Kind::Word {
                let mark = parser.advance();
                let event = parser.indexed_word()?.span;
                let mended = format!("{}{}", parser.source(event), parser.source(mark));
                let error = Diagnostic::error(mark, format!("the mark follows the channel: write {}", quote(&mended)));
                return Err(parser.abandon(error.with_mend(mark.to(event), mended)));
            }
            let event = parser.indexed("an event")?;
            let role = match parser.kind() {
                Kind::Bang => Role::Send,
                Kind::Question => Role::Receive,
                _ => Role::Plain,
            };
            parser.advance_if(role != Role::Plain);
            Ok(Port { span: event.span.to(parser.previous()), event, role })
        })
    }

    /// A location or an event, where the start of the next clause is not taken for one.
    fn indexed(&mut self, expected: &str) -> Parsed<Segment<'t>> {
        let clause = matches!(self.word(0), "when" | "do") && !matches!(self.word(1), "on" | "when" | "do");
        if self.kind() != Kind::Word
            || (self.recovering && (self.at_line_of_item() || (clause && !self.ahead(1).starts_line)))
        {
            return Err(self.unexpected(expected));
        }
        self.indexed_word()
    }

    fn indexed_word(&mut self) -> Parsed<Segment<'t>> {
        let name = Name { text: self.word(0), span: self.advance() };
        self.segment_from(name)
    }

    fn guard(&mut self, clauses: &mut Vec<Clause<'t>>) -> Parsed<()> {
        if self.word(0) == "timeout" && matches!(self.ahead(1).kind, Kind::Word) && self.at_action() && self.recovering
        {
            let keyword = self.previous();
            self.correct(keyword, "do", "`timeout` is an action, which waits for the timer: write `do timeout …`");
            return self.actions(clauses);
        }
        clauses.push(Clause::When(self.condition()?));
        Ok(())
    }

    /// At a word of action that is followed by its clock.
    fn at_verb(&self) -> bool {
        let operand = self.ahead(1).kind == Kind::Word && self.ahead(2).kind != Kind::Arrow;
        verb_named(self.word(0)).is_some()
            && operand
            && !matches!(self.word(1), "when" | "do" | "and" | "or" | "implies")
    }

    fn at_action(&self) -> bool {
        self.at_verb() || (self.kind() == Kind::Word && self.ahead(1).kind == Kind::Becomes)
    }

    /// Where an action should start stands a comparison that names a clock which this edge has released.
    fn at_test_of_released(&self, clauses: &[Clause]) -> bool {
        const MOST_TOKENS: usize = 100;
        let continues = |&distance: &usize| {
            let token = self.ahead(distance);
            !matches!(token.kind, Kind::Comma | Kind::Semicolon | Kind::CloseBrace | Kind::Is | Kind::Becomes)
                && !matches!(self.word(distance), "when" | "do")
                && (distance == 0 || !token.starts_line)
        };
        let ahead = || (0..MOST_TOKENS).take_while(continues);
        let is_named = |clause: &Clause| {
            matches!(clause, Clause::Do(Action { verb: Verb::Release, target, .. })
                if ahead().any(|distance| self.word(distance) == target.last.name.text))
        };
        self.recovering
            && ahead().any(|distance| matches!(self.ahead(distance).kind, Kind::Compare(_)))
            && clauses.iter().any(is_named)
    }

    fn actions(&mut self, clauses: &mut Vec<Clause<'t>>) -> Parsed<()> {
        // In `reset x, y` the verb carries over the comma.
        let mut carried = None;
        loop {
            if self.at_test_of_released(clauses) {
                self.at -= 1;
                self.reword("when", "a released clock is narrowed by a test, which follows `when`");
                self.advance();
                return self.guard(clauses);
            }
            let action = self.action(carried)?;
            carried = action.value.is_none().then_some(action.verb);
            clauses.push(Clause::Do(action));
            if self.at_word_or_sign(Keyword::And) {
                let and = self.gap().to(self.advance());
                if !self.at_test_of_released(clauses) {
                    self.correct(and, ",", "actions are separated by commas, not by `and`");
                }
            } else if !self.eat(Kind::Comma) {
                return Ok(());
            }
        }
    }

    fn action(&mut self, carried: Option<Verb>) -> Parsed<Action<'t>> {
        let start = self.span();
        let verb = self.verb(carried.is_some())?;
        let target = self.path(match verb {
            None => "an action such as `reset x` or `n := n + 1`",
            Some(Verb::Reset | Verb::Release) => "a clock",
            Some(_) => "a timer",
        })?;
        let sets = matches!(self.kind(), Kind::Is | Kind::Becomes);
        let verb = match (verb, carried) {
            (Some(verb), _) => verb,
            (None, Some(verb)) if !sets && !matches!(self.kind(), Kind::Plus | Kind::Minus | Kind::Compare(_)) => verb,
            (None, _) => Verb::Assign,
        };
        let value = match verb {
            Verb::Start | Verb::Assign if sets => {
                self.advance();
                Some(self.value()?)
            }
            Verb::Start if self.word(0) == "in" => {
                let timer = self.source(target.span);
                let instead = quote(&format!("do release {timer} when 1 <= until({timer}) <= 3"));
                return Err(
                    self.refuse(self.span(), format!("`start` takes one length; for any in a range write {instead}"))
                );
            }
            Verb::Start => {
                let example = quote(&format!("start {} = 3", self.source(target.span)));
                return Err(self.refuse(target.span, format!("a timer is started with its length, as in {example}")));
            }
            Verb::Assign => return Err(self.not_an_assignment(&target)),
            _ if sets => {
                let (assignment, target) = (start.to(self.span()), self.source(target.span));
                let message = format!(
                    "write either {} or {}",
                    quote(self.source(start.to(self.previous()))),
                    quote(&format!("{target} := …"))
                );
                return Err(
                    self.abandon(Diagnostic::error(self.span(), message).with_mend(assignment, format!("{target} :=")))
                );
            }
            _ => None,
        };
        Ok(Action { verb, target, value, span: start.to(self.previous()) })
    }

    /// Passes the verb, unless the word at hand is the name of a variable.
    fn verb(&mut self, in_list: bool) -> Parsed<Option<Verb>> {
        let (word, span, next) = (self.word(0), self.span(), self.ahead(1));
        if word == "if" && next.kind != Kind::Becomes {
            return Err(self.refuse(
                span,
                "an action has no `if`: write two edges with a `when` each, or `n := if … then … else …`",
            ));
        }
        let Some(verb) = verb_named(word) else {
            let named = next.kind == Kind::Word && !next.starts_line && !in_list;
            let ours = other_languages::our_verb(word).or_else(|| nearest(word, VERBS.map(|(name, _)| name)));
            let Some(ours) = ours.filter(|_| named) else { return Ok(None) };
            self.correct(span, ours, format!("write `{ours}` instead of {}", quote(word)));
            self.advance();
            return Ok(verb_named(ours));
        };
        if next.kind == Kind::OpenParen && self.ahead(2).kind == Kind::Word && self.ahead(3).kind == Kind::CloseParen {
            let (whole, mended) = (span.to(self.ahead(3).span), format!("{word} {}", self.word(2)));
            let error = Diagnostic::error(whole, format!("`{word}` takes no parentheses: write {}", quote(&mended)));
            return Err(self.abandon(error.with_mend(whole, mended)));
        }
        let variable = matches!(next.kind, Kind::Becomes | Kind::Is | Kind::OpenBracket | Kind::Dot | Kind::Plus);
        let is_verb = if in_list { self.at_verb() } else { !variable };
        Ok(self.advance_if(is_verb).then_some(verb))
    }

    fn not_an_assignment(&mut self, target: &Path) -> super::Abandoned {
        let (name, span, next) = (self.source(target.span), self.span(), self.ahead(1));
        let sign = self.source(span);
        let (whole, mended) = match (self.kind(), next.kind) {
            (Kind::Plus, Kind::Plus) | (Kind::Minus, Kind::Minus) => (span.to(next.span), format!("{name} {sign} 1")),
            (Kind::Plus | Kind::Minus | Kind::Star | Kind::Slash, Kind::Is) => {
                self.at += 2;
                let Ok(value) = self.value() else { return super::Abandoned };
                let written = self.source(value.span);
                let value = if value.height > 1 { format!("({written})") } else { written.to_owned() };
                (span.to(self.previous()), format!("{name} {sign} {value}"))
            }
            (Kind::Compare(Comparison::Equal), _) => {
                let error = Diagnostic::error(span, "`==` compares: assign with `:=`, or test after `when`");
                return self.abandon(error.with_mend(span, ":="));
            }
            (Kind::Compare(_), _) => return self.refuse(span, "a comparison is no action: put it after `when`"),
            (Kind::Invalid(_), _) => return self.unexpected("`:=`"),
            _ if !target.last.arguments.is_empty() => return self.refuse(target.span, other_languages::NO_FUNCTIONS),
            _ => {
                let (reset, assign) = (quote(&format!("reset {name}")), quote(&format!("{name} := …")));
                return self.refuse(target.span, format!("say what to do with {}: {reset} or {assign}", quote(name)));
            }
        };
        let (whole, mended) = (target.span.to(whole), format!("{name} := {mended}"));
        let error =
            Diagnostic::error(whole, format!("write {} instead of {}", quote(&mended), quote(self.source(whole))));
        self.abandon(error.with_mend(whole, mended))
    }
}
