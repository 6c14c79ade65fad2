//! One engine on one case. `./measure` builds each pair, for its size and to count its instructions.
#![no_std]
#![no_main]

mod cases;

use core::hint::black_box;

use cortex_m::peripheral::{SYST, syst::SystClkSource};
use cortex_m_semihosting::{debug, hprintln};

/// The bytes of stack that a call takes: it paints the free stack, and looks at what has changed.
fn painted_stack() -> usize {
    const PAINT: u32 = 0xA5A5_A5A5;
    let (accepts, input): (fn(&[u8]) -> bool, _) = black_box((cases::accepts, cases::INPUT));
    let top = cortex_m::register::msp::read() as usize;
    let mut at = top;
    while at > top - 8192 {
        at -= 4;
        // SAFETY: this is RAM below the stack pointer, far above the statics, and no interrupt is on.
        unsafe { (at as *mut u32).write_volatile(PAINT) };
    }
    black_box(accepts(input));
    // SAFETY: as above.
    while at < top && unsafe { (at as *const u32).read_volatile() } == PAINT {
        at += 4;
    }
    top - at
}

/// Prints the hundredths of an instruction that each byte of the input takes, and the bytes of stack.
fn count_instructions() {
    let mut timer = cortex_m::Peripherals::take().unwrap().SYST;
    timer.set_clock_source(SystClkSource::Core);
    timer.set_reload(0xFF_FFFF);
    timer.clear_current();
    timer.enable_counter();
    while SYST::get_current() == 0 {}
    let ticks = |accepts: fn(&[u8]) -> bool| {
        let (accepts, input) = black_box((accepts, cases::INPUT));
        let start = SYST::get_current();
        assert!(accepts(input));
        start - SYST::get_current()
    };
    assert!(!cases::accepts(black_box(b"\x7F")));
    // QEMU gives an instruction 128 ns, which is 2.048 ticks at 16 MHz.
    let ticks = ticks(cases::accepts) - ticks(|_| true);
    let stack = painted_stack();
    // Frames, and the groups that are returned, come on top of what is stated.
    #[cfg(case = "fields")]
    assert!((0..=256).contains(&stack.wrapping_sub(cases::FIELDS.stack_bytes())));
    hprintln!("{} {}", ticks * 100_000 / 2048 / cases::INPUT.len() as u32, stack);
}

#[cortex_m_rt::entry]
fn main() -> ! {
    if cfg!(counting) {
        count_instructions();
    } else {
        let input = black_box(&b"abb"[..]);
        black_box(cfg!(engine = "none") || cases::accepts(input));
    }
    loop {
        debug::exit(debug::EXIT_SUCCESS);
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        debug::exit(debug::EXIT_FAILURE);
    }
}
