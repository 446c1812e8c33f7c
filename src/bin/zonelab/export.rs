//! `zonelab dot`.

use crate::arguments::{DotArguments, Query};
use crate::input::Input;
use crate::run_table::Layout;
use crate::{Status, diagnostics, terminal};

pub fn dot(arguments: &DotArguments) -> Status {
    let input = match Input::read(&arguments.query) {
        Ok(input) => input,
        Err(message) => return terminal::refuse(&message),
    };
    let drawing = match &arguments.query {
        _ if arguments.zones => zonelab::zone_graph_dot(&input.text, &arguments.options()),
        Query { labels: None, check: None, claim: None, .. } => zonelab::automata_dot(&input.text),
        _ => {
            return terminal::refuse("`--labels`, `--check` and `--claim` choose a zone graph, so they need `--zones`");
        }
    };
    match drawing {
        Ok(dot) => terminal::print(Status::Answered, |out| out.write_all(dot.as_bytes())),
        Err(errors) => {
            diagnostics::print(&errors, &input, Layout { width: terminal::width(), full: false });
            Status::BadInput
        }
    }
}
