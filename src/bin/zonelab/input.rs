//! The model's text and its queries, from a path or from standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use zonelab::Options;

use crate::arguments::{Files, Query};

/// More than `decode` accepts, so that it refuses an endless stream by naming the limit.
const MOST_BYTES: u64 = 40 << 20;

/// A text into which messages may point.
pub struct Named {
    /// What messages call it.
    pub name: String,
    pub text: String,
}

pub struct Input {
    pub model: Named,
    pub queries: Option<Named>,
    pub claim: Option<Named>,
}

impl Input {
    /// The error is a sentence for the user.
    pub fn read(query: &Query) -> Result<Input, String> {
        let claim = query.claim.clone().map(|text| Named { name: "<claim>".into(), text });
        Ok(Input { claim, ..Input::read_files(&query.files)? })
    }

    pub fn read_files(Files { model: path, queries }: &Files) -> Result<Input, String> {
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("q")) {
            return Err(format!(
                "`{}` holds only queries: name the model, and this file after `--queries`",
                path.display()
            ));
        }
        let model = Named::read(path)?;
        let queries = queries.clone().or_else(|| {
            let beside =
                ["q", "Q"].into_iter().map(|extension| path.with_extension(extension)).find(|file| file.is_file());
            beside.filter(|_| path != Path::new("-") && zonelab::uppaal::lacks_queries(&model.text))
        });
        Ok(Input { queries: queries.map(|path| Named::read(&path)).transpose()?, model, claim: None })
    }

    pub fn queries(&self) -> Option<&str> {
        self.queries.as_ref().map(|queries| queries.text.as_str())
    }

    /// The options, with the queries that were read.
    pub fn complete(&self, mut options: Options) -> Options {
        options.queries = self.queries().map(String::from);
        options
    }
}

impl Named {
    fn read(path: &Path) -> Result<Named, String> {
        let is_standard = path == Path::new("-");
        let name = if is_standard { "<stdin>".into() } else { path.display().to_string() };
        let bytes = if is_standard { bytes_of(io::stdin().lock()) } else { File::open(path).and_then(bytes_of) };
        let bytes = bytes.map_err(|error| format!("cannot read `{name}`: {}", cause(&error)))?;
        let text = zonelab::decode(&bytes).map_err(|refusal| format!("cannot read `{name}`: {refusal}"))?;
        Ok(Named { name, text })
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
