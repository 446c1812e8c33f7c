//! `zonelab link`.

use zonelab::{Checker, Options};

use crate::arguments::LinkArguments;
use crate::input::Input;
use crate::{Status, diagnostics, export, terminal};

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
    // XML that has no text goes as it is, and the page shows its error.
    let is_uppaal = input.queries.is_some() || zonelab::uppaal::to_text(&input.model.text, None).is_ok();
    let mut text = match if is_uppaal { export::uppaal_text(&input) } else { Ok(input.model.text.clone()) } {
        Ok(text) => text,
        Err(status) => return status,
    };
    let check = match &arguments.query.claim {
        None => arguments.query.check.as_ref().map(|check| name_of(&text, check)),
        Some(claim) => match append_claim(&input, &mut text, claim) {
            Ok(name) => Some(name),
            Err(status) => return status,
        },
    };
    let labels = arguments.query.label_list().map(|labels| labels.join(","));
    let [cycle, zeno] = [arguments.query.cycle, arguments.query.zeno].map(|flag| flag.then(|| "1".to_owned()));
    let keys = [("check", &check), ("labels", &labels), ("cycle", &cycle), ("zeno", &zeno), ("view", &arguments.view)];
    let keys: Vec<_> = keys.into_iter().filter_map(|(key, value)| Some((key, value.as_deref()?))).collect();
    let page = arguments.base.split('#').next().unwrap_or_default();
    let link = format!("{page}{}", zonelab::link_fragment(&text, &keys));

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

/// The page knows an UPPAAL query by its text, where `--check` may give its number.
fn name_of(text: &str, check: &str) -> String {
    let mut options = Options::default();
    options.check = Some(check.to_owned());
    Checker::new(text, &options).progress().map_or_else(|| check.to_owned(), |progress| progress.query)
}

/// The page takes its checks from the text, so the claim becomes the last of them. Gives its name.
fn append_claim(input: &Input, text: &mut String, claim: &str) -> Result<String, Status> {
    let mut options = Options::default();
    options.claim = Some(claim.to_owned());
    let checker = Checker::new(&input.model.text, &input.complete(options));
    let Some(progress) = checker.progress() else {
        return Err(diagnostics::refuse(&checker.report().diagnostics, input));
    };
    let claim = claim.trim();
    let (checks, coordinates) =
        text.split_at(text.rfind("\n/* coordinates\n").filter(|_| text.ends_with("\n*/\n")).unwrap_or(text.len()));
    *text = format!("{}\n\ncheck {}\n{coordinates}", checks.trim_end(), claim.strip_prefix("check ").unwrap_or(claim));
    if Checker::new(text, &Options::default()).progress().is_none() {
        return Err(terminal::refuse(&format!(
            "this claim cannot be added to the model's checks. If one of them is called `{}` already, use `--check`",
            progress.query
        )));
    }
    Ok(progress.query)
}
