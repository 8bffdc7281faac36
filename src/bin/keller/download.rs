//! Reads the answers of a class: a zip, or a folder with more than one answer in it.

use std::io::{Read, Seek};
use std::path::Path;

use keller::Source;
use keller::api::File;

const MOST_FILES: usize = 50_000;
const MOST_DEPTH: usize = 8;
/// The bytes of one answer, and of all. A zip's own word on its sizes is not trusted.
const ONE: u64 = 1 << 20;
const ALL: u64 = 256 << 20;

fn is_zip(path: &Path) -> bool {
    path.is_file() && path.extension().is_some_and(|it| it.eq_ignore_ascii_case("zip"))
}

/// Whether a path holds the answers of many. A folder with one file is just that answer.
pub fn is_class(path: &Path) -> bool {
    let has_folders =
        || {
            path.read_dir().into_iter().flatten().flatten().any(|it| {
                it.path().is_dir() && !it.file_name().as_encoded_bytes().starts_with(b".")
            })
        };
    is_zip(path) || has_folders()
}

#[derive(Default)]
pub struct Download {
    pub files: Vec<File>,
    bytes: u64,
}

impl Download {
    /// Adds all that is at `path`, as if that were called `name`. A folder's name ends in `/`.
    pub fn add(&mut self, path: &Path, name: &str) -> Result<(), String> {
        let cannot = |why: &dyn std::fmt::Display| format!("cannot read {}: {why}", path.display());
        if !is_zip(path) {
            return path
                .metadata()
                .map_err(|why| cannot(&why))
                .and_then(|_| self.walk(path, name, 0));
        }
        let file = std::io::BufReader::new(std::fs::File::open(path).map_err(|why| cannot(&why))?);
        self.add_zip(file, name).map_err(|why| cannot(&why))
    }

    /// Adds the files of a zip, as if they were in a folder called `name`.
    pub fn add_zip(&mut self, zip: impl Read + Seek, name: &str) -> Result<(), String> {
        let mut zip = zip::ZipArchive::new(zip).map_err(|why| why.to_string())?;
        let raw = Vec::from_iter(
            zip.file_names_raw().take(MOST_FILES + 1).map(|it| String::from_utf8(it.into()).ok()),
        );
        for (at, raw) in raw.into_iter().enumerate() {
            // Many programs write UTF-8 without saying so.
            let inner = raw
                .or_else(|| Some(zip.name_for_index(at)?.ok()?.into_owned()))
                .unwrap_or_default();
            let name = format!("{name}/{}", inner.replace('\\', "/"));
            self.take(&name, zip.by_index(at).map_err(|why| why.to_string()))?;
        }
        Ok(())
    }

    fn walk(&mut self, path: &Path, name: &str, depth: usize) -> Result<(), String> {
        // A link in a download must not lead to the lecturer's own files.
        let kind = if depth == 0 { path.metadata() } else { path.symlink_metadata() };
        if !kind.as_ref().is_ok_and(|it| it.is_dir()) || depth > MOST_DEPTH {
            let open = || std::fs::File::open(path).map_err(|why| why.to_string());
            return self.take(
                name,
                if kind.is_ok_and(|it| it.is_file()) {
                    open()
                } else {
                    Err("it is no plain file".into())
                },
            );
        }
        let mut entries = Vec::from_iter(
            path.read_dir().into_iter().flatten().flatten().map(|it| it.file_name()),
        );
        entries.sort();
        if entries.is_empty() {
            self.take(&format!("{name}/"), Ok(std::io::empty()))?;
        }
        entries.iter().try_for_each(|it| {
            self.walk(&path.join(it), &format!("{name}/{}", it.to_string_lossy()), depth + 1)
        })
    }

    fn take(&mut self, name: &str, reader: Result<impl Read, String>) -> Result<(), String> {
        let mut bytes = Vec::new();
        let mut read = |reader: &mut dyn Read| {
            reader.take(512).read_to_end(&mut bytes)?;
            let is_text =
                ![&b"%PDF"[..], b"PK\x03\x04", b"\x89PNG", b"\xff\xd8\xff", b"\xd0\xcf\x11\xe0"]
                    .iter()
                    .any(|it| bytes.starts_with(it));
            reader.take(if is_text { ONE } else { 0 }).read_to_end(&mut bytes).map(|_| is_text)
        };
        let content = match reader.and_then(|mut it| read(&mut it).map_err(|why| why.to_string())) {
            Err(why) => Err(format!("it cannot be read: {why}")),
            Ok(false) => {
                Err("it is a picture, an archive or a document, and not plain text".into())
            }
            Ok(true) if bytes.len() as u64 > ONE => {
                Err(format!("it is larger than {} MiB", ONE >> 20))
            }
            Ok(true) if self.bytes > ALL => {
                Err(format!("the answers before it fill {} MiB", ALL >> 20))
            }
            Ok(true) => Ok(Source::decode(name, &bytes)),
        };
        self.bytes += if content.is_ok() { bytes.len() as u64 } else { 0 };
        self.files.push(File::read(name, content));
        if self.files.len() > MOST_FILES {
            Err(format!("there are more than {MOST_FILES} files"))
        } else {
            Ok(())
        }
    }
}
