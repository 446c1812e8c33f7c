//! Installs the command as a user would, from a git URL and from the packaged crate, and checks a model with each.

use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::process::{Run, command};

const REPOSITORY_NAME: &str = "zonelab-test-install";

pub fn test() -> Result<()> {
    // Outside the repository, where cargo finds neither our workspace nor our configuration.
    let scratch = env::temp_dir().join(format!("{REPOSITORY_NAME}-{}", std::process::id()));
    fs::create_dir(&scratch)?;
    let outcome = install_both_ways(&scratch);
    outcome.and(fs::remove_dir_all(&scratch).map_err(Into::into)).and(forget_repository())
}

fn install_both_ways(scratch: &Path) -> Result<()> {
    let repository = snapshot(scratch)?.display().to_string().replace('\\', "/");
    let url = format!("file:///{}", repository.trim_start_matches('/'));
    install_and_check(scratch, "from-git", &["--git", &url])?;
    install_and_check(scratch, "from-package", &["--path", &unpack_crate(scratch)?])
}

/// A repository of the files as they are now, so that changes are tested before they are committed.
fn snapshot(scratch: &Path) -> Result<PathBuf> {
    let repository = scratch.join(REPOSITORY_NAME);
    let listing = command("git ls-files -z --cached --others --exclude-standard").read()?;
    for file in listing.split('\0').map(Path::new).filter(|file| file.is_file()) {
        fs::create_dir_all(repository.join(file.parent().context("a file has no folder")?))?;
        fs::copy(file, repository.join(file))?;
    }
    let identity = "-c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false";
    for action in ["init --quiet", "add --all", "commit --quiet --message Snapshot"] {
        command(&format!("git {identity} {action}")).current_dir(&repository).run()?;
    }
    Ok(repository)
}

/// Returns the name of the crate's folder.
fn unpack_crate(scratch: &Path) -> Result<String> {
    cargo("package --no-verify --allow-dirty")?.run()?;
    let id = command("cargo pkgid").read()?;
    let name = format!("zonelab-{}", id.rsplit(['#', '@']).next().unwrap_or_default());
    let archive = fs::File::open(build_folder()?.join(format!("package/{name}.crate")))?;
    // Without `-m` the files keep a date long past, and cargo takes its last build of them for fresh.
    command("tar -xzmf -").stdin(archive).current_dir(scratch).run()?;
    Ok(name)
}

fn install_and_check(scratch: &Path, root: &str, source: &[&str]) -> Result<()> {
    // Unoptimised, which is quickest to build.
    let profile =
        ["opt-level=0", "debug=false"].map(|setting| format!("--config=profile.dev.package.zonelab.{setting}"));
    cargo("install --debug")?.args(profile).args(["--root", root]).args(source).current_dir(scratch).run()?;

    let output = Command::new(scratch.join(root).join("bin/zonelab")).args(["check", "models/deadline.zl"]).output()?;
    let (source, printed) = (source.join(" "), String::from_utf8_lossy(&output.stdout));
    ensure!(
        output.status.code() == Some(1) && printed.contains("holds: within 4") && printed.contains("fails: within 3"),
        "after `cargo install {source}`, the command ends with {} and prints: {printed}",
        output.status
    );
    println!("ok: cargo install {source}");
    Ok(())
}

fn cargo(action: &str) -> Result<Command> {
    let mut cargo = command(&format!("cargo {action} --quiet --locked"));
    cargo.env("CARGO_TARGET_DIR", build_folder()?).env("CARGO_INCREMENTAL", "0");
    Ok(cargo)
}

/// It outlives the test, so that the dependencies are built once.
fn build_folder() -> Result<PathBuf> {
    Ok(path::absolute("target/install")?)
}

/// Cargo keeps a copy of each repository that it installs from.
fn forget_repository() -> Result<()> {
    let Some(home) = env::var_os("CARGO_HOME").map(PathBuf::from) else { return Ok(()) };
    for copy in ["git/db", "git/checkouts"].iter().flat_map(|folder| fs::read_dir(home.join(folder))).flatten() {
        let copy = copy?;
        if copy.file_name().to_string_lossy().starts_with(REPOSITORY_NAME) {
            fs::remove_dir_all(copy.path())?;
        }
    }
    Ok(())
}
