//! Picks the tables that keep to `max_bytes` and `max_stack`, or gives the error where none do.

use crate::alphabet::Unit;
use crate::encode::{Cost, Style, cost};
use crate::syntax::{blame_bytes, blame_states};
use crate::{Error, ErrorKind, Optimize, Options, Pattern};

/// Picks among the tables that a macro's patterns could have.
pub(crate) struct Chooser<'a> {
    pub(crate) patterns: &'a [Pattern],
    /// What the automata read. Unless that is plain bytes, an error about size blames Unicode.
    pub(crate) unit: Unit,
    pub(crate) has_groups: bool,
    pub(crate) options: &'a Options,
}

impl Chooser<'_> {
    /// The best of the candidates that `build` gives for each style. It must give at least one for
    /// the usual style.
    ///
    /// The usual style for the goal is tried first. The others are built only if a budget rules
    /// that out, or if `max_bytes` may leave room for a faster table than a small target's default.
    /// The fastest that fits then wins.
    pub(crate) fn choose<T>(
        &self,
        cost: fn(&T) -> Cost,
        mut build: impl FnMut(Style) -> Result<Vec<T>, Error>,
    ) -> Result<T, Error> {
        let (options, usual) = (self.options, Style::usual(self.options));
        let mut candidates = build(usual).map_err(|error| blame_states(self.patterns, error))?;
        let mut costs: Vec<Cost> = candidates.iter().map(cost).collect();
        let wants_speed = options.goal() == Optimize::Speed;
        let has_room = !wants_speed && options.optimize.is_none() && options.max_bytes.is_some();
        let mut best = cost::best(&costs, wants_speed, self.has_groups, options);
        if best.is_none() || has_room {
            candidates.extend(Style::others(options).flat_map(build).flatten());
            costs = candidates.iter().map(cost).collect();
            best = cost::best(&costs, true, self.has_groups, options);
        }
        Ok(candidates.swap_remove(best.ok_or_else(|| self.refusal(&costs))?))
    }

    /// The error where none of `costs` keeps to the budgets. It names the least budget that would
    /// do.
    fn refusal(&self, costs: &[Cost]) -> Error {
        let options = self.options;
        let Some(size) =
            costs.iter().filter(|cost| cost.fits_stack(options)).map(|cost| cost.table).min()
        else {
            let least = costs.iter().map(|cost| cost.stack(options.target)).min().unwrap_or(0);
            let error = Error::new(
                ErrorKind::Stack,
                format!(
                    "the pattern needs at least {least} bytes of stack, more than max_stack = {}",
                    options.max_stack.unwrap_or(0)
                ),
                format!(
                    "write groups that are not read as `(?:…)`, lower the counts, or set `max_stack = {least}`"
                ),
            );
            return blame_states(self.patterns, error);
        };
        let mut help = format!(
            "lower the counts or shorten the lists in the pattern, or set `max_bytes = {size}`"
        );
        if let Some(deeper) = costs
            .iter()
            .filter(|cost| Some(cost.table) <= options.max_bytes)
            .map(|cost| cost.stack(options.target))
            .min()
        {
            help += &format!(" or `max_stack = {deeper}`");
        }
        let message = format!(
            "the tables take at least {size} bytes, more than max_bytes = {}",
            options.max_bytes.unwrap_or(0)
        );
        blame_bytes(
            self.patterns,
            self.unit != Unit::Byte,
            Error::new(ErrorKind::Bytes, message, help),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_budget_gets_the_fastest_table_that_fits_or_the_least_that_would() {
        let choose = |max_bytes| {
            let options = &Options { max_bytes, ..Options::default() };
            let chooser = Chooser { patterns: &[], unit: Unit::Byte, has_groups: false, options };
            // Each later style is smaller and slower.
            let cost = |style| Cost { table: 600 - 100 * style, work: style, ..Cost::default() };
            chooser.choose(|cost| *cost, |style| Ok(vec![cost(style as usize)]))
        };
        assert_eq!([None, Some(450)].map(|most| choose(most).unwrap().table), [600, 400]);
        let least = format!("at least {} bytes", 600 - 100 * Style::Smallest as usize);
        assert!(choose(Some(99)).unwrap_err().message.contains(&least));
    }
}
