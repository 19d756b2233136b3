import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { withStep } from "../../../bandits/ui/shell/assets/link.js";

test("a link moved to another step is the one that Python writes", () => {
  const cases = JSON.parse(readFileSync(new URL("link_steps.json", import.meta.url), "utf8"));
  assert.ok(cases.length);
  for (const [query, step, moved] of cases) assert.equal(withStep(query, step), moved);
});
