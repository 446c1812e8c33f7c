//! From a type as it is written to its ranges and sizes.

use super::scope::Meaning;
use super::types::{Range, Spelling, Type};
use super::{Elaborator, Expanded};
use crate::model::{Dimension, Span};
use crate::syntax::limit::Limit;
use crate::syntax::uppaal::tree::{self, Base, Binder, Declarator, Form, Size};

const CELLS: Limit = Limit { what: "cells in one array or struct", ..Limit::EVENTS };

impl<'t> Elaborator<'t> {
    /// The type, and whether it is `const`.
    pub(super) fn written_type(&mut self, written: &'t tree::Type<'t>) -> Expanded<(Type, bool)> {
        let (mut of, constant) = self.deeper(written.span, |this| this.base(written))?;
        if written.urgent || written.broadcast {
            of = with_prefixes(&of, written)
                .ok_or_else(|| self.error(written.span, "only a channel can be `urgent` or `broadcast`"))?;
        }
        Ok((of, constant || written.constant))
    }

    fn base(&mut self, written: &'t tree::Type<'t>) -> Expanded<(Type, bool)> {
        let of = match &written.base {
            Base::Int(None) => Type::Integer(Range::INT),
            Base::Int(Some(ends)) => Type::Integer(Range::bounded(self.constant(&ends[0])?, self.constant(&ends[1])?)),
            Base::Scalar(size) => Type::Integer(Range::bounded(0, self.constant(size)? - 1)),
            Base::Bool => Type::Integer(Range::BOOL),
            Base::Clock => Type::Clock,
            Base::Channel => Type::Channel { urgent: false, broadcast: false },
            Base::Void => Type::Void,
            Base::Struct(fields) => self.structure(fields, written.span)?,
            Base::Named(name) => {
                return match self.meaning(*name)? {
                    Meaning::Type(of, constant) => Ok((of, constant)),
                    other => Err(self.error(name.span, format!("`{}` is {}, not a type", name.text, other.noun()))),
                };
            }
            Base::Unsupported(feature) => return Err(self.report(feature.refusal(written.span))),
        };
        Ok((of, false))
    }

    fn structure(&mut self, written: &'t [(tree::Type<'t>, Vec<Declarator<'t>>)], span: Span) -> Expanded<Type> {
        let (mut fields, mut names) = (Vec::new(), hashbrown::HashSet::new());
        for (of, declarators) in written {
            let (base, _) = self.written_type(of)?;
            for declarator @ Declarator { name, .. } in declarators {
                if !names.insert(name.text) {
                    return Err(self.error(name.span, format!("this struct has a field `{}` already", name.text)));
                }
                fields.push((name.text.to_owned(), self.declared_type(&base, declarator)?));
            }
        }
        self.of_bounded_size(Type::structure(fields), span)
    }

    fn of_bounded_size(&mut self, of: Type, span: Span) -> Expanded<Type> {
        self.within(Limit::NESTING, of.size().depth, span)?;
        self.within(CELLS, of.size().cells, span)?;
        self.spend(of.size().leaves, span).map(|()| of)
    }

    /// The type of a name that is declared with `base`, and perhaps with the sizes of an array.
    pub(super) fn declared_type(&mut self, base: &Type, declarator: &'t Declarator<'t>) -> Expanded<Type> {
        let (mut of, span) = (base.clone(), declarator.name.span);
        if let Type::Void = of {
            return Err(self.error(span, "only the result of a function can be `void`"));
        }
        for size in declarator.sizes.iter().rev() {
            of = Type::array(of, self.dimension(size)?);
            of = self.of_bounded_size(of, span)?;
        }
        self.spend(of.size().leaves, span).map(|()| of)
    }

    fn dimension(&mut self, size: &'t Size<'t>) -> Expanded<Dimension> {
        let (indices, span) = match size {
            Size::Type(written) => (self.written_type(written)?.0, written.span),
            Size::Expression(size) => {
                let named = if let Form::Name(name) = size.form { Some(self.meaning(name)?) } else { None };
                match named {
                    Some(Meaning::Type(of, _)) => (of, size.span),
                    _ => (Type::Integer(Range::bounded(0, self.constant(size)? - 1)), size.span),
                }
            }
        };
        let dimension = self.values_of(&indices, span)?;
        if dimension.len == 0 {
            return Err(self.error(span, format!("an array needs at least one cell{}", self.instance_note())));
        }
        Ok(dimension)
    }

    pub(super) fn values_of(&mut self, of: &Type, span: Span) -> Expanded<Dimension> {
        match of {
            Type::Integer(range) => Ok(Dimension::new(range.min, range.max)),
            _ => Err(self.error(span, format!("a range such as `int[0,3]` is needed here, not {}", of.noun()))),
        }
    }

    pub(super) fn range_of(&mut self, binder: &'t Binder<'t>) -> Expanded<Dimension> {
        let (of, _) = self.written_type(&binder.range)?;
        self.values_of(&of, binder.range.span)
    }
}

fn with_prefixes(of: &Type, written: &tree::Type) -> Option<Type> {
    match of {
        Type::Channel { urgent, broadcast } => {
            Some(Type::Channel { urgent: *urgent || written.urgent, broadcast: *broadcast || written.broadcast })
        }
        Type::Array(element, dimension, _) => Some(Type::array(with_prefixes(element, written)?, *dimension)),
        _ => None,
    }
}

/// Whether `system P;` can make a process for each value of a parameter of this type.
pub fn is_enumerable(of: &Type) -> bool {
    matches!(of, Type::Integer(range) if range.spelling != Spelling::Plain)
}
