//! Checks models with the generated rule functions: `validate MODEL… [--format text|json|html] [--express]`

use std::error::Error;
use std::io::{BufWriter, IsTerminal, Write};
use std::process::ExitCode;

use express_runtime::{Format, OpenOptions, Printer, Report, Source, UntypedModel};

const USAGE: &str = "usage: validate MODEL… [--format text|json|html] [--express]";

fn main() -> ExitCode {
    let Some((models, format, express)) = arguments() else {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    };
    let colour = std::io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let printer = Printer::new(format).colour(colour).express(express);
    let mut status = 0;
    // All the models make one page; in the other formats each is written as soon as it is checked.
    for batch in models.chunks(if format == Format::Html { models.len() } else { 1 }) {
        let mut reports = Vec::new();
        for model in batch {
            match check(model) {
                Ok(report) => {
                    status = status.max(u8::from(!report.is_valid()));
                    reports.push((model.as_str(), report));
                }
                Err(error) => {
                    eprintln!("error: {error}");
                    status = 2;
                    if format == Format::Html {
                        reports.push((model.as_str(), Report::of_failure(&error.to_string())));
                    }
                }
            }
        }
        let mut out = BufWriter::new(std::io::stdout().lock());
        let written = printer.print_all(reports.iter().map(|(name, report)| (*name, report)), &mut out);
        let failure = written.and_then(|()| out.flush()).err();
        if let Some(error) = failure.filter(|it| it.kind() != std::io::ErrorKind::BrokenPipe) {
            eprintln!("error: {error}");
            return ExitCode::from(2);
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

fn arguments() -> Option<(Vec<String>, Format, bool)> {
    let (mut models, mut format, mut express) = (Vec::new(), Format::Text, false);
    let mut arguments = std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned());
    while let Some(argument) = arguments.next() {
        let name = match argument.strip_prefix("--") {
            None => {
                models.push(argument);
                continue;
            }
            Some("express") => {
                express = true;
                continue;
            }
            Some("format") => arguments.next()?,
            Some(option) => option.strip_prefix("format=")?.to_owned(),
        };
        let formats = [("text", Format::Text), ("json", Format::Json), ("html", Format::Html)];
        format = formats.into_iter().find(|(known, _)| *known == name)?.1;
    }
    (!models.is_empty()).then_some((models, format, express))
}
