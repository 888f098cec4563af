//! `expressc completions`

use clap_complete::Shell;

use crate::failure::Outcome;
use crate::output::Output;

#[derive(clap::Args)]
pub struct Args {
    /// The shell to write for
    shell: Shell,
}

pub fn run(args: &Args, mut command: clap::Command, out: &mut Output) -> Outcome {
    // Through memory, because the generator panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "expressc", &mut script);
    write!(out, "{}", String::from_utf8_lossy(&script));
    Ok(())
}
