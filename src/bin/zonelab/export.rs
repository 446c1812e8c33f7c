//! `zonelab dot` and `zonelab export`.

use crate::arguments::{DotArguments, ExportArguments, Format, Query};
use crate::input::Input;
use crate::run_table::Layout;
use crate::{Status, diagnostics, terminal};

pub fn dot(arguments: &DotArguments) -> Status {
    let input = match Input::read(&arguments.query) {
        Ok(input) => input,
        Err(message) => return terminal::refuse(&message),
    };
    let drawing = match &arguments.query {
        _ if arguments.zones => zonelab::zone_graph_dot(&input.model.text, &input.complete(arguments.options())),
        Query { labels: None, check: None, claim: None, .. } => zonelab::automata_dot(&input.model.text),
        _ => {
            return terminal::refuse("`--labels`, `--check` and `--claim` choose a zone graph, so they need `--zones`");
        }
    };
    match drawing {
        Ok(dot) => terminal::print(Status::Answered, |out| out.write_all(dot.as_bytes())),
        Err(errors) => diagnostics::refuse(&errors, &input),
    }
}

/// A model with errors is printed too, since nothing of it is lost.
pub fn uppaal(arguments: &ExportArguments) -> Status {
    let input = match Input::read_files(&arguments.files) {
        Ok(input) => input,
        Err(message) => return terminal::refuse(&message),
    };
    let output = match (uppaal_text(&input), arguments.format) {
        (Err(status), _) => return status,
        (Ok(text), Format::Text) => Ok(text),
        (Ok(text), Format::Xml) => zonelab::uppaal::to_xml(&text),
    };
    match output {
        Ok(output) => terminal::print(Status::Answered, |out| out.write_all(output.as_bytes())),
        Err(message) => terminal::refuse(&message),
    }
}

/// The model and its queries as one text. Prints what is wrong, and what the text leaves out.
pub fn uppaal_text(input: &Input) -> Result<String, Status> {
    let converted = zonelab::uppaal::to_text(&input.model.text, input.queries());
    let converted = converted.map_err(|errors| diagnostics::refuse(&errors, input))?;
    diagnostics::print(&converted.warnings, input, Layout { width: terminal::width(), full: false });
    Ok(converted.text)
}
