//! What stands in the braces of locations and edges.

use super::Result;
use super::declaration::{Body, Piece};
use super::expression::Parser;
use super::problems::{Problems, error};
use super::scope::{Cells, Scope};
use crate::model::{Condition, Diagnostic, Edge, Local, Location, Model, Span, Urgency};
use crate::syntax::characters::{is_blank, is_line_break, quote};
use crate::syntax::limit::Limit;
use crate::syntax::nearest::suggest;

const OF_LOCATIONS: [&str; 5] = ["initial", "labels", "invariant", "urgent", "committed"];
const OF_EDGES: [&str; 3] = ["provided", "do", "gta_program"];

/// Visits each key with its value, and keeps the errors.
pub fn for_each<'a>(
    body: Body<'a>,
    problems: &mut Problems,
    mut visit: impl FnMut(Piece<'a>, Piece<'a>, &mut Problems) -> Result<()>,
) {
    let inside = match body {
        Body::Attributes(inside) => inside,
        Body::Program(inside) => {
            return problems.add(Diagnostic::error(inside.span(), "only an edge takes a program in double braces"));
        }
    };
    let mut pieces = inside.keys_and_values().peekable();
    while let Some(key) = pieces.next().filter(|_| !problems.should_stop()) {
        let value = pieces.next();
        if key.text.is_empty() && value.is_none() {
            return;
        }
        let Some(value) = value.filter(|_| key.name().is_ok()) else { return problems.add(not_a_pair(key)) };
        // A label may well be called `urgent`, so the count of colons has to be wrong too.
        let is_known = |next: &Piece| OF_LOCATIONS.contains(&next.text) || OF_EDGES.contains(&next.text);
        let runs_on =
            pieces.peek().is_some_and(|next| !is_known(next) && (key.text != "labels" || next.name().is_err()));
        if let Some(next_key) = trailing_key(value).filter(|_| runs_on) {
            let message = format!("attributes are separated by `:`, so one is missing before `{}`", next_key.text);
            let mended = format!(": {}", next_key.text);
            return problems.add(Diagnostic::error(next_key.span(), message).with_mend(next_key.span(), mended));
        }
        let outcome = visit(key, value, problems);
        problems.note(outcome);
    }
}

fn not_a_pair(key: Piece) -> Diagnostic {
    if key.name().is_ok() {
        let with_colon = format!("{}:", key.text);
        let message = format!("a colon follows an attribute even if it has no value: write `{with_colon}`");
        return Diagnostic::error(key.span(), message).with_mend(key.span(), with_colon);
    }
    let found = if key.text.is_empty() { "`:`".into() } else { quote(key.text) };
    Diagnostic::error(key.span(), format!("expected an attribute such as `provided:` or `initial:`, found {found}"))
}

/// The name of an attribute, if the value ends with one.
fn trailing_key(value: Piece) -> Option<Piece> {
    let word = value.text.rsplit(|it| is_blank(it) || is_line_break(it) || matches!(it, ';' | ',')).next()?;
    (OF_LOCATIONS.contains(&word) || OF_EDGES.contains(&word)).then(|| value.from(value.text.len() - word.len()))
}

pub fn unknown_attribute(key: Piece, known: &[&str]) -> Diagnostic {
    let warning = Diagnostic::warning(key.span(), format!("the attribute `{}` is unknown here, and ignored", key.text));
    suggest(warning, key.text, known.iter().copied())
}

pub fn read_location(
    body: Body,
    location: &mut Location,
    model: &Model,
    variables: &Scope<Cells>,
    problems: &mut Problems,
) {
    let mut parser = Parser::new(variables);
    let mut invariants = Vec::new();
    for_each(body, problems, |key, value, problems| {
        match key.text {
            "initial" => location.initial = true,
            "urgent" => location.urgency = location.urgency.max(Urgency::Urgent),
            "committed" => location.urgency = Urgency::Committed,
            "labels" => {
                for label in value.split(b',').filter(|label| !label.text.is_empty()) {
                    Limit::NAME.check(label.text.len(), label.span())?;
                    if label.text.contains(is_line_break) {
                        return error(label.span(), "labels are separated by commas, and each stays on one line");
                    } else if label.text.contains(is_blank) {
                        let message =
                            format!("{} is one label; to give several, separate them by commas", quote(label.text));
                        problems.add(Diagnostic::warning(label.span(), message));
                    }
                    location.labels.push(label.text.into());
                }
            }
            "invariant" => {
                let invariant = parser.whole(value, Parser::guard)?;
                if !model.is_convex(&invariant) {
                    let message = "this invariant could fail in the middle of a delay and hold again later; \
                        use only `&&` between tests of clocks, and no `!=`";
                    return error(value.span(), message);
                }
                invariants.push(invariant);
            }
            _ => problems.add(unknown_attribute(key, &OF_LOCATIONS)),
        }
        if matches!(key.text, "initial" | "urgent" | "committed") && !value.text.is_empty() {
            let message = format!("`{}:` holds whatever its value: {} is ignored", key.text, quote(value.text));
            problems.add(Diagnostic::warning(value.span(), message));
        }
        Ok(())
    });
    problems.add_each_warning(parser.warnings);
    location.invariant = Condition::all(invariants);
}

/// Returns the place of the edge's guard, unless it has none or a constant one.
pub fn read_edge(
    body: Body,
    edge: &mut Edge,
    locals: &mut Vec<Local>,
    variables: &Scope<Cells>,
    problems: &mut Problems,
) -> Option<Span> {
    let mut parser = Parser::new(variables);
    parser.first_local = locals.len();
    let mut first_test = None;
    if let Body::Program(inside) = body {
        if let Some(program) = problems.note(parser.whole(inside, Parser::prototype_program)) {
            (edge.guard, edge.program) = (program.integer_tests, program.statements);
            first_test = program.first_test;
        }
    } else {
        // Wherever they stand, the other attributes come before `do`, and cannot see its locals.
        let mut before_updates = Parser::new(variables);
        let (mut guards, mut updates, mut has_program) = (Vec::new(), Vec::new(), false);
        for_each(body, problems, |key, value, problems| {
            match key.text {
                "provided" => {
                    let guard = before_updates.whole(value, Parser::guard)?;
                    first_test = first_test.or((!matches!(guard, Condition::Constant(_))).then_some(value.span()));
                    guards.push(guard);
                }
                "do" => updates.extend(parser.whole(value, Parser::statements)?),
                "gta_program" => {
                    if std::mem::replace(&mut has_program, true) {
                        let message = "this program runs after the edge's first one; LiveRGTA would run only the last";
                        problems.add(Diagnostic::warning(key.span(), message));
                    }
                    edge.program.extend(before_updates.whole(value, Parser::gta_program)?);
                }
                _ => problems.add(unknown_attribute(key, &OF_EDGES)),
            }
            Ok(())
        });
        problems.add_each_warning(before_updates.warnings);
        edge.guard = Condition::all(guards);
        edge.program.append(&mut updates);
    }
    problems.add_each_warning(parser.warnings);
    locals.extend(parser.local_names.into_iter().map(Local::new));
    edge.locals = parser.first_local..locals.len();
    first_test
}
