//! A static library with neither `std` nor an allocator. It does not compile if any crate links `alloc`.
#![no_std]

use logos::Logos;
use regex_dfa_runtime::{dfa, regex};

#[derive(Logos)]
enum Token {
    #[regex("[a-z]+")]
    Word,
}

#[no_mangle]
pub extern "C" fn answers() -> bool {
    dfa!("(a|b)*abb").matches("abb")
        && regex!(r"\w+ing").is_match("sing")
        && matches!(Token::lexer("a").next(), Some(Ok(Token::Word)))
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
