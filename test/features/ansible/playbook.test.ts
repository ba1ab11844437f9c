import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { Playbook } from "jingu/ansible";
import { expect, test } from "vitest";
import { SAVED_AS, scratch } from "../../tooling/commands/scratch.ts";

/** Each with the files that ansible-playbook (ansible-core 2.20.3) has written, apart from those that are `unknown`. */
const CASES = readFileSync(new URL("fixtures/playbooks.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
const OPTIONS = { "-i": "inventory", "-l": "limit", "-e": "extraVars", "--facts": "facts", "--tags": "tags" };

test.each(CASES)("as ansible-playbook: $id", ({ files, args: [path, ...flags], expected, error, unknown = [] }) => {
  const options = { cwd: scratch(files).cwd };
  for (let index = 0; index < flags.length; index += 2) options[OPTIONS[flags[index]]] = flags[index + 1];
  const result = new Playbook(path, options).run();
  expect(result.failures.length > 0).toBe(error === true);
  if (error) return;
  const written = {};
  for (const { host, dest, content } of result.files) written[host] = { ...written[host], [dest]: content };
  expect(written).toEqual(expected);
  expect(result.unknown.map(({ host, dest }) => host + dest).sort()).toEqual(
    unknown.map((pair) => pair.join("")).sort(),
  );
});

function playbookOf(tasks, files = {}, options = {}, head = "") {
  const site = `- hosts: all\n${head}  tasks:\n${tasks.map((task) => `    - ${task}\n`).join("")}`;
  return new Playbook("site.yml", { cwd: scratch({ "site.yml": site, ...files }).cwd, inventory: "web1,", ...options });
}

const write = (text, dest = "/a") => `copy: {dest: "${dest}", content: "${text}"}`;
const outcomeOf = (playbook) => {
  const { files, unknown, failures } = playbook.run();
  return failures[0]?.reason ?? (unknown.length > 0 ? "unknown" : files[0]?.content);
};

test.each([
  ["{{ ansible_hostname }}", "one"],
  ["{{ ansible_facts.hostname }} {{ other|default('-') }} {{ ansible_become|default('-') }}", "one - -"],
  ["{{ ansible_memtotal_mb|default(1) }}", "unknown"],
  ["{{ ansible_eth1 is defined }}", "unknown"],
  ["{{ ansible_facts.get('mounts', []) }}", "unknown"],
  ["{{ 'mounts' in ansible_facts }}", "unknown"],
  ["{{ ansible_facts|length }}", "unknown"],
  ["{{ hostvars.web1.ansible_domain|default('') }}", "unknown"],
  ["{{ now() }}", "unknown"],
  ["{{ 'a'|password_hash('md5') }}", "unknown"],
  ["{{ 1|some.collection.filter }}", "unknown"],
  ["{{ lookup('pipe', 'date', errors='ignore') }}", "unknown"],
])("with some facts given, %s is %s", (text, outcome) => {
  expect(outcomeOf(playbookOf([write(text)], {}, { facts: { web1: { ansible_hostname: "one" } } }))).toBe(outcome);
});

test("a fact is undefined where all facts are given, or none are gathered", () => {
  const facts = { web1: { gather_subset: ["all"], ansible_python: {} } };
  const task = write("{{ ansible_eth1|default('-') }}");
  expect(outcomeOf(playbookOf([task], {}, { facts }))).toBe("-");
  expect(outcomeOf(playbookOf([task], {}, {}, "  gather_facts: false\n"))).toBe("-");
});

test.each([
  ["package_facts:", "{{ ansible_facts.packages|default('') }}"],
  ["getent: {database: passwd}", "{{ getent_passwd is defined }}"],
  ["hostname: {name: other}", "{{ ansible_hostname }}"],
  ["cloud.things.metadata_facts:", "{{ anything|default('') }}"],
  ["probe:", "{{ level }}"],
  ['include_role: {name: "{{ ansible_os_family }}"}', "{{ level }}"],
  ['set_fact: {"le{{ ansible_domain }}": 1}', "{{ level }}"],
  ["ping:", "{{ level|to_json }}"],
])("after %s, %s is unknown", (task, text) => {
  const files = {
    "group_vars/all.yml": "level: low",
    "library/probe.py": "module.exit_json(ansible_facts={'level': 1})",
    "filter_plugins/own.py": "class FilterModule:\n  def filters(self):\n    return {'to_json': dump}\n",
  };
  const facts = { web1: { ansible_hostname: "one", gather_subset: [], ansible_interfaces: [] } };
  expect(
    playbookOf([task, write(text)], files, { facts })
      .run()
      .unknown.map(({ dest }) => dest),
  ).toContain("/a");
});

test("a filter in JavaScript stands for the one in Python, and -e for a registered result", () => {
  const files = { "filter_plugins/own.py": "class FilterModule:\n  def filters(self):\n    return {'loud': loud}\n" };
  const playbook = playbookOf(["{command: date, register: day}", write("{{ day.stdout|loud }}")], files, {
    extraVars: { day: { stdout: "mon" } },
  });
  expect(outcomeOf(playbook)).toBe("unknown");
  expect(outcomeOf(playbook.addFilter("loud", (text) => text.toUpperCase()))).toBe("MON");
});

test("later edits are reported, unless the file is written again", () => {
  const { files, edits } = playbookOf([
    "lineinfile: {path: /a, line: early}",
    ...["/a", "/b", "/dir/c", "/d"].map((dest) => write("x", dest)),
    ...["/a", "/d"].map((path) => `lineinfile: {path: ${path}, line: y}`),
    "shell: echo z >> /b",
    "file: {path: /dir, state: absent}",
    write("again", "/d"),
  ]).run();
  expect(files).toHaveLength(4);
  expect(edits.map(({ dest, task }) => `${dest} ${basename(task)}`)).toEqual([
    "/a site.yml:8",
    "/b site.yml:10",
    "/dir/c site.yml:11",
  ]);
});

test.each([
  ["  strategy: mine\n", "ping:", "site.yml:1: Jingu does not support the strategy 'mine'"],
  ["  task: []\n", "ping:", "site.yml:1: 'task' is not a keyword of a play"],
  ["  roles: [none]\n", "ping:", "site.yml:1: the role 'none' is in no collection"],
  ["", "{ping: {}, wen: true}", "site.yml:3: a task has one module, so 'ping' or 'wen'"],
  ["", "import_tasks: none.yml", "site.yml:3: the file of tasks 'none.yml' does not exist"],
  ["", "meta: explode", "site.yml:3: meta has no action 'explode'"],
])("refuses %j with %s", (head, task, message) => {
  expect(() => playbookOf([task], {}, {}, head).run()).toThrow(message);
});

test("an undefined variable fails a task that is not run, at its line", () => {
  expect(playbookOf(["ping:", 'apt: {name: "{{ nmae }}"}']).run().failures).toEqual([
    {
      host: "web1",
      task: expect.stringMatching(/site.yml:4$/),
      reason: expect.stringContaining("'nmae' is undefined"),
    },
  ]);
});

test.each(Object.entries(SAVED_AS))("reads a playbook and facts saved as %s", (_, save) => {
  const site = save(
    "- hosts: all\n  tasks:\n    - copy:\n        dest: /a\n        content: |\n          {{ ansible_fqdn }}\n",
  );
  expect(
    outcomeOf(playbookOf([], { "site.yml": site, "facts/web1": save('{"ansible_fqdn": "é"}\n') }, { facts: "facts" })),
  ).toBe("é\n");
});

test.each([
  [write('{\\"n\\": 2}', "/etc/ansible/facts.d/app.fact"), "app.n", "2"],
  [write('{\\"n\\": 2}', "/etc/ansible/facts.d/app.fact"), "old.n", "0"],
  [write("#!/bin/sh", "/etc/ansible/facts.d/app.fact"), "app.n", "1"],
  [write("#!/bin/sh", "/etc/ansible/facts.d/new.fact"), "new|default(0)", "unknown"],
  ["copy: {src: new.fact, dest: /etc/ansible/facts.d/}", "new|default(0)", "unknown"],
])("setup reads the local facts after %s: %s", (task, path, outcome) => {
  const facts = { web1: { ansible_local: { app: { n: 1 }, old: { n: 0 } } } };
  const { files, unknown } = playbookOf([task, "setup:", write(`{{ ansible_local.${path} }}`)], {}, { facts }).run();
  expect(unknown.length > 0 ? "unknown" : files.find(({ dest }) => dest === "/a")?.content).toBe(outcome);
});

test("force: false leaves what another module may have made", () => {
  expect(outcomeOf(playbookOf(["copy: {src: a, dest: /a}", "copy: {dest: /a, content: b, force: false}"]))).toBe(
    "unknown",
  );
});

test.each(["/etc/systemd/system", "/etc/nginx/sites-available", "/var/www/html"])("%s may be a folder", (dest) => {
  expect(outcomeOf(playbookOf([`template: {src: a, dest: ${dest}}`], { a: "a" }))).toBe("unknown");
});

test.each([
  ["ansible_memtotal_mb > 1 or 1 == 1", "x"],
  ["ansible_memtotal_mb > 1 and 1 == 2", undefined],
  ["ansible_memtotal_mb > 1 or 1 == 2", "unknown"],
  ["not (ansible_memtotal_mb > 1 and ('a or b'|upper).startswith('a'))", "x"],
  ["ansible_memtotal_mb > 1 or true if ansible_memtotal_mb else false", "unknown"],
])("the known parts of a condition may settle it: %s", (condition, outcome) => {
  expect(outcomeOf(playbookOf([`{${write("x")}, when: "${condition}"}`]))).toBe(outcome);
});
