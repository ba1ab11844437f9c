import Fastify from "fastify";
import { DebugUndefined, DictLoader } from "jingu";
import { fastifyViews } from "jingu/fastify";
import jingu from "jingu/vite";
import { Views } from "jingu/web";
import { expect, test } from "vitest";

const loader = new DictLoader({ a: "{{ a }}" });

test.each([
  [{ dir: "t" }, "Views has no option 'dir'. Did you mean 'dirs'?"],
  [{ views: "t" }, "It takes dirs"],
  [{ searchPath: "t" }, "It takes dirs"],
  [{ app_dirs: [] }, "'appDirs'"],
  [{ contextProcessor: [] }, "'contextProcessors'"],
  [{ baseURL: "/a" }, "'baseUrl'"],
  [{ autoEscape: false }, "Views has no option 'autoEscape'. Did you mean 'autoescape'?"],
  [{ stream: true }, "no option 'stream'"],
  [{ filters: {} }, "no option 'filters'"],
  [{ tenant: "shop" }, "no option 'tenant'"],
  ["templates", "an object of options"],
])("Views refuses %j", (options, advice) => {
  expect(() => new Views(options)).toThrow(advice);
});

test.each([
  [{ block: "a" }, "'blocks'"],
  [{ req: {} }, "request"],
  [{ stream: true }, "no option 'stream'"],
  [{ htmx: "a" }, "no option 'htmx'"],
  [{ autoescape: false }, "new Views"],
])("a view refuses %j", async (options, advice) => {
  const views = new Views({ loader });
  await expect(views.render("a", {}, options)).rejects.toThrow(advice);
  await expect(views.renderString("a", {}, options)).rejects.toThrow(advice);
  expect(() => views.stream("a", {}, options)).toThrow(advice);
});

test.each([
  [{ searchpath: "t" }, "'searchPath'"],
  [{ dirs: "t" }, "searchPath"],
  [{ autoEscape: true }, "'autoescape'"],
  [{ globals: {} }, "no option 'globals'"],
])("the Vite plugin refuses %j", (options, advice) => {
  expect(() => jingu(options)).toThrow(advice);
});

test.each([
  [{ debug: true }, "new Views"],
  [{ propertyname: "page" }, "'propertyName'"],
])("fastifyViews refuses %j", async (options, advice) => {
  const app = Fastify().register(fastifyViews, { views: new Views(), ...options });
  await expect(app.ready()).rejects.toThrow(advice);
});

test("DebugUndefined is a choice", async () => {
  const views = new Views({ loader, undefined: DebugUndefined });
  expect(await views.render("a")).toBe("{{ a }}");
});
