import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Writable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { Environment } from "jingu";
import { expect, test } from "vitest";
import { scratch } from "../../../core/loaders/scratch.ts";

const lines = new Environment().fromString("{% for n in numbers %}{{ n }}é\n{% endfor %}");

/** An endless source that tells how far it was read, and whether it was closed. */
function counting() {
  const state = { count: 0, isClosed: false };
  function* numbers() {
    try {
      for (;;) yield ++state.count;
    } finally {
      state.isClosed = true;
    }
  }
  return [state, { numbers: numbers() }];
}

async function turns(count) {
  for (let turn = 0; turn < count; turn++) await setImmediate();
}

test("buffering joins pieces", async () => {
  const numbers = [1, 2, 3];
  expect([...lines.stream({ numbers })]).toEqual(["1é\n", "2é\n", "3é\n"]);
  expect([...lines.stream({ numbers }).enableBuffering(2)]).toEqual(["1é\n2é\n", "3é\n"]);
  const chunks = [];
  for await (const chunk of lines.stream({ numbers: Promise.resolve(numbers) }).enableBuffering(2)) chunks.push(chunk);
  expect(chunks).toEqual(["1é\n2é\n", "3é\n"]);
  expect(() => lines.stream().enableBuffering(1)).toThrow(RangeError);
});

test("a stream is read once", () => {
  const stream = lines.stream({ numbers: [1] });
  expect([...stream]).toHaveLength(1);
  expect(() => [...stream]).toThrow(/read already/);
});

test("generate renders no further than it is read", () => {
  const [state, variables] = counting();
  for (const chunk of lines.generate(variables)) if (chunk.startsWith("3")) break;
  expect(state).toEqual({ count: 3, isClosed: true });
});

test("dump writes UTF-8 to a file and to a web stream", async () => {
  const path = join(scratch({}), "out.txt");
  await lines.stream({ numbers: [1, 2] }).dump(path);
  expect(readFileSync(path, "utf8")).toBe("1é\n2é\n");
  const written = [];
  await lines.stream({ numbers: [1] }).dump(new WritableStream({ write: (bytes) => void written.push(bytes) }));
  expect(Buffer.concat(written).toString()).toBe("1é\n");
});

test("dump waits for a slow writable, and stops when that is destroyed", async () => {
  const [state, variables] = counting();
  const stuck = new Writable({ write() {} });
  const dumping = lines.stream(variables).dump(stuck);
  await turns(5);
  const { count } = state;
  await turns(5);
  expect(count).toBeGreaterThan(0);
  expect(state).toEqual({ count, isClosed: false });
  stuck.destroy();
  await expect(dumping).rejects.toThrow(/closed/);
  expect(state).toEqual({ count, isClosed: true });
});

test("a ReadableStream renders on demand, and stops when it is cancelled", async () => {
  const [state, variables] = counting();
  const reader = lines.stream(variables).toReadableStream().getReader();
  await turns(2);
  expect(state.count).toBe(0);
  const { value } = await reader.read();
  await turns(5);
  expect(Buffer.from(value).toString().split("\n")).toHaveLength(state.count + 1);
  await reader.cancel();
  expect(state.isClosed).toBe(true);
});

test("cancelling does not wait for data that never comes", async () => {
  const reader = lines
    .stream({ numbers: new Promise(() => {}) })
    .toReadableStream()
    .getReader();
  const reading = reader.read();
  await turns(2);
  await reader.cancel();
  expect(await reading).toEqual({ done: true, value: undefined });
});

test("an error reaches the reader of a Response", async () => {
  const stream = new Environment().fromString("a{{ 1 // 0 }}").stream();
  await expect(new Response(stream.toReadableStream()).text()).rejects.toThrow(/by zero/);
});
