import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { AnsibleEnvironment } from "jingu/ansible";
import { expect, test } from "vitest";
import { scratch } from "../../tooling/commands/scratch.ts";

const PLAY = "play site.yml -i hosts --out out";
const site = (...tasks) => `- hosts: all\n  tasks:\n${tasks.map((task) => `    - ${task}\n`).join("")}`;

test("names unknown and stale files, writes the others, and exits 3", () => {
  const { jingu, read, cwd } = scratch({
    hosts: "web1",
    "out/web1/old": "x",
    "site.yml": site(
      "{command: date, register: day}",
      'copy: {dest: /a, content: "{{ day.stdout }}"}',
      "copy: {dest: /../b, content: b}",
    ),
  });
  const { status, stderr } = jingu(PLAY);
  expect(status).toBe(3);
  expect(stderr).toContain(
    "unknown: site.yml:4: day is registered by the command task at site.yml:3; set it with -e\n  web1/a\n",
  );
  expect(stderr).toMatch(/^stale: .*\n {2}out\/web1\/old\n/);
  expect([String(read("out/web1/b")), existsSync(join(cwd, "out/web1/a"))]).toEqual(["b", false]);
});

test("neither a host's name nor a link leads out of the folder", () => {
  const { jingu, cwd } = scratch({ hosts: "web1\n../web2", "site.yml": site("copy: {dest: /etc/a, content: a}") });
  for (const folder of ["out/web1", "elsewhere"]) mkdirSync(join(cwd, folder), { recursive: true });
  symlinkSync(join(cwd, "elsewhere"), join(cwd, "out/web1/etc"));
  const { status, stderr } = jingu(PLAY);
  expect([status, readdirSync(join(cwd, "elsewhere")), existsSync(join(cwd, "web2"))]).toEqual([1, [], false]);
  expect(stderr).toMatch(/would lie outside.*\n.*'\.\.\/web2' cannot be/);
});

test("a diff and a failure show no secret", () => {
  const encrypted = new AnsibleEnvironment().fromString("{{ 'key: s3cret-key'|vault('word') }}").render();
  const { jingu, read } = scratch({
    hosts: "web1",
    word: "word",
    "group_vars/all.yml": encrypted,
    "out/web1/b": "old-private",
    "site.yml": site(
      'set_fact: {coded: "{{ key|b64encode }}"}',
      'copy: {dest: /a, content: "port 80\\nkey {{ key }}\\ncoded {{ coded }}\\n"}',
      "{copy: {dest: /b, content: new-private}, no_log: true}",
      'fail: {msg: "wrong {{ key }}"}',
    ),
  });
  const { status, stdout, stderr } = jingu(`${PLAY} --check --vault-password-file word`);
  expect([status, String(read("out/web1/b"))]).toEqual([1, "old-private"]);
  expect(stdout).toContain("+port 80\n+key (hidden)\n+coded (hidden)\n");
  expect(stdout + stderr).not.toMatch(/private|s3cret/);
});

const REPOSITORY = {
  "site.yml": "- hosts: all\n  roles: [app]\n",
  "group_vars/all.yml": "domain: example.org\n",
  "roles/app/defaults/main.yml": "port: 80\nmode: usual\n",
  "roles/app/tasks/main.yml": "- set_fact: {mode: fast}\n- template: {src: app.j2, dest: /app}\n",
  "roles/app/templates/app.j2": "{{ port }} {{ mode|default('') }}",
};

test("--role refuses a variable that a task would set, unless it is supplied", () => {
  const { jingu } = scratch(REPOSITORY);
  const line = "render app.j2 --as-ansible --role roles/app";
  expect(jingu(line)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/tasks\/main.yml:1 sets 'mode'.*jingu play/),
  });
  expect(jingu(`${line} -D mode=slow`).stdout).toBe("80 slow");
});

test("check knows what a repository sets", () => {
  const text = "{{ port }} {{ domain }} {{ prot }} {{ extra|default(1) }} {{ ansible_fqdn|json_query('a') }}";
  const { status, stdout } = scratch({ ...REPOSITORY, "roles/app/templates/app.j2": text }).jingu(
    "check . --format json",
  );
  expect([status, JSON.parse(stdout).map(({ message }) => message)]).toEqual([
    0,
    [expect.stringMatching(/sets 'prot'.*'port'/)],
  ]);
});

test("render writes a folder's tree, in which no template sees another's changes", () => {
  const { jingu, read } = scratch({
    "in/a.conf.j2": "{{ list.append(2) or list }}",
    "in/sub/b.txt": "{% include 'a.conf.j2' %}",
    "in/logo.png": Buffer.from([0x89, 0, 0xff]),
    "data.yml": "list: [1]",
  });
  expect(jingu("render in data.yml -o out").status).toBe(0);
  expect([String(read("out/a.conf")), String(read("out/sub/b.txt")), [...read("out/logo.png")]]).toEqual([
    "[1, 2]",
    "[1, 2]",
    [0x89, 0, 0xff],
  ]);
});
