//! Keys, as they are pressed and without their echo.

/// What a key means to `--show`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Pause,
    Forward,
    Back,
    Faster,
    Slower,
    Skip,
    Interrupt,
}

impl Key {
    fn of_char(character: char) -> Option<Self> {
        match character {
            ' ' => Some(Self::Pause),
            '.' => Some(Self::Forward),
            ',' => Some(Self::Back),
            '+' | '=' => Some(Self::Faster),
            '-' => Some(Self::Slower),
            'q' => Some(Self::Skip),
            '\x03' => Some(Self::Interrupt),
            _ => None,
        }
    }
}

#[cfg(unix)]
pub use unix::Keyboard;

#[cfg(unix)]
mod unix {
    use std::fs::File;
    use std::io::Read;

    use rustix::termios::{self, LocalModes, OptionalActions, SpecialCodeIndex, Termios};

    use super::Key;

    /// The terminal, which gets its usual modes back when this is dropped.
    pub struct Keyboard {
        terminal: File,
        usual: Termios,
    }

    impl Keyboard {
        /// `None` if there is no terminal, or if this is a background job, which must leave it alone.
        pub fn open() -> Option<Self> {
            // Standard input may be the level.
            let terminal = File::open("/dev/tty").ok()?;
            if termios::tcgetpgrp(&terminal).ok()? != rustix::process::getpgrp() {
                return None;
            }
            let usual = termios::tcgetattr(&terminal).ok()?;
            let mut modes = usual.clone();
            // Ctrl-C comes as a key too, so that the modes are put back before it takes effect.
            modes.local_modes -= LocalModes::ECHO | LocalModes::ICANON | LocalModes::ISIG;
            // A read does not wait.
            modes.special_codes[SpecialCodeIndex::VMIN] = 0;
            modes.special_codes[SpecialCodeIndex::VTIME] = 0;
            termios::tcsetattr(&terminal, OptionalActions::Now, &modes).ok()?;
            Some(Self { terminal, usual })
        }

        /// The keys that were pressed since the last call.
        pub fn keys(&mut self) -> Vec<Key> {
            let mut bytes = [0; 256];
            // A terminal that has gone could never end a pause.
            if termios::tcgetattr(&self.terminal).is_err() {
                return vec![Key::Skip];
            }
            let count = self.terminal.read(&mut bytes).unwrap_or(0);
            let mut text = String::from_utf8_lossy(&bytes[..count]).into_owned();
            for (arrow, key) in [("C", "."), ("D", ","), ("A", "+"), ("B", "-")] {
                text = text.replace(&format!("\x1b[{arrow}"), key);
                text = text.replace(&format!("\x1bO{arrow}"), key);
            }
            text.chars().filter_map(Key::of_char).collect()
        }
    }

    impl Drop for Keyboard {
        fn drop(&mut self) {
            // `Flush` drops the keys that were not read, which the shell would get.
            let _ = termios::tcsetattr(&self.terminal, OptionalActions::Flush, &self.usual);
        }
    }
}

#[cfg(not(unix))]
pub use windows::Keyboard;

/// Windows echoes keys only while a line is being read, so there are no modes to change.
#[cfg(not(unix))]
mod windows {
    use std::sync::mpsc::{Receiver, channel};
    use std::sync::{LazyLock, Mutex, MutexGuard};

    use console::Term;

    use super::Key;

    /// Reading a key waits for one, so a thread does it, for as long as the program runs.
    static KEYS: LazyLock<Mutex<Receiver<Key>>> = LazyLock::new(|| {
        let (sender, receiver) = channel();
        std::thread::spawn(move || {
            while let Ok(pressed) = Term::stdout().read_key() {
                let key = match pressed {
                    console::Key::ArrowRight => Some(Key::Forward),
                    console::Key::ArrowLeft => Some(Key::Back),
                    console::Key::ArrowUp => Some(Key::Faster),
                    console::Key::ArrowDown => Some(Key::Slower),
                    console::Key::Char(character) => Key::of_char(character),
                    _ => None,
                };
                if let Some(key) = key {
                    let _ = sender.send(key);
                }
            }
        });
        Mutex::new(receiver)
    });

    pub struct Keyboard(MutexGuard<'static, Receiver<Key>>);

    impl Keyboard {
        pub fn open() -> Option<Self> {
            KEYS.lock().ok().map(Self)
        }

        /// The keys that were pressed since the last call.
        pub fn keys(&mut self) -> Vec<Key> {
            self.0.try_iter().collect()
        }
    }
}
