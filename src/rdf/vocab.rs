//! The IRIs that the syntaxes give a meaning of their own.

macro_rules! vocabulary {
    ($namespace:literal; $($constant:ident = $name:literal),* $(,)?) => {
        /// The namespace.
        pub const NAMESPACE: &str = $namespace;
        $(
            #[doc = concat!("`", $name, "`.")]
            pub const $constant: &str = concat!($namespace, $name);
        )*
    };
}

/// The RDF vocabulary.
pub mod rdf {
    vocabulary! {
        "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
        TYPE = "type", FIRST = "first", REST = "rest", NIL = "nil", LANG_STRING = "langString",
        STATEMENT = "Statement", SUBJECT = "subject", PREDICATE = "predicate", OBJECT = "object",
        REIFIES = "reifies", DIR_LANG_STRING = "dirLangString",
    }
}

/// XML Schema's datatypes.
pub mod xsd {
    vocabulary! {
        "http://www.w3.org/2001/XMLSchema#";
        STRING = "string", BOOLEAN = "boolean", INTEGER = "integer", DECIMAL = "decimal", DOUBLE = "double",
        DATE_TIME = "dateTime",
    }
}
