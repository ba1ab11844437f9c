import { randomUUID } from "node:crypto";
import { fileURLToPath } from "node:url";
import flash from "connect-flash";
import { csrfSync } from "csrf-sync";
import express from "express";
import session from "express-session";
import { loadCatalogues } from "jingu";
import { expressViews } from "jingu/express";
import { Views } from "jingu/web";
import { addSighting, countsByBird, countsByPlace, sightingsBefore } from "./sightings.js";

const routes = { log: "/", report: "/report", totals: "/totals", static: "/static/*filename" };
const languages = { en: "English", de: "Deutsch" };

/** The visitor's choice, or else the browser's. */
const localeOf = (request) => request.session?.locale ?? (request.acceptsLanguages(Object.keys(languages)) || "en");

const views = new Views({
  dirs: [new URL("templates", import.meta.url)],
  debug: process.env.NODE_ENV !== "production",
  liveReload: true,
  extensions: ["i18n", "components"],
  locale: localeOf,
  trimBlocks: true,
  lstripBlocks: true,
  routes,
  config: { siteName: "Marsh Log", languages },
  contextProcessors: [(request) => ({ current_path: request.path, locale: localeOf(request) })],
});
views.environment.installTranslations(loadCatalogues(new URL("locales", import.meta.url)));

const app = express();
expressViews(app, views);

app.get("/static/htmx.js", (_req, res) => {
  res.sendFile(fileURLToPath(import.meta.resolve("htmx.org/dist/htmx.min.js")), { dotfiles: "allow" });
});
app.use("/static", express.static(fileURLToPath(new URL("static", import.meta.url))));
app.use(express.urlencoded());
app.use(session({ secret: randomUUID(), resave: false, saveUninitialized: false }), flash());
app.use(csrfSync({ getTokenFromRequest: (req) => req.body?._csrf }).csrfSynchronisedProtection);
app.use((req, res, next) => {
  if (Object.hasOwn(languages, req.query.lang)) req.session.locale = String(req.query.lang);
  res.vary("Accept-Language").vary("Cookie");
  next();
});

// One template serves the page and the fragment. htmx aims at the element "more", and gets the block "rows".
app.get(routes.log, (req, res) => {
  res.render("log.html", sightingsBefore(Number(req.query.before) || Infinity), { htmx: { more: "rows" } });
});

app.get(routes.report, (_req, res) => res.render("report.html", { form: {}, errors: {} }));

app.post(routes.report, (req, res) => {
  const form = { bird: String(req.body.bird ?? "").trim(), place: String(req.body.place ?? "").trim() };
  const errors = { bird: !form.bird, place: !form.place };
  if (errors.bird || errors.place) return res.status(422).render("report.html", { form, errors });
  addSighting(form);
  req.flash("added", form.bird);
  res.redirect(303, views.urlFor("log"));
});

// Both queries start now. Each part of the page goes out as soon as its data is there.
app.get(routes.totals, (_req, res) => {
  res.render("totals.html", { by_bird: countsByBird(), by_place: countsByPlace() }, { stream: true });
});

app.use((error, _req, res, next) => {
  if (error.code !== "EBADCSRFTOKEN") return next(error);
  res.status(403).render("report.html", { form: {}, errors: { expired: true } });
});

const server = app.listen(Number(process.env.PORT ?? 3000), "127.0.0.1", (error) => {
  if (error) throw error;
  console.log(`Marsh Log is at http://127.0.0.1:${server.address().port}`);
});
