import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { printTable } from "./timing.mjs";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const SIZES = (process.env.BENCH_TEMPLATES ?? "1000,10000").split(",").map(Number);

const FILES = {
  "package.json": '{ "type": "module" }',
  "tsconfig.json": JSON.stringify({
    compilerOptions: { strict: true, noEmit: true, skipLibCheck: true, module: "nodenext", types: [] },
    contentMappers: [{ package: "jingu", extensions: [".html"] }],
  }),
  "models.ts": `export interface User { name: string; isAdmin: boolean; address: { city: string } | null }
export interface Row { title: string; price: number; tags: string[]; added: Date; owner: User }`,
  "templates/base.html": `{#import type { User } from "../models.js" #}{#def user: User #}
<title>{% block title %}{% endblock %}</title>{{ user.name }}{% block main %}{% endblock %}`,
  "templates/row.html": '{#import type { Row } from "../models.js" #}{#def row: Row #}<td>{{ row.title }}</td>',
  "templates/forms.html": "{% macro field(name, size=20) %}{#def name: string, size: number #}{{ name }}{% endmacro %}",
};

/** A page of about 1 kB. The first has a typo, which shows that the check is real. */
const page = (index) => `{#import type { Row, User } from "../models.js" #}
{#def user: User, rows: Row[], note${index}?: string #}
{% extends "base.html" %}{% from "forms.html" import field %}
{% block title %}Page ${index} of {{ user.${index === 0 ? "nmae" : "name"}|title }}{% endblock %}
{% block main %}
  {% set total = rows|sum(attribute="price") %}
  {% if user.isAdmin and user.address %}<p>{{ user.address.city.upper() }}</p>{% endif %}
  <p>{{ note${index}|default("No note")|truncate(40) }}</p>
  <table>
  {% for row in rows|sort(attribute="price") %}
    <tr class="{{ loop.cycle('odd', 'even') }}">{% include "row.html" %}
      <td>{{ "%.2f"|format(row.price * 1.2) }}</td><td>{{ row.tags|join(", ") }}</td><td>{{ row.added.year }}</td>
      {% if row.owner.name == user.name %}<td>Yours</td>{% endif %}
    </tr>
  {% else %}<tr><td>Nothing yet</td></tr>{% endfor %}
  </table>
  <p>{{ rows|length }} rows, {{ total|round(2) }} in all</p>
  <form>{{ field("q", size=${index}) }}</form>
{% endblock %}
`;

function secondsFor(count) {
  const folder = mkdtempSync(join(tmpdir(), "jingu-bench-"));
  try {
    for (const name of ["templates", "node_modules"]) mkdirSync(join(folder, name));
    symlinkSync(ROOT, join(folder, "node_modules/jingu"), "junction");
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
    for (let index = 0; index < count; index++) writeFileSync(join(folder, `templates/page${index}.html`), page(index));
    const args = [join(ROOT, "node_modules/typescript/bin/tsc"), "--runExternalCode", "--pretty", "false"];
    const start = performance.now();
    const { stdout } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
    assert.match(stdout, /^templates\/page0\.html\(4,.*'nmae'.*\n$/);
    return (performance.now() - start) / 1000;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function typedTemplates() {
  const times = SIZES.map(secondsFor);
  const rows = SIZES.map((count, index) => [String(count), times[index], times[index] / times[0]]);
  printTable("Typed templates: one run of tsc", ["templates", "seconds", "times the first"], rows);
}
