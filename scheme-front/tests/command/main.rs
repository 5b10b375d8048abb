//! The `lazy-scheme` command, run as a user runs it.

#[cfg(target_os = "linux")]
mod address_space;
mod advice;
mod arguments;
mod errors;
mod files;
#[cfg(unix)]
mod inspection;
mod manual;
#[cfg(unix)]
mod non_blocking;
mod profile;
#[cfg(unix)]
mod repl;
mod saved_files;
mod scratch;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod terminal;
