//! Ways to choose and to repeat code, which the runtime uses too.

/// Keeps the first items on a small target, and the others elsewhere.
#[macro_export]
macro_rules! if_small {
    ({ $($small:item)* } else { $($hosted:item)* }) => {
        $crate::if_small! {
            any(
                target_os = "none",
                target_os = "espidf",
                target_os = "nto",
                target_os = "nuttx",
                target_os = "rtems",
                target_os = "solid_asp3",
                target_os = "vxworks",
                target_os = "xous",
            ),
            { $($small)* } else { $($hosted)* }
        }
    };
    ($is_small:meta, { $($small:item)* } else { $($hosted:item)* }) => {
        $(#[cfg($is_small)] $small)*
        $(#[cfg(not($is_small))] $hosted)*
    };
}

/// Writes `$body` out once for each value of the constant `$name`, whatever the optimiser's goal.
#[macro_export]
macro_rules! unrolled {
    ($name:ident in [$($value:literal),*] => $body:expr) => {
        $({
            const $name: usize = $value;
            $body
        })*
    };
}
