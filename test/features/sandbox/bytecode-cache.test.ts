import { DictLoader } from "jingu";
import { SandboxedEnvironment } from "jingu/sandbox";
import { afterEach, expect, test, vi } from "vitest";

afterEach(() => vi.unstubAllGlobals());

test.each([
  ["within the compile limit gets code", 10, true],
  ["past the compile limit gets none", 6000, false],
])("with a bytecode cache, a template %s", async (_, outputs, getsCode) => {
  const construct = vi.fn(Reflect.construct);
  vi.stubGlobal("Function", new Proxy(Function, { construct }));
  const bytecodeCache = new Map();
  const loader = new DictLoader({ page: "{{ a }}".repeat(outputs) });
  const options = { loader, bytecodeCache, backend: "compiler", limits: { timeoutMs: Infinity } };
  const template = new SandboxedEnvironment(options).getTemplate("page");
  expect(template.render({ a: "x" })).toBe("x".repeat(outputs));
  expect(await template.renderAsync({ a: "x" })).toBe("x".repeat(outputs));
  expect(bytecodeCache.size > 0).toBe(getsCode);
  expect(construct.mock.calls.length > 0).toBe(getsCode);
});
