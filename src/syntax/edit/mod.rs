//! Gestures in the picture, as small edits of the text.
//!
//! `zl/` and `uppaal/` give the [`outline`] of a text, and spell each change. The files beside them decide what changes.

mod add;
mod code;
mod declare;
mod delete;
mod draft;
mod form;
mod gesture;
mod guess;
mod marks;
mod outline;
mod placing;
mod rename;
mod set;
mod sheet;
mod splice;
mod target;
mod trail;
mod typed;
mod uppaal;
mod usage;
mod verify;
mod zl;

use self::code::line_number;
use self::draft::{Draft, outline_of};
use self::gesture::refuse;
pub use self::gesture::{FieldValue, Gesture, Part, Places, Refusal};
use self::outline::Outline;
use self::sheet::Sheet;
use self::splice::Change;
use self::trail::Trail;
use super::{Language, Reading, drawings, file_type, opening};
use crate::model::Model;

pub struct Edit {
    /// Sorted and disjoint.
    pub changes: Vec<Change>,
    pub made: Option<Part>,
    pub note: Option<String>,
}

/// `reading` is that of the text.
pub fn edit(text: &str, reading: &Reading, gesture: &Gesture, places: Option<&Places>) -> Result<Edit, Refusal> {
    let (mut draft, nothing) = (open(text, reading)?, Model::default());
    let is_first = draft.outline.processes.is_empty() && matches!(gesture, Gesture::AddProcess {});
    let model = if is_first { &nothing } else { sound(text, reading)? };
    places.map_or(Ok(()), |places| placing::place(&mut draft, places))?;
    let find = |draft: &Draft, part| target::find(&draft.outline, model, part);
    let named = |draft: &Draft, name: &String| target::process(&draft.outline, name);
    let (mut made, mut set) = (None, None);
    match gesture {
        Gesture::AddProcess {} => made = Some(add::process(&mut draft)?),
        Gesture::AddLocation { process, at } => {
            made = Some(named(&draft, process).and_then(|process| add::location(&mut draft, process, *at))?);
        }
        Gesture::AddEdge { process, source, target } => {
            let process = named(&draft, process)?;
            made = Some(add::edge(&mut draft, model, process, [source, target])?);
        }
        Gesture::Set { part, fields } => {
            let target = find(&draft, part)?;
            let changed = set::set(&mut draft, &target, fields)?;
            made = Some(target.part(&draft.outline));
            set = Some((target, changed));
        }
        Gesture::Delete { part } => find(&draft, part).and_then(|target| delete::delete(&mut draft, &target))?,
        Gesture::Move {} => {}
        Gesture::MoveLabel { part, kind, corner } => {
            find(&draft, part).and_then(|target| placing::move_label(&mut draft, &target, kind, *corner))?;
        }
        Gesture::Bend { part, nails } => find(&draft, part).and_then(|it| placing::bend(&mut draft, &it, nails))?,
        Gesture::Tidy { process } => {
            let process = process.as_ref().map(|name| named(&draft, name)).transpose()?;
            draft.sheet.tidy(process);
        }
    }
    // A change of the coordinates alone cannot change the model, so a move costs no reading.
    if draft.outline.code.text != text {
        verify::verify(&draft, (text, reading), set.as_ref().map(|(target, fields)| (target, &fields[..])))?;
    }
    let edited = draft.trail.apply(&draft.outline.code.text, draft.sheet.write(&draft.outline));
    if let Some(message) = file_type::refusal(&edited) {
        return Err(Refusal::saying(&message));
    }
    if opening::is_uppaal_text(&edited) != draft.outline.is_uppaal {
        return refuse("With that change the text would be read as another language. Choose another name.");
    }
    let note = Some(draft.notes.join(" ")).filter(|note| !note.is_empty());
    Ok(Edit { changes: draft.trail.changes(&edited), made, note })
}

/// The form of a part.
pub fn fields(text: &str, reading: &Reading, part: &Part) -> Result<Vec<FieldValue>, Refusal> {
    let draft = open(text, reading)?;
    let target = target::find(&draft.outline, sound(text, reading)?, part)?;
    Ok(form::form(&draft.outline, &draft.sheet, &target))
}

fn sound<'r>(text: &str, reading: &'r Reading) -> Result<&'r Model, Refusal> {
    reading.model.as_ref().ok_or_else(|| {
        let error = reading.diagnostics.iter().find(|diagnostic| diagnostic.is_error());
        let line = line_number(text, error.map_or(0, |error| error.span.start));
        Refusal::new(format!("The text has an error in line {line}. Mend that first, and then the picture can change."))
    })
}

fn open<'t>(text: &'t str, reading: &Reading) -> Result<Draft<'t>, Refusal> {
    if reading.language == Language::TChecker {
        return refuse("A file in TChecker's format cannot be changed in the picture. Change its text.");
    }
    if let Some(message) = file_type::refusal(text) {
        return Err(Refusal::saying(&message));
    }
    let outline = outline_of(text, reading.language == Language::Uppaal);
    // Only the lack of a process is an error that a gesture can mend.
    let lacks_system = outline.is_uppaal && outline.system.is_empty();
    if !outline.processes.is_empty() || (outline.error.is_some() && !lacks_system) {
        sound(text, reading)?;
    }
    let sheet = Sheet::read(&outline, vertices(text, reading, &outline));
    Ok(Draft { outline, trail: Trail::new(text), sheet, notes: Vec::new() })
}

/// The names in the picture of each process.
fn vertices(text: &str, reading: &Reading, outline: &Outline) -> Vec<Vec<String>> {
    let mut drawings = if outline.is_uppaal { Vec::new() } else { drawings(text, reading) }.into_iter().peekable();
    let names = |process: &outline::Process| match drawings.next_if(|it| it.name == outline.code.of(process.name)) {
        Some(drawing) => drawing.vertices.into_iter().map(|vertex| vertex.name).collect(),
        None => process.locations.iter().map(|location| outline.code.of(location.name).to_owned()).collect(),
    };
    outline.processes.iter().map(names).collect()
}
