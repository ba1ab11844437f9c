import { once } from "node:events";
import { get } from "node:http";
import { connect, createServer } from "node:http2";
import { text } from "node:stream/consumers";
import { serve } from "@hono/node-server";
import Fastify from "fastify";
import { Hono } from "hono";
import { DictLoader } from "jingu";
import { DjangoEnvironment } from "jingu/django";
import { fastifyViews } from "jingu/fastify";
import { honoViews } from "jingu/hono";
import { Views } from "jingu/web";
import { describe, expect, onTestFinished, test } from "vitest";
import { FRAMEWORKS } from "./frameworks.mjs";

const [HOST, PATH] = ["shop.test:8000", "/a%20b?x=1"];

/** As Django and Flask print them for this request. */
const MEMBERS = {
  django: {
    scheme: "http",
    is_secure: "False",
    get_host: HOST,
    method: "GET",
    path_info: "/a b",
    get_full_path_info: PATH,
    build_absolute_uri: `http://${HOST}${PATH}`,
    "headers.host": HOST,
    "META.HTTP_USER_AGENT": "UA",
    "META.QUERY_STRING": "x=1",
  },
  jinja: {
    scheme: "http",
    is_secure: "False",
    host_url: `http://${HOST}/`,
    url_root: `http://${HOST}/`,
    base_url: `http://${HOST}/a%20b`,
    "headers.Host": HOST,
    "query_string.decode()": "x=1",
    user_agent: "UA",
    "user_agent.string": "UA",
    is_json: "False",
    content_type: "None",
  },
};

function viewsOf(language, names) {
  const loader = new DictLoader({ "page.html": names.map((name) => `{{ request.${name} }}`).join("|") });
  return new Views({ loader, environment: language === "django" ? new DjangoEnvironment() : undefined });
}

async function visit(framework, views, { setUp, headers } = {}) {
  const { origin, close } = await FRAMEWORKS[framework]({ views, route: () => ["page.html"], setUp });
  onTestFinished(close);
  const [response] = await once(
    get(origin + PATH, { headers: { host: HOST, "user-agent": "UA", ...headers } }),
    "response",
  );
  return text(response);
}

const HTTP2_SERVERS = {
  async fastify(views) {
    const app = Fastify({ http2: true }).register(fastifyViews, { views });
    await app.get("/*", (_, reply) => reply.view("page.html")).listen({ port: 0, host: "127.0.0.1" });
    return app.server;
  },
  hono(views) {
    const { fetch } = new Hono().use(honoViews(views)).get("/*", (c) => c.render("page.html"));
    return serve({ fetch, createServer, port: 0, hostname: "127.0.0.1", overrideGlobalObjects: false });
  },
  node: (views) =>
    createServer(async (request, response) => response.end(await views.render("page.html", {}, { request }))).listen(
      0,
      "127.0.0.1",
    ),
};

describe.each(Object.entries(MEMBERS))("the request of %s", (language, members) => {
  test.each(Object.keys(FRAMEWORKS))("on %s", async (framework) => {
    const page = await visit(framework, viewsOf(language, Object.keys(members)));
    expect(page.split("|")).toEqual(Object.values(members));
  });

  test.each(Object.keys(HTTP2_SERVERS))("over HTTP/2 on %s", async (framework) => {
    const server = await HTTP2_SERVERS[framework](viewsOf(language, [...Object.keys(members), "host"]));
    if (!server.listening) await once(server, "listening");
    const client = connect(`http://127.0.0.1:${server.address().port}`);
    onTestFinished(() => void client.close(() => server.close()));
    const page = await text(client.request({ ":path": PATH, ":authority": HOST, "user-agent": "UA" }));
    expect(page.split("|")).toEqual([...Object.values(members), HOST]);
  });

  test("has a proxy's scheme only where the framework trusts it", async () => {
    const [views, headers] = [viewsOf(language, ["scheme", "is_secure"]), { "X-Forwarded-Proto": "https" }];
    expect(await visit("express", views, { headers })).toBe("http|False");
    expect(await visit("express", views, { headers, setUp: (app) => app.set("trust proxy", true) })).toBe("https|True");
  });
});
