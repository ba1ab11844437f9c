import { Catalogue, DictLoader } from "jingu";
import { Views } from "jingu/web";
import { expect, onTestFinished, test } from "vitest";
import { FRAMEWORKS } from "./frameworks.mjs";

function viewsWith(locale) {
  const loader = new DictLoader({
    "page.html": '{{ _("Yes") }} {% block sum %}{% cache "sum" %}{{ 1234.5|numberformat }}{% endcache %}{% endblock %}',
    "mail.html":
      "{% block subject %}{% autoescape false %}For {{ name }}{% endautoescape %}{% endblock %}" +
      "{% block html %}<b>{{ name }}</b>{% endblock %}",
  });
  const views = new Views({ loader, extensions: ["i18n", "cache"], locale });
  views.environment.installTranslations({ de: new Catalogue({ Yes: "Ja" }) });
  return views;
}

test.each(Object.keys(FRAMEWORKS))(
  "%s: each request has its locale, for pages, streams and fragments",
  async (name) => {
    const views = viewsWith((request) => (name === "hono" ? request.query("lang") : request.query.lang));
    const route = ({ url }) => ["page.html", {}, { htmx: ["sum"], stream: url.includes("stream") }];
    const { origin, close } = await FRAMEWORKS[name]({ views, route, sessions: false });
    onTestFinished(close);
    const get = async (path, headers = {}) => (await fetch(origin + path, { headers })).text();
    const htmx = { "HX-Request": "true", "HX-Target": "sum" };
    expect(await Promise.all([get("/?lang=de"), get("/"), get("/stream?lang=de-DE"), get("/?lang=de", htmx)])).toEqual([
      "Ja 1.234,5",
      "Yes 1,234.5",
      "Ja 1.234,5",
      "1.234,5",
    ]);
  },
);

test("the function may be async, gives way to the option, and runs only for a request", async () => {
  const views = viewsWith(async (request) => request.lang);
  const request = { lang: "de" };
  expect(await views.render("page.html", {}, { request })).toBe("Ja 1.234,5");
  expect(await views.render("page.html", {}, { request, locale: "en" })).toBe("Yes 1,234.5");
  expect(await views.render("page.html", {}, { request: { lang: false } })).toBe("Yes 1,234.5");
  expect(await views.render("page.html")).toBe("Yes 1,234.5");
  await expect(views.render("page.html", {}, { request: { lang: ["de"] } })).rejects.toThrow("gave a list");
  expect(() => viewsWith("de")).toThrow("locale must be a function");
});

test("one template gives the parts of a mail, with only the HTML escaped", async () => {
  const part = (blocks) => viewsWith(undefined).render("mail.html", { name: "R&D" }, { blocks });
  expect([await part("subject"), await part("html")]).toEqual(["For R&D", "<b>R&amp;D</b>"]);
});
