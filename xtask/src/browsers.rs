//! The browsers in which the page is tested: the one that a variable names, one that is installed, or a new one.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::apt;
use crate::process::{Run, command};

const CHROMIUM_NAMES: &[&str] = &[
    "chromium",
    "google-chrome",
    "chromium-browser",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
];

/// Needs the npm packages.
pub fn chromium() -> Result<PathBuf> {
    let find = || find("CHROMIUM", CHROMIUM_NAMES);
    if let Some(path) = find() {
        return Ok(path);
    }
    if apt::is_debian() {
        apt::install("chromium fonts-liberation fonts-dejavu-core")?;
        return find().context("Chromium was installed, but is not on the PATH");
    }
    eprintln!("Installing Playwright's Chromium");
    command("npx playwright install chromium").current_dir("www").run()?;
    let path = "require('@playwright/test').chromium.executablePath()";
    Ok(command("node --print").arg(path).current_dir("www").read()?.into())
}

fn find(variable: &str, names: &[&str]) -> Option<PathBuf> {
    let given = env::var_os(variable).filter(|path| !path.is_empty());
    given.map(PathBuf::from).or_else(|| names.iter().find_map(|name| which::which(name).ok()))
}
