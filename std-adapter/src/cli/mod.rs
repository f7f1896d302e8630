//! The `entromatch` binary. Nothing here is part of the library's interface; `docs/cli.md` is the manual.

mod args;
mod certificate;
mod demo;
mod files;
mod outputs;
mod plot;
mod progress;
mod replay;
mod report;
mod solving;
mod system;
mod text;
mod unmatched;
mod window;

use std::ffi::OsString;
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Context, Result};
use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, ValueEnum};

use self::args::{Arguments, Command, ObjectiveName, Results};
use self::files::is_standard;
use self::outputs::{Outputs, is_standard_output};
use self::report::Report;
use crate::read::{Format, Graph, Input, ReadOptions, Rule, Side, Step, Updates};
use crate::scale::RealEdge;

/// Runs the command line.
pub fn main() -> ExitCode {
    let command = match Arguments::try_parse() {
        Ok(arguments) => arguments.command,
        Err(fault) => return refuse_usage(&fault),
    };
    if let Some(message) = misuse(&command) {
        Arguments::command().error(ErrorKind::ArgumentConflict, message).exit();
    }
    let outcome = match command {
        Command::Solve(arguments) => solve(&arguments),
        Command::Replay(arguments) => replay::run(arguments),
        Command::Verify(arguments) => certificate::verify(&arguments),
        Command::Demo(arguments) => demo::run(&arguments),
    };
    match outcome {
        Err(cause) if !is_closed_pipe(&cause) => {
            let _ = writeln!(io::stderr(), "error: {}", text::tamed(&format!("{cause:#}")));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// Prints help or a fault of usage. The latter may quote an argument, which must not steer a terminal.
fn refuse_usage(fault: &clap::Error) -> ExitCode {
    let is_tame = |word: OsString| text::escaped(&word.to_string_lossy()) == word.to_string_lossy();
    if !fault.use_stderr() || std::env::args_os().all(is_tame) {
        fault.exit();
    }
    let _ = write!(io::stderr(), "{}", text::tamed(&fault.render().to_string()));
    ExitCode::from(2)
}

fn is_closed_pipe(cause: &anyhow::Error) -> bool {
    cause.downcast_ref::<io::Error>().is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

/// What is wrong with a command line that its grammar allows.
fn misuse(command: &Command) -> Option<&'static str> {
    let (reading, inputs, goal) = match command {
        Command::Solve(solve) => (&solve.reading, vec![&solve.graph], Some(&solve.goal)),
        Command::Replay(replay) => (&replay.reading, replay.files.iter().collect(), Some(&replay.goal)),
        Command::Verify(verify) => (&verify.reading, vec![&verify.graph, &verify.certificate], None),
        Command::Demo(demo) => {
            let edges = u64::from(demo.vertices) * u64::from(demo.degree) / 2;
            return (edges > demo::MAX_EDGES)
                .then_some("the demo takes up to 50 million edges; lower --vertices or --degree");
        }
    };
    let standard = |path: &Option<PathBuf>| usize::from(path.as_deref().is_some_and(is_standard_output));
    let printed = |results: &Results| standard(&results.output) + standard(&results.certificate);
    let printing = match command {
        Command::Solve(solve) => printed(&solve.results),
        Command::Replay(r) => {
            printed(&r.results) + standard(&r.plot) + standard(&r.save_graph) + usize::from(r.changes)
        }
        _ => 0,
    };
    let faults = [
        (
            ![0, 2, 3].contains(&reading.columns.len()),
            "--columns takes SOURCE,TARGET or SOURCE,TARGET,WEIGHT",
        ),
        (inputs.iter().filter(|path| is_standard(path)).count() > 1, "only one input can be standard input"),
        (printing > 1, "only one result can go to standard output"),
        (
            goal.is_some_and(|goal| goal.fractional && goal.objective != ObjectiveName::MaxWeight),
            "--fractional goes only with --objective max-weight",
        ),
        (
            matches!(command, Command::Replay(replay) if replay.window.is_some() && inputs.len() > 1),
            "--window takes one timestamped edge list, and no graph to start from",
        ),
    ];
    faults.into_iter().find_map(|(found, message)| found.then_some(message))
}

fn note(message: &str) {
    let _ = writeln!(io::stderr(), "note: {}", text::escaped(message));
}

fn read_graph(path: &Path, options: &ReadOptions) -> Result<Graph> {
    let (input, progress) = files::open(path, options, "reading", true)?;
    let graph = input.graph(options)?;
    drop(progress);
    graph.notes.iter().for_each(|message| note(message));
    Ok(graph)
}

fn solve(arguments: &args::Solve) -> Result<()> {
    let args::Solve { graph: path, goal, results, reading } = arguments;
    let outputs = Outputs::new([path], [&results.output, &results.certificate])?;
    let began = Instant::now();
    let mut graph = read_graph(path, &goal.reading(reading))?;
    let read = began.elapsed();
    let matcher = solving::start(graph.names.len(), graph.take_edges(), goal, false)
        .with_context(|| files::name(path))?;
    solving::check_objective(&matcher, &graph, goal).with_context(|| files::name(path))?;
    let mut report = Report::new(&matcher, &graph, goal, |u, v| graph.oriented(u, v));
    report.times = vec![("reading", read), ("matching", began.elapsed() - read)];
    report.deliver(results, outputs, false)
}

/// Reads a graph as `solve` does, and counts its edges.
///
/// # Errors
/// Those that `solve` reports.
pub fn count_edges(path: &Path) -> Result<usize> {
    Ok(read_graph(path, &ReadOptions::default())?.edges.len())
}

/// Runs every reader on `bytes`, with options chosen by the bits of `choice`, and checks what they return.
/// Returns how many edges the graph has, if it is one.
///
/// # Panics
/// If a reader breaks the rule that all formats share.
pub fn check_readers(bytes: &[u8], choice: u8) -> Option<usize> {
    let options = ReadOptions {
        format: Format::value_variants().get(usize::from(choice & 15)).copied(),
        unweighted: choice & 16 != 0,
        bipartite: choice & 32 != 0,
        rule: [Rule::Gains, Rule::Costs, Rule::MostPairs, Rule::Released][usize::from(choice >> 6)],
        encoding: (bytes.len() % 5 == 4).then_some(encoding_rs::SHIFT_JIS),
        abs: bytes.len() % 7 == 6,
        ..ReadOptions::default()
    };
    let input = || Input::new("input".into(), Box::new(Cursor::new(bytes.to_vec())), &options);
    for timed in [false, true] {
        let mut graph = Graph::empty(&options);
        let updates = input().and_then(|input| {
            if timed { Updates::timed(input, &options, &mut graph) } else { Ok(Updates::new(input)) }
        });
        if let Ok(mut updates) = updates {
            while matches!(updates.step(&mut graph, &options), Ok(Step::Update(_) | Step::Nothing)) {}
        }
    }
    let Graph { names, edges, .. } = input().and_then(|input| input.graph(&options)).ok()?;
    assert!(edges.is_sorted_by(|a, b| (a.u.min(a.v), a.u.max(a.v)) < (b.u.min(b.v), b.u.max(b.v))));
    for &RealEdge { u, v, weight } in &edges {
        assert!(
            u != v
                && u.max(v) < names.len()
                && options.rule.allows(weight)
                && weight.abs() <= crate::MAX_WEIGHT
        );
        assert!(!names.is_bipartite() || (names.side(u), names.side(v)) == (Side::First, Side::Second));
    }
    assert!((0..names.len()).all(|v| names.find_on(names.side(v), names.name(v)) == Some(v)));
    Some(edges.len())
}
