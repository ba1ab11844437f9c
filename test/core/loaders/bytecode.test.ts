import { chmodSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DictLoader, Environment, FileSystemBytecodeCache } from "jingu";
import Keyv from "keyv";
import { describe, expect, test, vi } from "vitest";
import { scratch } from "./scratch.ts";

const environment = (bytecodeCache, source = "{{ x }}!", options = {}) =>
  new Environment({ loader: new DictLoader({ page: source }), bytecodeCache, ...options });
const render = (...args: Parameters<typeof environment>) =>
  environment(...args)
    .getTemplate("page")
    .render({ x: "<" });
const renderAsync = async (store) => (await environment(store).getTemplateAsync("page")).renderAsync({ x: "<" });

describe("a store of compiled code", () => {
  test("is written once and then read", () => {
    const store = new Map();
    const set = vi.spyOn(store, "set");
    expect([render(store), render(store)]).toEqual(["<!", "<!"]);
    expect(set).toHaveBeenCalledTimes(1);
  });

  test("is read by async loads where it is async", async () => {
    const store = new Keyv();
    const set = vi.spyOn(store, "set");
    expect(await renderAsync(store)).toBe("<!");
    await Promise.all(set.mock.results.map(({ value }) => value));
    expect(set).toHaveBeenCalled();
    set.mockClear();
    expect(await renderAsync(store)).toBe("<!");
    expect(set).not.toHaveBeenCalled();
  });

  test("keeps sources and options apart", () => {
    const store = new Map();
    expect(render(store)).toBe("<!");
    expect(render(store, "{{ x }}?")).toBe("<?");
    expect(render(store, "{{ x }}!", { autoescape: true })).toBe("&lt;!");
    expect(render(store, "{{ x }}!", { variableStartString: "<<" })).toBe("{{ x }}!");
  });

  test("keeps the settings of extensions apart", () => {
    const store = new Map();
    const source = "{% trans %} {{ x }} {% endtrans %}";
    const variant = (prepare) => {
      const env = environment(store, source, { extensions: ["i18n"] });
      prepare(env);
      return env.getTemplate("page").render({ x: 1 });
    };
    expect(variant(() => {})).toBe(" 1 ");
    expect(variant((env) => env.installNullTranslations({ newstyle: false }))).toBe(" 1 ");
    expect(variant((env) => Object.assign(env.policies, { "ext.i18n.trimmed": true }))).toBe("1");
  });

  test.each([
    ["cut", (entry) => entry.slice(0, -9)],
    ["altered", (entry) => entry.replace(/!(?!.*!)/s, "?")],
    ["of another format", (entry) => entry.replace("jingu/1", "jingu/0")],
    ["not text", () => ({})],
  ])("rebuilds an entry that is %s", (_, damage) => {
    const store = new Map();
    render(store);
    const [[key, entry]] = store;
    store.set(key, damage(entry));
    expect(render(store)).toBe("<!");
    expect(store.get(key)).toBe(entry);
  });

  test("never takes one template's entry for another's", () => {
    let last: string | undefined;
    const store = { get: () => last, set: (_, entry) => (last = entry) };
    expect([render(store, "a"), render(store, "b")]).toEqual(["a", "b"]);
  });

  test.each([
    ["throws", () => JSON.parse("")],
    ["rejects", () => Promise.reject(new Error("down"))],
    ["hangs", () => new Promise(() => {})],
  ])("does no harm where it %s", async (_, fault) => {
    const store = { get: fault, set: fault, timeoutMs: 5 };
    expect([render(store), await renderAsync(store)]).toEqual(["<!", "<!"]);
  });

  test("must have get and set", () => {
    expect(() => render("cache/")).toThrow("'bytecodeCache' must be");
  });
});

describe("FileSystemBytecodeCache", () => {
  test("makes a private folder and leaves only whole entries", () => {
    const folder = join(scratch(), "a/b");
    render(new FileSystemBytecodeCache(folder));
    const files = readdirSync(folder);
    expect(files).toHaveLength(1);
    const before = statSync(join(folder, files[0]));
    expect([statSync(folder).mode & 0o777, before.mode & 0o777]).toEqual([0o700, 0o600]);
    expect(render(new FileSystemBytecodeCache(folder))).toBe("<!");
    expect(statSync(join(folder, files[0])).ino).toBe(before.ino);
  });

  test("refuses a folder that others can write, also later on", () => {
    const folder = scratch();
    const cache = new FileSystemBytecodeCache(folder);
    cache.set("key", "value");
    chmodSync(folder, 0o777);
    expect(() => new FileSystemBytecodeCache(folder)).toThrow("others cannot write");
    expect(() => cache.get("key")).toThrow("others cannot write");
    expect(render(cache)).toBe("<!");
  });

  test("outlives its folder, and clears only its own files", () => {
    const folder = join(scratch(), "cache");
    const cache = new FileSystemBytecodeCache(folder);
    rmSync(folder, { recursive: true });
    cache.set("../key", "value");
    expect(readdirSync(folder)).toHaveLength(1);
    writeFileSync(join(folder, "notes.txt"), "");
    cache.clear();
    expect(readdirSync(folder)).toEqual(["notes.txt"]);
  });
});
