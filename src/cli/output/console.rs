//! Standard error, colour and the progress line.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use console::Term;
use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that is done sooner than this shows no progress at all.
const PROGRESS_DELAY: Duration = Duration::from_millis(300);

/// What the answers will be read on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Screen {
    /// A file or a pipe.
    None,
    Plain,
    Colour,
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn tell(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// True only on a terminal, and not under `NO_COLOR`.
pub fn has_colour(stream: &Term) -> bool {
    stream.features().colors_supported()
        && std::env::var_os("CLICOLOR").is_none_or(|value| value != "0")
}

/// A line on standard error, if that is a terminal.
#[derive(Clone)]
pub struct ProgressLine {
    bar: Option<ProgressBar>,
    noun: &'static str,
}

impl ProgressLine {
    pub const HIDDEN: Self = Self { bar: None, noun: "" };

    /// With a `length` there is a bar, and otherwise a spinner.
    pub fn new(noun: &'static str, length: Option<u64>) -> Self {
        if !io::stderr().is_terminal() {
            return Self::HIDDEN;
        }
        let template = match length {
            Some(_) => "{bar:24} {percent:>3}% {elapsed} {wide_msg}",
            None => "{spinner} {elapsed} {wide_msg}",
        };
        let bar = ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden())
            .with_style(ProgressStyle::with_template(template).expect("the template is fixed"))
            .with_message("working");
        let delayed = bar.clone();
        std::thread::spawn(move || {
            std::thread::sleep(PROGRESS_DELAY);
            if !delayed.is_finished() {
                delayed.set_draw_target(ProgressDrawTarget::stderr());
                delayed.enable_steady_tick(Duration::from_millis(100));
            }
        });
        Self { bar: Some(bar), noun }
    }

    pub fn advance(&self, amount: u64) {
        if let Some(bar) = &self.bar {
            bar.inc(amount);
        }
    }

    pub fn say(&self, message: impl FnOnce() -> String) {
        if let Some(bar) = &self.bar {
            bar.set_message(message());
        }
    }

    /// Shows how many puzzles are done, and how fast.
    pub fn report(&self, done: usize) {
        if let Some(bar) = &self.bar {
            let rate = done as f64 / bar.elapsed().as_secs_f64();
            let rate = if rate < 100.0 {
                format!("{rate:.1}")
            } else {
                HumanCount(rate as u64).to_string()
            };
            bar.set_message(format!("{} {} done, {rate}/s", HumanCount(done as u64), self.noun));
        }
    }

    /// Takes the line away while `print` runs.
    pub fn pause<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    pub fn finish(&self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}
