//! Every command as a function from a [`Request`] to a [`Response`], for any front end.
//!
//! ```
//! use keller::api::{Body, Command, File, Request, Status, respond};
//!
//! let file = File::new("double.fun", "F(n) = 2 * n");
//! let response = respond(&Request::new(Command::Run, [file]).with("input", 21), &mut ());
//! assert_eq!(response.status, Status::Success);
//! assert!(matches!(&response.body, Body::Run(run) if run.ending.output == "42\n"));
//! assert_eq!(serde_json::json!(response)["result"], 42);
//! ```
//!
//! Nothing here reads or writes a file or a stream; that is for the [`Host`]. Only a campaign's
//! outside tools are started as processes.

mod call;
mod converting;
pub mod data;
mod ending;
mod explaining;
mod grammar;
mod host;
mod interpreting;
mod languages;
mod marking;
mod portable;
mod report;
mod request;
mod response;
mod running;
mod setting;
mod stepping;
mod streams;
mod teaching;
mod testing;
mod tracing;
mod translating;

pub use host::Host;
pub use languages::{LANGUAGES, System};
pub use request::{Command, File, Request};
pub use response::{Body, Response, Status};
pub use stepping::{Moment, Snapshot, View};

use crate::difftest::Digest;
use call::{Call, Done};
use response::Failed;

/// Carries out a request. A bad one gets a response too, with its [`Status`].
pub fn respond(request: &Request, host: &mut dyn Host) -> Response {
    let mut call = Call::new(request, host);
    let done = call.check_options().and_then(|()| match request.command {
        Command::Check => check(&mut call),
        Command::Explain => explaining::explain(&call),
        Command::Tests => portable::respond(&mut call),
        Command::Exercise => setting::respond(&mut call),
        Command::Grade if call.has("class") || call.has("out") => marking::respond(&mut call),
        Command::Grade => teaching::respond(&mut call),
        command if command.is_for_grammars() => grammar::respond(&mut call),
        _ => languages::respond(&mut call, request.files.first()),
    });
    call.conclude(done)
}

/// A part of what a request for [`Command::Trace`] would give.
pub fn view(request: &Request, view: &View) -> Response {
    let host = &mut ();
    let mut call = Call::new(request, host);
    call.view = Some(view);
    let done = call.check_options().and_then(|()| match request.command {
        Command::Trace => languages::respond(&mut call, request.files.first()),
        _ => Err(Failed::usage("only a trace has views")),
    });
    call.conclude(done)
}

/// Adds up the shards of a campaign, each with its name. The format is `text` or `json`.
pub fn merge(shards: Result<Vec<(String, Digest)>, String>, format: &str) -> Response {
    let (request, host) = (Request::new(Command::Difftest, []).with("format", format), &mut ());
    let mut call = Call::new(&request, host);
    let sum = shards.and_then(|shards| Digest::merge(&shards).map_err(|why| why.to_string()));
    let done = sum.map_err(Failed::bad_input).and_then(|it| testing::conclude(&mut call, it));
    call.conclude(done)
}

/// Each file may be in another language, and none keeps the others from being checked.
fn check(call: &mut Call) -> Done {
    let (mut status, mut results) = (Status::Success, Vec::new());
    for file in &call.request.files {
        let failure = languages::respond(call, Some(file)).err();
        if let Some(failure) = &failure {
            status = status.max(failure.status);
            call.say(&failure.text);
        }
        results.push(data::Checked { file: file.name.clone(), error: failure.map(|it| it.error) });
    }
    Ok((status, if call.wants_data() { Body::Check(results) } else { Body::default() }))
}
