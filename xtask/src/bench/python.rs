//! The Python package, installed as users install it.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::tool::{build_folder, root, succeed};

pub(super) fn run(suites: Option<&Path>) -> Result<()> {
    let python = environment("python")?;
    succeed(pip_install(&python).arg("--force-reinstall").arg(root()))?;
    let trains = suites.map(|folder| folder.join("ras2013/set5.csv")).filter(|file| file.exists());
    succeed(Command::new(python).arg(root().join("xtask/python/bench.py")).args(trains))
}

/// The interpreter of a virtual environment with the requirements of the folder `xtask/{name}`.
pub(super) fn environment(name: &str) -> Result<PathBuf> {
    let home = build_folder()?.with_file_name("environments").join(name);
    let python = home.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    if !python.exists() {
        succeed(Command::new("python3").args(["-m", "venv"]).arg(&home))?;
    }
    let requirements = root().join("xtask").join(name).join("requirements.txt");
    succeed(pip_install(&python).arg("--requirement").arg(requirements))?;
    Ok(python)
}

fn pip_install(python: &Path) -> Command {
    let mut command = Command::new(python);
    command.args(["-m", "pip", "install", "--quiet"]);
    command
}
