//! Macros that declare a layout once, and give it both a reader and a writer.
//!
//! Each field names its *codec*: a type with `read(table, arguments…)` and `write(value, out, arguments…)`. The basic
//! codecs are in [`wire`](crate::wire), and each layout is a codec in turn. This declares a byte, and then that
//! many bytes more:
//!
//! ```text
//! layout! {
//!     pub struct Name<'a> {
//!         len: usize as Number(1),
//!         text: &'a [u8] as Take(len),
//!     }
//! }
//! ```

/// Declares a struct whose fields are stored in order, each by the codec after `as`. A codec's arguments may use
/// earlier fields, and the parameters that follow the struct's name.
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
            /// Reads a value from the front of `table`, and moves `table` past it.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub const fn read(table: &mut $crate::wire::Reader<$a> $($(, $parameter: $parameter_type)*)?) -> Self {
                $(let $field = $codec::read(table $($(, $argument)*)?);)*
                Self { $($field),* }
            }

            /// Appends the bytes that `read` expects to `out`.
            pub fn write(self, out: &mut impl $crate::wire::ByteSink $($(, $parameter: $parameter_type)*)?) {
                let Self { $($field),* } = self;
                $($codec::write($field, out $($(, $argument)*)?);)*
            }
        }
    };
}

/// Declares an enum without fields that is stored as one byte. An unknown byte reads as the first variant.
macro_rules! tags {
    ($(#[$doc:meta])* pub enum $name:ident { $($(#[$variant_doc:meta])* $variant:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
        }

        impl $name {
            /// Every variant.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The variant that is stored as `code`.
            #[inline(always)]
            pub const fn from_code(code: u8) -> Self {
                $(if code == Self::$variant as u8 { return Self::$variant })*
                Self::ALL[0]
            }

            /// Reads a value from the front of `table`, and moves `table` past it.
            #[inline(always)]
            pub const fn read(table: &mut $crate::wire::Reader) -> Self {
                Self::from_code($crate::wire::Byte::read(table))
            }

            /// Appends the bytes that `read` expects to `out`.
            pub fn write(self, out: &mut impl $crate::wire::ByteSink) {
                out.push(self as u8);
            }
        }
    };
}

/// Declares an enum that is stored as a tag and then the fields of its variant, and a second enum of the tags alone.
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
            /// Reads a value from the front of `table`, and moves `table` past it.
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

            /// Appends the bytes that `read` expects to `out`.
            pub fn write(self, out: &mut impl $crate::wire::ByteSink) {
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
