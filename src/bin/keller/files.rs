//! Reads the files that are named on the command line.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use keller::base::{Source, limits};
use keller::difftest::Digest;

/// A file's text, or that of standard input for `-`.
pub fn read(path: &Path) -> Result<Source, String> {
    let name = if path == "-" { "<stdin>".into() } else { path.to_string_lossy() };
    let bytes = || {
        let reader: Box<dyn Read> =
            if path == "-" { Box::new(io::stdin()) } else { Box::new(std::fs::File::open(path)?) };
        let mut bytes = Vec::new();
        // One byte more than the limit is enough to be refused.
        reader.take(limits::SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        io::Result::Ok(bytes)
    };
    bytes().map(|it| Source::decode(&name, &it)).map_err(|why| format!("cannot read {name}: {why}"))
}

/// The summaries that `merge` is given.
pub fn shards(matches: &clap::ArgMatches) -> Result<Vec<(String, Digest)>, String> {
    let shard = |path: &PathBuf| {
        let source = read(path)?;
        let (name, text) = (source.name(), source.text());
        match serde_json::from_str(text) {
            Ok(digest) => Ok((name.into(), digest)),
            Err(why)
                if why.is_data()
                    && text.contains("\"agreed\"")
                    && !text.contains("\"cut_short\"") =>
            {
                Err(format!(
                    "{name} is from a release that did not record the shard or the campaign"
                ))
            }
            Err(why) => Err(format!("{name} is no summary from `difftest --format json`: {why}")),
        }
    };
    matches.get_many("SHARDS").into_iter().flatten().map(shard).collect()
}
