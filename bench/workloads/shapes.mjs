import { escapeHtml as e } from "./hand-escape.mjs";

/** Templates of other shapes, to keep the tuning general. Only Jingu and a hand-written function run these. */

const users = Array.from({ length: 100 }, (_, index) => ({
  name: `user ${index}`,
  email: `User${index}@example.com`,
  age: 20 + (index % 50),
  score: index * 1.25 + 0.1,
  active: index % 3 !== 0,
  settings: { theme: "dark", lang: "en", size: index },
}));
const money = (amount) => `$${amount.toFixed(2)}`;
const link = (kind, id) => `/${kind}/${id}`;
const tree = (depth) =>
  [0, 1, 2].map((nth) => ({ label: `n${depth}${nth}`, children: depth > 0 ? tree(depth - 1) : [] }));
const data = () => ({ users, tree: tree(3), link });

function shape(main, each, { templates, autoescape = false } = {}) {
  const hand = ({ users }) => {
    let out = "";
    for (let index = 0; index < users.length; index++) out += each(users[index], index);
    return out;
  };
  return { autoescape, data, filters: { money }, jinja: { main, ...templates }, hand };
}

const overUsers = (body) => `{% for user in users %}${body}{% endfor %}`;
const walk = (nodes) =>
  nodes.reduce(
    (out, { label, children }) => `${out}<li>${label}${children.length > 0 ? `<ul>${walk(children)}</ul>` : ""}</li>`,
    "",
  );

export const shapes = {
  "dict items": shape(
    overUsers("{% for key, value in user.settings.items() %}{{ key }}={{ value }};{% endfor %}"),
    (user) => {
      let out = "";
      for (const [key, value] of Object.entries(user.settings)) out += `${key}=${value};`;
      return out;
    },
  ),
  "include in a loop": shape(overUsers('{% include "row.html" %}'), (user) => `<p>${e(user.name)} is ${user.age}</p>`, {
    autoescape: true,
    templates: { row: "<p>{{ user.name }} is {{ user.age }}</p>" },
  }),
  "macro with keywords": shape(
    `{% import "forms.html" as forms %}${overUsers("{{ forms.input(user.name, value=user.email) }}")}`,
    (user) => `<input name="${e(user.name)}" type="${e("text")}" value="${e(user.email)}">`,
    {
      autoescape: true,
      templates: {
        forms:
          '{% macro input(name, type="text", value="") %}<input name="{{ name }}" type="{{ type }}" value="{{ value }}">{% endmacro %}',
      },
    },
  ),
  "call block": shape(
    `{% macro card(title) %}<h3>{{ title }}</h3>{{ caller() }}{% endmacro %}${overUsers("{% call card(user.name) %}<p>{{ user.email }}</p>{% endcall %}")}`,
    (user) => `<h3>${e(user.name)}</h3><p>${e(user.email)}</p>`,
    { autoescape: true },
  ),
  "your functions": shape(
    overUsers('{{ link("users", user.age) }} {{ user.score|money }}\n'),
    (user) => `${link("users", user.age)} ${money(user.score)}\n`,
  ),
  "string methods": shape(
    overUsers(
      '{% if user.name.startswith("user") %}{{ user.email.lower().split("@")[0] }} {{ user.settings.get("lang", "x") }}{% endif %}',
    ),
    (user) =>
      user.name.startsWith("user") ? `${user.email.toLowerCase().split("@")[0]} ${user.settings.lang ?? "x"}` : "",
  ),
  formatting: shape(
    overUsers(
      '{{ "%-10s %3d %.1f"|format(user.name, user.age, user.score) }} {{ user.name|title }} {{ user.name|length }}\n',
    ),
    (user) =>
      `${user.name.padEnd(10)} ${String(user.age).padStart(3)} ${user.score.toFixed(1)} ${user.name[0].toUpperCase()}${user.name.slice(1)} ${user.name.length}\n`,
  ),
  conditions: shape(
    overUsers(
      '{{ loop.cycle("odd", "even") }}{% if user.nick is defined %}?{% elif user.active and user.age in [21, 22, 25] %}+{% elif "9" in user.name or loop.index is even %}-{% endif %}{{ "," if not loop.last }}',
    ),
    (user, index) =>
      (index % 2 ? "even" : "odd") +
      (user.nick !== undefined
        ? "?"
        : user.active && [21, 22, 25].includes(user.age)
          ? "+"
          : user.name.includes("9") || index % 2 === 1
            ? "-"
            : "") +
      (index < 99 ? "," : ""),
  ),
  "range and namespace": {
    ...shape(
      "{% set ns = namespace(total=0) %}{% for i in range(30) %}{% for j in range(10) %}{% set ns.total = ns.total + i * j %}{{ ns.total % 7 }}{% endfor %}{% endfor %}",
    ),
    hand() {
      let [out, total] = ["", 0];
      for (let i = 0; i < 30; i++) {
        for (let j = 0; j < 10; j++) {
          total += i * j;
          out += total % 7;
        }
      }
      return out;
    },
  },
  pipeline: {
    ...shape(
      '{{ users|selectattr("active")|selectattr("age", "gt", 30)|map(attribute="name")|map("upper")|join(", ") }}',
    ),
    hand: ({ users }) =>
      users
        .filter((user) => user.active && user.age > 30)
        .map((user) => user.name.toUpperCase())
        .join(", "),
  },
  "recursive loop": {
    ...shape(
      "{% for node in tree recursive %}<li>{{ node.label }}{% if node.children %}<ul>{{ loop(node.children) }}</ul>{% endif %}</li>{% endfor %}",
    ),
    hand: ({ tree }) => walk(tree),
  },
};
