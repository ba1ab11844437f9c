import { AnsibleEnvironment } from "jingu/ansible";
import { expect, test } from "vitest";
import { scratch } from "../../tooling/commands/scratch.ts";

const encrypted = (text) => new AnsibleEnvironment().fromString("{{ text|vault('word') }}").render({ text });
const ROLE = {
  "roles/app/defaults/main.yml": "a: default\nb: {x: 1}\nc: default\n",
  "roles/app/vars/main.yml": "c: role\n",
  "roles/app/templates/t.j2": "{{ inventory_hostname }} {{ a }} {{ b }} {{ c }} {{ ansible_play_hosts }}\n",
  hosts: "[web]\nh1 c=host\nh2\n[db]\nh3\n",
  "group_vars/db.yml": encrypted("a: secret"),
  "more.yml": "b: {y: '{{ a }}', z: !unsafe '{{ a }}'}\n",
  word: "word\r\n",
};
const OUT = "--out out/{{inventory_hostname}}";

test("render takes a role, a host and data files, and the settings may stand in jingu.config", () => {
  const { jingu } = scratch({ ...ROLE, "jingu.config": "asAnsible: true\nrole: roles/app\nvaultPasswordFiles: word" });
  const stdout = "h3 secret {'y': 'secret', 'z': '{{ a }}'} role ['h3']\n";
  expect(jingu("render t.j2 more.yml -i hosts --host h3")).toMatchObject({ status: 0, stdout });
});

test("without the password, a batch fails only the host that needs it", () => {
  const { jingu, texts } = scratch(ROLE);
  const { status, stderr } = jingu(`batch t.j2 more.yml --as-ansible --role roles/app -i hosts -l h*:!h2 ${OUT} -j 2`);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/h3 failed:\n.*db.yml is encrypted/)]);
  expect(texts("out")).toEqual({ h1: "h1 default {'y': 'default', 'z': '{{ a }}'} role ['h1', 'h3']\n" });
});

test("records may hold templates, a plugin may add look-ups, and --env offers environ()", () => {
  const { jingu, texts } = scratch({
    "t.j2": "{{ v }} {{ lookup('twice', 2) }} {{ environ('PATH') == PATH }}",
    "r.yml": "- {inventory_hostname: a, v: '{{ inventory_hostname|upper }}'}",
    "p.mjs": "export const lookups = { twice: ([n]) => [n * 2] };",
  });
  jingu(`batch t.j2 --each r.yml --as-ansible --plugin p.mjs --env ${OUT}`);
  expect(texts("out")).toEqual({ a: "A 4 True" });
});

test("check obeys the header, and knows Ansible's filters", () => {
  const header = "#jinja2:variable_start_string:'[%', variable_end_string:'%]'\n";
  const { jingu } = scratch({ "t.j2": `${header}{{ [% a|json_query('b') %]\n[% a|community.general.jc %]` });
  expect(jingu("check t.j2 --as-ansible").stdout).toMatch(/^t.j2:3:6: .*Ansible's collection.*1 error and 0 warnings/s);
});

test("without the switch, a header and a look-up point to it", () => {
  const { stderr } = scratch({}).jingu("render -", "#jinja2: trim_blocks: True\n{{ lookup('env', 'A') }}");
  expect(stderr).toMatch(/#jinja2: line .* --as-ansible\n.*'lookup' is undefined.*--as-ansible/s);
});

test("without the switch, an inventory's variables keep their types and their errors", () => {
  const { jingu, texts } = scratch({
    hosts: "a\nb\n[db]\nc\n",
    "group_vars/db.yml": encrypted("a: secret"),
    "group_vars/all.yml": `tls: "{% if 3 > 9 %}{{ true }}{% else %}{{ false }}{% endif %}"\nntp: "{{ site.ntp|length|default(1) }}"`,
    "host_vars/b.yml": `tok: "{{ lookup('env', 'A') }}"`,
    "t.j2": "{{ 'on' if tls else 'off' }} {{ ntp is defined }} {{ tok|default('changeme') }}",
  });
  expect(jingu(`batch t.j2 -i hosts ${OUT}`).stderr).toMatch(/^b failed:\n.*--as-ansible.*\nc failed:\n.*encrypted/s);
  expect(texts("out")).toEqual({ a: "off True changeme" });
});
