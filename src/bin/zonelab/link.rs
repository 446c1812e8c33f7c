//! `zonelab link`.

use crate::arguments::LinkArguments;
use crate::input::Input;
use crate::{Status, terminal};

/// Chromium opens no longer address.
const MAX_LINK_LENGTH: usize = 2 << 20;
/// Firefox opens no address of 1 MiB.
const FIREFOX_LINK_LENGTH: usize = 1_000_000;
/// Mail and chat programs may cut a link that is longer.
const LONG_LINK_LENGTH: usize = 8_000;

/// A model with errors gets a link too: that is how one asks for help.
pub fn link(arguments: &LinkArguments) -> Status {
    let input = match Input::read(&arguments.query) {
        Ok(input) => input,
        Err(message) => return terminal::refuse(&message),
    };
    let labels = arguments.query.label_list().map(|labels| labels.join(","));
    let keys = [("check", &arguments.query.check), ("labels", &labels), ("view", &arguments.view)];
    let keys: Vec<_> = keys.into_iter().filter_map(|(key, value)| Some((key, value.as_deref()?))).collect();
    let page = arguments.base.split('#').next().unwrap_or_default();
    let link = format!("{page}{}", zonelab::link_fragment(&input.text, &keys));

    let [length, limit] = [link.len(), MAX_LINK_LENGTH].map(|length| terminal::grouped(length as u64));
    if link.len() > MAX_LINK_LENGTH {
        return terminal::refuse(&format!(
            "this model is too large for a link: it would have {length} characters, and Chromium opens none of \
             over {limit}. Send the file instead, which the playground's Open button reads"
        ));
    }
    if link.len() > FIREFOX_LINK_LENGTH {
        terminal::warn(&format!("this link has {length} characters, and Firefox will not open it. Send the file"));
    } else if link.len() > LONG_LINK_LENGTH {
        terminal::warn(&format!("this link has {length} characters, and mail or chat may cut it. The file is safer"));
    }
    terminal::print(Status::Answered, |out| writeln!(out, "{link}"))
}
