import assert from "node:assert/strict";
import test from "node:test";

import { NewestRequest } from "../../bandits/player/shared/newest.js";

function asking(requests) {
  const log = [];
  const ask = (name) =>
    requests.run(async (isWanted) => {
      await null;
      log.push([name, isWanted()]);
    });
  return { log, ask };
}

test("requests made while one is out are skipped but for the last", async () => {
  const { log, ask } = asking(new NewestRequest());
  await Promise.all([1, 2, 3, 4].map(ask));
  assert.deepEqual(log.flat(), [1, true, 4, true]);
});

test("stopping disowns the request that is out, but not a later one", async () => {
  const requests = new NewestRequest();
  const { log, ask } = asking(requests);
  const first = ask(1);
  ask(2);
  requests.stop();
  ask(3);
  await first;
  assert.deepEqual(log.flat(), [1, false, 3, true]);
});

test("a request that fails does not block the next", async () => {
  const requests = new NewestRequest();
  const { log, ask } = asking(requests);
  await assert.rejects(requests.run(() => Promise.reject(new Error("lost"))));
  await ask(1);
  assert.deepEqual(log.flat(), [1, true]);
});
