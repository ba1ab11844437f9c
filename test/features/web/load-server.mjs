import { setTimeout } from "node:timers/promises";
import { DictLoader } from "jingu";
import { Views } from "jingu/web";
import { FRAMEWORKS } from "./frameworks.mjs";

/**
 * The server of the load test, in a process of its own so that its heap can be weighed. Every way by which a value
 * reaches a template carries the user. Sessions come from hooks, as a store of 10,000 sessions would grow by right.
 */

const loader = new DictLoader({
  "layout.html":
    "{% set who = session.user %}{{ get_flashed_messages()|join }} {% block body %}{% endblock %} {{ who }}",
  "state.html": "{% set seen = [] %}{% macro note(user) %}{{ seen.append(user) or seen|join }}{% endmacro %}",
  "form.html": "{{ csrf_token }}",
  "page.html": `{% extends "layout.html" %}{% from "state.html" import note %}
    {% block body %}{{ note(user) }} {{ slow }} {{ processed }} {{ g.local }} {% include "form.html" %}{% endblock %}`,
});

const briefly = (value) => setTimeout(Number(value.slice(1)) % 4, value);

const views = new Views({
  loader,
  session: (request) => ({ user: request.url.split("/").at(-1) }),
  csrfToken: (_request, { session }) => session.user,
  flashes: async (_request, { session }) => ({ info: await briefly(session.user) }),
  contextProcessors: [async (_request, { session }) => ({ processed: await briefly(session.user) })],
});

function route({ url, local }) {
  const [, mode, user] = url.split("/");
  local("local", user);
  return ["page.html", { user, slow: briefly(user) }, { stream: mode === "stream", htmx: ["body"] }];
}

const { origin } = await FRAMEWORKS[process.argv[2]]({ views, route, sessions: false });

process.on("message", async () => {
  // Weak references and finalizers need turns of the event loop between collections.
  for (let round = 0; round < 3; round++) {
    globalThis.gc();
    await setTimeout(20);
  }
  const { heapUsed, external } = process.memoryUsage();
  process.send(heapUsed + external);
});
process.on("disconnect", () => process.exit());
process.send(origin);
