import { readFileSync } from "node:fs";
import { join } from "node:path";
import { AnsibleEnvironment, Inventory } from "jingu/ansible";
import { afterEach, describe, expect, test, vi } from "vitest";
import { scratch } from "../../tooling/commands/scratch.ts";

const cases = readFileSync(new URL("fixtures/projects.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

afterEach(() => vi.unstubAllEnvs());

function render(template, files) {
  const contents = Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]);
  const hosts = contents.some(([name]) => name.startsWith("hosts")) ? {} : { hosts: "h1" };
  const { cwd } = scratch({ ...hosts, "roles/app/templates/t.j2": template, ...Object.fromEntries(contents) });
  const inventory = new Inventory(join(cwd, "hosts"), { playbookDir: cwd });
  const env = new AnsibleEnvironment({ role: join(cwd, "roles/app"), inventory, playbookDir: cwd, limit: "h1" });
  return env.getTemplate("t.j2").render({}, { host: "h1" });
}

describe("a project gives what ansible-playbook gives", () => {
  test.each(cases)("$name", ({ template, files, env = {}, output }) => {
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    if (output === undefined) expect(() => render(template, files)).toThrow(/ansible\.cfg:2|circle|undefined/);
    else expect(render(template, files)).toBe(output);
  });
});

test.each([
  ["precedence = all_inventory", "ansible.cfg:3: precedence changes what Ansible renders"],
  ["vars_plugins_enabled = host_group_vars,community.sops.sops", "ansible.cfg:3: vars_plugins_enabled"],
  ["vars_plugins = plugins", "ansible.cfg:3: vars_plugins"],
  ["yaml_valid_extensions = .yml", "ansible.cfg:3: yaml_valid_extensions"],
  ["vault_encrypt_salt = x", "ansible.cfg:3: vault_encrypt_salt"],
  ["force_valid_group_names = always", "renames the group 'a-b'"],
  ["jinja2_extensions = jinja2.ext.do,site.Own", "ansible.cfg:3: jinja2_extensions names 'site.Own'"],
  ["forks = many", "ansible.cfg:3: forks must be a whole number"],
  ["forks", "ansible.cfg:3:1: expected 'key = value'"],
])("the setting %s is refused", (line, cause) => {
  const files = { "ansible.cfg": `[defaults]\nnocows = 1\n${line}\n`, hosts: "[a-b]\nh1", "plugins/own.py": "" };
  expect(() => render("x", files)).toThrow(cause);
});

test("a password file that is missing fails no template that needs no secret", () => {
  expect(render("{{ 1 }}.", { "ansible.cfg": "[defaults]\nvault_password_file = gone" })).toBe("1.");
});

test("the command takes the inventory, the password and the way to merge from ansible.cfg", () => {
  const { files } = cases.find(({ name }) => name === "an encrypted binary value");
  const { jingu } = scratch({
    ...files,
    "ansible.cfg": `${files["ansible.cfg"]}inventory = hosts\nhash_behaviour = merge`,
    hosts: "[web]\nh1",
    "a.yml": "d: {a: 1}",
    "b.yml": "d: {b: 2}",
    "t.j2": "{{ group_names }} {{ k|length }} {{ d }}",
  });
  expect(jingu("render t.j2 a.yml b.yml --as-ansible -D d.c=x").stdout).toBe("['web'] 13 {'a': 1, 'b': 2, 'c': 'x'}");
  // Only --as-ansible opens the vault.
  expect(jingu("batch t.j2 -i hosts --out 'out/{{ inventory_hostname }}'").stderr).toContain("encrypted");
});
