//! Links that open a model in the playground. `docs/interface.md` gives the format.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

/// The fragment of a link to this model, `#` included, with further keys such as `check` or `view`.
///
/// The model is followed by its checksum, the key `crc`, by which the playground notices a damaged link.
///
/// ```
/// let fragment = zonelab::link_fragment("clock x", &[("check", "in time")]);
/// assert!(fragment.starts_with("#m=") && fragment.ends_with("&check=in%20time"));
/// ```
pub fn link_fragment(text: &str, keys: &[(&str, &str)]) -> String {
    let packed = BASE64_URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec(text.as_bytes(), 9));
    let mut fragment = format!("#m={packed}&crc={:08x}", crc32fast::hash(packed.as_bytes()));
    for (key, value) in keys {
        let [key, value] = [key, value].map(|part| utf8_percent_encode(part, NON_ALPHANUMERIC));
        fragment += &format!("&{key}={value}");
    }
    fragment
}
