import fastifyCompress from "@fastify/compress";
import compression from "compression";
import { compress } from "hono/compress";
import { DictLoader } from "jingu";
import { Views } from "jingu/web";
import { expect, onTestFinished, test } from "vitest";
import { FRAMEWORKS } from "./frameworks.mjs";
import { gate } from "./support.ts";

const HEAD = "head ".repeat(400);
const PLUGINS = {
  express: (app) => void app.use(compression()),
  express4: (app) => void app.use(compression()),
  fastify: (app) => app.register(fastifyCompress),
  hono: (app) => void app.use(compress()),
};

test.each(Object.keys(FRAMEWORKS))("%s compresses a page, and does not hold a stream back", async (framework) => {
  const slow = gate();
  const views = new Views({ loader: new DictLoader({ "slow.html": `${HEAD}{{ slow }}` }) });
  const route = ({ url }) =>
    url === "/page" ? ["slow.html"] : ["slow.html", { slow: slow.promise }, { stream: true }];
  const { origin, close } = await FRAMEWORKS[framework]({ views, route, sessions: false, setUp: PLUGINS[framework] });
  onTestFinished(close);
  const headers = { "Accept-Encoding": "gzip" };

  const page = await fetch(`${origin}/page`, { headers });
  expect([page.headers.get("content-encoding"), await page.text()]).toEqual(["gzip", HEAD]);

  let text = "";
  for await (const chunk of (await fetch(origin, { headers })).body.pipeThrough(new TextDecoderStream())) {
    text += chunk;
    if (text === HEAD) slow.open("tail");
  }
  expect(text).toBe(`${HEAD}tail`);
});
