//! The fallback where rustup cannot download the wasm target: Debian's Rust builds the standard library from source.
//!
//! Its packages are unpacked in `target`, not installed. That needs no root, and puts no second `cargo` on the PATH.

use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Result, ensure};

use crate::process::{Run, command, is_installed};

const PACKAGES: [&str; 4] = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy"];
const FOLDER: &str = "target/debian";

pub struct DebianRust {
    /// What `/usr` would be, had the packages been installed.
    usr: PathBuf,
}

impl DebianRust {
    pub fn unpacked() -> Option<DebianRust> {
        let usr = path::absolute(FOLDER).ok()?.join("rust/usr");
        usr.is_dir().then_some(DebianRust { usr })
    }

    pub fn unpack() -> Result<DebianRust> {
        ensure!(is_installed("apt-get"), "the fallback, Debian's Rust, needs apt-get");
        eprintln!("Unpacking Debian's Rust in {FOLDER}");
        let folder = path::absolute(FOLDER)?;
        let scratch = folder.join("download");
        if scratch.exists() {
            fs::remove_dir_all(&scratch)?;
        }
        for package in download(&scratch)? {
            command("dpkg-deb --extract").arg(package).arg(scratch.join("rust")).run()?;
        }
        // Moved last, so that an interrupted run leaves nothing that looks complete.
        fs::rename(scratch.join("rust"), folder.join("rust"))?;
        fs::remove_dir_all(scratch)?;
        Ok(DebianRust { usr: folder.join("rust/usr") })
    }

    pub fn cargo(&self, subcommand: &str) -> Result<Command> {
        let bin = self.usr.join("bin");
        // Left to itself, cargo would pick rustup's clippy.
        let mut cargo = Command::new(bin.join(if subcommand == "clippy" { "cargo-clippy" } else { "cargo" }));
        cargo.args([subcommand, "-Zbuild-std=std,panic_abort"]).env("RUSTC_BOOTSTRAP", "1");
        cargo.env("CARGO", bin.join("cargo")).env("RUSTC", bin.join("rustc"));
        cargo.env("CARGO_TARGET_DIR", path::absolute(FOLDER)?).env("LD_LIBRARY_PATH", self.library_path()?);
        // Debian's Rust has no linker for wasm, so rustup's is borrowed.
        let own_libraries = PathBuf::from(command("rustc --print target-libdir").read()?);
        cargo.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", own_libraries.with_file_name("bin").join("rust-lld"));
        Ok(cargo)
    }

    fn library_path(&self) -> Result<OsString> {
        let lib = self.usr.join("lib");
        Ok(env::join_paths([lib.join(command("cc -print-multiarch").read()?), lib])?)
    }
}

/// Fetches the packages, and whatever they need that the system lacks, with lists of their own.
fn download(scratch: &Path) -> Result<Vec<PathBuf>> {
    for folder in ["lists/partial", "archives/partial"] {
        fs::create_dir_all(scratch.join(folder))?;
    }
    let apt_get = |action: &str| {
        let mut apt_get = command(&format!("apt-get -qq -o Debug::NoLocking=true {action}"));
        apt_get.arg("-o").arg(format!("Dir::State::Lists={}/lists", scratch.display()));
        apt_get.arg("-o").arg(format!("Dir::Cache={}", scratch.display()));
        apt_get
    };
    apt_get("update").run()?;
    apt_get("install --download-only --reinstall --no-install-recommends").args(PACKAGES).run()?;
    let mut files =
        fs::read_dir(scratch.join("archives"))?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "deb"));
    Ok(files)
}
