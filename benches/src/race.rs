//! Times the engines of a case, and keeps their best speeds for the tables.

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{Criterion, Throughput};

/// A name, and a function whose answer sums up what it finds in the inputs.
pub(crate) type Engine = (&'static str, Box<dyn FnMut(&[String]) -> usize>);

#[derive(Default)]
pub(crate) struct Races {
    criterion: Criterion,
    rows: Vec<Row>,
}

struct Row {
    kind: &'static str,
    case: String,
    /// In MB/s, ours first.
    speeds: Vec<(&'static str, f64)>,
}

impl Races {
    /// Lets each case be run once more.
    pub(crate) fn start_round(&mut self) {
        self.criterion = Criterion::default()
            .warm_up_time(Duration::from_millis(30))
            .measurement_time(Duration::from_millis(150))
            .sample_size(10)
            .nresamples(1001)
            .configure_from_args();
    }

    pub(crate) fn run(
        &mut self,
        kind: &'static str,
        case: &str,
        input: &[String],
        mut engines: Vec<Engine>,
    ) {
        let answers: Vec<usize> = engines.iter_mut().map(|engine| engine.1(input)).collect();
        assert!(answers[0] != 0, "{kind}/{case} finds nothing");
        // Each of our forms must agree with the first peer.
        let first_peer = engines.iter().position(|engine| !engine.0.starts_with("ours"));
        for other in 1..=first_peer.unwrap_or(0).max(1) {
            let names = (engines[0].0, engines[other].0);
            assert_eq!(answers[0], answers[other], "{kind}/{case}: {names:?} differ");
        }

        let bytes: usize = input.iter().map(String::len).sum();
        let (mut group, mut speeds) =
            (self.criterion.benchmark_group(format!("{kind}/{case}")), Vec::new());
        group.throughput(Throughput::Bytes(bytes as u64));
        for ((name, mut run), answer) in engines.into_iter().zip(&answers) {
            if *answer != answers[0] {
                eprintln!("{kind}/{case}: {name} gives another answer, and is left out");
                continue;
            }
            // Noise only ever slows a run, so the tables take the best sample.
            let mut best = 0.0_f64;
            group.bench_function(name, |bencher| {
                bencher.iter_custom(|rounds| {
                    let start = Instant::now();
                    (0..rounds).for_each(|_| _ = black_box(run(black_box(input))));
                    let elapsed = start.elapsed();
                    best = best.max(bytes as f64 * rounds as f64 / elapsed.as_secs_f64() / 1e6);
                    elapsed
                });
            });
            speeds.extend((best > 0.0).then_some((name, best)));
        }
        if let Some(row) = self.rows.iter_mut().find(|row| row.kind == kind && row.case == case) {
            row.speeds.iter_mut().zip(speeds).for_each(|(best, new)| best.1 = best.1.max(new.1));
        } else if speeds.len() > 1 {
            self.rows.push(Row { kind, case: case.to_owned(), speeds });
        }
    }

    pub(crate) fn print(&self) {
        for rows in self.rows.chunk_by(|a, b| a.kind == b.kind) {
            let mut engines = Vec::new();
            for &(name, _) in rows.iter().flat_map(|row| &row.speeds) {
                if !engines.contains(&name) {
                    engines.push(name);
                }
            }
            let has_peers = engines[0] == "ours";
            println!(
                "\n| {} | {} |{}",
                rows[0].kind,
                engines.join(" | "),
                if has_peers { " Ratio |" } else { "" }
            );
            println!("|---|{}", "--:|".repeat(engines.len() + usize::from(has_peers)));
            for row in rows {
                let cells = engines.iter().map(|&name| {
                    row.speeds
                        .iter()
                        .find(|speed| speed.0 == name)
                        .map_or_else(String::new, |speed| format!("{:.0}", speed.1))
                });
                let ratio =
                    if has_peers { format!(" {:.2} |", row.ratio()) } else { String::new() };
                println!("| {} | {} |{ratio}", row.case, Vec::from_iter(cells).join(" | "));
            }
            if has_peers {
                let mean = (rows.iter().map(|row| row.ratio().ln()).sum::<f64>()
                    / rows.len() as f64)
                    .exp();
                println!("| **Geometric mean** |{} **{mean:.2}** |", " |".repeat(engines.len()));
            }
        }
    }
}

impl Row {
    /// Our speed over that of the fastest peer.
    fn ratio(&self) -> f64 {
        let peers = self.speeds.iter().filter(|speed| !speed.0.starts_with("ours"));
        self.speeds[0].1 / peers.map(|speed| speed.1).fold(0.0, f64::max)
    }
}
