//! The top level of a file, up to the system line.

use super::{Parsed, Parser};
use crate::model::Diagnostic;
use crate::syntax::uppaal::lexer::Kind;
use crate::syntax::uppaal::tree::{Feature, File, Instantiation, Item, System};

impl<'t> Parser<'t> {
    pub(super) fn file(&mut self) -> File<'t> {
        let mut file = File { checks_start: self.text.len(), ..File::default() };
        while !self.at_end() && !self.at("system") && !self.at_query() {
            if !self.eat(";") {
                file.items.extend(self.recovering(Self::item).flatten());
            }
        }
        if self.at("system") {
            file.system = self.recovering(Self::system);
        } else if self.errors == 0 {
            let first = file.templates().next().map_or("P", |template| template.name.text);
            let message = format!("the system line is missing: list the processes, as in `system {first};`");
            self.report(Diagnostic::error(self.peek().span, message));
        }
        file.is_old = self.is_old;
        self.queries(&mut file);
        file
    }

    fn at_query(&self) -> bool {
        matches!([0, 1, 2].map(|ahead| self.ahead(ahead).text), ["A" | "E", "<", ">"] | ["A" | "E", "[", "]"])
    }

    /// `None` for what is refused.
    fn item(&mut self) -> Parsed<Option<Item<'t>>> {
        let (first, second) = (self.peek(), self.ahead(1));
        let feature = match (first.text, second.text) {
            ("process", _) => return Ok(Some(Item::Template(self.template()?))),
            ("chan", "priority") if self.ahead(2).kind == Kind::Word => return self.priorities().map(Some),
            ("before_update" | "after_update", "{") => Feature::UpdateHook,
            (_, "=" | ":=" | "(") if self.is_name(0) => return Ok(Some(Item::Instantiation(self.instantiation()?))),
            ("import", _) if second.kind == Kind::String => Feature::Import,
            ("dynamic", _) if self.ahead(2).text == "(" => Feature::Spawn,
            _ => return Ok(Some(Item::Declaration(self.declaration()?))),
        };
        while !(self.at_end() || self.at("{") || self.at(";")) {
            self.advance();
        }
        if self.at("{") {
            self.skip_braces()?;
        }
        self.report(feature.refusal(first.span));
        Ok(None)
    }

    fn priorities(&mut self) -> Parsed<Item<'t>> {
        let start = self.advance().span.to(self.advance().span);
        let mut levels = Vec::new();
        loop {
            levels.push(self.list(|this| if this.eat("default") { Ok(None) } else { this.postfix().map(Some) })?);
            if !self.eat("<") {
                self.expect(";")?;
                return Ok(Item::Priorities(levels, start));
            }
        }
    }

    fn instantiation(&mut self) -> Parsed<Instantiation<'t>> {
        let name = self.name("a name")?;
        let parameters = if self.at("(") { self.parameters()? } else { Vec::new() };
        if self.at("{") {
            let message = format!("a function needs the type of its result: write `void {}(…)`", name.text);
            return super::error(name.span, message);
        }
        if !self.eat(":=") {
            self.expect("=")?;
        }
        if !self.is_name(0) {
            let message = "outside a function, `=` makes a process of a template, as in `P1 = P(1);`: give a variable \
                           its first value where it is declared";
            return super::error(name.span.to(self.peek().span), message);
        }
        let template = self.name("the name of a template")?;
        let arguments = self.arguments()?;
        self.expect(";")?;
        Ok(Instantiation { name, parameters, template, arguments, span: self.since(name.span) })
    }

    fn system(&mut self) -> Parsed<System<'t>> {
        self.advance();
        let (mut processes, mut priority) = (Vec::new(), 0);
        loop {
            processes.extend(self.list(|this| Ok((this.name("the name of a process")?, priority)))?);
            if !self.eat("<") {
                break;
            }
            priority += 1;
        }
        self.expect(";")?;
        // A progress measure only saves memory, and a Gantt chart only draws.
        while matches!(self.peek().text, "progress" | "gantt") && self.ahead(1).text == "{" {
            self.advance();
            self.skip_braces()?;
        }
        Ok(System { processes })
    }
}
