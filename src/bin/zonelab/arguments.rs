//! The subcommands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use zonelab::Options;

const EXIT_STATUS: &str = "\
Exit status:
  0  answered, and no check fails
  1  a check fails
  2  bad input or usage, or an error of the model during the search
  3  a limit, or Ctrl-C, stopped the search";

/// A model checker for generalized timed automata: clocks, timers and event clocks.
#[derive(Parser)]
#[command(name = "zonelab", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Answer a model's checks or a claim, or look for a state or a cycle with given labels
    #[command(after_help = EXIT_STATUS)]
    Check(CheckArguments),
    /// Print a link that opens the model in the playground
    Link(LinkArguments),
    /// Draw the model's automata, or its zone graph, in Graphviz's DOT language
    Dot(DotArguments),
    /// Print an UPPAAL model as XML or as text, with its drawing and its queries
    Export(ExportArguments),
}

#[derive(Args)]
pub struct CheckArguments {
    #[command(flatten)]
    pub query: Query,
    #[command(flatten)]
    search: Search,
    /// Print the report as JSON, errors included
    #[arg(long)]
    pub json: bool,
    /// Show every step and every value of a run, however long or wide
    #[arg(long)]
    pub full: bool,
}

#[derive(Args)]
pub struct LinkArguments {
    #[command(flatten)]
    pub query: Query,
    /// The view to open
    #[arg(long, value_parser = ["run", "zones", "simulate"])]
    pub view: Option<String>,
    /// The playground's address; the default is the one that `make run` serves
    #[arg(long, value_name = "URL", env = "ZONELAB_URL", default_value = "http://localhost:4173/")]
    pub base: String,
}

#[derive(Args)]
pub struct DotArguments {
    #[command(flatten)]
    pub query: Query,
    /// Draw the zone graph that the search builds
    #[arg(long)]
    pub zones: bool,
    /// The order of the search
    #[arg(long, value_enum, default_value = "bfs", requires = "zones")]
    order: Order,
    /// When one node makes another needless
    #[arg(long, value_enum, default_value = "simulation", requires = "zones")]
    pruning: Pruning,
    /// Stop the search once it has visited this many nodes [default: 1000]
    #[arg(long, value_name = "N", requires = "zones")]
    max_nodes: Option<u64>,
}

#[derive(Args)]
pub struct ExportArguments {
    #[command(flatten)]
    pub files: Files,
    /// The format to print
    #[arg(long, value_enum)]
    pub format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    /// What UPPAAL opens
    Xml,
    /// What the playground edits: the syntax of .xta, then the queries, then the coordinates
    Text,
}

#[derive(Args)]
pub struct Files {
    /// A .zl, TChecker or UPPAAL file (.xml, .xta), or - for standard input
    pub model: PathBuf,
    /// Take an UPPAAL model's queries from this file [default: if it has none, the .q file beside it]
    #[arg(long, value_name = "FILE")]
    pub queries: Option<PathBuf>,
}

#[derive(Args)]
pub struct Query {
    #[command(flatten)]
    pub files: Files,
    /// Look for a state that has all of these labels
    #[arg(long, value_name = "A,B", conflicts_with = "check")]
    pub labels: Option<String>,
    /// Take only the check of this name, or the UPPAAL query of this number
    #[arg(long, value_name = "NAME")]
    pub check: Option<String>,
    /// Take this claim or bound in place of the model's checks
    #[arg(long, value_name = "TEXT", conflicts_with_all = ["labels", "check"], allow_hyphen_values = true)]
    pub claim: Option<String>,
    /// With --labels: look for an endless run that shows each label infinitely often
    #[arg(long, requires = "labels")]
    pub cycle: bool,
    /// With --cycle: the time of that run need not grow without bound
    #[arg(long, requires = "cycle")]
    pub zeno: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
struct Search {
    /// The order of the search; bfs is the paper's algorithm, with its counts
    #[arg(long, value_enum, default_value = "auto")]
    order: Order,
    /// When one node makes another needless
    #[arg(long, value_enum, default_value = "simulation")]
    pruning: Pruning,
    /// Give up a search once it has visited this many nodes
    #[arg(long, value_name = "N")]
    max_nodes: Option<u64>,
    /// Give up after this time, counted over all checks
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    timeout: Option<f64>,
    /// Give up a search once it holds this much [default: 70% of what is available]
    #[arg(long, value_name = "MB")]
    max_memory: Option<u64>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Order {
    Auto,
    Bfs,
    Dfs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Pruning {
    Simulation,
    Inclusion,
    None,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f64| seconds.is_finite() && *seconds >= 0.0);
    seconds.ok_or("expected a number of seconds, such as 10 or 0.5")
}

impl Query {
    pub fn label_list(&self) -> Option<Vec<String>> {
        let labels = self.labels.as_ref()?.split(',').map(str::trim);
        Some(labels.filter(|label| !label.is_empty()).map(String::from).collect())
    }
}

impl CheckArguments {
    pub fn options(&self) -> Options {
        self.search.options(&self.query)
    }
}

impl DotArguments {
    pub fn options(&self) -> Options {
        let &DotArguments { order, pruning, max_nodes, .. } = self;
        Search { order, pruning, max_nodes, timeout: None, max_memory: None }.options(&self.query)
    }
}

impl Search {
    fn options(&self, query: &Query) -> Options {
        let mut options = Options::default();
        options.labels = query.label_list();
        options.check.clone_from(&query.check);
        options.claim.clone_from(&query.claim);
        (options.cycle, options.zeno) = (query.cycle, query.zeno);
        options.order = match self.order {
            Order::Auto => zonelab::Order::Auto,
            Order::Bfs => zonelab::Order::Bfs,
            Order::Dfs => zonelab::Order::Dfs,
        };
        options.pruning = match self.pruning {
            Pruning::Simulation => zonelab::Pruning::Simulation,
            Pruning::Inclusion => zonelab::Pruning::Inclusion,
            Pruning::None => zonelab::Pruning::None,
        };
        options.max_nodes = self.max_nodes;
        options.timeout = self.timeout;
        options.max_memory = self.max_memory.or_else(crate::memory::default_limit);
        options
    }
}
