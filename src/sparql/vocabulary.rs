//! Declares the IRIs of a vocabulary as constants, for patterns and for `match`.

/// Declares `NAMESPACE`, and a constant for each name in it.
macro_rules! vocabulary {
    ($namespace:literal; $($constant:ident = $name:literal;)*) => {
        /// What every IRI of this vocabulary starts with.
        pub const NAMESPACE: &str = $namespace;
        $(
            #[doc = concat!("`", $name, "`")]
            pub const $constant: oxrdf::NamedNodeRef<'static> =
                oxrdf::NamedNodeRef::new_unchecked(concat!($namespace, $name));
        )*
    };
}

pub(crate) use vocabulary;
