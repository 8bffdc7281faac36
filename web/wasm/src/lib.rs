//! `keller::api` for JavaScript. Requests and replies are JSON.

use keller::api::{self, LANGUAGES, Response};
use keller::base::{Console, Value};
use keller::ebnf::{Brackets, Dialect};
use keller::teach::{Answer, Topic};
use keller::{Compiler, Machine};
use serde_json::{Map, from_str, json};
use wasm_bindgen::prelude::wasm_bindgen;

/// Carries out a request, or gives a view of it. The reply has a `status`, a `body` and `messages`.
#[wasm_bindgen]
pub fn respond(request: &str, view: Option<String>) -> Result<String, String> {
    let (request, mut page) = (from_str(request).map_err(|why| why.to_string())?, Page::default());
    let Response { status, body, messages, .. } = match view {
        Some(view) => api::view(&request, &from_str(&view).map_err(|why| why.to_string())?),
        None => api::respond(&request, &mut page),
    };
    let body = serde_json::to_string(&body).map_err(|why| why.to_string())?;
    let messages = json!(page.notes + &messages);
    Ok(format!(r#"{{"status":{},"body":{body},"messages":{messages}}}"#, status as u8))
}

macro_rules! columns {
    ($($module:ident: $language:ty,)+) => { [$(<$language as Compiler>::Machine::COLUMNS,)+] };
}

/// What there is to pick from.
#[wasm_bindgen]
pub fn catalogue() -> String {
    let languages = LANGUAGES.iter().zip(keller::each_language!(columns)).map(|(it, columns)| {
        let options = ["edition", "strategy", "division", "strict", "store"];
        let options = options.map(|name| Some((name.into(), json!(it.choices(name)?))));
        json!({
            "name": it.name, "extension": it.extension, "machine": it.machine, "listing": it.listing,
            "columns": columns, "options": Map::from_iter(options.into_iter().flatten()),
        })
    });
    let catalogue = json!({
        "languages": Vec::from_iter(languages),
        "kinds": Vec::from_iter(Topic::ALL.iter().map(|it| it.name())),
        "answers": Vec::from_iter(Answer::ALL.iter().map(|it| it.name())),
        "notations": Vec::from_iter(Dialect::ALL.iter().map(|it| it.name())),
        "brackets": Vec::from_iter(Brackets::ALL.iter().map(|it| it.name())),
    });
    catalogue.to_string()
}

/// A host that keeps the notes. All input is in the request, and all output in the response.
#[derive(Default)]
struct Page {
    notes: String,
}

impl api::Host for Page {
    fn note(&mut self, text: &str) {
        self.notes += text;
    }
}

impl Console for Page {
    fn read(&mut self) -> std::io::Result<Vec<Value>> {
        Ok(Vec::new())
    }

    fn write(&mut self, _: &str) -> std::io::Result<()> {
        Ok(())
    }
}
