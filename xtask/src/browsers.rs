//! The browsers in which the page is tested: the one that a variable names, one that is installed, or a new one.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::apt;
use crate::process::{Run, command, is_installed};

const CHROMIUM_NAMES: &[&str] = &[
    // The headless shell comes first, because the tests take a third less time in it than in the whole browser.
    "chromium-headless-shell",
    "chromium",
    "google-chrome",
    "chromium-browser",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
];

const FIREFOX_NAMES: &[&str] = &[
    "firefox-esr",
    "firefox",
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    r"C:\Program Files\Mozilla Firefox\firefox.exe",
];

/// Needs the npm packages.
pub fn chromium() -> Result<PathBuf> {
    let find = || find("CHROMIUM", CHROMIUM_NAMES);
    if let Some(path) = find() {
        return Ok(path);
    }
    if apt::is_debian() {
        apt::install("chromium-headless-shell fonts-liberation fonts-dejavu-core")?;
        return find().context("Chromium was installed, but is not on the PATH");
    }
    eprintln!("Installing Playwright's Chromium");
    command("npx playwright install chromium").current_dir("www").run()?;
    let path = "require('@playwright/test').chromium.executablePath()";
    Ok(command("node --print").arg(path).current_dir("www").read()?.into())
}

/// The variables that name Firefox and WebKit's driver.
pub fn other_engines() -> Result<[(&'static str, PathBuf); 2]> {
    let firefox = || find("FIREFOX", FIREFOX_NAMES);
    let webkit = || find("WEBKIT_DRIVER", &["WebKitWebDriver"]);
    let has_display =
        ["DISPLAY", "WAYLAND_DISPLAY"].iter().any(|name| env::var(name).is_ok_and(|value| !value.is_empty()));
    let needs = [
        ("firefox-esr", firefox().is_some()),
        ("webkit2gtk-driver", webkit().is_some()),
        ("xvfb xauth", has_display || is_installed("xvfb-run") && is_installed("xauth")),
    ];
    let missing: Vec<_> = needs.into_iter().filter(|(_, is_met)| !is_met).map(|(packages, _)| packages).collect();
    let missing = missing.join(" ");
    if !missing.is_empty() {
        ensure!(
            apt::is_debian(),
            "the tests in Firefox and WebKit need what Debian calls: {missing}. Install that with your package manager, \
             or name the programs in FIREFOX and WEBKIT_DRIVER. WebKit's driver exists for Linux only"
        );
        apt::install(&missing)?;
    }
    let found = |path: Option<PathBuf>| path.context("a browser was installed, but is not on the PATH");
    Ok([("FIREFOX", found(firefox())?), ("WEBKIT_DRIVER", found(webkit())?)])
}

fn find(variable: &str, names: &[&str]) -> Option<PathBuf> {
    let given = env::var_os(variable).filter(|path| !path.is_empty());
    given.map(PathBuf::from).or_else(|| names.iter().find_map(|name| which::which(name).ok()))
}
