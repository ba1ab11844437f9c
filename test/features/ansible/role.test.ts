import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SecurityError, TemplateError, TemplateLimitError } from "jingu";
import { AnsibleEnvironment, Inventory } from "jingu/ansible";
import { describe, expect, test, vi } from "vitest";
import { scratch } from "../../tooling/commands/scratch.ts";

const playbookDir = fileURLToPath(new URL("fixtures/play", import.meta.url));
const host = "web1.example.com";
const cases = readFileSync(new URL("fixtures/role.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

function environment(options = {}) {
  const inventory = new Inventory(join(playbookDir, "hosts"), { playbookDir, vaultPassword: "example" });
  const role = join(playbookDir, "roles/app");
  return new AnsibleEnvironment({ role, inventory, playbookDir, limit: host, timeZone: "UTC", ...options });
}

describe("a role's template gives what ansible-playbook gives", () => {
  const env = environment();
  test.each(cases)("$template", ({ template, output }) => {
    vi.stubEnv("APP_WORD", "{{ abc }}");
    // The recorded templates were files of the role.
    const path = join(playbookDir, "roles/app/templates/part.j2");
    const render = () => env.fromSource({ text: template, filename: path }).render({}, { host });
    if (output === undefined) expect(render).toThrow(TemplateError);
    else expect(render()).toBe(output);
  });
});

const render = (source, variables = {}, env = environment()) => env.fromString(source).render(variables, { host });

test.each([
  ["{{ lookup('pipe', 'id', errors='ignore') }}", "'pipe' runs a command"],
  ["{{ lookup('community.general.dig', 'a') }}", "reaches the network"],
  ["{{ lookup('community.general.etcd', 'a') }}", "Jingu lacks Ansible's look-up"],
  ["{{ 1|community.general.jc }}", "Ansible's collection community.general"],
  ["a\n{{ app }}", "2:4: 'missing' is undefined, in the value of 'app'"],
  ["#jinja2: trim_blocks: False\n\n{{ nmae }}", "3:4: 'nmae' is undefined"],
  ["{{ d.items }}", ".items is a method, which has no text; call it, or read the key in brackets"],
  ["{{ 'a' ~ s.upper }}", ".upper is a method"],
  ["{{ n|shuffle }}", "'int' object is not iterable"],
  ["{{ circle }}", "circle: circle → circle"],
  ["{{ [secret ~ '']|to_yaml }}", "cannot tell whether Ansible keeps it encrypted"],
  ["{{ [secret|trim]|to_yaml }}", "cannot tell whether Ansible keeps it encrypted"],
  ["{{ [secret, 's3cret {{ n }}']|to_yaml }}", "cannot tell whether Ansible keeps it encrypted"],
  ["{{ '/u0='|b64decode }}", "bytes that are not UTF-8"],
  ["{{ l|json_query('a + b') }}", "has an unexpected '+' at character 3"],
])("%s is refused with its cause", (source, cause) => {
  expect(() => render(source)).toThrow(cause);
});

test.each(["secret|ipmath(1)", "secret|upper|to_datetime", "d[secret]", "secret|from_json", "lookup('file', secret)"])(
  "the error of %s shows no secret",
  (expression) => {
    expect(() => render(`{{ ${expression} }}`)).toThrow(/^(?!.*s3cret).+/is);
  },
);

test("what the application adds passes undefined values on, and gives data", async () => {
  const env = environment()
    .addFilter("shout", (text) => text.toUpperCase())
    .addLookup("echo", (terms, { suffix }) => terms.map((term) => `{{ ${term} }}${suffix}`))
    .addLookup("later", async (terms) => terms);
  const variables = { v: "{{ lookup('echo', 'n', suffix='!') }}" };
  expect(render("{{ s|shout }} {{ nmae|shout|d(1) }} {{ v }}", variables, env)).toBe("TEXT 1 {{ n }}!");
  expect(await env.fromString("{{ q('later', n, url) }}").renderAsync({}, { host })).toBe(`[5, 'http://${host}/']`);
});

test("a template changes nothing for the next, and no text passes for a printed value", () => {
  const [env, variables] = [environment(), { mine: { list: [] }, odd: "🏿0🏿" }];
  const source =
    "{{ l.append(1) }}{{ mine.list.append(1) }}{{ groups.web.pop() }} {{ l|length }} {{ mine }} {{ odd }}🏿0{{ 1 }}";
  for (const _ of [1, 2]) expect(render(source, variables, env)).toBe("web2 4 {'list': [1]} 🏿0🏿🏿01");
});

describe("a sandbox", () => {
  test.each([
    "lookup('env', 'HOME')",
    "lookup('file', playbook_dir ~ '/vault-word', errors='ignore')",
    "lookup('file', '../../vault-word')",
    "lookup('template', '../../vault-word')",
    "lookup('first_found', playbook_dir ~ '/nonesuch')",
    "q('fileglob', playbook_dir ~ '/*')",
    "lookup('ini', 'a', file='../../hosts')",
    "'*'|fileglob",
  ])("refuses %s", (expression) => {
    const env = environment({ sandbox: true, vaultPassword: [] });
    expect(() => render(`{{ ${expression} }}`, {}, env)).toThrow(SecurityError);
  });

  test("reads the role's files, and counts the work of variables", () => {
    const env = environment({ sandbox: true, limits: { steps: 5000 } });
    expect(render("{{ lookup('file', 'motd') }} {% include 'part.j2' %} {{ app.bin }}", {}, env)).toBe(
      "hello {{ n }} n=5 /opt/bin",
    );
    const busy = (n) => [`v${n}`, `{% for i in range(300) %}${n}{% endfor %}{{ v${n + 1}|d }}`];
    const variables = Object.fromEntries(Array.from({ length: 40 }, (_, n) => busy(n)));
    expect(() => render("{{ v0 }}", variables, env)).toThrow(TemplateLimitError);
  });
});

test.each([
  ["hosts.toml", '[web.hosts]\nb = { n = 1 }\na = {}\n[web.vars]\nv = "{{ 1 }}"\n[top]\nchildren = ["web"]\n'],
  [
    "list.json",
    `{"_meta": {"hostvars": {"b": {"n": 1, "v": {"__ansible_unsafe": "1"}}}}, "all": {"children": ["ungrouped", "top"]},
      "top": {"children": ["web"]}, "web": {"hosts": ["b", "a"]}}`,
  ],
])("%s is an inventory", (name, text) => {
  const inventory = new Inventory(join(scratch({ [name]: text }).cwd, name));
  const template = new AnsibleEnvironment({ inventory }).fromString(
    "{{ groups.top }} {{ group_names }} {{ n }} {{ v }}",
  );
  expect(template.render({}, { host: "b" })).toBe("['b', 'a'] ['top', 'web'] 1 1");
  expect(inventory.select("t*:&web:!a")).toEqual(["b"]);
});

test("a role gets the variables of those that it depends on, and a template keeps its byte-order mark", () => {
  const { cwd } = scratch({
    "app/meta/main.yml": "dependencies: [{role: site.tools.base}]",
    "app/defaults/main.yml": "a: app",
    "app/templates/t.ps1": "\ufeff{{ a }} {{ b }}",
    "base/defaults/main.yml": "a: base\nb: base",
  });
  expect(new AnsibleEnvironment({ role: join(cwd, "app") }).getTemplate("t.ps1").render()).toBe("\ufeffapp base");
});
