"""Builds what is measured: our programs, the peers, the large models and the users' crates."""

import shutil
import subprocess
import sys
from pathlib import Path

from measure import Command, run

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
CORPUS = SHARED / "corpus"
SCHEMAS = CORPUS / "schemas"
RELEASE = ROOT / "target" / "release"
WITH_SCHEMAS = {"EXPRESS_SCHEMA_DIR": str(CORPUS / "mirror")}
# The latest release, which some rows are measured against.
RELEASED = "d5d3fb2"
ESPR, RUSTSTEP = "0.4.0", "0.4.0"


class Subjects:
    def __init__(self, work: Path) -> None:
        self.work = work
        work.mkdir(parents=True, exist_ok=True)

    def expressc(self) -> Path:
        run(Command(["cargo", "build", "--release", "-p", "expressc"], ROOT))
        return RELEASE / "expressc"

    def example(self, name: str, modules: str = "ifc2x3,ifc4,ifc4x3") -> Path:
        """By default with the features of tests/scripts/ifc.sh, so that the bindings are built once."""
        words = ["cargo", "build", "--release", "-p", "expressc", "-p", "ifc-generated"]
        words += ["--features", f"{modules},serde,xml", "--example", name]
        run(Command(words, ROOT, WITH_SCHEMAS))
        return RELEASE / "examples" / name

    def released(self) -> Path:
        """The `expressc` of the latest release."""
        return self.built_at_release("expressc", "-p", "expressc")

    def released_example(self, name: str, modules: str = "ifc4") -> Path:
        return self.built_at_release(f"examples/{name}", "-p", "ifc-generated", "--features", modules, "--example", name)

    def released_checkout(self) -> Path:
        checkout = self.work / RELEASED
        if not (checkout / "Cargo.toml").exists():
            shutil.rmtree(checkout, ignore_errors=True)
            run(Command(["git", "clone", "--no-checkout", ROOT, checkout]))
            run(Command(["git", "checkout", RELEASED], checkout))
        return checkout

    def built_at_release(self, output: str, *selection: str) -> Path:
        checkout = self.released_checkout()
        program = checkout / "target/release" / output
        if not program.exists():
            run(Command(["cargo", "build", "--release", *selection], checkout, WITH_SCHEMAS))
        return program

    def peer(self) -> Path:
        program = self.work / "peer/target/release/peer"
        if not program.exists():
            for file in ("Cargo.toml", "src/main.rs"):
                write(self.work / "peer" / file, (SHARED / "tools/peer" / file).read_text())
            run(Command(["cargo", "build", "--release", "--ignore-rust-version"], self.work / "peer"))
        return program

    def python(self) -> Path:
        """One that has the Python peers."""
        python = self.work / "python/bin/python"
        if not (python.parent / "ready").exists():
            run(Command([sys.executable, "-m", "venv", self.work / "python"]))
            run(Command([python, "-m", "pip", "install", "ifcopenshell", "lxml"]))
            write(python.parent / "ready", "")
        return python

    def esprc(self) -> Path:
        program = self.work / "espr/bin/esprc"
        if not program.exists():
            run(Command(["cargo", "install", f"espr@{ESPR}", "--root", self.work / "espr"]))
        return program

    def model(self, building: str, copies: int) -> Path:
        path = self.work / f"{building}-{copies}.ifc"
        if not path.exists():
            with path.with_suffix(".part").open("wb") as out:
                source = CORPUS / "models/buildings" / f"{building}.ifc"
                subprocess.run([sys.executable, SHARED / "tools/enlarge", source, str(copies)], stdout=out, check=True)
            path.with_suffix(".part").rename(path)
        return path

    def bindings_build(self, schema: Path, module: str, checkout: Path = ROOT) -> Command:
        """A user's debug build: compiling and running build.rs, then compiling what it wrote."""
        crate = self.work / ("bindings" if checkout == ROOT else "released-bindings")
        dependencies = (
            f'[dependencies]\nexpress-runtime = {{ path = "{checkout}/runtime" }}\n\n'
            f'[build-dependencies]\nexpress-codegen = {{ path = "{checkout}/codegen" }}\n'
        )

        def prepare() -> None:
            write(crate / "Cargo.toml", manifest("bindings", dependencies))
            # An empty crate first, so that only the dependencies are built already.
            write(crate / "src/lib.rs", "")
            write(crate / "build.rs", "fn main() {}\n")
            run(Command(["cargo", "build"], crate))
            forget(crate, "bindings")
            write(crate / "src/lib.rs", f'pub mod schema {{ express_runtime::include_schema!("{module}"); }}\n')
            call = f'express_codegen::compile(["{schema}"])'
            write(crate / "build.rs", f"fn main() -> Result<(), express_codegen::Error> {{ {call} }}\n")

        return Command(["cargo", "build"], crate, prepare=prepare)

    def crate_build(self, schema: Path, expressc: Path, name: str) -> Command:
        """The debug build of a crate that `expressc generate --crate` has written."""
        crate = self.work / name
        shutil.rmtree(crate / "src", ignore_errors=True)
        run(Command([expressc, "generate", schema, "--crate", "--out", crate]))
        run(Command(["cargo", "build"], crate))
        return Command(["cargo", "build"], crate, prepare=lambda: forget(crate, name))

    def ruststep_build(self) -> Command:
        crate = self.work / "ruststep"

        def prepare() -> None:
            if not (crate / "target/warm").exists():
                dependency = f'[dependencies]\nruststep = {{ version = "={RUSTSTEP}", features = ["ap203"] }}\n'
                write(crate / "Cargo.toml", manifest("uses-ruststep", dependency))
                write(crate / "src/lib.rs", "")
                run(Command(["cargo", "build"], crate))
                write(crate / "target/warm", "")
            forget(crate, "ruststep")

        return Command(["cargo", "build"], crate, prepare=prepare)


def forget(crate: Path, package: str) -> None:
    run(Command(["cargo", "clean", "-p", package], crate))
    shutil.rmtree(crate / "target/debug/incremental", ignore_errors=True)


def manifest(name: str, dependencies: str) -> str:
    return f'[package]\nname = "{name}"\nversion = "0.0.0"\nedition = "2024"\n\n[workspace]\n\n{dependencies}'


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
