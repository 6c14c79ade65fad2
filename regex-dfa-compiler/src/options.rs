//! What the user may say after a pattern.

/// What the tables are tuned for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Optimize {
    /// The least flash, code included.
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
    /// `target_os = "none"`: taken to be a 32-bit core that runs from flash.
    BareMetal,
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
    /// The most states that a minimal DFA may have.
    pub max_states: Option<usize>,
}

impl Options {
    /// The goal in force.
    pub fn goal(&self) -> Optimize {
        self.optimize.unwrap_or(match self.target {
            Target::Hosted => Optimize::Speed,
            Target::BareMetal => Optimize::Size,
        })
    }

    /// Whether to add the kernels that need a large processor to pay.
    pub fn has_vectors(&self) -> bool {
        self.goal() == Optimize::Speed && self.target == Target::Hosted
    }

    /// The same options with `optimize = size`.
    pub fn for_size(&self) -> Self {
        Self { optimize: Some(Optimize::Size), ..*self }
    }
}
