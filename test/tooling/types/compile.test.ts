import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../commands/scratch.ts";

/** The programs in ./programs say with `@ts-expect-error` what must not compile. */

const TEMPLATES = {
  "templates/base.html": `<title>{% block title %}{{ site.name }}{% endblock %}</title>
    {% if user %}{{ user.name }}{% endif %}{% for tag in tags|default([]) %}{{ tag }}{% endfor %}
    {% if links is defined %}{% for text, link in links.items() %}{{ link.url }}{% endfor %}{% endif %}
    {% block body %}{% endblock %}`,
  "templates/order.html": `{% extends "base.html" %}{% from "macros.html" import price %}
    {% block body %}{{ order.id }} {{ order.total() }} {{ currency }}
    {% for line in order.lines|sort(attribute="added") %}{% include "line.html" %}{{ price(line) }}{% endfor %}
    {% endblock %}`,
  "templates/line.html": "{{ line.title }}",
  "templates/macros.html": "{% macro price(item) %}{{ item.price }}{% endmacro %}",
  "templates/themed.html": "{% extends theme|default('base.html') %}",
  "templates/card.html.jinja": "{{ heading }} {{ request.path }} {{ url_for('home') }}",
  "templates/empty.html": "",
  "django/posts.django": `{% partialdef row %}{{ post.title }} {{ post.author.name }}{% endpartialdef %}{{ name.upper }}
      {% for post in posts %}{% partial row %}{% endfor %}{% for key, total in totals.items %}{{ total }}{% endfor %}`,
  "nunjucks/posts.njk": `{% macro row(post) %}{{ post.author.name }}{% endmacro %}{{ name.length }}
      {% for post in posts %}{{ row(post) }}{% endfor %}`,
};

function application() {
  const folder = scratch(TEMPLATES);
  cpSync(join(ROOT, "test/tooling/types/programs"), folder.cwd, { recursive: true });
  mkdirSync(join(folder.cwd, "node_modules"));
  symlinkSync(ROOT, join(folder.cwd, "node_modules/jingu"), "junction");
  for (const name of ["@types", "fastify", "hono"]) {
    symlinkSync(join(ROOT, "node_modules", name), join(folder.cwd, "node_modules", name), "junction");
  }
  const tsc = (line) => {
    const options = `--noEmit --strict --module nodenext --target es2023 --types node --pretty false ${line}`;
    const args = [join(ROOT, "node_modules/typescript/bin/tsc"), ...options.split(" ")];
    const { stdout, stderr, status } = spawnSync(process.execPath, args, { cwd: folder.cwd, encoding: "utf8" });
    return { output: stdout + stderr, status };
  };
  return { ...folder, tsc };
}

test("the declarations check a program's data, and break no older program", { timeout: 120_000 }, () => {
  const { jingu, tsc } = application();
  expect(jingu("types templates -o templates.d.ts --global currency")).toMatchObject({ status: 0, stderr: "" });
  for (const name of ["django", "nunjucks"]) {
    expect(jingu(`types ${name} --language ${name} -o ${name}.d.ts`)).toMatchObject({ status: 0, stderr: "" });
  }
  const files = "templates.d.ts django.d.ts nunjucks.d.ts jinja.mts others.mts released.mts";
  expect(tsc(`--exactOptionalPropertyTypes ${files}`)).toEqual({ output: "", status: 0 });
});

test("without the declarations nothing changes", { timeout: 120_000 }, () => {
  expect(application().tsc("--skipLibCheck released.mts")).toEqual({ output: "", status: 0 });
});
