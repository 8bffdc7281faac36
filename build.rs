//! Turns each `grammar/*.lalrpop` into a parser, and lists the spec and its example files.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=grammar");
    // `explain` and `tests` read the spec itself, so that nothing is written twice.
    list("spec", |name| name.ends_with(".md"))?;
    list("examples", |name| !name.ends_with(".rs") && !name.starts_with('.'))?;
    lalrpop::Configuration::new().process_dir("grammar")
}

/// Writes `FOLDER.rs`, an array of the wanted files' paths and texts.
fn list(folder: &str, is_wanted: fn(&str) -> bool) -> std::io::Result<()> {
    println!("cargo::rerun-if-changed={folder}");
    let mut names = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let entry = entry?;
        let is_file = entry.file_type()?.is_file();
        names.extend(entry.file_name().into_string().ok().filter(|it| is_file && is_wanted(it)));
    }
    names.sort();
    let each = names.iter().map(|name| {
        format!(r#"("{folder}/{name}", include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/{folder}/{name}"))),"#)
    });
    let out = std::path::PathBuf::from(std::env::var_os("OUT_DIR").unwrap_or_default());
    std::fs::write(out.join(format!("{folder}.rs")), format!("&[{}]", String::from_iter(each)))
}
