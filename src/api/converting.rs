//! `convert`.

use super::call::{Call, Done};
use super::response::{Failed, Located};
use super::{Body, Status, System, data};
use crate::base::joined;

/// The file is in the language `from`.
pub(super) fn convert(call: &mut Call, from: &System) -> Done {
    let to = call.get("to").and_then(System::named).filter(|(_, is_listing)| !is_listing);
    let ends = to.filter(|_| !call.is_listing).map(|(to, _)| (from.extension, to.extension));
    let Some(conversion) = System::conversions().find(|it| Some((it.from, it.to)) == ends) else {
        let all =
            System::conversions().map(|it| format!("a .{} file with --to {}", it.from, it.to));
        return Err(Failed::usage(format!("`convert` takes {}", joined(all, ", or "))));
    };
    let source = call.source()?;
    let converted = (conversion.convert)(source, &call.language_options());
    let converted = converted.map_err(Failed::usage)?.within(source)?;
    converted.caveat.iter().for_each(|caveat| call.say(&format!("note: {caveat}\n")));
    let (program, extension, note) = (converted.program, conversion.to, converted.caveat);
    let body = match call.wants_data() {
        true => Body::Convert(data::Converted { program, extension, note }),
        false => Body::Text(program),
    };
    Ok((Status::Success, body))
}
