//! Writes the declarations that a field calls for, and says so.

use std::collections::BTreeSet;

use super::draft::Draft;
use super::gesture::{Field, Refusal};
use super::guess::{Scopes, Wanted};
use super::outline::{Declaration, Outline};
use super::splice::{Change, insert};
use super::target::{Target, Within};
use super::usage::{Kind, NARROW};
use super::{uppaal, zl};
use crate::model::Span;
use crate::syntax::characters::quote;
use crate::syntax::nearest::nearest;

pub fn names_used(outline: &Outline, process: usize) -> BTreeSet<String> {
    let uses = outline.uses.iter().filter(|used| used.process == process);
    uses.map(|used| outline.code.of(used.name).to_owned()).collect()
}

/// `fields` have just been set, and `used_before` were the names in the labels of the process until then.
pub fn declare(
    draft: &mut Draft,
    target: &Target,
    fields: &[Field],
    used_before: &BTreeSet<String>,
) -> Result<(), Refusal> {
    let outline = &draft.outline;
    let spans = |wanted: &[Field]| -> Vec<Span> {
        fields.iter().filter(|field| wanted.contains(field)).filter_map(|&it| target.span_of(outline, it)).collect()
    };
    let scopes = Scopes::new(outline);
    let mut wanted = scopes.wanted(&spans(&[Field::Invariant, Field::Event, Field::Guard, Field::Actions]));
    if let Some(constant) = wanted.iter().find(|wanted| wanted.kind == Kind::Constant) {
        let example = if outline.is_uppaal {
            format!("const int {} = 2;", constant.name)
        } else {
            format!("const {} = 2", constant.name)
        };
        let refusal =
            format!("{} has no value. Write a number, or add {} to the text.", quote(&constant.name), quote(&example));
        let is_there =
            |field: &&Field| target.span_of(outline, **field).is_some_and(|it| it.to(constant.used_at) == it);
        return Err(Refusal { refusal, field: fields.iter().find(is_there).copied() });
    }
    let mut doomed: Vec<_> = wanted.iter().flat_map(|wanted| wanted.replaces.iter().copied()).collect();
    draft.notes.extend(wanted.iter().map(|wanted| note(outline, wanted)));

    // A name that has been corrected, or that a binder now explains, leaves no declaration behind.
    let (binders, process) = (spans(&[Field::Binder, Field::Parameters]), &outline.processes[target.process]);
    let used_now = names_used(outline, target.process);
    for name in used_before.difference(&used_now) {
        let binder = binders.iter().find(|&&span| outline.code.words(span).any(|word| word == name));
        let excused = match (&target.within, binder) {
            (Within::Edge(edge), Some(binder)) => binder.to(process.edges[*edge].span),
            (_, Some(_)) => process.span,
            (_, None) if wanted.is_empty() && nearest(name, used_now.iter().map(String::as_str)).is_none() => continue,
            (_, None) => Span::default(),
        };
        if let Some(index) = scopes.abandoned(name, target.process, excused) {
            draft.notes.push(format!("Removed the declaration of {}, which nothing uses now.", quote(name)));
            doomed.push(index);
        }
    }
    drop(scopes);
    doomed.sort_unstable();
    doomed.dedup();
    let items = doomed.into_iter().filter_map(|index| outline.declarations[index].plain).map(|(_, item)| item);
    draft.apply(outline.code.erase_items(items.collect(), Vec::new()))?;

    wanted.sort_by_key(|wanted| (wanted.owner, wanted.kind as usize));
    for alike in wanted.chunk_by(|one, other| (one.owner, one.kind) == (other.owner, other.kind)) {
        let declarators: Vec<_> = alike.iter().map(|wanted| wanted.declarator.as_str()).collect();
        draft.apply(vec![add(&draft.outline, alike[0].kind, alike[0].owner, &declarators)])?;
    }
    Ok(())
}

