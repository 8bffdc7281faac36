//! `convert`.

use super::call::{Call, Done};
use super::response::{Failed, Located};
use super::{Body, Status, data};
use crate::lang::Conversion;

pub(super) fn convert(call: &mut Call, conversion: &Conversion) -> Done {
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
