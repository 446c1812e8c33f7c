//! The released command's flags, exit statuses and JSON, and its answers on frozen models.

use std::fs::File;
use std::process::Command;

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};

use crate::pattern::compare;

const MODELS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/models");

/// The exit status and the standard output. Standard input holds `server.zl`.
fn zonelab(line: &str, url: Option<&str>) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_zonelab"));
    command.args(line.split(' ')).current_dir(MODELS).stdin(File::open(format!("{MODELS}/server.zl")).unwrap());
    command.env_remove("ZONELAB_URL").envs(url.map(|url| ("ZONELAB_URL", url)));
    let output = command.output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn the_recorded_calls_give_the_recorded_answers() {
    for call in include_str!("recorded.txt").split("\n$ zonelab ").skip(1) {
        let (line, recorded) = call.split_once("\nexit ").unwrap();
        let (recorded_status, recorded) = recorded.split_once('\n').unwrap();
        let (status, output) = zonelab(line, None);
        assert_eq!(status.to_string(), recorded_status, "zonelab {line}\n{output}");
        if line.contains("--json") {
            let [recorded, report] = [recorded, &output].map(|text| serde_json::from_str(text).unwrap());
            assert_eq!(compare(&recorded, &report), Ok(()), "zonelab {line}");
        } else {
            assert!(output.starts_with(recorded.trim()), "zonelab {line}\n{output}");
        }
    }
}

#[test]
fn a_link_has_its_address_its_model_and_its_keys() {
    let (given, variable) = ("https://example.org/given/", "https://example.org/variable/");
    for (flags, url, address, key) in [
        ("--check late", None, "http://localhost:4173/", "check=late"),
        ("--labels a,b", Some(variable), variable, "labels=a%2Cb"),
        ("--view run", None, "http://localhost:4173/", "view=run"),
        ("--view simulate", None, "http://localhost:4173/", "view=simulate"),
        (&format!("--view zones --base {given}"), Some(variable), given, "view=zones"),
    ] {
        let (status, link) = zonelab(&format!("link server.zl {flags}"), url);
        let (start, fragment) = link.trim_end().split_once("#m=").unwrap();
        assert_eq!((status, start), (0, address));
        let mut parts = fragment.split('&');
        let packed = BASE64_URL_SAFE_NO_PAD.decode(parts.next().unwrap()).unwrap();
        assert_eq!(miniz_oxide::inflate::decompress_to_vec(&packed).unwrap(), include_bytes!("models/server.zl"));
        assert!(parts.any(|part| part == key), "{link}");
    }
}
