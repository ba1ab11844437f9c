/// <reference types="jingu/vite/client" />
import Fastify from "fastify";
import { Hono } from "hono";
import { Environment, Markup, type Templates } from "jingu";
import "jingu/fastify";
import "jingu/hono";
import { RuntimeEnvironment } from "jingu/runtime";
import { Views } from "jingu/web";
import card from "./templates/card.html.jinja";
import imported from "./templates/order.html?jinja";

const env = new Environment();
const page = env.getTemplate("order.html");
const site = { name: "Shop" };
const line = { title: "Tea", price: 3, added: new Date() };
const order = { id: 1, lines: [line], total: () => 3 };
declare const block: string;

page.render({ site, order });
// @ts-expect-error: no such template
env.getTemplate("ordr.html");
// @ts-expect-error: no variables
page.render();
// @ts-expect-error: the parent reads `site`
page.render({ order });
// @ts-expect-error: the included template reads `title`
page.render({ site, order: { ...order, lines: [{ price: 3, added: 1 }] } });
// @ts-expect-error: the macro reads `price`
page.render({ site, order: { ...order, lines: [{ title: "", added: 1 }] } });
// @ts-expect-error: `attribute=` reads `added`
page.render({ site, order: { ...order, lines: [{ title: "", price: 3 }] } });
// @ts-expect-error: not iterable
page.render({ site, order: { ...order, lines: 3 } });
// @ts-expect-error: not a function
page.render({ site, order: { ...order, total: 3 } });
// @ts-expect-error: required, so not null
page.render({ site: null, order });
// @ts-expect-error: optional, and still a list
page.render({ site, order, tags: 5 });
// @ts-expect-error: the values of a dict are checked
page.render({ site, order, links: { home: { href: "/" } } });

// What is optional.
page.render({ site, order, user: null, tags: null, links: undefined });
page.render({ site, order, user: { unrelated: 1 }, tags: false, links: { home: { url: "/", more: 1 } } });
page.render({ site, order, user: true, tags: { keys: "are looped over" } });
page.render({ site, order, tags: new Markup("text"), links: new Map([["home", { url: "/" }]]) });

// No false alarms.
interface CallSite {
  readonly name: string;
  readonly owner: string;
}
interface Links {
  home: { url: string };
}
class Order {
  readonly lines: readonly (typeof line)[] = [];
  get id(): number {
    return 1;
  }
  total(currency?: string): string {
    return `${currency}`;
  }
}
class Data {
  site = site;
  order = new Order();
}
declare const typed: { site: CallSite; links: Links };
page.render({ ...typed, order: new Order(), extra: 1 });
page.render({ site: { name: "", extra: 1 }, order: { ...order, lines: new Set([{ ...line, more: 1 }]) } });
page.render(new Data());
page.render(new Map<string, unknown>());
page.render({ site: new Map([["name", "Shop"]]), order: { ...order, lines: [new Map<string, number>()] } });
export const declared: Templates["order.html"] = { site, order };
page.render(declared);

// Promises.
async function* stream() {
  yield line;
}
const slow = { site: Promise.resolve(site), order: { ...order, lines: Promise.resolve([Promise.resolve(line)]) } };
await page.renderAsync(slow);
page.generateAsync({ site, order: { ...order, lines: stream() } });
page.stream(slow);
// @ts-expect-error: this mode does not wait
page.render(slow);
// @ts-expect-error: what the promise gives is checked
await page.renderAsync({ order, site: Promise.resolve({}) });
// @ts-expect-error: the same template
(await env.getTemplateAsync("order.html")).render({ site });

// Blocks.
page.renderBlock("body", { order });
page.renderBlock("title", { site });
page.renderBlock(["title", "body"], { site, order });
page.renderBlock(block, { site });
page.stream({ order }, { blocks: "body" });
// @ts-expect-error: no such block
page.renderBlock("bdy", { site, order });
// @ts-expect-error: the block reads `order`
page.renderBlock("body", { site });
env.getTemplate("themed.html").renderBlock("of the unknown parent", {});

// Globals.
env.getTemplate("card.html.jinja").render({ heading: "", request: { path: "" }, url_for: () => "" });
env.getTemplate("empty.html").render();

const views = new Views();
await views.render("order.html", slow);
await views.render("card.html.jinja", { heading: "" });
await views.render("empty.html");
await views.render("order.html", { order }, { blocks: "body" });
await views.render("order.html", { order, RENDER_BLOCKS: ["body"] });
await views.render("other.ejs", { a: 1 });
await views.render("other.html", { a: 1 }, { using: "eta" });
// @ts-expect-error: `order` is missing
await views.render("order.html", { site });
// @ts-expect-error: no context
await views.render("order.html");
// @ts-expect-error: no such template
views.stream("ordr.html", { site, order });
// @ts-expect-error: no such block
await views.render("order.html", { site, order }, { blocks: ["bdy"] });

new Hono()
  .get("/", (c) => c.render("order.html", { site, order }, { stream: true }))
  // @ts-expect-error: `order` is missing
  .get("/", (c) => c.render("order.html", { site }));
Fastify()
  .get("/", (_, reply) => reply.view("order.html", { site, order }))
  // @ts-expect-error: `order` is missing
  .get("/", (_, reply) => reply.view("order.html", { site }));

new RuntimeEnvironment([]).getTemplate("order.html").render({ site, order });
// @ts-expect-error: `order` is missing
new RuntimeEnvironment([]).getTemplate("order.html").render({ site });
imported.render({ site, order });
// @ts-expect-error: `order` is missing
imported.render({ site });
// @ts-expect-error: `heading` is missing
card.render({});
