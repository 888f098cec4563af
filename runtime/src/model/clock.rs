//! The present time, for a new model's header.

use std::time::{Duration, UNIX_EPOCH};

/// The time in UTC, as ISO 8601 writes it.
pub(super) fn time_stamp() -> String {
    const END_OF_9999: Duration = Duration::from_secs(253_402_300_799);
    humantime::format_rfc3339_seconds(UNIX_EPOCH + since_1970().min(END_OF_9999)).to_string()
}

#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
pub(crate) fn since_1970() -> Duration {
    UNIX_EPOCH.elapsed().unwrap_or_default()
}

#[cfg(all(target_family = "wasm", target_os = "unknown", feature = "js"))]
pub(crate) fn since_1970() -> Duration {
    Duration::from_millis(js_sys::Date::now() as u64)
}

/// WebAssembly has no clock of its own.
#[cfg(all(target_family = "wasm", target_os = "unknown", not(feature = "js")))]
pub(crate) fn since_1970() -> Duration {
    Duration::ZERO
}
