import { expect, test, vi } from "vitest";
import { SAVED_AS, scratch } from "../commands/scratch.ts";

test("names the template and line of each field, however the file was saved", () => {
  const saved = Object.values(SAVED_AS).map((save, index) => [
    `views/${index}.md`,
    save("é\n{{ user.nmae }}{{ site }}"),
  ]);
  const { jingu } = scratch({
    ...Object.fromEntries(saved),
    "views/logo.png": Buffer.from([0x89, 0, 0xff]),
    "jingu.config.yaml": "globals: [site]",
  });
  const { stdout, status } = jingu("types views");
  expect(status).toBe(0);
  for (const index of saved.keys()) expect(stdout).toMatch(new RegExp(`Read at ${index}.md:2 \\*/\\s+nmae: unknown`));
  expect(stdout).not.toMatch(/site|logo/);
});

test("a template with an error is reported, and keeps its name", () => {
  const { jingu } = scratch({
    "views/a.html": "{{ a b }}",
    "views/b.html": '{% include "c.html" %}',
    "own.d.ts": "export {};",
  });
  const { stdout, stderr, status } = jingu("types views");
  expect(status).toBe(1);
  expect(stdout).toContain('"a.html": object;');
  expect(stderr).toMatch(/note: views.b.html:1:12: template 'c.html' not found[\s\S]*views.a.html:1:6: /);
  expect(jingu("types views -o types.ts")).toMatchObject({ status: 2, stderr: expect.stringContaining(".d.ts") });
  expect(jingu("types views -o own.d.ts")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not written by"),
  });
});

test("--watch follows changed and new files, and --check tells a stale file", { timeout: 60_000 }, async () => {
  const { jingu, start, write, read } = scratch({ "views/mail/a.html": "{{ first }}" });
  const child = start("types views -o t.d.ts --watch");
  const written = (text) => vi.waitFor(() => expect(String(read("t.d.ts"))).toContain(text), 20_000);
  await written("first: unknown");
  write("views/mail/a.html", "{{ second }}");
  await written("second: unknown");
  write("views/mail/b.html", "");
  await written('"mail/b.html"');
  await new Promise((done) => child.on("exit", done).kill());

  write("t.d.ts", String(read("t.d.ts")).replaceAll("\n", "\r\n"));
  expect(jingu("types views -o t.d.ts --check")).toMatchObject({ status: 0, stdout: "" });
  write("views/mail/b.html", "{{ third }}");
  expect(jingu("types views -o t.d.ts --check")).toMatchObject({ status: 1, stdout: expect.stringContaining("third") });
  expect(String(read("t.d.ts"))).not.toContain("third");
});

test("vars writes a JSON Schema", () => {
  const text = "{{ now() }}{% for p in ports %}{{ p.id }}{% endfor %}\n{{ dns|default([])|join }}{{ site }}";
  const { stdout } = scratch({ "a.j2": text }).jingu("vars a.j2 --format schema --global site");
  const id = { description: "Read at a.j2:1" };
  expect(JSON.parse(stdout)).toEqual({
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "a.j2",
    type: "object",
    properties: {
      dns: {
        description: "Read at a.j2:2",
        anyOf: [{ type: ["array", "object", "string"] }, { enum: [null, false, 0, ""] }],
      },
      ports: { ...id, type: "array", items: { type: "object", properties: { id }, required: ["id"] } },
    },
    required: ["ports"],
  });
});

test.each([
  ["django", "{% for x in a %}{{ x.b|upper }}{% endfor %}"],
  ["nunjucks", "{% for x in a %}{{ x.b.trim() }}{% endfor %}"],
])("vars reads %s", (language, text) => {
  expect(scratch({}).jingu(`vars - --language ${language}`, text)).toMatchObject({ status: 0, stdout: "a\na[].b\n" });
});
