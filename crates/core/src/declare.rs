//! Macros that give every solver's options and methods the same shape.

/// What a front end needs of any enum of methods.
pub trait Method: Copy + Send + Sync + 'static {
    /// Every method, the default first.
    fn all() -> impl Iterator<Item = Self>;

    /// Its name in commands, profiles and Python.
    fn name(self) -> &'static str;

    /// One line of help.
    fn summary(self) -> &'static str;
}

/// Declares a solver's options: a struct that can grow, its defaults, and a setter for each field.
#[doc(hidden)]
#[macro_export]
macro_rules! options {
    ($(#[$meta:meta])* $name:ident {
        $($(#[$doc:meta])* $field:ident: $type:ty = $default:expr,)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$doc])* pub $field: $type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }

        impl $name {
            $($(#[$doc])*
            #[must_use]
            pub fn $field(mut self, $field: $type) -> Self {
                self.$field = $field;
                self
            })*
        }
    };
}

/// Declares a solver's methods, the default first: an enum that can grow, and the names by which
/// commands, profiles and Python know them. A line of help follows each name.
///
/// If `ALL` is to have only some of them, its members are listed after the enum.
#[doc(hidden)]
#[macro_export]
macro_rules! methods {
    ($(#[$meta:meta])* $name:ident { $($methods:tt)* }) => {
        $crate::methods! {
            $(#[$meta])* $name { $($methods)* }
            /// Every method, the default first.
            ALL = Self::NAMED;
        }
    };
    ($(#[$meta:meta])* $name:ident {
        $($(#[doc = $doc:literal])* $(#[cfg($needs:meta)])? $variant:ident = $text:literal: $summary:literal,)*
    } $(#[$all_doc:meta])* ALL = $all:expr;) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[doc = $doc])* $(#[cfg($needs)])? $variant,)*
        }

        impl $name {
            const NAMED: &'static [Self] = &[$($(#[cfg($needs)])? Self::$variant,)*];

            $(#[$all_doc])*
            pub const ALL: &'static [Self] = $all;

            /// Its name, which `parse` reads back.
            pub const fn name(self) -> &'static str {
                match self {
                    $($(#[cfg($needs)])? Self::$variant => $text,)*
                }
            }
        }

        impl $crate::driver::Method for $name {
            fn all() -> impl Iterator<Item = Self> {
                Self::NAMED.iter().copied()
            }

            fn name(self) -> &'static str {
                self.name()
            }

            fn summary(self) -> &'static str {
                match self {
                    $($(#[cfg($needs)])? Self::$variant => $summary,)*
                }
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::ALL[0]
            }
        }

        impl ::std::fmt::Display for $name {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                f.write_str(self.name())
            }
        }

        impl ::std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(name: &str) -> Result<Self, $crate::Error> {
                Self::NAMED.iter().copied().find(|method| method.name() == name).ok_or_else(|| {
                    let names: Vec<_> = Self::NAMED.iter().map(|method| method.name()).collect();
                    $crate::Error::Invalid(format!("no method {name:?}; there are {}", names.join(", ")))
                })
            }
        }
    };
}
