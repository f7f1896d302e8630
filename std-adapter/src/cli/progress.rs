//! Progress on standard error, where that is a terminal.

use std::io::{self, IsTerminal, Read};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// A bar or spinner, which is wiped when this is dropped.
pub(super) struct Progress(Option<ProgressBar>);

impl Progress {
    pub(super) const HIDDEN: Self = Self(None);

    fn new(label: &'static str, length: Option<u64>, template: &str) -> Self {
        let style = ProgressStyle::with_template(template).ok().filter(|_| io::stderr().is_terminal());
        Self(style.map(|style| {
            let bar = length.map_or_else(ProgressBar::no_length, ProgressBar::new);
            let bar = bar.with_style(style.progress_chars("=> ")).with_message(label);
            bar.enable_steady_tick(Duration::from_millis(200));
            bar
        }))
    }

    /// For work of unknown length.
    pub(super) fn spinner(label: &'static str) -> Self {
        Self::new(label, None, "{msg} {spinner} {elapsed} {prefix}")
    }

    /// Shows how far a spinner's work has come.
    pub(super) fn say(&self, state: impl FnOnce() -> String) {
        if let Some(bar) = &self.0 {
            bar.set_prefix(state());
        }
    }

    /// For reading so many bytes, if that is known.
    pub(super) fn bytes(label: &'static str, length: Option<u64>) -> Self {
        let template = if length.is_some() {
            "{msg} [{bar:40}] {bytes} of {total_bytes}"
        } else {
            "{msg} {spinner} {bytes}"
        };
        Self::new(label, length, template)
    }

    /// A reader that moves the bar.
    pub(super) fn watch(&self, reader: impl Read + 'static) -> Box<dyn Read> {
        match &self.0 {
            Some(bar) => Box::new(bar.wrap_read(reader)),
            None => Box::new(reader),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = &self.0 {
            bar.finish_and_clear();
        }
    }
}
