//! Runs the library's `wasm_bindgen_test`s in Node.
//!
//! wasm-bindgen's own runner would do, but it takes minutes to compile, for a web server that Node does not need.

use std::fs;

use anyhow::Result;
use wasm_bindgen_cli_support::Bindgen;

use crate::npm;
use crate::process::{Run, command};
use crate::wasm_cargo::{WasmCargo, built_module};

pub fn run() -> Result<()> {
    npm::require_node()?;
    let module = built_module(WasmCargo::set_up()?.command("test")?.arg("--no-run"))?;
    let folder = module.with_file_name("bound-tests");
    let mut bindgen = Bindgen::new();
    bindgen.input_path(&module).out_name("tests").nodejs(true)?.debug(true).export_wasm(true).emit_start(false);
    bindgen.generate(&folder)?;
    // Whatever a `package.json` further up may say.
    fs::write(folder.join("package.json"), r#"{ "type": "commonjs" }"#)?;
    command("node xtask/src/wasm_tests.cjs").arg(folder.join("tests.js")).run()
}
