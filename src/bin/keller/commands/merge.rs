use std::path::{Path, PathBuf};

use keller::difftest::Digest;

use crate::failure::{Done, Failure};
use crate::format::{Format, text_or_json};

/// Add up the JSON summaries of a campaign's shards
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  parallel 'keller difftest c0 --shard {}/8 --format json > shard-{}.json' ::: {1..8}
  keller merge shard-*.json")]
pub struct Args {
    /// One file for each shard
    #[arg(required = true)]
    shards: Vec<PathBuf>,
    /// How to print the summary
    #[arg(long, default_value = "text", value_parser = text_or_json())]
    pub format: Format,
}

impl Args {
    pub fn execute(&self) -> Done {
        let shards: Vec<_> = self.shards.iter().map(|path| read(path)).collect::<Result<_, _>>()?;
        super::difftest::conclude(&Digest::merge(&shards).map_err(Failure::bad_input)?, self.format)
    }
}

fn read(path: &Path) -> Result<(String, Digest), Failure> {
    let source = crate::files::read(path)?;
    let (name, text) = (source.name(), source.text());
    let digest = serde_json::from_str(text).map_err(|why| {
        Failure::bad_input(
            match text.contains("\"agreed\"") && !text.contains("\"cut_short\"") && why.is_data() {
                true => format!(
                    "{name} is from a release that did not record the shard or the campaign"
                ),
                false => format!("{name} is no summary from `difftest --format json`: {why}"),
            },
        )
    })?;
    Ok((name.into(), digest))
}
