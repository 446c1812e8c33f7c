//! The released targets of the Makefile. A test in xtask sees that each target has its task.

use std::process::Command;

const TARGETS: &str = "run site package wasm measure bench test lint test-native test-wasm test-browser test-install";

#[test]
fn each_target_has_something_to_do() {
    for target in TARGETS.split(' ') {
        let mut make = Command::new("make");
        make.args(["--question", target]).current_dir(env!("CARGO_MANIFEST_DIR")).env_remove("MAKEFLAGS");
        // Status 0 is "nothing to do", and 2 is "no such target".
        assert_eq!(make.output().unwrap().status.code(), Some(1), "make {target}");
    }
}
