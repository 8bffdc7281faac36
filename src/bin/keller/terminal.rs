//! The standard streams, signals and the progress bar.

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::sync::{Arc, atomic::AtomicBool};
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};
use keller::api::Host;
use keller::base::{Console, Value, limits, read_values};
use keller::difftest::{Campaign, Summary};

/// Writes a result.
pub fn print(text: &str) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_bytes())?;
    stdout.flush()
}

/// Writes a message. If even that fails, there is nobody left to tell.
pub fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Says where the first refusal or fault in `messages` is explained.
pub fn point_to_explain(messages: &str) {
    let name = |line| {
        ["error[", "stuck["]
            .iter()
            .find_map(|start| str::strip_prefix(line, start)?.split_once(']'))
    };
    if let Some((name, _)) = messages.lines().find_map(name) {
        say(&format!("For more, run `keller explain {name}`.\n"));
    }
}

pub struct Terminal {
    /// Whether a run's output is printed as it comes.
    prints: bool,
    /// Whether the program has begun a line, which is then its own prompt.
    has_prompted: bool,
    /// A campaign's bar and start, and whether time alone ends it.
    campaign: Option<(ProgressBar, Instant, bool)>,
    class: Option<ProgressBar>,
}

impl Terminal {
    pub fn new(prints: bool) -> Self {
        Self { prints, has_prompted: false, campaign: None, class: None }
    }

    /// The next line of standard input, which is empty at the end.
    fn line(&mut self) -> io::Result<Vec<u8>> {
        if self.is_interactive() && !std::mem::take(&mut self.has_prompted) {
            say("input: ");
        }
        let (mut stdin, mut line) =
            (io::stdin().lock().take(limits::SOURCE_BYTES as u64), Vec::new());
        stdin.read_until(b'\n', &mut line)?;
        if stdin.limit() == 0 {
            return Err(bad("a line has more than 16 MiB"));
        }
        // A line of UTF-16 holds ASCII between zeros, after a byte-order mark if it is the first.
        line.retain(|byte| !matches!(byte, 0 | 0xfe | 0xff));
        Ok(line)
    }
}

fn bad(why: impl std::fmt::Display) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, format!("on standard input, {why}"))
}

impl Console for Terminal {
    /// The values on the next line of standard input that has any.
    fn read(&mut self) -> io::Result<Vec<Value>> {
        let mut skipped = 0;
        while skipped < limits::SOURCE_BYTES {
            let line = self.line()?;
            let values = read_values(&String::from_utf8_lossy(&line)).map_err(bad)?;
            if line.is_empty() || !values.is_empty() {
                return Ok(values);
            }
            skipped += line.len();
        }
        Err(bad("16 MiB have no value"))
    }

    /// The next line, with the line end that a C program expects.
    fn read_text(&mut self) -> io::Result<Vec<Value>> {
        let line = self.line()?;
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line);
        let (line, end) = line.strip_suffix(b"\r\n").map_or((line, None), |it| (it, Some(b'\n')));
        Ok(line.iter().copied().chain(end).map(Value::Byte).collect())
    }

    fn write(&mut self, text: &str) -> io::Result<()> {
        self.has_prompted = self.prints && !text.ends_with('\n');
        if self.prints { print(text) } else { Ok(()) }
    }
}

impl Host for Terminal {
    fn note(&mut self, text: &str) {
        say(text);
    }

    fn is_interactive(&self) -> bool {
        io::stdin().is_terminal()
    }

    fn begin(&mut self, campaign: &Campaign) -> io::Result<Arc<AtomicBool>> {
        let time = campaign.time.filter(|_| campaign.count == u64::MAX);
        let length = time.map_or(campaign.shard.share(campaign.count), |it| it.as_millis() as u64);
        // It is drawn only if standard error is a terminal.
        let style = ProgressStyle::with_template("{bar:40} {msg}, {eta} to go")
            .map_err(io::Error::other)?;
        self.campaign =
            Some((ProgressBar::new(length).with_style(style), Instant::now(), time.is_some()));
        interrupts()
    }

    fn progress(&mut self, summary: &Summary, ended: bool) {
        let Some((bar, started, by_time)) = &self.campaign else { return };
        bar.set_position(if *by_time {
            started.elapsed().as_millis() as u64
        } else {
            summary.programs
        });
        bar.set_message(format!("{} programs, {} disagreed", summary.programs, summary.disagreed));
        if ended {
            bar.finish_and_clear();
            let (ending, seconds) = (
                if summary.interrupted { "interrupted" } else { "done" },
                started.elapsed().as_secs_f64(),
            );
            let rate = summary.programs as f64 / seconds;
            say(&format!("{ending} after {seconds:.1} s, at {rate:.0} programs a second\n"));
        }
    }

    fn advance(&mut self, done: usize, all: usize) {
        let bar = self.class.get_or_insert_with(|| ProgressBar::new(all as u64));
        bar.set_length(all as u64);
        if done < all { bar.set_position(done as u64) } else { bar.finish_and_clear() }
    }

    fn save(&mut self, name: &str, text: &str) -> bool {
        let warn = |error| say(&format!("warning: cannot save {name}: {error}\n"));
        let folder = std::path::Path::new(name).parent().map_or(Ok(()), std::fs::create_dir_all);
        folder.and_then(|()| std::fs::write(name, text)).map_err(warn).is_ok()
    }
}

/// A flag that the signals to end keller set.
fn interrupts() -> io::Result<Arc<AtomicBool>> {
    use signal_hook::consts::*;
    let flag = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&flag))?;
    }
    // `nohup` has a hang-up ignored, and a handler would undo that. Only Linux tells without `unsafe`.
    #[cfg(target_os = "linux")]
    if let Ok(status) = std::fs::read_to_string("/proc/self/status")
        && let Some(ignored) = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))
        && u128::from_str_radix(ignored.trim(), 16).is_ok_and(|mask| mask >> (SIGHUP - 1) & 1 == 0)
    {
        signal_hook::flag::register(SIGHUP, Arc::clone(&flag))?;
    }
    Ok(flag)
}
