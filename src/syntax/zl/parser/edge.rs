//! `source -> target on a when … do …`

use super::{Keyword, Kind, Parsed, Parser, other_languages};
use crate::model::{Diagnostic, Role};
use crate::syntax::characters::quote;
use crate::syntax::nearest::nearest;
use crate::syntax::zl::tree::{Clause, Edge, Item, Name, Port, Segment};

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
            if self.at_boundary() && !(self.recovering && after_action && self.at_loop_of_actions()) {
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
        if self.at_boundary() && !(self.recovering && self.at_loop_of_actions()) {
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
            let event = if parser.kind() == Kind::Dot { parser.with_fields(event, false)? } else { event };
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
}
