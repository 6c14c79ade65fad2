//! What the user may say after a pattern.

/// What the tables are tuned for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Optimize {
    /// Little flash, code included, as long as that does not cost many times the work.
    Size,
    /// The least time.
    Speed,
}

/// The kind of machine that will run the tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Target {
    /// There is an operating system, and probably caches and a vector unit.
    #[default]
    Hosted,
    /// Bare metal or an RTOS: taken to be a core of up to 32 bits that runs from flash.
    BareMetal,
    /// Bare metal or an RTOS on a 64-bit core, where each word of stack takes twice the bytes.
    BareMetal64,
}

impl Target {
    /// The most bytes in a word of the stack.
    pub fn word_bytes(self) -> usize {
        if self == Self::BareMetal { 4 } else { 8 }
    }
}

/// The options shared by all macros. `None` means that the user did not say.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The machine, which decides the default for `optimize`.
    pub target: Target,
    /// `optimize = size` or `speed`.
    pub optimize: Option<Optimize>,
    /// The most bytes that the tables may take.
    pub max_bytes: Option<usize>,
    /// The most bytes of working memory that a call may keep on the stack.
    pub max_stack: Option<usize>,
    /// The most states that a minimal DFA may have.
    pub max_states: Option<usize>,
}

impl Options {
    /// `optimize`, or the target's default for it.
    pub fn goal(&self) -> Optimize {
        self.optimize.unwrap_or(match self.target {
            Target::Hosted => Optimize::Speed,
            Target::BareMetal | Target::BareMetal64 => Optimize::Size,
        })
    }

    /// Whether to use the vector kernels, which pay only on a large processor.
    pub fn has_vectors(&self) -> bool {
        self.goal() == Optimize::Speed && self.target == Target::Hosted
    }
}
