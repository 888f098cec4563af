"""Compares `validate --ids` with ifctester on the real IDS files: ids_peer.py EXPRESSC CORPUS ANSWERS

ifctester is slow, so its answers are kept in the file ANSWERS. Needs `pip install ifctester`.
"""

import json
import subprocess
import sys
from pathlib import Path

# By "model|IDS": the instances that fail each specification, with 0 for the model; or why the IDS was not read.
Answers = dict[str, list[tuple[str, list[int]]] | str]


def ask_ifctester(models: list[Path], files: list[Path]) -> Answers:
    import ifcopenshell
    from ifctester import ids

    answers: Answers = {}
    for path in models:
        model = ifcopenshell.open(str(path))
        for file in files:
            try:
                document = ids.open(str(file))
            except ids.IdsXmlValidationError as error:
                answers[f"{path.name}|{file.name}"] = str(error)
                continue
            document.validate(model)
            answers[f"{path.name}|{file.name}"] = [
                (it.name, sorted(one.id() for one in it.failed_entities) or ([] if it.status else [0]))
                for it in document.specifications
            ]
    return answers


def main() -> int:
    expressc, corpus, kept = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
    files = sorted((corpus / "ids/real").glob("*.ids"))
    models = sorted((corpus / "models/buildings").iterdir()) + sorted((corpus / "ids/real").glob("*.ifc"))
    if not kept.exists():
        kept.write_text(json.dumps(ask_ifctester(models, files)))
    answers, compared, failures, differences = json.loads(kept.read_text()), 0, 0, 0
    for file in files:
        done = subprocess.run([expressc, "validate", *models, "--ids", file, "--format", "json"], capture_output=True, text=True)
        if done.returncode not in (0, 1):
            sys.exit(done.stderr)
        findings = [it for it in map(json.loads, done.stdout.splitlines()) if it["kind"] == "ids"]
        for model in models:
            answer = answers[f"{model.name}|{file.name}"]
            if isinstance(answer, str):
                print(f"ifctester does not read {file.name}")
                break
            theirs = {(" ".join(name.split()), it) for name, failing in answer for it in failing}
            ours = {(it["rule"], it["instance"] or 0): it["because"] for it in findings if it["file"] == str(model)}
            compared, failures = compared + len(answer), failures + len(theirs)
            for name, instance in sorted(theirs ^ ours.keys()):
                differences += 1
                print(f"{model.name}, {file.name}, {name}, #{instance}: {ours.get((name, instance), 'only ifctester fails it')}")
    print(f"{compared} specifications compared, with {failures} failures by ifctester: {differences} differences")
    return int(differences > 0)


sys.exit(main())
