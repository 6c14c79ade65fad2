//! Counts the steps that the kernels take, so that this project's tests can tell linear from
//! quadratic without a clock. Without the feature `steps`, it is nothing.

/// The steps so far, of all threads. Some are lost if several count at once.
#[cfg(feature = "steps")]
pub static STEPS: core::sync::atomic::AtomicUsize = core::sync::atomic::AtomicUsize::new(0);

#[inline(always)]
pub(crate) fn count(_steps: usize) {
    #[cfg(feature = "steps")]
    {
        use core::sync::atomic::Ordering::Relaxed;
        STEPS.store(STEPS.load(Relaxed).wrapping_add(_steps), Relaxed);
    }
}
