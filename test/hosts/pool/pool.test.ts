import { spawnSync } from "node:child_process";
import { describe, expect, onTestFinished, test } from "vitest";
import { ROOT, scratch } from "../../tooling/commands/scratch.ts";
import { jingu, Pool, QueueFullError, WorkerCrashError } from "./built.ts";

const { float, Markup, StrictUndefined, TemplateLimitError, TemplateNotFound, TemplateSyntaxError, UndefinedError } =
  jingu;

function open(options) {
  const pool = new Pool({ threads: 2, ...options });
  onTestFinished(() => pool.close());
  return pool;
}

/** Its template does what `fixtures/setup.mjs` has under the name `what`, or else prints that. */
function acting(options) {
  const setup = new URL("fixtures/setup.mjs", import.meta.url);
  return open({ templates: { act: "{{ what|act }}" }, setup, async: true, ...options });
}

const acts = (...names) => names.map((what) => ({ what }));

describe("render", () => {
  test("takes templates from folders and by name, with the environment's options", async () => {
    const { cwd } = scratch({ "base.html": "<{% block a %}{% endblock %}>\n" });
    const templates = { "a.html": "{% extends 'base.html' %}{% block a %}{{ a }}{{ b }}{% endblock %}" };
    const pool = open({ searchPath: cwd, templates, options: { keepTrailingNewline: true } });
    expect(await pool.render("a.html", { a: "&", b: new Markup("&") })).toBe("<&amp;&>\n");
  });

  test("gets the context as it was at the call, with its types", async () => {
    const values = [float(1), 2n ** 64n, new Map([[2, null]]), new Set([true])];
    const output = open({ templates: { a: "{{ values }}" } }).render("a", { values });
    values.length = 0;
    expect(await output).toBe("[1.0, 18446744073709551616, {2: None}, {True}]");
  });

  test("refuses a promise, whose rejection then does not end the process", async () => {
    const context = { rows: [Promise.reject(new Error("early")), Promise.reject(new Error("early"))] };
    await expect(open({ templates: { a: "" } }).render("a", context)).rejects.toThrow("a promise cannot be sent");
  });

  test("a worker outlives a promise that fails early, and the stack names the template", async () => {
    const { cwd } = scratch({
      "setup.mjs": `export default (env) => void env.addGlobal("load", () => ({
        a: new Promise((resolve) => setTimeout(resolve, 5)),
        b: Promise.reject(new RangeError("early")),
      }));`,
    });
    const templates = { page: "{% set d = load() %}{{ d.a }}\n{{ d.b }}" };
    const pool = open({ templates, setup: `${cwd}/setup.mjs`, async: true, threads: 1 });
    const error = await pool.render("page").catch((error) => error);
    expect(error).toBeInstanceOf(RangeError);
    expect(error.stack).toContain("at template (page:2:");
  });

  test("keeps an error's class and position", async () => {
    const pool = open({ templates: { a: "\n{{ b }}", bad: "{% if %}" }, options: { undefined: StrictUndefined } });
    const error = await pool.render("a").catch((error) => error);
    expect(error).toBeInstanceOf(UndefinedError);
    expect(error).toMatchObject({ name: "UndefinedError", templateName: "a", lineno: 2, column: 4 });
    await expect(pool.render("bad")).rejects.toBeInstanceOf(TemplateSyntaxError);
    await expect(pool.render("none")).rejects.toBeInstanceOf(TemplateNotFound);
  });

  test("keeps those of the application's error too", async () => {
    const error = await acting()
      .render("act", { what: "throw" })
      .catch((error) => error);
    expect(error).toBeInstanceOf(RangeError);
    expect(error).toMatchObject({ message: "out of range", code: "E_RANGE", lineno: 1 });
  });

  test("is refused once the queue is full", async () => {
    const pool = acting({ threads: 1, maxQueue: 1 });
    const results = await Promise.allSettled(acts("a", "b", "c").map((context) => pool.render("act", context)));
    expect(results.map(({ value, reason }) => value ?? reason)).toEqual(["a", "b", expect.any(QueueFullError)]);
    expect(await pool.render("act", { what: "d" })).toBe("d");
  });

  test("ends at a signal, and frees its thread", async () => {
    const pool = acting({ threads: 1 });
    await pool.render("act", { what: "warm" });
    const stopped = pool.render("act", { what: "spin" }, { signal: AbortSignal.timeout(50) });
    await expect(stopped).rejects.toMatchObject({ name: "TimeoutError" });
    expect(await pool.render("act", { what: "a" })).toBe("a");
  });
});

