//! `--show`: a plan as moving pictures on a terminal, or as a board for each push.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use super::console::Screen;
use super::keyboard::{Key, Keyboard};
use super::signals;
use crate::cli::batch::printout::Printout;
use crate::sokoban::write::{drawn, xsb};
use crate::sokoban::{Direction, LegalMoves, Level, Replay};

const TIME_PER_MOVE: Duration = Duration::from_millis(120);
/// A long plan is played faster.
const LONGEST_ANIMATION: Duration = Duration::from_secs(30);
const SLOWEST: Duration = Duration::from_secs(2);
/// How often the keyboard is looked at.
const KEY_INTERVAL: Duration = Duration::from_millis(10);
const KEYS: &str = "space: pause, arrows: step, +/-: speed, q: skip";

pub struct Animation {
    level: Level,
    plan: LegalMoves,
    colour: bool,
}

/// Has `plan` played before the next answer in `printout`, in the way that suits the `screen`.
pub fn show(level: &Level, plan: &LegalMoves, screen: Screen, printout: &mut Printout) {
    if screen == Screen::None || !fits_the_window(level) {
        printout.answers.extend(board_for_each_push(level, plan).bytes());
    } else {
        let colour = screen == Screen::Colour;
        printout.animation = Some(Animation { level: level.clone(), plan: plan.clone(), colour });
    }
}

/// A picture that wraps or scrolls cannot be drawn over.
fn fits_the_window(level: &Level) -> bool {
    let Some((rows, columns)) = console::Term::stdout().size_checked() else { return true };
    level.height() + 2 < rows.into() && KEYS.len().max(2 * level.width) < columns.into()
}

impl Animation {
    pub fn play(&self, out: &mut impl Write) -> io::Result<()> {
        // This is dropped after the keyboard, as it was made before it.
        let _deferral = signals::Deferral::start();
        let mut keyboard = Keyboard::open();
        let mut playback = Playback::new(&self.level, &self.plan);
        let hint = if keyboard.is_some() { KEYS } else { "" };
        self.draw(&playback, hint, out)?;
        let mut last_move = Instant::now();
        while playback.is_paused || playback.done < playback.moves.len() {
            let until_due = playback.time_per_move.saturating_sub(last_move.elapsed());
            let wait = if playback.is_paused { KEY_INTERVAL } else { KEY_INTERVAL.min(until_due) };
            std::thread::sleep(wait);
            let mut keys = keyboard.as_mut().map(Keyboard::keys).unwrap_or_default();
            if keys.contains(&Key::Interrupt) {
                signals::interrupt();
            }
            if signals::was_interrupted() {
                keys = vec![Key::Skip];
            }
            let is_due = !playback.is_paused && last_move.elapsed() >= playback.time_per_move;
            if is_due {
                last_move = Instant::now();
                playback.forward();
            }
            for &key in &keys {
                playback.press(key);
            }
            if is_due || !keys.is_empty() {
                self.redraw(&playback, hint, out)?;
            }
        }
        self.redraw(&playback, "", out)?;
        // The answer takes the line of the hint.
        write!(out, "\x1b[1F")
    }

    fn redraw(&self, playback: &Playback, hint: &str, out: &mut impl Write) -> io::Result<()> {
        // Back up to the top of the last picture.
        write!(out, "\x1b[{}F", self.level.height() + 2)?;
        self.draw(playback, hint, out)
    }

    /// Draws the level as it is now, and says how far the plan has come.
    fn draw(&self, playback: &Playback, hint: &str, out: &mut impl Write) -> io::Result<()> {
        const CLEAR_THE_REST: &str = "\x1b[K";
        let Playback { replay, done, pushes, .. } = playback;
        write!(out, "{}", drawn(&replay.level, self.colour))?;
        write!(
            out,
            "move {done} of {}, push {pushes} of {}",
            self.plan.moves(),
            self.plan.pushes()
        )?;
        let state = if playback.is_paused { " (paused)" } else { "" };
        writeln!(out, "{state}{CLEAR_THE_REST}\n{hint}{CLEAR_THE_REST}")?;
        out.flush()
    }
}

/// How far a plan has been played, and how it is to go on.
struct Playback<'a> {
    start: &'a Level,
    moves: Vec<Direction>,
    replay: Replay,
    done: usize,
    pushes: usize,
    is_paused: bool,
    time_per_move: Duration,
}

impl<'a> Playback<'a> {
    fn new(start: &'a Level, plan: &LegalMoves) -> Self {
        let moves: Vec<Direction> = plan.directions().collect();
        let time_per_move = TIME_PER_MOVE.min(LONGEST_ANIMATION.div_f64(moves.len().max(1) as f64));
        let replay = Replay::new(start);
        Self { start, moves, replay, done: 0, pushes: 0, is_paused: false, time_per_move }
    }

    fn press(&mut self, key: Key) {
        match key {
            Key::Pause => self.is_paused = !self.is_paused,
            Key::Forward => {
                self.is_paused = true;
                self.forward();
            }
            Key::Back => {
                self.is_paused = true;
                self.go_to(self.done.saturating_sub(1));
            }
            Key::Faster => {
                self.time_per_move = (self.time_per_move / 2).max(Duration::from_micros(100))
            }
            Key::Slower => self.time_per_move = (self.time_per_move * 2).min(SLOWEST),
            Key::Skip | Key::Interrupt => {
                self.is_paused = false;
                self.go_to(self.moves.len());
            }
        }
    }

    fn forward(&mut self) {
        let Some(&direction) = self.moves.get(self.done) else { return };
        self.done += 1;
        if let Ok(Some(_)) = self.replay.step(direction) {
            self.pushes += 1;
        }
    }

    /// A move cannot be undone, so this plays from the start.
    fn go_to(&mut self, done: usize) {
        self.replay = Replay::new(self.start);
        self.done = 0;
        self.pushes = 0;
        while self.done < done {
            self.forward();
        }
    }
}

fn board_for_each_push(level: &Level, plan: &LegalMoves) -> String {
    let mut text = format!("; start\n{}\n", xsb(level));
    let mut push = 0;
    for (number, (level, pushed)) in (1..).zip(plan.frames(level)) {
        if pushed.is_some() {
            push += 1;
            text += &format!("; push {push}, move {number}\n{}\n", xsb(&level));
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::Direction::Right;

    #[test]
    fn keys_pause_step_both_ways_and_set_the_speed() {
        let level: Level = "@-$-.".parse().unwrap();
        let mut playback = Playback::new(&level, &LegalMoves::start_of(&level, &[Right; 3]));
        let mut after = |keys: &[Key]| {
            for &key in keys {
                playback.press(key);
            }
            (xsb(&playback.replay.level), playback.pushes, playback.is_paused)
        };
        assert_eq!(after(&[Key::Back]), ("@-$-.\n".into(), 0, true));
        assert_eq!(after(&[Key::Forward; 5]), ("---@*\n".into(), 2, true));
        assert_eq!(after(&[Key::Back, Key::Pause]), ("--@$.\n".into(), 1, false));
        assert_eq!(after(&[Key::Pause, Key::Slower, Key::Skip]), ("---@*\n".into(), 2, false));
        assert_eq!(playback.time_per_move, 2 * TIME_PER_MOVE);
    }
}
