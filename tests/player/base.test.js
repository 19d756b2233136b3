import assert from "node:assert/strict";
import { test } from "node:test";

import { resolve } from "../../bandits/player/shared/base.js";

test("a route keeps the prefix of whichever page the tab was opened on", () => {
  for (const root of ["http://localhost:8501/", "https://hub.example/user/a@b/proxy/8501/"]) {
    for (const page of ["", "draw", "?preset=a/b", "compare?v=1#part/2"]) {
      assert.equal(resolve("/_stage/ab/frames", root + page), `${root}_stage/ab/frames`);
      assert.equal(resolve("/", root + page), root);
    }
  }
});
