// What runs in the browser and in the worker. `./templates.mjs` is precompiled from ./site.mjs beside a copy of this.
import { DictLoader, Environment, ModuleLoader } from "jingu";
import { ChatTemplate } from "jingu/chat";
import { RuntimeEnvironment } from "jingu/runtime";
import { SandboxedEnvironment } from "jingu/sandbox";
import { CONTEXT, SITE } from "./site.mjs";
import templates from "./templates.mjs";

const loader = new DictLoader(SITE);

async function inEveryMode(environment) {
  const page = environment.getTemplate("page.html");
  const later = { ...CONTEXT, items: new Promise((resolve) => setTimeout(resolve, 1, CONTEXT.items)) };
  return [
    page.render(CONTEXT),
    [...page.generate(CONTEXT)].join(""),
    await page.renderAsync(later),
    await new Response(page.stream(later).toReadableStream()).text(),
  ];
}

function errorOf(work) {
  try {
    work();
    return "none";
  } catch (error) {
    return error.name;
  }
}

export async function report() {
  const sandbox = new SandboxedEnvironment({ loader });
  const chat = new ChatTemplate("{% for m in messages %}<{{ m.role }}>{{ m.content|tojson }}{% endfor %}");
  return {
    automatic: await inEveryMode(new Environment({ loader })),
    sandbox: await inEveryMode(sandbox),
    runtime: await inEveryMode(new RuntimeEnvironment(templates)),
    moduleLoader: await inEveryMode(new Environment({ loader: new ModuleLoader(templates), backend: "compiler" })),
    chat: chat.render({ messages: [{ role: "user", content: "é" }] }),
    runaway: errorOf(() =>
      sandbox
        .fromString(
          "{% set r = range(9999) %}{% for a in r %}{% for b in r %}{% for c in r %}{% endfor %}{% endfor %}{% endfor %}",
        )
        .render(),
    ),
    recursion: errorOf(() => new Environment().fromString("{% macro f() %}{{ f() }}{% endmacro %}{{ f() }}").render()),
    compiler: errorOf(() => new Environment({ backend: "compiler" }).fromString("{{ 1 + x }}").render({ x: 1 })),
  };
}
