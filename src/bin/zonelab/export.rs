//! `zonelab link` and `zonelab dot`.

use crate::arguments::{DotArguments, LinkArguments, Query};
use crate::input::Input;
use crate::run_table::Layout;
use crate::{Status, diagnostics, terminal};

/// A model with errors gets a link too: that is how one asks for help.
pub fn link(arguments: &LinkArguments) -> Status {
    let input = match Input::read(&arguments.query.model) {
        Ok(input) => input,
        Err(message) => return terminal::refuse(&message),
    };
    let labels = arguments.query.label_list().map(|labels| labels.join(","));
    let keys = [("check", &arguments.query.check), ("labels", &labels), ("view", &arguments.view)];
    let keys: Vec<_> = keys.into_iter().filter_map(|(key, value)| Some((key, value.as_deref()?))).collect();
    let page = arguments.base.split('#').next().unwrap_or_default();
    terminal::print(Status::Answered, |out| writeln!(out, "{page}{}", zonelab::link_fragment(&input.text, &keys)))
}

pub fn dot(arguments: &DotArguments) -> Status {
    let input = match Input::read(&arguments.query.model) {
        Ok(input) => input,
        Err(message) => return terminal::refuse(&message),
    };
    let drawing = match &arguments.query {
        _ if arguments.zones => zonelab::zone_graph_dot(&input.text, &arguments.options()),
        Query { labels: None, check: None, .. } => zonelab::automata_dot(&input.text),
        _ => return terminal::refuse("`--labels` and `--check` choose a zone graph, so they need `--zones`"),
    };
    match drawing {
        Ok(dot) => terminal::print(Status::Answered, |out| out.write_all(dot.as_bytes())),
        Err(errors) => {
            diagnostics::print(&errors, &input, Layout { width: terminal::width(), full: false });
            Status::BadInput
        }
    }
}
