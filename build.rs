//! Turns each `grammar/*.lalrpop` into a parser, and lists the chapters of the spec.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=grammar");
    list_chapters()?;
    lalrpop::Configuration::new().process_dir("grammar")
}

/// `keller explain` reads the spec itself, so that no rule is written twice.
fn list_chapters() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=spec");
    let mut names = Vec::new();
    for entry in std::fs::read_dir("spec")? {
        names.extend(entry?.file_name().into_string().ok().filter(|name| name.ends_with(".md")));
    }
    names.sort();
    let each = names.iter().map(|name| {
        format!(
            r#"("spec/{name}", include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/spec/{name}"))),"#
        )
    });
    let folder = std::path::PathBuf::from(std::env::var_os("OUT_DIR").unwrap_or_default());
    std::fs::write(folder.join("chapters.rs"), format!("&[{}]", String::from_iter(each)))
}
