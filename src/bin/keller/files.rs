//! Reads the files that are named on the command line.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use keller::base::{Source, limits};
use keller::difftest::Digest;

/// A file's text, or that of standard input for `-`. A folder stands for its one file.
pub fn read(path: &Path) -> Result<Source, String> {
    if path != "-" && path.is_dir() {
        let entries =
            path.read_dir().map_err(|why| format!("cannot read {}: {why}", path.display()))?;
        let shown =
            entries.flatten().filter(|it| !it.file_name().as_encoded_bytes().starts_with(b"."));
        return match &Vec::from_iter(shown.map(|it| it.path()).filter(|it| it.is_file()))[..] {
            [only] => read(only),
            [] => Err(format!("the folder {} has no file", path.display())),
            all => Err(format!(
                "the folder {} has {} files; name the one that is meant",
                path.display(),
                all.len()
            )),
        };
    }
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

/// Writes `index.json` beside the tests.
pub fn index(
    arguments: &clap::ArgMatches,
    index: &keller::api::data::Index,
) -> std::io::Result<()> {
    let folder = std::path::Path::new(arguments.get_one::<String>("out").map_or(".", |it| it));
    std::fs::write(folder.join("index.json"), serde_json::to_string_pretty(index)? + "\n")
}
