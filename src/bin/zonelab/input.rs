//! The model's text, from a path or from standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::arguments::Query;

/// More than `decode` accepts, so that it refuses an endless stream by naming the limit.
const MOST_BYTES: u64 = 40 << 20;

pub struct Input {
    /// What messages call it.
    pub name: String,
    pub text: String,
    /// The text of `--claim`, into which messages may point too.
    pub claim: String,
}

impl Input {
    /// The error is a sentence for the user.
    pub fn read(query: &Query) -> Result<Input, String> {
        let path = query.model.as_path();
        let is_standard = path == Path::new("-");
        let name = if is_standard { "<stdin>".into() } else { path.display().to_string() };
        let bytes = if is_standard { bytes_of(io::stdin().lock()) } else { File::open(path).and_then(bytes_of) };
        let bytes = bytes.map_err(|error| format!("cannot read `{name}`: {}", cause(&error)))?;
        let text = zonelab::decode(&bytes).map_err(|refusal| format!("cannot read `{name}`: {refusal}"))?;
        Ok(Input { name, text, claim: query.claim.clone().unwrap_or_default() })
    }
}

fn bytes_of(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(MOST_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn cause(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".into(),
        io::ErrorKind::IsADirectory => "it is a folder; name one model file".into(),
        _ => error.to_string(),
    }
}
