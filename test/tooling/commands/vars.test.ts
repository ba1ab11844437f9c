import { expect, test } from "vitest";
import { SAVED_AS, scratch } from "./scratch.ts";

function varsOf(text, others = {}) {
  const { status, stdout } = scratch({ "a.j2": text, ...others }).jingu("vars a.j2");
  expect(status).toBe(0);
  return stdout.trimEnd().replaceAll("\n", " ");
}

test.each([
  ["{{ a.b.c }}{{ a['d']['e-f'] }}{{ g[0].h }}{{ g[i].j }}", 'a a.b.c a.d["e-f"] g g[].h g[].j i'],
  ["{% for p in a.ports if p.up %}{{ p.name }}{{ loop.index }}{% endfor %}", "a a.ports a.ports[].name a.ports[].up"],
  ["{% set b = a.b %}{% with c = b.c %}{{ c.d }}{% endwith %}{{ c }}{{ range(2) }}", "a a.b.c.d c"],
  ["{% if a %}{% set b = 1 %}{% set c = 1 %}{% else %}{% set c = 2 %}{% endif %}{{ b }}{{ c }}", "a b"],
  [
    "{% for k, v in (a|default({})).items() %}{{ k.upper() }}{{ v.b.strip() }}{% endfor %}{{ c.get('d') }}{{ c.e() }}",
    "a a[].b c c.d c.e",
  ],
  ["{{ (a|selectattr('b')|sort(attribute='c,d')|map(attribute='e.f')|first).g }}", "a a[].b a[].c a[].d a[].e.f.g"],
  [
    "{{ a|map(x => x.b) }}{{ [y.c for y in a] }}{% for k, g in a|groupby('d') %}{{ g[0].e }}{% endfor %}",
    "a a[].b a[].c a[].d a[].e",
  ],
  [
    "{% macro m(n, o=c) %}{{ n.b }}{{ o.d }}{{ m(n.next) }}{{ caller() }}{% endmacro %}{{ m(a) }}",
    "a a.b a.next c c.d",
  ],
  [
    "{% macro unused(n) %}{{ n.b }}{{ a }}{% endmacro %}{% trans n=b.size %}{{ c }}{% pluralize %}{% endtrans %}",
    "a b b.size c",
  ],
])("%s", (text, expected) => expect(varsOf(text)).toBe(expected));

test("through parents, leaving out the blocks that are replaced", () => {
  const base = "{{ site.name }}{{ title }}{% block a %}{{ gone }}{% endblock %}{% block b %}{{ kept }}{% endblock %}";
  const child = `{% extends "base" %}{% set title = page.title %}{{ silent }}
    {% block a %}{{ own }}{% endblock %}{% block b %}{{ super() }}{% endblock %}`;
  expect(varsOf(child, { base })).toBe("kept own page page.title site site.name");
});

test("through includes, which see the names around them", () => {
  const others = { row: '{{ row.id }}{{ unit }}{% include "row" %}' };
  expect(varsOf('{% set t = "row" %}{% for row in rows %}{% include t %}{% endfor %}', others)).toBe(
    "rows rows[].id unit",
  );
});

test("through imports, as far as their macros are used", () => {
  const lib = "{% macro format(u) %}{{ u.name }}{{ site }}{% endmacro %}{% macro other() %}{{ unused }}{% endmacro %}";
  expect(varsOf('{% import "lib" as l with context %}{{ l.format(user) }}', { lib })).toBe("site user user.name");
  const { jingu } = scratch({ "a.j2": '{% from "lib" import format %}{{ format(u=user) }}', lib });
  expect(JSON.parse(jingu("vars a.j2 --format json").stdout)).toEqual({
    variables: ["user"],
    paths: ["user.name"],
    globals: ["site"],
    templates: ["a.j2", "lib"],
    complete: true,
  });
});

test("says where it could not follow", () => {
  const { jingu } = scratch({
    "a.j2": "{% extends p %}{% block a %}{{ b }}{% endblock %}",
    "b.j2": '{% include "c" %}',
  });
  expect(jingu("vars a.j2")).toMatchObject({
    status: 0,
    stdout: "b\np\n",
    stderr: expect.stringMatching(/^a.j2:1:12: warning/),
  });
  expect(jingu("vars b.j2")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^b.j2:1:12: template 'c' not found/),
  });
  expect(jingu("vars -", "{{ a b }}")).toMatchObject({ status: 1, stderr: expect.stringMatching(/^<stdin>:1:6: /) });
  expect(jingu("vars none.j2").status).toBe(2);
});

test.each(Object.entries(SAVED_AS))("reads %s", (_, save) => {
  expect(varsOf(save('{{ é }}\n{% include "b" %}\n'), { b: save("{{ b.c }}\n") })).toBe("b b.c é");
});
