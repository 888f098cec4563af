#!/usr/bin/env python3
"""Checks that `eval --each` on a WHERE rule's expression is FALSE for just the instances that `validate` reports.

    check_eval.py EXPRESSC RULES_PER_MODEL MODEL…

Of the rules that a model breaks, it takes some at even distances in the order of their names.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor


def json_lines(*words: str) -> list[dict]:
    done = subprocess.run([*words, "--format", "json"], capture_output=True, text=True)
    if done.returncode > 1 or done.returncode == 1 and not done.stdout:
        sys.exit(f"FAILED: {words}: {done.stderr}")
    return [json.loads(line) for line in done.stdout.splitlines()]


def broken_rules(expressc: str, model: str) -> dict[tuple[str, str], set[int]]:
    """The instances that break each rule of an entity, by the rule's name and its expression."""
    broken = defaultdict(set)
    for finding in json_lines(expressc, "validate", model):
        if finding["kind"] == "where" and not finding["attribute"]:
            expression = re.sub(r"^\w+\s*:(?![=<])", "", finding["express"]).rstrip(";")
            broken[finding["rule"], expression].add(finding["instance"])
    return broken


def main() -> None:
    expressc, per_model, *models = sys.argv[1:]
    jobs = []
    for number, model in enumerate(models):
        rules = sorted(broken_rules(expressc, model).items())
        stride = max(1, len(rules) // int(per_model))
        jobs += [(model, *rule, instances) for rule, instances in rules[number % stride :: stride]]

    def difference(job: tuple[str, str, str, set[int]]) -> str | None:
        model, rule, expression, reported = job
        rows = json_lines(expressc, "eval", model, expression, "--each", rule.split(".")[0])
        false = {row["instance"] for row in rows if row.get("value") is False}
        return None if false == reported else f"{model}: {rule} differs on {sorted(false ^ reported)}"

    with ThreadPoolExecutor(2) as pool:
        wrong = [it for it in pool.map(difference, jobs) if it]
    names = {rule for _, rule, _, _ in jobs}
    print(*wrong, f"{len(jobs)} runs of {len(names)} rules, {sum(len(job[3]) for job in jobs)} broken, {len(wrong)} differ", sep="\n")
    sys.exit(bool(wrong) or len(names) < 50)


main()
