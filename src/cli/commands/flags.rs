//! The flags that every command has. Comments on flags are the text of `--help`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::cli::batch::append::Appender;
use crate::cli::output::advice::FLAG_NAMES;
use crate::cli::output::console::tell;
use crate::draw::booklet::{Booklet, is_in_font};
use crate::input::records::Selector;

pub const QUESTIONS: &str = "Questions";
pub const COURSE: &str = "For a course on SAT";
pub const DATA_SETS: &str = "Data sets";

#[derive(Args)]
pub struct RunFlags {
    /// Write to FILE, which is replaced only once all is done
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Give up on a puzzle after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Puzzles to work on at once [default: all cores]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Report sizes and times on standard error
    #[arg(long)]
    pub stats: bool,
}

#[derive(Args)]
pub struct PrintFlags {
    /// Write a booklet to print: the puzzles, and then their answers
    #[arg(long, value_name = "FILE")]
    pub pdf: Option<PathBuf>,
    /// Head each page of the booklet with this
    #[arg(long, value_name = "TEXT", requires = "pdf")]
    title: Option<String>,
    /// Puzzles on a page of the booklet [default: as many as leave room to write, up to six]
    #[arg(long, value_name = "N", requires = "pdf", value_parser = clap::value_parser!(u8).range(1..=12))]
    per_page: Option<u8>,
}

impl PrintFlags {
    pub fn booklet(&self) -> Option<(&Path, Booklet)> {
        let title = self.title.as_deref();
        if let Some(lacking) = title.unwrap_or_default().chars().find(|&c| !is_in_font(c)) {
            tell(&format!(
                "--title: the booklet's font has only Western European letters, so {lacking:?} prints as ?\n"
            ));
        }
        let path = self.pdf.as_deref()?;
        Some((path, Booklet::new(title, self.per_page.map(usize::from))))
    }
}

#[derive(Args)]
pub struct DataSetFlags {
    /// The column or JSON member that holds the puzzle, as in messages.0.content
    #[arg(long, value_name = "NAME", help_heading = DATA_SETS)]
    field: Option<String>,
    /// Write each record back whole, with its results added
    #[arg(long, conflicts_with = "format", help_heading = DATA_SETS)]
    pub append: bool,
    /// What the added names begin with
    #[arg(long, value_name = "TEXT", default_value = "sat_", requires = "append", value_parser = prefix, help_heading = DATA_SETS)]
    prefix: String,
}

impl DataSetFlags {
    /// With `--append`, the writer that adds a status and `names`.
    pub fn appender(&self, names: &[&str]) -> Option<Appender> {
        self.append.then(|| Appender::new(&self.prefix, names))
    }

    pub fn selector(&self, appender: Option<&Appender>) -> Selector {
        let appended = appender.map(|appender| appender.names.clone()).unwrap_or_default();
        Selector {
            field: self.field.clone(),
            appended,
            flag_names: FLAG_NAMES,
            ..Selector::default()
        }
    }
}

/// Names made of these need no quoting, in any table or encoding.
fn prefix(text: &str) -> Result<String, &'static str> {
    let is_plain = text.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c));
    if !is_plain {
        return Err("use only the letters a to z, digits, '_', '-' and '.'");
    }
    Ok(text.into())
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number: Option<f64> = text.parse().ok();
    let duration = number.and_then(|number| Duration::try_from_secs_f64(number).ok());
    duration.ok_or("give a number of seconds, as in 10 or 0.5")
}

/// Parses a flag whose value is one of these names.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    let names = PossibleValuesParser::new(choices.iter().map(|(name, _)| name));
    names.try_map(|given| {
        // clap has refused a name in another letter case, unless the flag allows that.
        let chosen = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(&given));
        chosen.map(|&(_, value)| value).ok_or("this is none of the choices")
    })
}
