mod report;

use std::path::PathBuf;

use clap::Subcommand;
use keller::Source;
use keller::ebnf::{Brackets, Grammar, Notation, Parse, Recursion, Spelling};
use serde_json::json;

use crate::console::{print, print_json, say};
use crate::failure::{Done, Failure, Located, Status};
use crate::files;
use crate::format::{Format, text_or_json};
use crate::options::named;

/// Analyse, rewrite, draw or run a grammar in EBNF
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keller grammar analyse examples/expressions.ebnf
  keller grammar bnf examples/expressions.ebnf --recursion right
  keller grammar diagram examples/expressions.ebnf > expressions.svg
  keller grammar parse examples/expressions.ebnf 'x * (x + x)'
  keller grammar parser examples/expressions.ebnf > parser.c")]
pub struct Args {
    #[command(subcommand)]
    tool: Tool,
}

#[derive(Subcommand)]
enum Tool {
    /// Nullable, first, follow, useless rules, left recursion, the Chomsky type and LL(1)
    #[command(alias = "analyze")]
    Analyse {
        #[command(flatten)]
        file: GrammarFile,
        /// How to print the result
        #[arg(long, default_value = "text", value_parser = text_or_json())]
        format: Format,
    },
    /// Rewrite options, repetitions and groups as rules
    Bnf {
        #[command(flatten)]
        file: GrammarFile,
        /// The side on which a repetition's rule recurses
        #[arg(long, value_name = "SIDE", default_value = "left", ignore_case = true, value_parser = named(Recursion::ALL, Recursion::name))]
        recursion: Recursion,
    },
    /// Print the syntax diagrams as SVG
    Diagram {
        #[command(flatten)]
        file: GrammarFile,
        /// Draw only this rule; may be repeated
        #[arg(long, value_name = "NAME")]
        rule: Vec<String>,
    },
    /// Show a sentence's parse tree, or where it fails
    Parse {
        #[command(flatten)]
        file: GrammarFile,
        /// The sentence; without it, standard input is read
        #[arg(allow_hyphen_values = true)]
        sentence: Option<String>,
        /// The sentence, as for the other commands
        #[arg(
            long,
            short,
            value_name = "SENTENCE",
            allow_hyphen_values = true,
            conflicts_with = "sentence"
        )]
        input: Option<String>,
        /// How to print the result
        #[arg(long, default_value = "text", value_parser = text_or_json())]
        format: Format,
    },
    /// Print the recursive-descent parser of an LL(1) grammar, in C
    Parser {
        #[command(flatten)]
        file: GrammarFile,
    },
}

#[derive(clap::Args)]
struct GrammarFile {
    /// The grammar, or - for standard input
    file: PathBuf,
    /// What brackets without quotes are; mixed takes `( )` alone as terminals [default: told from the text]
    #[arg(long, value_name = "READING", ignore_case = true, value_parser = named(Brackets::ALL, Brackets::name))]
    brackets: Option<Brackets>,
    /// Whether `aB` is one symbol or two [default: told from the text]
    #[arg(long, value_name = "READING", ignore_case = true, value_parser = named(Spelling::ALL, Spelling::name))]
    spelling: Option<Spelling>,
}

impl GrammarFile {
    fn read(&self) -> Result<(Grammar, Source), Failure> {
        let mut notation = Notation::default();
        (notation.brackets, notation.spelling) = (self.brackets, self.spelling);
        let source = files::read(&self.file)?;
        let grammar = Grammar::read(&source, notation).within(&source)?;
        for remark in grammar.remarks() {
            let (line, column) = source.position(remark.span);
            say(&format!("note: {}:{line}:{column}: {}\n", source.name(), remark.message));
        }
        Ok((grammar, source))
    }
}

impl Args {
    pub fn format(&self) -> Format {
        match self.tool {
            Tool::Analyse { format, .. } | Tool::Parse { format, .. } => format,
            _ => Format::Text,
        }
    }

    pub fn execute(&self) -> Done {
        match &self.tool {
            Tool::Analyse { file, format } => {
                let (grammar, source) = file.read()?;
                let chomsky = grammar.chomsky();
                let analysis =
                    (chomsky.level >= 2).then(|| grammar.analyse()).transpose().within(&source)?;
                match format {
                    Format::Json => {
                        print_json(&report::json(&chomsky, analysis.as_ref(), &source))?
                    }
                    _ => print(&report::text(&chomsky, analysis.as_ref(), &source))?,
                }
            }
            Tool::Bnf { file, recursion } => {
                let (grammar, source) = file.read()?;
                print(&grammar.bnf(*recursion).within(&source)?.to_string())?;
            }
            Tool::Diagram { file, rule } => {
                let (grammar, source) = file.read()?;
                if let Some(name) =
                    rule.iter().find(|name| grammar.nonterminals().all(|it| it != *name))
                {
                    return Err(Failure::usage(format!("the grammar has no rule `{name}`")));
                }
                let wanted = |name: &str| rule.is_empty() || rule.iter().any(|it| it == name);
                print(&grammar.diagram(wanted).within(&source)?)?;
            }
            Tool::Parse { file, sentence, input, format } => {
                return parse(file, sentence.as_deref().or(input.as_deref()), *format);
            }
            Tool::Parser { file } => {
                let (grammar, source) = file.read()?;
                match grammar.descent_parser().within(&source) {
                    Ok(parser) => print(&parser)?,
                    Err(failure) => {
                        let status = failure.report(Format::Text);
                        grammar
                            .analyse()
                            .iter()
                            .for_each(|analysis| say(&report::ll1(analysis, &source)));
                        return Ok(status);
                    }
                }
            }
        }
        Ok(Status::Success)
    }
}

fn parse(file: &GrammarFile, sentence: Option<&str>, format: Format) -> Done {
    let (grammar, source) = file.read()?;
    let sentence = match sentence {
        Some("ε") => Source::new("<sentence>", ""),
        Some(text) => Source::new("<sentence>", text),
        None => files::read("-".as_ref())?,
    };
    let parse = grammar.parse(&sentence).within(&source)?;
    parse.refusal(&sentence).map_or(Ok(()), Err).within(&sentence)?;
    let Parse::Accepted(tree) = parse else {
        let Parse::Limit(limit) = parse else { return Ok(Status::Refused) };
        say(&format!("limit[{}]: {limit}\n", limit.name()));
        if format == Format::Json {
            print_json(&json!({ "tree": null, "limit": limit.name() }))?;
        }
        return Ok(Status::Limit);
    };
    if format == Format::Json {
        let node = |it: &keller::ebnf::Branch| json!({ "depth": it.depth, "symbol": it.symbol.as_str(), "terminal": it.is_terminal });
        print_json(&json!({ "tree": Vec::from_iter(tree.iter().map(node)), "limit": null }))?;
        return Ok(Status::Success);
    }
    let (text, cut) = report::tree(&tree);
    print(&text)?;
    Ok(super::unless_cut(cut))
}
