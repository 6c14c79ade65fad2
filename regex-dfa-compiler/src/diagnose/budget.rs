//! Steering by `max_bytes` and `max_stack`, and the error where no form keeps to them.

use crate::alphabet::Unit;
use crate::encode::{Cost, Style, cost};
use crate::syntax::{blame_bytes, blame_states};
use crate::{Error, ErrorKind, Optimize, Options, Pattern};

/// What is being compiled.
pub(crate) struct Subject<'a> {
    pub(crate) patterns: &'a [Pattern],
    pub(crate) unit: Unit,
    pub(crate) has_groups: bool,
    pub(crate) options: &'a Options,
}

impl Subject<'_> {
    /// The best of the forms that `build` gives for a style, of which there is at least one.
    ///
    /// The goal's own style comes first. All are tried if a budget rules that out, or if `max_bytes`
    /// may leave room for a quicker one than the default for a small target.
    pub(crate) fn choose<T>(
        &self,
        cost: fn(&T) -> Cost,
        mut build: impl FnMut(Style) -> Result<Vec<T>, Error>,
    ) -> Result<T, Error> {
        let mut forms = Vec::new();
        let mut add = |style| {
            let (mut new, mut costs) = (build(style)?, Vec::new());
            for form in &new {
                costs.push(cost(form));
            }
            forms.append(&mut new);
            Ok(costs)
        };
        let index = self.pick(&mut add)?;
        Ok(forms.swap_remove(index))
    }

    fn pick(&self, add: &mut dyn FnMut(Style) -> Result<Vec<Cost>, Error>) -> Result<usize, Error> {
        let (options, blame) = (self.options, |error| blame_states(self.patterns, error));
        let mut costs = add(Style::usual(options)).map_err(blame)?;
        let wants_speed = options.goal() == Optimize::Speed;
        let has_room = !wants_speed && options.optimize.is_none() && options.max_bytes.is_some();
        if let (Some(index), false) =
            (cost::best(&costs, wants_speed, self.has_groups, options), has_room)
        {
            return Ok(index);
        }
        for style in Style::others(options) {
            costs.extend(add(style).unwrap_or_default());
        }
        cost::best(&costs, true, self.has_groups, options).ok_or_else(|| self.refusal(&costs))
    }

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
