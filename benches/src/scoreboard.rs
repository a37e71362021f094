//! Chooses rows, times them against each other, and prints the tables.

use std::fmt;
use std::hint::black_box;
use std::time::Instant;

use anyhow::{Context, Result};

use crate::inputs::MEGABYTE;

/// What a row is held to. All but [`Target::Under`] compare it with the first row of its group.
#[derive(Clone, Copy)]
pub(crate) enum Target {
    /// At least this many times as fast.
    Faster(f64),
    /// At most this many times the cost.
    Within(f64),
    /// Fewer megabytes than this.
    Under(f64),
}

/// How the cost of a group's rows is counted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Unit {
    Seconds,
    /// For rows whose inputs differ in size.
    SecondsPerByte,
    Bytes,
}

/// One run of a row.
#[derive(Clone, Copy)]
pub(crate) struct Cost {
    /// Seconds or bytes.
    pub(crate) amount: f64,
    /// The size of the input as JSON, which speeds are counted in.
    pub(crate) input_bytes: usize,
}

pub(crate) struct Row<'a> {
    name: String,
    description: String,
    target: Option<Target>,
    run: Box<dyn FnMut() -> Result<Cost> + 'a>,
}

impl<'a> Row<'a> {
    pub(crate) fn new(name: &str, description: &str, run: impl FnMut() -> Result<Cost> + 'a) -> Self {
        Self { name: name.to_owned(), description: description.to_owned(), target: None, run: Box::new(run) }
    }

    /// Times `work` alone: neither making its input nor freeing its result. `input` also gives the size as JSON.
    pub(crate) fn timed<I, T, E: Into<anyhow::Error>>(
        name: &str,
        description: &str,
        input: impl Fn() -> (I, usize) + 'a,
        work: impl Fn(I) -> Result<T, E> + 'a,
    ) -> Self {
        Self::new(name, description, move || {
            let (input, input_bytes) = input();
            // A large request makes the allocator tidy what the last row freed, now and not on this row's time.
            drop(black_box(Vec::<u8>::with_capacity(100_000)));
            let start = Instant::now();
            let result = black_box(work(black_box(input)));
            let amount = start.elapsed().as_secs_f64();
            result.map(|_| Cost { amount, input_bytes }).map_err(Into::into)
        })
    }

    pub(crate) fn target(self, target: Target) -> Self {
        Self { target: Some(target), ..self }
    }
}

struct Line {
    name: String,
    work: String,
    unit: Unit,
    cost: Cost,
    /// The cost over that of the group's first row, if that ran.
    relative: Option<f64>,
    target: Option<Target>,
}

pub(crate) struct Scoreboard {
    filters: Vec<String>,
    rounds: u32,
    lines: Vec<Line>,
}

impl Scoreboard {
    pub(crate) fn new(filters: Vec<String>, rounds: u32) -> Self {
        Self { filters, rounds, lines: Vec::new() }
    }

    /// Runs the chosen rows in turn, round after round, and keeps the best of each. The first row is the baseline.
    pub(crate) fn compare<'a>(
        &mut self,
        group: &str,
        work: &str,
        unit: Unit,
        rows: impl IntoIterator<Item = Row<'a>>,
    ) -> Result<()> {
        let mut rows: Vec<_> = rows.into_iter().map(|row| (format!("{group}/{}", row.name), row, None)).collect();
        let mut rounds = 1;
        let mut round = 0;
        while round < rounds {
            for (name, row, best) in rows.iter_mut().filter(|(name, ..)| self.is_chosen(name)) {
                if round == 0 {
                    eprintln!("{name}");
                }
                let cost = (row.run)().with_context(|| name.clone())?;
                *best = best.filter(|best: &Cost| best.amount < cost.amount).or(Some(cost));
                rounds = if unit == Unit::Bytes { 1 } else { self.rounds_for(cost.input_bytes) };
            }
            round += 1;
        }

        let weigh = |cost: Cost| cost.amount / if unit == Unit::SecondsPerByte { cost.input_bytes as f64 } else { 1.0 };
        let baseline = rows.first().and_then(|(.., best)| *best).map(weigh);
        self.lines.extend(rows.into_iter().filter_map(|(name, row, best)| {
            let (cost, work) = (best?, format!("{work}: {}", row.description));
            let relative = baseline.map(|baseline| weigh(cost) / baseline);
            Some(Line { name, work, unit, cost, relative, target: row.target })
        }));
        Ok(())
    }

    /// Prints what was measured since the last call, and says whether there was anything.
    pub(crate) fn print(&mut self, title: &str) -> bool {
        let lines = std::mem::take(&mut self.lines);
        if lines.is_empty() {
            return false;
        }
        println!("## {title}\n");
        let verdicts: Vec<_> = lines.iter().filter_map(Line::verdict).collect();
        if !verdicts.is_empty() {
            println!("| Work | Target | Measured | Met |\n|---|---|---|---|\n{}\n", verdicts.join("\n"));
        }
        println!("| Row | Work | Best | MB/s, as JSON | Against the group's first row |\n|---|---|--:|--:|--:|");
        lines.iter().for_each(|line| println!("{line}"));
        println!();
        true
    }

    fn is_chosen(&self, name: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| name.starts_with(filter))
    }

    fn rounds_for(&self, input_bytes: usize) -> u32 {
        self.rounds * (20.0 * MEGABYTE / input_bytes as f64).clamp(1.0, 10.0) as u32
    }
}

impl Line {
    fn verdict(&self) -> Option<String> {
        let (target, measured, is_met) = match (self.target?, self.relative) {
            (Target::Under(most), _) => {
                let megabytes = self.cost.amount / MEGABYTE;
                (format!("under {most} MB"), format!("{megabytes:.1} MB"), megabytes < most)
            }
            (_, None) => return None,
            (Target::Faster(least), Some(cost)) => {
                (format!("{least}x"), format!("{:.2}x", 1.0 / cost), cost * least <= 1.0)
            }
            (Target::Within(most), Some(cost)) => (format!("at most {most:.2}x"), format!("{cost:.2}x"), cost <= most),
        };
        Some(format!("| {} | {target} | {measured} | {} |", self.work, if is_met { "yes" } else { "**no**" }))
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Cost { amount, input_bytes } = self.cost;
        write!(f, "| `{}` | {} | ", self.name, self.work)?;
        if self.unit == Unit::Bytes {
            write!(f, "{:.2} MB | | ", amount / MEGABYTE)?;
            self.relative.map_or(Ok(()), |cost| write!(f, "{cost:.2}x the size "))?;
        } else {
            write!(f, "{:.2} ms | {:.0} | ", amount * 1e3, input_bytes as f64 / MEGABYTE / amount)?;
            self.relative.map_or(Ok(()), |cost| write!(f, "{:.2}x the speed ", 1.0 / cost))?;
        }
        f.write_str("|")
    }
}
