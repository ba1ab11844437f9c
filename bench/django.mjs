import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { DictLoader, DjangoEnvironment } from "../dist/node/django.js";
import { jinguTemplate } from "./jingu.mjs";
import { printTable, timeAll } from "./timing.mjs";
import { page } from "./workloads/page.mjs";
import { table } from "./workloads/table.mjs";

const BADGE = '<span class="{{ kind }}">{{ text }}</span>';

/** The page with this in place of each call of its macro. */
function pageWith(jinjaBadge, djangoBadge) {
  const { base, nav, main } = page.jinja;
  const bare = main.replace('{% from "macros.html" import badge %}', "");
  const [jinja, django] = [jinjaBadge, djangoBadge].map((badge) => bare.replace('{{ badge(tag, "tag") }}', badge));
  return {
    ...page,
    jinja: { base, nav, badge: BADGE, main: jinja },
    django: { base, nav, badge: BADGE, main: django.replace("loop.index", "forloop.counter") },
  };
}

const inline = '<span class="tag">{{ tag }}</span>';
const blocks = {
  base: "{% for row in rows %}{% block row SCOPED%}<td>{{ row.0 }}</td>{% endblock %}{% endfor %}",
  main: '{% extends "base.html" %}{% block row %}<tr>{{ SUPER }}</tr>{% endblock %}',
};
const blocksWith = (scoped, parent) => ({
  base: blocks.base.replace("SCOPED", scoped),
  main: blocks.main.replace("SUPER", parent),
});

const WORKLOADS = {
  table: { ...table, django: table.jinja },
  page: pageWith(inline, inline),
  "page with 150 includes": pageWith(
    '{% with text=tag, kind="tag" %}{% include "badge.html" %}{% endwith %}',
    '{% include "badge.html" with text=tag kind="tag" %}',
  ),
  "200 blocks": { ...table, jinja: blocksWith("scoped ", "super()"), django: blocksWith("", "block.super") },
};

/** Django's text and its time in microseconds, or nothing if python3 has no Django. */
function inPython(templates, data) {
  const script = fileURLToPath(new URL("with_django.py", import.meta.url));
  const { status, stdout } = spawnSync("python3", [script], { input: JSON.stringify({ templates, data }) });
  return status === 0 ? JSON.parse(stdout) : undefined;
}

export async function djangoLanguage() {
  const rows = [];
  for (const [name, workload] of Object.entries(WORKLOADS)) {
    const data = workload.data();
    const templates = Object.fromEntries(Object.entries(workload.django).map(([key, text]) => [`${key}.html`, text]));
    const django = new DjangoEnvironment({ loader: new DictLoader(templates) }).getTemplate("main.html");
    const jinja = jinguTemplate(workload);
    const python = inPython(templates, data);
    assert.equal(django.render(data).replaceAll("&quot;", "&#34;"), jinja.render(data));
    if (python) assert.equal(django.render(data), python.text);
    const times = await timeAll({ django: () => django.render(data), jinja: () => jinja.render(data) });
    rows.push([name, times.django, times.django / times.jinja, python && python.microseconds / times.django]);
  }
  printTable("Django's language", ["", "µs", "multiple of our Jinja's time", "times as fast as Django"], rows);
}
