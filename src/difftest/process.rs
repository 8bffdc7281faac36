//! Runs someone else's program: without a shell, within bounds, and leaving no process behind.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::Tool;
use crate::base::Source;

/// More output than any right answer for a generated program has.
const FLOOD_BYTES: u64 = 4 << 20;

/// What a tool did.
pub(super) struct Answer {
    pub ending: Ending,
    pub stdout: String,
    stderr: String,
}

#[derive(Clone, Copy)]
pub(super) enum Ending {
    Exited(ExitStatus),
    Timeout,
    Flood,
    Interrupted,
}

impl Tool {
    pub(super) fn name(&self) -> &str {
        &self.words[0]
    }

    /// This C compiler, writing to `binary`.
    pub(super) fn with_output(&self, binary: &Path) -> Self {
        Self { last_words: vec!["-o".into(), binary.into()], ..self.clone() }
    }

    /// What this C compiler has written.
    pub(super) fn product(&self, binary: &Path) -> Self {
        let words = vec![binary.to_string_lossy().into_owned()];
        Self { words, last_words: Vec::new(), ..self.clone() }
    }

    pub(super) fn call(
        &self,
        file: Option<&Path>,
        stdin: &str,
        stop: &AtomicBool,
    ) -> io::Result<Answer> {
        // Files, not pipes: nothing can block, even if a stray child keeps them open.
        let (mut input, stdout, stderr) =
            (tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?);
        input.write_all(stdin.as_bytes())?;
        input.rewind()?;
        let mut words = self.words.iter().map(|word| match file {
            Some(file) => word.replace("{}", &file.to_string_lossy()),
            None => word.clone(),
        });
        let mut command = Command::new(words.next().unwrap_or_default());
        command.args(words).args(&self.last_words);
        command.stdin(input).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
        let mut process = Process::start(command).map_err(|error| {
            io::Error::new(error.kind(), format!("cannot start `{}`: {error}", self.name()))
        })?;

        let started = Instant::now();
        let ending = loop {
            let status = process.0.try_wait()?;
            if stdout.metadata()?.len() + stderr.metadata()?.len() > FLOOD_BYTES {
                break Ending::Flood;
            } else if let Some(status) = status {
                break Ending::Exited(status);
            } else if stop.load(Ordering::Relaxed) {
                break Ending::Interrupted;
            } else if started.elapsed() > self.timeout {
                break Ending::Timeout;
            }
            let pause = started.elapsed() / 8;
            std::thread::sleep(pause.clamp(Duration::from_micros(200), Duration::from_millis(5)));
        };
        drop(process);
        Ok(Answer { ending, stdout: contents(stdout)?, stderr: contents(stderr)? })
    }
}

fn contents(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(FLOOD_BYTES).read_to_end(&mut bytes)?;
    Ok(Source::decode("", &bytes).text().into())
}

/// A child in a process group of its own, all of which is killed on drop.
struct Process(Child);

impl Process {
    fn start(mut command: Command) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command.spawn().map(Self)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Each of these fails only if there is nothing left to kill or to wait for.
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.0),
            rustix::process::Signal::KILL,
        );
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Answer {
    /// The exit status, unless a signal or keller ended the tool.
    pub(super) fn status(&self) -> Option<i32> {
        match self.ending {
            Ending::Exited(status) => status.code(),
            _ => None,
        }
    }
}

impl std::fmt::Display for Answer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let start = |text: &str| text.chars().take(300).collect::<String>();
        match self.ending {
            Ending::Exited(status) => write!(f, "it ended with {status}")?,
            _ => write!(f, "it was killed")?,
        }
        write!(f, " and printed {:?}", start(&self.stdout))?;
        if !self.stderr.is_empty() {
            write!(f, ", with the message {:?}", start(&self.stderr))?;
        }
        Ok(())
    }
}
