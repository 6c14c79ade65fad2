//! Declares a layout once, for both directions.
//!
//! A *codec* is a type with `read(table, arguments…)` and `write(value, out, arguments…)`. Those of
//! [`wire`](crate::wire) are the first, and each layout is one in turn.

/// A record: its fields in turn, each by the codec after `as`. A codec's arguments may use earlier
/// fields, and the record's own parameters.
macro_rules! layout {
    (
        $(#[$doc:meta])*
        pub struct $name:ident<$a:lifetime> $(($($parameter:ident: $parameter_type:ty),*))? {
            $($(#[$field_doc:meta])* $vis:vis $field:ident: $type:ty as $codec:ident $(($($argument:expr),*))?,)*
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        #[cfg_attr(feature = "validate", derive(PartialEq))]
        #[allow(dead_code, reason = "a field may serve only to find the next")]
        pub struct $name<$a> {
            $($(#[$field_doc])* $vis $field: $type,)*
        }

        impl<$a> $name<$a> {
            /// Takes it off the front of `table`.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub const fn read(table: &mut $crate::wire::Reader<$a> $($(, $parameter: $parameter_type)*)?) -> Self {
                $(let $field = $codec::read(table $($(, $argument)*)?);)*
                Self { $($field),* }
            }

            /// Appends it to `out`.
            pub fn write(self, out: &mut impl $crate::wire::Sink $($(, $parameter: $parameter_type)*)?) {
                let Self { $($field),* } = self;
                $($codec::write($field, out $($(, $argument)*)?);)*
            }
        }
    };
}

/// An enum that is stored as a byte. A byte that is no tag reads as the first.
macro_rules! tags {
    ($(#[$doc:meta])* pub enum $name:ident { $($(#[$variant_doc:meta])* $variant:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
        }

        impl $name {
            /// Every tag.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The tag that is stored as `code`.
            #[inline(always)]
            pub const fn from_code(code: u8) -> Self {
                $(if code == Self::$variant as u8 { return Self::$variant })*
                Self::ALL[0]
            }

            /// Takes it off the front of `table`.
            #[inline(always)]
            pub const fn read(table: &mut $crate::wire::Reader) -> Self {
                Self::from_code($crate::wire::Byte::read(table))
            }

            /// Appends it to `out`.
            pub fn write(self, out: &mut impl $crate::wire::Sink) {
                out.push(self as u8);
            }
        }
    };
}

/// One of several records, after a tag that says which. Declares the tags as an enum of their own.
macro_rules! choice {
    (
        $(#[$doc:meta])*
        pub enum $name:ident<$a:lifetime> tagged $tag:ident {
            $($(#[$variant_doc:meta])* $variant:ident $({
                $($(#[$field_doc:meta])* $field:ident: $type:ty as $codec:ident $(($($argument:expr),*))?,)*
            })?,)*
        }
    ) => {
        tags! {
            #[doc = concat!("Which variant a [`", stringify!($name), "`] is.")]
            pub enum $tag { $($(#[$variant_doc])* $variant,)* }
        }

        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        #[cfg_attr(feature = "validate", derive(PartialEq))]
        pub enum $name<$a> {
            $($(#[$variant_doc])* $variant $({ $($(#[$field_doc])* $field: $type,)* })?,)*
        }

        impl<$a> $name<$a> {
            /// Takes it off the front of `table`.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub const fn read(table: &mut $crate::wire::Reader<$a>) -> Self {
                match $tag::read(table) {
                    $($tag::$variant => Self::$variant $({
                        $($field: $codec::read(table $($(, $argument)*)?),)*
                    })?,)*
                }
            }

            /// Which variant it is.
            #[inline(always)]
            pub const fn kind(&self) -> $tag {
                match self {
                    $(Self::$variant { .. } => $tag::$variant,)*
                }
            }

            /// Appends it to `out`.
            pub fn write(self, out: &mut impl $crate::wire::Sink) {
                self.kind().write(out);
                match self {
                    $(Self::$variant $({ $($field),* })? => {
                        $($($codec::write($field, out $($(, $argument)*)?);)*)?
                    })*
                }
            }
        }
    };
}

/// Declares the codec `$name` for a layout that fills a section, which is empty for `None`.
macro_rules! optional {
    ($(#[$doc:meta])* $name:ident of $layout:ident $(($parameter:ident: $parameter_type:ty))?) => {
        $(#[$doc])*
        pub(crate) enum $name {}

        impl $name {
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub(crate) const fn read<'a>(table: &mut $crate::wire::Reader<'a> $(, $parameter: $parameter_type)?) -> Option<$layout<'a>> {
                match $crate::wire::Section::read(table) {
                    [] => None,
                    section => Some($layout::read(&mut $crate::wire::Reader(section) $(, $parameter)?)),
                }
            }

            pub(crate) fn write(value: Option<$layout>, out: &mut impl $crate::wire::Sink $(, $parameter: $parameter_type)?) {
                $crate::wire::Section::write_with(out, |out| {
                    if let Some(value) = value {
                        value.write(out $(, $parameter)?);
                    }
                });
            }
        }
    };
}
