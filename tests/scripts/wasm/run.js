// Usage: node run.js BINDINGS MODEL, where the model's one fault is a type of event with no process type.
const assert = require("node:assert");
const browser = require(process.argv[2]);
const site = require("node:fs").readFileSync(process.argv[3]);

assert.match(browser.report(site), /IfcEventType.CorrectPredefinedType[^]*model: 1 error,/);
assert.match(browser.report(browser.as_xml(site)), /model: 1 error,/);
assert.match(browser.report(browser.mended(site)), /model: 0 errors,/);

// These are enough events to be read and checked on several threads elsewhere, and their GlobalIds must all differ.
const authored = browser.authored(10000);
assert.match(browser.report(authored), /model: 0 errors, 0 warnings; 10000 instances/);
const [stamp] = Buffer.from(authored).toString().match(/\d{4}-\d\d-\d\dT[\d:]+Z/);
assert.ok(Math.abs(Date.now() - Date.parse(stamp)) < 600000, stamp);

assert.throws(() => browser.save_new("a.ifc"), /cannot save a.ifc/);
console.log("passed");
