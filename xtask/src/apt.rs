//! Installing Debian's packages on the system.

use std::io::{self, IsTerminal};

use anyhow::{Result, ensure};

use crate::process::{Run, command};

pub fn is_debian() -> bool {
    std::fs::read_to_string("/etc/os-release").is_ok_and(|text| text.lines().any(|line| line == "ID=debian"))
}

/// Installs packages, whose names are separated by spaces. Unless the user is root, it asks first.
pub fn install(packages: &str) -> Result<()> {
    let install = format!("apt-get install --no-install-recommends {packages}");
    let is_root = command("id -u").read()? == "0";
    ensure!(
        is_root || may_use_sudo(&install)?,
        "system packages are missing. Run this, then try again:\n    sudo apt-get update && sudo {install}"
    );
    eprintln!("Installing the system packages: {packages}");
    let sudo = if is_root { "" } else { "sudo" };
    command(&format!("{sudo} apt-get update -qq")).run()?;
    command(&format!("{sudo} env DEBIAN_FRONTEND=noninteractive {install} -y -qq")).run()
}

fn may_use_sudo(install: &str) -> Result<bool> {
    if !(io::stdin().is_terminal() && io::stderr().is_terminal()) {
        return Ok(false);
    }
    eprint!("Run `sudo apt-get update` and `sudo {install}`? [y/N] ");
    let mut answer = String::new();
    io::stdin().read_line(&mut answer)?;
    Ok(matches!(answer.trim().to_lowercase().as_str(), "y" | "yes"))
}
