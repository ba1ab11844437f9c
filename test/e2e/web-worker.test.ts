import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { serve } from "./workerd.ts";

const WORKER = `
  import { Hono } from ${JSON.stringify(createRequire(import.meta.url).resolve("hono"))};
  import { DictLoader } from "jingu";
  import { honoViews } from "jingu/hono";
  import { Views } from "jingu/web";

  const loader = new DictLoader({ "page.html": "<p>{% block user %}{{ user|default('') }}{% endblock %}</p>{{ slow.text }}" });
  const app = new Hono().use(honoViews(new Views({ loader, debug: true })));
  const later = (value) => new Promise((resolve) => setTimeout(resolve, 100, value));
  app.get("/user/:user", (c) =>
    c.render("page.html", { user: c.req.param("user"), slow: later({ text: "!" }) }, { stream: true, htmx: ["user"] }));
  app.get("/early", (c) => c.render("page.html", {}, { stream: true }));
  app.get("/late", (c) => c.render("page.html", { slow: later(undefined) }, { stream: true }));
  export default app;`;

test("Hono's views stream, send fragments and report errors in a worker", async () => {
  const address = await serve(WORKER);
  const read = async (path, headers) => (await fetch(address + path, { headers })).text();
  expect(await Promise.all([read("user/ada"), read("user/%3C")])).toEqual(["<p>ada</p>!", "<p>&lt;</p>!"]);
  expect(await read("user/ada", { "HX-Request": "true", "HX-Target": "user" })).toBe("ada");
  expect(await read("early")).toContain("<h1>&#39;slow&#39; is undefined</h1>");
  await expect(read("late")).rejects.toThrow("terminated");
});
