//! The page's small wasm module: zonelab under another file name.
//!
//! Cargo keeps one `cdylib` for each package and profile. A second profile would compile every dependency again,
//! and a second package does not.

use zonelab as _;