fn note(outline: &Outline, wanted: &Wanted) -> String {
    let (name, noun) = (quote(&wanted.declarator), wanted.kind.noun());
    let place = wanted.owner.map_or(String::new(), |owner| format!(" in {}", quote(outline.name_of(owner))));
    let namesake = outline.declarations.iter().filter(|it| outline.code.of(it.name) == wanted.name);
    let other = namesake.filter_map(|it| it.owner).find(|&owner| wanted.owner.is_some_and(|own| own != owner));
    let alike = outline.declarations.iter().filter(|it| it.plain.is_some_and(|(kind, _)| kind == wanted.kind));
    let twin =
        alike.map(|it| outline.code.of(it.name)).find(|it| *it != wanted.name && it.eq_ignore_ascii_case(&wanted.name));
    let more = match (wanted.kind, other) {
        _ if twin.is_some() => format!(" It is not {}, since capitals count.", quote(twin.unwrap_or_default())),
        (Kind::Integer, _) => format!(" It starts at 0, and may go up to {}.", NARROW.end()),
        (Kind::WideInteger, _) => " It starts at 0.".into(),
        (Kind::Boolean, _) => " It starts as false.".into(),
        (Kind::Channel, _) => " A `!` on it needs a `?` in another process.".into(),
        (_, Some(other)) => format!(" It is not the {} of {}.", quote(&wanted.name), quote(outline.name_of(other))),
        (Kind::Clock, None) => " It keeps running from one location to the next, until an action resets it.".into(),
        _ => String::new(),
    };
    let replaced = wanted.replaces.iter().map(|&index| &outline.declarations[index]).filter_map(|old| {
        let old_noun = old.plain.map(|(kind, _)| kind.noun()).filter(|&old_noun| old_noun != noun)?;
        let owner = old.owner.map_or(String::new(), |owner| format!(" of {}", quote(outline.name_of(owner))));
        Some(format!("the {old_noun}{owner}"))
    });
    let replaced = replaced.collect::<Vec<_>>().join(" and ");
    let instead = if replaced.is_empty() { replaced } else { format!(", in place of {replaced}") };
    format!("Declared the {noun} {name}{place}{instead}.{more}")
}

fn statement(kind: Kind, declarators: &[&str], is_uppaal: bool) -> String {
    let each = |keyword: &str, tail: &str| format!("{keyword} {}{tail}", declarators.join(", "));
    match (kind, is_uppaal) {
        (Kind::Channel, true) => each("chan", ";"),
        (Kind::Clock, true) => each("clock", ";"),
        (Kind::Boolean, true) => each("bool", ";"),
        (_, true) => each("int", ";"),
        (Kind::Clock, _) => each("clock", ""),
        (Kind::Timer, _) => each("timer", ""),
        (Kind::Future, _) => each("future", ""),
        (Kind::Integer, _) => each("int", &format!(" in {}..{}", NARROW.start(), NARROW.end())),
        (Kind::WideInteger | Kind::Constant, _) => each("int", &format!(" in {}..{} = 0", i16::MIN, i16::MAX)),
        (Kind::Boolean, _) => each("bool", ""),
        (Kind::Event, _) => each("event", ""),
        (Kind::Channel, _) => each("channel", ""),
    }
}

/// Onto the last list of that kind, or else after the declarations.
fn add(outline: &Outline, kind: Kind, owner: Option<usize>, declarators: &[&str]) -> Change {
    const WIDTH: usize = 80;
    let (code, process) = (&outline.code, &outline.processes[owner.unwrap_or(0)]);
    let next = if owner.is_some() { process.first_member(code).unwrap_or(process.brace) } else { process.span };
    let is_above = |it: &&Declaration| it.owner == owner && it.name < next;
    let mut lists = outline.declarations.iter().filter(is_above).filter_map(|it| it.plain);
    let more = format!(", {}", declarators.join(", "));
    // A comment on the line is about the names that are there.
    let has_room = |&(_, item): &(Kind, Span)| {
        code.ends_line(code.with(item, ";"))
            && code.of(code.line(item)).len() + more.len() <= WIDTH
            && !more.contains('[')
    };
    if let Some((_, item)) = lists.rfind(|&(own, _)| own == kind && kind != Kind::Integer).filter(has_room) {
        return insert(item.end, more);
    }
    let (statement, last) = (statement(kind, declarators, outline.is_uppaal), code.before(next));
    match (last.range().is_empty(), outline.is_uppaal) {
        (true, _) => insert(above_comment(outline, next), format!("{statement}\n\n")),
        (false, true) => uppaal::write::put_after(code, last, next, &statement),
        (false, false) => zl::write::put_after(code, last, next, &statement, false),
    }
}

/// The start of the first process, or of the comment lines right above it unless they are the title of the text.
fn above_comment(outline: &Outline, process: Span) -> u32 {
    let before = &outline.code.text[..process.start as usize];
    let paragraph = ["\n\n", "\n\r\n"].iter().filter_map(|blank| Some(before.rfind(blank)? + blank.len())).max();
    paragraph.filter(|&start| !before[start..].contains("*/")).map_or(process.start, |start| start as u32)
}
