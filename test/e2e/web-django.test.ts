import { fileURLToPath } from "node:url";
import { DjangoEnvironment } from "jingu/django";
import { Views } from "jingu/web";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { FRAMEWORKS } from "../features/web/frameworks.mjs";
import { folderWith, gate } from "../features/web/support.ts";
import { launchChromium } from "./chromium.ts";

const HTMX = fileURLToPath(import.meta.resolve("htmx.org/dist/htmx.js"));

const JINJA = { "home.html": `<h1>{{ site.upper() }}</h1><a href="{{ url_for('birds', kind='sea') }}">Birds</a>` };
const PROJECT = {
  "base.html": '{% extends "base.html" %}{% block title %}{{ block.super }} of {{ site|title }}{% endblock %}',
  "home.html": "<h1>Django's home</h1>",
  "broken.html": "<p>\n{% if a %}{{ a(1) }}{% endif %}",
};
const APP = {
  "base.html": `<script src="/htmx.js"></script><h1>{% block title %}Birds{% endblock %}</h1>
    {% for message in messages %}<p class="{{ message.tags }}">{{ message }}</p>{% endfor %}{% block main %}{% endblock %}`,
  "birds.html": `{% extends "base.html" %}{% block main %}
    <div id="rows">{% partialdef rows inline %}{{ request.GET.kind }} {{ request.GET.page|default:1 }}{% endpartialdef %}</div>
    <button hx-get="{% url 'birds' %}{% querystring page=2 %}" hx-target="#rows">More</button>
    <form method="post" action="{% url 'home' %}">{% csrf_token %}<button>Save</button></form>{% endblock %}`,
  "slow.html": `{% extends "base.html" %}{% block main %}<p>${"Counting. ".repeat(200)}</p><output>{{ total }}</output>{% endblock %}`,
};

const running = {};
beforeAll(async () => {
  running.browser = await launchChromium();
});
afterAll(() => running.browser?.close());

describe.each(["express", "fastify", "hono"])("Jinja and Django side by side on %s", (framework) => {
  async function open(total) {
    const django = { environment: new DjangoEnvironment(), dirs: folderWith(PROJECT), appDirs: folderWith(APP) };
    const views = new Views({
      dirs: folderWith(JINJA),
      backends: [django],
      routes: { home: "/", birds: "/birds" },
      contextProcessors: [() => ({ site: "the coast" })],
      csrfField: "_csrf",
      debug: true,
    });
    const route = ({ url, flash }) => {
      if (url === "/") flash("success", "Welcome <back>");
      if (url.startsWith("/birds")) return ["birds.html", {}, { htmx: "rows" }];
      if (url === "/slow") return ["slow.html", { total }, { stream: true }];
      return url === "/broken" ? ["broken.html"] : ["home.html", {}, { using: url === "/old" ? "django" : undefined }];
    };
    const { origin, close } = await FRAMEWORKS[framework]({ views, route });
    const page = await running.browser.newPage({ baseURL: origin });
    await page.route("**/htmx.js", (request) => request.fulfill({ path: HTMX }));
    onTestFinished(async () => {
      await page.close();
      await close();
    });
    return page;
  }

  test("a visitor goes from one to the other, loads a partial and sends a form", async () => {
    const page = await open();
    await page.goto("/old");
    expect(await page.textContent("h1")).toBe("Django's home");
    await page.goto("/");
    expect(await page.textContent("h1")).toBe("THE COAST");
    await page.click("a");
    expect(await page.textContent(".success")).toBe("Welcome <back>");
    expect(await page.textContent("h1")).toBe("Birds of The Coast");
    await page.click("text=More");
    await expect.poll(() => page.innerHTML("#rows"), { timeout: 10_000 }).toBe("sea 2");
    await page.click("text=Save");
    await page.waitForURL("/");
    expect(await page.textContent("body")).toBe("accepted");
  });

  test("a stream shows its start before its data is there", async () => {
    const total = gate();
    const page = await open(total.promise);
    await page.goto("/slow", { waitUntil: "commit" });
    expect(await page.textContent("h1")).toBe("Birds of The Coast");
    total.open(42);
    await page.waitForLoadState();
    expect(await page.textContent("output")).toBe("42");
  });

  test("the debug page shows the failing line", async () => {
    const page = await open();
    expect((await page.goto("/broken")).status()).toBe(500);
    expect(await page.textContent("body")).toMatch(/TemplateSyntaxError[\s\S]*\{\{ a\(1\) \}\}/);
  });
});
