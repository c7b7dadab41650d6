//! What the test binaries share.

use std::env;
use std::io::Write;
use std::path::{Path, PathBuf};

/// The path of `relative` in the folder of third-party test data, or `None` if the folder is absent,
/// in which case the test is reported as skipped. In CI, an absent folder fails the test.
pub fn shared(relative: &str) -> Option<PathBuf> {
    let beside_the_project = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    let path = env::var_os("RECENSION_SHARED").map_or_else(beside_the_project, PathBuf::from).join(relative);
    if path.exists() {
        return Some(path);
    }
    assert!(env::var_os("CI").is_none(), "{} is absent", path.display());
    // Written directly, since the test harness hides what a passing test prints.
    let _ = writeln!(std::io::stderr(), "skipped: {} is absent", path.display());
    None
}
