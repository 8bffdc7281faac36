//! The command line: arguments, files and the terminal. `keller::api` does the work.

mod arguments;
mod commands;
mod download;
mod files;
mod manual;
mod terminal;

use std::io::ErrorKind::BrokenPipe;
use std::process::ExitCode;

use keller::api::{self, Body, Response, Status};

use terminal::{Terminal, print, say};

/// Syntax trees and code are many small allocations, which this serves far faster.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let mut keller = commands::keller();
    let matches = keller.get_matches_mut();
    let Some((name, own)) = matches.subcommand() else {
        return ExitCode::from(Status::Usage as u8);
    };
    let response = match name {
        "completions" => return end(manual::completions(own), Status::Success, false),
        "man" => return end(manual::man(own), Status::Success, false),
        "merge" => {
            api::merge(files::shards(own), own.get_one::<String>("format").map_or("", |it| it))
        }
        _ => {
            let request = match arguments::request(&keller, &matches) {
                Ok(request) => request,
                Err(why) => return end(Err(std::io::Error::other(why)), Status::Usage, true),
            };
            api::respond(
                &request,
                &mut Terminal::new(request.options.get("format") != Some("json")),
            )
        }
    };
    let Response { status, body, messages, .. } = response;
    let is_failure = matches!(body, Body::Failed { .. });
    let printed = match body {
        Body::Text(text) => print(&text),
        Body::Tests(index) => files::index(own, &index),
        // `tests` has no format to ask for data with.
        Body::Failed { .. } if name == "tests" => Ok(()),
        data => serde_json::to_string_pretty(&data)
            .map_err(Into::into)
            .and_then(|it| print(&(it + "\n"))),
    };
    if printed.is_ok() || is_failure {
        say(&messages);
        terminal::point_to_explain(&messages);
    }
    end(
        printed,
        status,
        is_failure || status == Status::Refused || matches!(name, "difftest" | "merge"),
    )
}

/// A closed pipe ends keller quietly, but a verdict stands even if nobody reads it.
fn end(printed: std::io::Result<()>, status: Status, is_verdict: bool) -> ExitCode {
    ExitCode::from(match printed {
        Err(error) if error.kind() != BrokenPipe => {
            say(&format!("error: {error}\n"));
            Status::Usage
        }
        Err(_) if !is_verdict => Status::Success,
        _ => status,
    } as u8)
}
