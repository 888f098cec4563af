"use strict";
// Text from a model reaches the page only through `element`, as text nodes.

/** How many findings a list shows at a time. */
const PAGE = 50;
/** A search opens the groups if it finds no more than this. */
const FEW = 20;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter(Boolean));
  return made;
}

function button(text, action) {
  const made = element("button", "", text);
  made.addEventListener("click", action);
  return made;
}

/** A <details> whose contents are made when it is first opened. */
function folding(className, summary, contents) {
  const made = element("details", className, element("summary", "", ...summary));
  const fill = () => made.children.length === 1 && made.append(element("div", "", ...contents()));
  made.addEventListener("toggle", fill);
  made.unfold = () => { made.open = true; fill(); };
  return made;
}

const number = count => count.toLocaleString("en");
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

function readFinding([group, cause, line, instance, entity, attribute, identity, because, message, record], groups) {
  return { group: groups[group], cause, line, instance, entity, attribute, identity, because, message, record };
}

function readModel(script) {
  const model = JSON.parse(script.textContent);
  model.findings = model.findings.map(row => readFinding(row, model.groups));
  for (const finding of model.findings) {
    if (finding.cause >= 0) (model.findings[finding.cause].consequences ??= []).push(finding);
  }
  return model;
}

/** A test for all the words of a query. `#12` is that instance alone, and not `#120`. */
function matcher(query) {
  const tests = query.toLowerCase().split(/\s+/).filter(Boolean).map(word => {
    const instance = /^#\d+$/.test(word) && new RegExp(`${word}(?!\\d)`);
    return text => (instance ? instance.test(text) : text.includes(word));
  });
  return it => {
    it.text ??= [it.group.topic, it.group.kind, it.instance, it.entity, it.attribute, it.identity, it.because, it.message]
      .join("\n").toLowerCase();
    return tests.every(test => test(it.text));
  };
}

function showFinding(it) {
  const subject = [it.instance, it.entity + (it.attribute && `${it.entity && "."}${it.attribute}`)].join(" ").trim();
  const where = [it.line && `line ${it.line}`, subject, it.identity].filter(Boolean).join(" · ");
  const following = it.consequences?.length;
  return element("div", "finding",
    element("p", "because", it.because || it.message),
    it.because && it.message && element("p", "", it.message),
    where && element("p", "faint", where),
    it.record && element("pre", "record", it.record),
    following && folding("consequences", [`${counted(following, "more finding")} because of this`],
      () => [showFindings(it.consequences)]));
}

function showFindings(findings) {
  const list = element("div");
  let shown = 0;
  const more = button("", () => {
    more.before(...findings.slice(shown, shown += PAGE).map(showFinding));
    more.textContent = `Show more (${number(findings.length - shown)} left)`;
    more.hidden = shown >= findings.length;
  });
  list.append(more);
  more.click();
  return list;
}

const tag = group => element("span", `tag ${group.severity}`, `${group.severity} · ${group.kind}`);
const defectTag = group => group.defect && element("span", "tag faint", " known defect of the schema");

function showGroup(group, findings) {
  const summary = [tag(group), element("b", "", group.topic), element("span", "faint", number(findings.length)), defectTag(group)];
  return folding("group", summary, () => [
    group.message && element("p", "", group.message),
    group.express.length && folding("faint", ["EXPRESS"], () => [element("pre", "", group.express.join("\n"))]),
    showFindings(findings),
  ]);
}

/** The lists of items that have the same key, errors first and then the longest. */
function gather(findings, keyOf) {
  const lists = new Map();
  for (const finding of findings) {
    const key = keyOf(finding);
    (lists.get(key) ?? lists.set(key, []).get(key)).push(finding);
  }
  const rank = list => Number(list[0].group.severity !== "error");
  return [...lists.values()].sort((a, b) => rank(a) - rank(b) || b.length - a.length);
}

function table(className, heads, rows) {
  const row = (cell, items) => element("tr", "", ...items.map(item => element(cell, "", ...[item].flat())));
  const body = element("tbody");
  rows.forEach(items => body.append(row("td", items)));
  return element("div", className, element("table", "", element("thead", "", row("th", heads)), body));
}

/** Without a search, a finding that only follows from another stands under that one. */
function showModel(model, found, isSearch) {
  const section = element("section", "",
    element("h2", "", model.name),
    element("p", "", element("b", model.valid ? "good" : "error", model.verdict), element("span", "faint", `; ${model.work}`)));
  if (model.tallies.length) {
    const styles = { "met": "good", "not met": "error", "undecided": "warning" };
    const rows = model.tallies.map(([name, verdict, counts]) => [name, element("span", styles[verdict], verdict), counts]);
    section.append(table("tallies", ["Specification", "Verdict", "Instances"], rows));
  }
  if (!found.length) return section;
  const listed = gather(isSearch ? found : found.filter(it => it.cause < 0), it => it.group);
  const shown = new Map(listed.map(list => [list[0].group, showGroup(list[0].group, list)]));
  const goTo = group => {
    if (!shown.has(group)) return search(searchBox.value = group.topic);
    shown.get(group).unfold();
    shown.get(group).scrollIntoView();
  };
  const kinds = gather(found, it => it.group.severity + it.group.kind).map(list => [tag(list[0].group), number(list.length)]);
  const rules = gather(found, it => it.group).map(({ 0: { group }, length }) =>
    [[button(group.topic, () => goTo(group)), defectTag(group)], tag(group), number(length)]);
  section.append(element("div", "counts", table("kinds", ["Kind", "Count"], kinds), table("rules", ["Rule", "Kind", "Count"], rules)));
  for (const group of shown.values()) {
    section.append(group);
    if (found.length <= FEW) group.unfold();
  }
  return section;
}

function search(query) {
  const isSearch = query.trim() !== "";
  const found = models.map(model => (isSearch ? model.findings.filter(matcher(query)) : model.findings));
  const total = found.reduce((sum, list) => sum + list.length, 0);
  document.getElementById("matches").textContent = counted(total, "finding") + (isSearch ? " found" : "");
  document.getElementById("models").replaceChildren(...models.map((model, at) => showModel(model, found[at], isSearch)));
}

const models = [...document.querySelectorAll("script.model")].map(readModel);
const searchBox = document.getElementById("search");
let pending;
searchBox.addEventListener("input", () => {
  clearTimeout(pending);
  pending = setTimeout(() => search(searchBox.value), 100);
});
if (models.length === 1) document.title = `${models[0].name}: ${models[0].verdict}`;
search(searchBox.value);
