//! A progress bar on standard error, for long work on a terminal.

use std::io::{self, IsTerminal, Read};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Quicker work shows nothing.
const PATIENCE: Duration = Duration::from_millis(400);

pub(crate) struct Progress<R> {
    source: R,
    length: Option<u64>,
    position: u64,
    /// `None` if no bar is to appear.
    started: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl<R> Progress<R> {
    pub(crate) fn new(source: R, length: Option<u64>) -> Self {
        Self { source, length, position: 0, started: io::stderr().is_terminal().then(Instant::now), bar: None }
    }

    fn new_bar(&self) -> ProgressBar {
        let (bar, template) = match self.length {
            Some(length) => (ProgressBar::new(length), "{wide_bar} {bytes}/{total_bytes}, {eta} left"),
            None => (ProgressBar::no_length(), "{spinner} {bytes} read"),
        };
        let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear).with_position(self.position);
        bar.reset_eta();
        bar
    }
}

impl<R: Read> Read for Progress<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read(buffer)?;
        self.position += length as u64;
        if length == 0 {
            // Output comes next, perhaps to the same terminal.
            (self.started, self.bar) = (None, None);
        } else if self.started.take_if(|started| started.elapsed() >= PATIENCE).is_some() {
            self.bar = Some(self.new_bar());
        }
        self.bar.iter().for_each(|bar| bar.set_position(self.position));
        Ok(length)
    }
}
