//! Converts between Rust values and plain JavaScript data.

use js_sys::{Object, Reflect};
use wasm_bindgen::JsValue;

#[cfg(feature = "store")]
use crate::{Error, Result};

/// Reads an argument. `what` names it in the error, as in "the options".
#[cfg(feature = "store")]
pub fn from_js<T: serde::de::DeserializeOwned>(value: JsValue, what: &str) -> Result<T> {
    serde_wasm_bindgen::from_value(value).map_err(|error| {
        let reason = error.to_string();
        Error::invalid(format!("cannot read {what}: {}", reason.trim_start_matches("Error: ")))
    })
}

/// Writes a result as plain objects and arrays. `None` becomes `undefined`.
#[cfg(feature = "store")]
pub fn to_js(value: &impl serde::Serialize) -> Result<JsValue> {
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_maps_as_objects(true);
    value.serialize(&serializer).map_err(|error| Error::internal(error.to_string()))
}

/// An object with those of `fields` that are not `undefined`.
pub fn object(fields: &[(&str, JsValue)]) -> JsValue {
    let object = Object::new();
    for (key, value) in fields.iter().filter(|(_, value)| !value.is_undefined()) {
        // Setting a property of a new, ordinary object cannot fail.
        let _ = Reflect::set(&object, &JsValue::from_str(key), value);
    }
    object.into()
}

/// `value[key]`, or `undefined` if `value` is not an object.
pub fn field(value: &JsValue, key: &str) -> JsValue {
    Reflect::get(value, &JsValue::from_str(key)).unwrap_or_default()
}
