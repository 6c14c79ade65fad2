//! `regex-dfa explain`: every step from a pattern to its tables, by the macros' own compiler.
#![forbid(unsafe_code)]

mod args;
mod automaton;
mod cost;
mod engines;
mod graph;
mod kernels;
mod label;
mod report;
mod text;
mod trace;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use args::{Explain, Format};
use graph::Graph;
use report::Report;

fn main() -> ExitCode {
    let Err(error) = explain(&args::parse()) else { return ExitCode::SUCCESS };
    if error
        .downcast_ref::<io::Error>()
        .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
    {
        return ExitCode::SUCCESS;
    }
    let messages = match error.downcast::<regex_dfa_compiler::Error>() {
        Ok(error) => error.faults().iter().map(ToString::to_string).collect(),
        Err(error) => vec![error.to_string()],
    };
    for message in messages {
        // Indented as rustc indents the macro's message.
        let _ = writeln!(io::stderr(), "error: {}", message.replace('\n', "\n       "));
    }
    ExitCode::FAILURE
}

fn explain(args: &Explain) -> Result<(), Box<dyn std::error::Error>> {
    let (report, mut out) = (Report::new(args)?, BufWriter::new(io::stdout().lock()));
    match args.format() {
        Format::Text => text::write(&mut out, &report, args.full)?,
        Format::Json => {
            serde_json::to_writer(&mut out, &report).map_err(io::Error::from)?;
            writeln!(out)?;
        }
        Format::Dot => Graph::new(&report, args)?.write_dot(&mut out)?,
        Format::Mermaid => {
            let graph = Graph::new(&report, args)?;
            if let Some(warning) = graph.mermaid_warning() {
                let _ = writeln!(io::stderr(), "warning: {}", warning.replace('\n', "\n         "));
            }
            graph.write_mermaid(&mut out)?;
        }
    }
    Ok(out.flush()?)
}
