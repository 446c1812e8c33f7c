//! The page's two wasm modules, with their JavaScript and their types. There is no wasm-opt: its output compresses worse.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs};

use anyhow::Result;
use wasm_bindgen_cli_support::Bindgen;

use crate::function_order::reorder;
use crate::wasm_cargo::{WasmCargo, built_module};

const FAST_FOLDER: &str = "www/wasm";
const SMALL_FOLDER: &str = "www/wasm/small";

/// Of the functions in a module.
enum Order {
    AsItIs,
    ForGzip,
}

pub fn build() -> Result<()> {
    let cargo = WasmCargo::set_up()?;
    let compile = |flags: &[&str]| built_module(cargo.command("rustc")?.args(["--crate-type", "cdylib"]).args(flags));
    if env::var_os("QUICK").is_some_and(|value| !value.is_empty()) {
        let module = compile(&[])?;
        return bind(&module, FAST_FOLDER, Order::AsItIs).and_then(|()| bind(&module, SMALL_FOLDER, Order::AsItIs));
    }
    bind(&compile(&["--release"])?, FAST_FOLDER, Order::AsItIs)?;

    let for_size =
        ["zonelab", "small-module"].map(|name| format!("--config=profile.release.package.{name}.opt-level='z'"));
    bind(
        &compile(&["--release", "--package", "small-module", &for_size[0], &for_size[1]])?,
        SMALL_FOLDER,
        Order::ForGzip,
    )
}

/// Does what the command `wasm-bindgen` does, unless the folder was made from this module by this code.
fn bind(module: &Path, folder: &str, order: Order) -> Result<()> {
    let mut hasher = DefaultHasher::new();
    (fs::read(module)?, include_str!("modules.rs"), include_str!("function_order.rs")).hash(&mut hasher);
    let (stamp, hash) = (Path::new(folder).join(".built-from"), hasher.finish().to_string());
    if fs::read_to_string(&stamp).is_ok_and(|stamped| stamped == hash) {
        return Ok(());
    }
    fs::create_dir_all(folder)?;
    fs::write(&stamp, "")?;
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).out_name("zonelab").web(true)?.typescript(true).omit_default_module_path(false);
    bindgen.remove_name_section(true).remove_producers_section(true).generate(folder)?;
    if let Order::ForGzip = order {
        let bound = Path::new(folder).join("zonelab_bg.wasm");
        fs::write(&bound, reorder(&fs::read(&bound)?)?)?;
    }
    Ok(fs::write(stamp, hash)?)
}
