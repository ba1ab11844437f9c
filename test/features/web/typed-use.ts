import express, { type Request } from "express";
import Fastify, { type FastifyReply, type FastifyRequest } from "fastify";
import { type Context, Hono, type HonoRequest } from "hono";
import { expressEngine, expressViews } from "jingu/express";
import { fastifyViews } from "jingu/fastify";
import { honoViews } from "jingu/hono";
import { htmxBlocks, Views } from "jingu/web";

/** Only type-checked, never run. */

const plain = new Views({ dirs: ["templates"] });
const forExpress = new Views({ contextProcessors: [(request: Request) => ({ path: request.path })] });
const forFastify = new Views<FastifyRequest, FastifyReply>({
  csrfToken: (_, { response }) => String(response.statusCode),
});
const forHono = new Views<HonoRequest, Context>({ contextProcessors: [(request) => ({ q: request.query("q") })] });

const app = express();
expressViews(app, plain);
expressViews(app, forExpress);
// @ts-expect-error: these views expect another framework's request
expressViews(app, forHono);
app.engine("html", expressEngine(plain));
app.get("/", (req, res) => {
  res.render("a.html");
  res.render("a.html", {}, (_error, html) => res.send(html.trim()));
  res.render(["a.html", "b.html"], {}, { stream: true, blocks: htmxBlocks(req, res, ["rows"]) });
  res.render("a.html", {}, { blocks: "rows" }, (error, html) => res.send(error?.message ?? html.trim()));
  res.render(["a.html"], (_error, html) => res.send(html.trim()));
  app.render("a.html", {}, { blocks: "rows" }, (_error, html) => html.trim());
  // @ts-expect-error: no such option
  res.render("a.html", {}, { streamed: true });
});

Fastify()
  .register(fastifyViews, { views: plain })
  .register(fastifyViews, { views: forFastify })
  .get("/", (_request, reply) => reply.code(404).view("a.html", reply.locals, { htmx: { more: "rows" } }));

new Hono().use(honoViews(plain), honoViews(forHono)).get("/", (c) => c.render("a.html", {}, { htmx: ["rows"] }));