describe("batches", () => {
  test("give outcomes in order, with an error for each item that fails", async () => {
    const contexts = Array.from({ length: 2000 }, (_, n) => (n === 7 ? { n, call() {} } : { n }));
    const outcomes = await open({ templates: { a: "{{ n + 0 // (n % 500) }}" } }).renderBatch("a", contexts);
    const expected = contexts.map(({ n }) => (n === 7 ? "TypeError" : n % 500 ? `${n}` : "TemplateRuntimeError"));
    expect(outcomes.map(({ ok, output, error }) => (ok ? output : error.name))).toEqual(expected);
  });

  test("spread over the threads", async () => {
    const outcomes = await acting().renderBatch("act", acts(...Array(10).fill("thread")));
    expect(new Set(outcomes.map(({ output }) => output)).size).toBe(2);
  });

  test("renderEach reads only a little ahead", async () => {
    let [read, taken] = [0, 0];
    function* endless() {
      for (;;) yield { n: read++ };
    }
    for await (const { output } of open({ templates: { a: "{{ n }}" } }).renderEach("a", endless())) {
      expect(output).toBe(`${taken}`);
      if (++taken === 3000) break;
    }
    expect(read - taken).toBeLessThan(400);
  });
});

test.each([
  ["crash", {}, WorkerCrashError, "gone"],
  ["hoard", { memoryLimitMb: 16 }, WorkerCrashError, "memory"],
  ["exit", {}, Error, "process.exit(3)"],
  ["spin", { timeoutMs: 1000 }, TemplateLimitError, "longer than 1000 ms"],
  ["hang", { timeoutMs: 1000 }, TemplateLimitError, "longer than 1000 ms"],
])("an item that does %s fails alone", async (what, options, kind, cause) => {
  const pool = acting({ threads: 1, ...options });
  // So far into a batch, several items share one message.
  const names = Array.from({ length: 100 }, (_, n) => (n === 90 ? what : `${n}`));
  const outcomes = await pool.renderBatch("act", acts(...names));
  expect(outcomes.map(({ output }) => output)).toEqual(names.with(90, undefined));
  expect(outcomes[90].error).toBeInstanceOf(kind);
  expect(outcomes[90].error.message).toContain(cause);
  expect(await pool.render("act", { what: "a" })).toBe("a");
});

describe("a pool", () => {
  test("finishes its work when it is closed, and takes no more", async () => {
    const pool = acting({ threads: 1 });
    const work = [pool.render("act", { what: "a" }), pool.renderBatch("act", acts("b"))];
    await pool.close();
    expect(await Promise.all(work)).toEqual(["a", [{ ok: true, output: "b" }]]);
    await expect(pool.render("act")).rejects.toThrow("the pool is closed");
  });

  test("lets the process end when idle, also under node --input-type", () => {
    const code = `import { Pool } from "jingu/pool";
      console.log(await new Pool({ templates: { a: "{{ 1 + 1 }}" }, threads: 1 }).render("a"));`;
    const options = { cwd: ROOT, encoding: "utf8", timeout: 50_000 };
    const result = spawnSync(process.execPath, ["--input-type=module", "-e", code], options);
    expect(result).toMatchObject({ status: 0, stdout: "2\n" });
  });

  test("reports a setup module that does not load", async () => {
    await expect(open({ setup: "none.mjs" }).render("a")).rejects.toThrow("none.mjs");
  });

  test("refuses options that cannot work", () => {
    expect(() => new Pool({})).toThrow("needs searchPath, templates or setup");
    expect(() => new Pool({ templates: {}, threads: 0 })).toThrow(RangeError);
    expect(() => new Pool({ templates: {}, memoryLimitMb: 1 })).toThrow("from 16 up");
    expect(() => new Pool({ templates: {}, options: { finalize: String } })).toThrow("set it in the setup module");
  });
});
