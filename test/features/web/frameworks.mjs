import { once } from "node:events";
import fastifyCookie from "@fastify/cookie";
import fastifyCsrf from "@fastify/csrf-protection";
import fastifyFlash from "@fastify/flash";
import fastifyForms from "@fastify/formbody";
import fastifySession from "@fastify/session";
import { serve } from "@hono/node-server";
import flash from "connect-flash";
import { csrfSync } from "csrf-sync";
import express5 from "express";
import session from "express-session";
import express4 from "express4";
import Fastify from "fastify";
import { Hono } from "hono";
import { MemoryStore, sessionMiddleware } from "hono-sessions";
import { expressViews } from "jingu/express";
import { fastifyViews } from "jingu/fastify";
import { honoViews } from "jingu/hono";

/**
 * The same application in each framework, with its usual session, flash and CSRF packages. A POST to `/` is accepted
 * only with a good token. Every other request goes to `route`, which gets a few verbs and gives the arguments of the
 * view. Errors are told to `onError`, and answered by the framework's own handler. `setUp` gets the application first.
 */

const secret = "a secret of at least thirty-two characters";

async function listening(server) {
  if (!server.listening) await once(server, "listening");
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { origin: `http://127.0.0.1:${server.address().port}`, close };
}

function startExpress(express, { views, route, onError = () => {}, sessions = true, setUp }) {
  const app = express().set("env", "development");
  setUp?.(app);
  expressViews(app, views);
  app.use(express.urlencoded({ extended: true }), express.json());
  if (sessions) {
    app.use(session({ secret, resave: false, saveUninitialized: false }), flash());
    app.use(csrfSync({ getTokenFromRequest: (req) => req.body?._csrf }).csrfSynchronisedProtection);
  }
  app.post("/", (_req, res) => res.send("accepted"));
  app.all(/./, async (req, res) => {
    const view = await route({
      url: req.url,
      status: (code) => res.status(code),
      header: (name, value) => res.set(name, value),
      local: (name, value) => Object.assign(res.locals, { [name]: value }),
      remember: (name, value) => Object.assign(req.session, { [name]: value }),
      flash: (category, message) => req.flash(category, message),
    });
    res.render(...view);
  });
  app.use((error, _req, _res, next) => {
    onError(error);
    next(error);
  });
  return listening(app.listen(0, "127.0.0.1"));
}

export const FRAMEWORKS = {
  express: (options) => startExpress(express5, options),
  express4: (options) => startExpress(express4, options),

  async fastify({ views, route, onError = () => {}, sessions = true, setUp }) {
    const app = Fastify();
    await setUp?.(app);
    await app.register(fastifyViews, { views }).register(fastifyForms);
    if (sessions) {
      await app.register(fastifyCookie);
      await app.register(fastifySession, { secret, saveUninitialized: false, cookie: { secure: false } });
      await app.register(fastifyFlash).register(fastifyCsrf, { sessionPlugin: "@fastify/session" });
      app.post("/", { preHandler: app.csrfProtection }, async () => "accepted");
    }
    app.addHook("onError", async (_request, _reply, error) => onError(error));
    app.all("/*", async (request, reply) => {
      const view = await route({
        url: request.url,
        status: (code) => void reply.code(code),
        header: (name, value) => void reply.header(name, value),
        local: (name, value) => Object.assign(reply.locals, { [name]: value }),
        remember: (name, value) => request.session.set(name, value),
        flash: (category, message) => request.flash(category, message),
      });
      return reply.view(...view);
    });
    await app.listen({ port: 0, host: "127.0.0.1" });
    return listening(app.server);
  },

  hono({ views, route, onError = () => {}, sessions = true, setUp }) {
    const app = new Hono();
    setUp?.(app);
    app.use(honoViews(views));
    app.use(async (c, next) => {
      await next();
      if (c.error) onError(c.error);
    });
    if (sessions) {
      app.use(sessionMiddleware({ store: new MemoryStore() }), (c, next) => {
        // Hono's own CSRF middleware goes by the origin, and has no token.
        c.set("csrfToken", () => {
          if (!c.var.session.get("token")) c.var.session.set("token", crypto.randomUUID());
          return c.var.session.get("token");
        });
        return next();
      });
    }
    app.post("/", async (c) =>
      (await c.req.parseBody())._csrf === c.var.session.get("token") ? c.text("accepted") : c.text("refused", 403),
    );
    app.all("/*", async (c) => {
      const view = await route({
        url: c.req.url.replace(/^\w+:\/\/[^/]+/, ""),
        status: (code) => c.status(code),
        header: (name, value) => c.header(name, value),
        local: (name, value) => c.set(name, value),
        remember: (name, value) => c.var.session.set(name, value),
        flash: (category, message) => c.var.session.flash(category, message),
      });
      return c.render(...view);
    });
    return listening(serve({ fetch: app.fetch, port: 0, hostname: "127.0.0.1", overrideGlobalObjects: false }));
  },
};
