//! Node, and the page's packages and scripts.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use semver::{Version, VersionReq};
use serde_json::Value;

use crate::process::{Run, command, is_installed};

/// A copy of the lock file from which the packages were installed.
const INSTALLED_LOCK: &str = "www/node_modules/.installed-lock.json";

/// A script of `www/package.json`.
pub fn script(name: &str) -> Command {
    let mut npm = command("npm run --silent");
    npm.arg(name).current_dir("www");
    npm
}

pub fn install_packages() -> Result<()> {
    require_node()?;
    let lock = fs::read("www/package-lock.json")?;
    if fs::read(INSTALLED_LOCK).is_ok_and(|installed| installed == lock) {
        return Ok(());
    }
    command("npm ci --no-audit --no-fund").current_dir("www").run()?;
    Ok(fs::write(INSTALLED_LOCK, lock)?)
}

pub fn require_node() -> Result<()> {
    let manifest: Value = serde_json::from_slice(&fs::read("www/package.json")?)?;
    let range = manifest["engines"]["node"].as_str().context("www/package.json names no version of Node")?;
    let need = format!("Node {range} is needed, with npm: see https://nodejs.org");
    ensure!(is_installed("node") && is_installed("npm"), "{need}");
    let version = command("node --version").read()?;
    ensure!(is_in_range(&version, range)?, "this is Node {version}, but {need}");
    Ok(())
}

fn is_in_range(version: &str, range: &str) -> Result<bool> {
    let Version { major, minor, patch, .. } = version.trim_start_matches('v').parse()?;
    let alternatives: Vec<VersionReq> = range.split("||").map(str::parse).collect::<Result<_, _>>()?;
    Ok(alternatives.iter().any(|alternative| alternative.matches(&Version::new(major, minor, patch))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_versions_of_node_are_those_that_vite_takes() {
        let lock: Value = serde_json::from_str(include_str!("../../www/package-lock.json")).unwrap();
        let manifest: Value = serde_json::from_str(include_str!("../../www/package.json")).unwrap();
        assert_eq!(manifest["engines"]["node"], lock["packages"]["node_modules/vite"]["engines"]["node"]);
    }

    #[test]
    fn a_range_may_have_a_gap() {
        let taken = ["v20.18.3", "v20.19.0", "v21.7.3", "v22.11.0", "v22.12.0", "v25.0.0-nightly1"]
            .map(|version| is_in_range(version, "^20.19.0 || >=22.12.0").unwrap());
        assert_eq!(taken, [false, true, false, false, true, true]);
    }
}
