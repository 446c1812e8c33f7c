//! Types, variables, parameters and the heads of functions.

use super::{Parsed, Parser, error};
use crate::syntax::uppaal::lexer::Kind;
use crate::syntax::uppaal::tree::{
    Base, Binder, Declaration, Declarator, Feature, Function, Initialiser, Parameter, Size, Type,
};

/// In tokens. It keeps a list of parameters from costing the square of its length.
const LONGEST_SHARED_TYPE: usize = 32;

impl<'t> Parser<'t> {
    pub(super) fn at_declaration(&self) -> bool {
        match self.peek().text {
            "typedef" | "const" | "meta" | "broadcast" | "int" | "bool" | "clock" | "chan" | "void" | "struct" => true,
            "urgent" | "hybrid" => self.ahead(1).kind == Kind::Word,
            "scalar" => true,
            "assert" => false,
            _ => self.is_name(0) && self.is_name(1) && self.ahead(1).text != "xor",
        }
    }

    pub(super) fn declaration(&mut self) -> Parsed<Declaration<'t>> {
        if !self.at_declaration() {
            return Err(self.unexpected("a declaration"));
        }
        if self.eat("typedef") {
            let of = self.written_type()?;
            let names = self.list(Self::declarator)?;
            return self.expect(";").map(|()| Declaration::Types(of, names));
        }
        let is_untyped = self.at_untyped_constant();
        let of = self.written_type()?;
        if self.ahead(1).text == "(" && !is_untyped {
            let (name, parameters) = (self.name("the name of a function")?, self.parameters()?);
            let body = self.block()?;
            let span = self.since(of.span);
            return Ok(Declaration::Function(Function { result: of, name, parameters, body, span }));
        }
        let declarators = self.list(|this| {
            let mut declarator = this.declarator()?;
            let has_sign = this.eat("=") || this.eat(":=");
            this.is_old |= is_untyped && !has_sign;
            if has_sign || is_untyped {
                declarator.initialiser = Some(this.initialiser()?);
            }
            Ok(declarator)
        })?;
        // The names are kept for completion, so a missing `;` is reported here.
        match self.expect(";") {
            Err(missing) if self.peek().starts_line => self.report(*missing),
            outcome => outcome?,
        }
        Ok(Declaration::Variables(of, declarators))
    }

    /// `const N 3` and the parameter `const id`, as UPPAAL 3 has them.
    fn at_untyped_constant(&self) -> bool {
        let is_typed = match (self.ahead(1).text, self.ahead(2).text) {
            (_, "&") | ("scalar", "[") => true,
            // `const M N + 1` and `const M N;` give `M` a value.
            _ => self.is_name(2) && (!self.is_old || matches!(self.ahead(3).text, "=" | ":=" | "[")),
        };
        self.at("const") && self.is_name(1) && !is_typed
    }

    fn declarator(&mut self) -> Parsed<Declarator<'t>> {
        let name = self.name("a name")?;
        let mut sizes = Vec::new();
        while self.eat("[") {
            let is_type =
                matches!(self.peek().text, "int" | "bool") || (self.at("scalar") && self.ahead(1).text == "[");
            sizes.push(if is_type { Size::Type(self.written_type()?) } else { Size::Expression(self.expression()?) });
            self.expect("]")?;
        }
        Ok(Declarator { name, sizes, initialiser: None })
    }

    fn initialiser(&mut self) -> Parsed<Initialiser<'t>> {
        let start = self.peek().span;
        if !self.eat("{") {
            return self.expression().map(Initialiser::Value);
        }
        let parts = self.nested(|this| {
            this.list(|this| {
                let field = if this.ahead(1).text == ":" { Some(this.word("the name of a field")?) } else { None };
                this.next += usize::from(field.is_some());
                Ok((field, this.initialiser()?))
            })
        })?;
        self.expect("}")?;
        Ok(Initialiser::List(parts, self.since(start)))
    }

    pub(super) fn written_type(&mut self) -> Parsed<Type<'t>> {
        let start = self.peek().span;
        let mut of = Type { base: Base::Int(None), constant: false, urgent: false, broadcast: false, span: start };
        if self.at_untyped_constant() {
            self.advance();
            return Ok(Type { constant: true, ..of });
        }
        loop {
            match self.peek().text {
                "const" => of.constant = true,
                "urgent" => of.urgent = true,
                "broadcast" => of.broadcast = true,
                "meta" => {}
                _ => break,
            }
            self.advance();
        }
        of.base = self.nested(Self::base)?;
        Ok(Type { span: self.since(start), ..of })
    }

    fn base(&mut self) -> Parsed<Base<'t>> {
        if !self.is_name(0) && !matches!(self.peek().text, "int" | "bool" | "clock" | "chan" | "void" | "struct") {
            return Err(self.unexpected("a type, such as `int[0,3]`"));
        }
        let name = self.word("a type")?;
        Ok(match name.text {
            "int" if self.eat("[") => {
                let lowest = self.expression()?;
                if self.at("]") {
                    let message = "a range has two ends, as in `int[0,3] n`, and the size of an array follows its \
                                   name, as in `int a[3]`";
                    return error(name.span.to(self.peek().span), message);
                }
                self.expect(",")?;
                let highest = self.expression()?;
                self.expect("]")?;
                Base::Int(Some(Box::new([lowest, highest])))
            }
            "scalar" if self.eat("[") => {
                let size = self.expression()?;
                self.expect("]")?;
                Base::Scalar(Box::new(size))
            }
            "struct" => {
                self.expect("{")?;
                let mut fields = Vec::new();
                while fields.is_empty() || !self.eat("}") {
                    fields.push((self.written_type()?, self.list(Self::declarator)?));
                    self.expect(";")?;
                }
                Base::Struct(fields)
            }
            "int" => Base::Int(None),
            "bool" => Base::Bool,
            "clock" => Base::Clock,
            "chan" => Base::Channel,
            "void" => Base::Void,
            "double" => Base::Unsupported(Feature::Double),
            "hybrid" if self.eat("clock") => Base::Unsupported(Feature::Hybrid),
            _ => Base::Named(name),
        })
    }

    /// With their parentheses.
    pub(super) fn parameters(&mut self) -> Parsed<Vec<Parameter<'t>>> {
        self.expect("(")?;
        let mut parameters = Vec::new();
        let (mut type_start, mut type_length) = (self.next, 0);
        while !(parameters.is_empty() && self.at(")")) {
            // UPPAAL 3 lets `clock x, y` share a type, which is then read again.
            let is_bare = self.is_name(0) && self.ahead(1).kind != Kind::Word && self.ahead(1).text != "&";
            let shares_type = is_bare && (1..=LONGEST_SHARED_TYPE).contains(&type_length) && !self.at("scalar");
            if shares_type && !self.is_old && !self.has_semicolon_before_parenthesis() {
                return Err(self.unexpected("the type of this parameter"));
            }
            let resume = shares_type.then(|| std::mem::replace(&mut self.next, type_start));
            type_start = self.next;
            self.is_old |= shares_type || self.at_untyped_constant();
            let of = self.written_type()?;
            type_length = self.next - type_start;
            self.next = resume.unwrap_or(self.next);
            let by_reference = self.eat("&");
            parameters.push(Parameter { of, by_reference, declarator: self.declarator()? });
            if self.at(";") && !by_reference && self.ahead(1).text != ")" {
                self.is_old = true;
            } else if !self.at(",") {
                break;
            }
            self.advance();
        }
        self.expect(")")?;
        Ok(parameters)
    }

    fn has_semicolon_before_parenthesis(&self) -> bool {
        let mut rest = self.tokens[self.next..self.end].iter().map(|token| token.text);
        rest.find(|text| matches!(*text, ";" | ")")) == Some(";")
    }

    pub(super) fn binder(&mut self) -> Parsed<Binder<'t>> {
        let name = self.name("a name and its range, as in `i : int[0,3]`")?;
        self.expect(":")?;
        let range = self.written_type()?;
        match range.base {
            Base::Struct(_) => error(range.span, "a range such as `int[0,3]` is needed here, not a struct"),
            _ => Ok(Binder { name, range }),
        }
    }
}
