//! Stopping at a point where nothing is lost.

use std::io::{self, IsTerminal};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

#[cfg(unix)]
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// From now on Ctrl-C, SIGTERM and the closing of the terminal set the returned flag instead of
/// ending the process. A second Ctrl-C ends it, unless the flag has been cleared. A signal that the
/// process was told to ignore, as by `nohup`, stays ignored.
pub fn catch_interrupts() -> &'static AtomicBool {
    static LISTENING: Once = Once::new();
    #[cfg(unix)]
    LISTENING.call_once(listen);
    &INTERRUPTED
}

#[cfg(unix)]
fn listen() {
    // Wrappers such as `timeout` deliver one signal twice, which is not a second key press.
    const ECHO: Duration = Duration::from_millis(100);

    let wanted = [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&signal| !is_ignored(signal));
    // If the handlers cannot be set, the signals act as before.
    let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) else { return };
    std::thread::spawn(move || {
        let mut first = Instant::now();
        for signal in &mut signals {
            if !INTERRUPTED.swap(true, Ordering::Relaxed) {
                first = Instant::now();
            } else if signal == SIGINT && first.elapsed() > ECHO {
                _ = signal_hook::low_level::emulate_default_handler(SIGINT);
            }
        }
    });
}

/// Safe Rust cannot call `sigaction`, but Linux shows the ignored signals as a mask in a file.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
        Some(mask) => mask >> (signal - 1) & 1 == 1,
        // Elsewhere, output that has left the terminal is the only sign of `nohup`.
        None => signal == SIGHUP && !io::stderr().is_terminal(),
    }
}
