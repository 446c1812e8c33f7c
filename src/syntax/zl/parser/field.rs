//! Fields of another language's structs. A model holds `s[0].f[1]` as the cell `[0][1]` of an array called `s.f`.

use std::collections::BTreeSet;

use super::{Kind, Parsed, Parser};
use crate::model::Diagnostic;
use crate::small_module::IS_FULL;
use crate::syntax::characters::quote;
use crate::syntax::nearest::suggest;
use crate::syntax::zl::tree::{Name, Segment};

impl<'t> Parser<'t, '_> {
    /// Takes the fields that follow a struct into its segment. `is_member` says that a process stands before it.
    pub(super) fn with_fields(&mut self, mut segment: Segment<'t>, is_member: bool) -> Parsed<Segment<'t>> {
        let paths: &BTreeSet<&'t str> = self.fields.paths(is_member);
        while IS_FULL && self.kind() == Kind::Dot && self.ahead(1).kind == Kind::Word && !paths.is_empty() {
            // A channel of a process is known by the whole of `P(1).c`.
            let arguments: Vec<_> = segment.arguments.iter().map(|argument| self.source(argument.span)).collect();
            let owner = match arguments.is_empty() {
                true => segment.name.text.to_owned(),
                false => format!("{}({})", segment.name.text, arguments.join(",")),
            };
            let Some(&path) = paths.get(format!("{owner}.{}", self.word(1)).as_str()) else {
                return if paths.contains(owner.as_str()) { Err(self.no_field(&owner, paths)) } else { Ok(segment) };
            };
            self.at += 2;
            let name = Name { text: path, span: segment.span.to(self.previous()) };
            let has_indices = !segment.indices.is_empty();
            segment.indices.append(&mut self.indices()?);
            segment.arguments.clear();
            // Elsewhere a segment that is longer than its name is one with indices.
            segment.name = if has_indices { Name { span: segment.name.span, ..name } } else { name };
            segment.span = segment.span.to(self.previous());
        }
        Ok(segment)
    }

    /// At the dot before a word that is no field of `owner`.
    fn no_field(&mut self, owner: &str, paths: &BTreeSet<&str>) -> super::Abandoned {
        let (field, span, stem) = (self.word(1), self.ahead(1).span, format!("{owner}."));
        let fields = paths.iter().filter_map(|path| path.strip_prefix(&stem)).filter(|field| !field.contains('.'));
        let error = suggest(Diagnostic::error(span, format!("{} has no field `{field}`", quote(owner))), field, fields);
        self.abandon(error)
    }
}
