//! Enums whose variants go by the same names in flags, the config and JSON.

/// Declares the enum, and the one exhaustive match that says what each variant stands for.
macro_rules! named {
    (
        $(#[$doc:meta])* $what:literal $type:ident, fn $method:ident() -> $meaning:ty {
            $($(#[$each:meta])* $variant:ident $name:literal => $value:expr,)*
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$each])* #[serde(rename = $name)] $variant,)*
        }

        impl $type {
            /// The names that `parse` takes.
            pub const NAMES: &[&str] = &[$($name),*];

            pub(crate) fn $method(self) -> $meaning {
                match self {
                    $(Self::$variant => $value,)*
                }
            }

            pub(crate) fn named(name: &str) -> Result<Self, $crate::base::error::Refusal> {
                match name {
                    $($name => Ok(Self::$variant),)*
                    _ => Err($crate::base::suggest::unknown($what, name, [$($name),*])),
                }
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::base::error::Error;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                Self::named(name).map_err(|refusal| refusal.into_usage())
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                Self::named(&String::deserialize(input)?).map_err(serde::de::Error::custom)
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                formatter.pad(Self::NAMES[*self as usize])
            }
        }
    };
}
pub(super) use named;
