// A use of a component against a call of the macro that writes the same text.
import { equal } from "node:assert/strict";
import { DictLoader, Environment } from "../dist/node/index.js";
import { printTable, timeAll } from "./timing.mjs";

const USES = 1000;
const rows = Array.from({ length: USES }, (_, id) => ({ id, name: `Order ${id}`, url: `/orders/${id}` }));

/** Each has its parameters, then its body and its use as a component, and then the same as a macro. */
const SHAPES = {
  arguments: {
    params: 'label, href, tone="plain"',
    component: [
      '<a class="{{ tone }}" href="{{ href }}">{{ label }}</a>',
      '<Item :label="row.name" :href="row.url" />',
    ],
    macro: ['<a class="{{ tone }}" href="{{ href }}">{{ label }}</a>', "{{ item(label=row.name, href=row.url) }}"],
  },
  content: {
    params: "title",
    component: ["<div><h2>{{ title }}</h2>{{ content }}</div>", '<Item :title="row.name"><p>{{ row.url }}</p></Item>'],
    macro: [
      "<div><h2>{{ title }}</h2>{{ caller() }}</div>",
      "{% call item(title=row.name) %}<p>{{ row.url }}</p>{% endcall %}",
    ],
  },
  attrs: {
    params: "label",
    component: ["<a {{ attrs.render() }}>{{ label }}</a>", '<Item :label="row.name" class="wide" :href="row.url" />'],
    macro: ["<a{{ kwargs|xmlattr }}>{{ label }}</a>", '{{ item(label=row.name, class="wide", href=row.url) }}'],
  },
};

function contendersOf({ params, component, macro }) {
  const each = (use) => `{% for row in rows %}${use}{% endfor %}`;
  const loader = new DictLoader({
    "components/Item.html": `{#def ${params} #}\n${component[0]}\n`,
    "macros.html": `{% macro item(${params}) %}${macro[0]}{% endmacro %}`,
    "component.html": each(component[1]),
    "macro.html": `{% from "macros.html" import item %}${each(macro[1])}`,
  });
  const env = new Environment({ loader, extensions: ["components"] });
  const renderer = (name) => () => env.getTemplate(name).render({ rows });
  return { component: renderer("component.html"), macro: renderer("macro.html") };
}

export async function components() {
  const table = [];
  for (const [name, shape] of Object.entries(SHAPES)) {
    const contenders = contendersOf(shape);
    equal(contenders.component(), contenders.macro());
    const { component, macro } = await timeAll(contenders);
    table.push([name, (component * 1000) / USES, (macro * 1000) / USES, component / macro]);
  }
  printTable("Components (ns for each use)", ["with", "component", "macro", "ratio"], table);
}
