import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { jingu, Limiter, QueueFullError } from "./built.ts";

test("bounds the renders in flight, and starts them in order", async () => {
  const limiter = new Limiter({ concurrency: 2 });
  const started = [];
  let [inFlight, most] = [0, 0];
  async function fetch(n) {
    started.push(n);
    most = Math.max(most, ++inFlight);
    await nextTurn();
    inFlight--;
    return n * n;
  }
  const template = new jingu.Environment().fromString("{{ fetch(n) }}");
  const renders = [0, 1, 2, 3, 4].map((n) => limiter.run(() => template.renderAsync({ fetch, n })));
  expect([limiter.running, limiter.waiting]).toEqual([2, 3]);
  expect(await Promise.all(renders)).toEqual(["0", "1", "4", "9", "16"]);
  expect([most, started, limiter.running]).toEqual([2, [0, 1, 2, 3, 4], 0]);
});

test("a task that throws gives its place up", async () => {
  const limiter = new Limiter({ concurrency: 1 });
  const results = await Promise.allSettled([limiter.run(() => JSON.parse("")), limiter.run(() => "next")]);
  expect(results).toMatchObject([{ reason: expect.any(SyntaxError) }, { value: "next" }]);
});

test("a full queue refuses, and a signal makes room", async () => {
  const limiter = new Limiter({ concurrency: 1, maxQueue: 1 });
  const stop = new AbortController();
  const tasks = [limiter.run(nextTurn), limiter.run(() => "left", { signal: stop.signal }), limiter.run(() => "late")];
  stop.abort("no longer needed");
  tasks.push(limiter.run(() => "in time"));
  expect(await Promise.allSettled(tasks)).toMatchObject([
    { status: "fulfilled" },
    { reason: "no longer needed" },
    { reason: expect.any(QueueFullError) },
    { value: "in time" },
  ]);
});
