//! Checks models with the generated rule functions: `validate MODEL… [--format text|json]`

use std::error::Error;
use std::io::{BufWriter, IsTerminal, Write};
use std::process::ExitCode;

use express_runtime::{Format, OpenOptions, Printer, Report, Source, UntypedModel};

const USAGE: &str = "usage: validate MODEL… [--format text|json]";

fn main() -> ExitCode {
    let Some((models, format)) = arguments() else {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    };
    let colour = std::io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let printer = Printer::new(format).colour(colour);
    let mut status = 0;
    for model in &models {
        match check(model) {
            Ok(report) => {
                status = status.max(u8::from(!report.is_valid()));
                let mut out = BufWriter::new(std::io::stdout());
                let written = printer.print(model, &report, &mut out).and_then(|()| out.flush());
                if let Some(error) = written.err().filter(|it| it.kind() != std::io::ErrorKind::BrokenPipe) {
                    eprintln!("error: {error}");
                    return ExitCode::from(2);
                }
            }
            Err(error) => {
                eprintln!("error: {error}");
                status = 2;
            }
        }
    }
    ExitCode::from(status)
}

fn check(name: &str) -> Result<Report, Box<dyn Error>> {
    let source = if name == "-" {
        Source::from_reader(std::io::stdin()).map(|it| it.named("<stdin>"))
    } else {
        Source::open(name)
    };
    let source = match source {
        Ok(source) => source,
        Err(error) => return Ok(Report::of_refusal(name, &error).ok_or(error)?),
    };
    let schema = ifc_generated::schema_for(&source.header())?;
    Ok(UntypedModel::read(schema, source, &OpenOptions::new().any_schema(true))?.validate())
}

fn arguments() -> Option<(Vec<String>, Format)> {
    let (mut models, mut json) = (Vec::new(), false);
    let mut arguments = std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned());
    while let Some(argument) = arguments.next() {
        let format = match argument.strip_prefix("--") {
            None => {
                models.push(argument);
                continue;
            }
            Some("format") => arguments.next()?,
            Some(option) => option.strip_prefix("format=")?.to_owned(),
        };
        json = ["text", "json"].iter().position(|&known| known == format)? == 1;
    }
    (!models.is_empty()).then_some((models, if json { Format::Json } else { Format::Text }))
}
