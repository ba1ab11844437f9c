import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, SAVED_AS, scratch, textsIn } from "../../tooling/commands/scratch.ts";

const OUT = "--out out/{{inventory_hostname}}.txt";
const FIXTURE = join(ROOT, "test/hosts/cli/fixtures/inventory");

test.each([1, 2])("variables have Ansible's values and precedence on %i threads", (jobs) => {
  const { jingu, cwd, texts } = scratch({});
  cpSync(FIXTURE, cwd, { recursive: true });
  const call = `batch host.j2 -i inventory ${OUT} --ansible-newlines -D by_extra=call -q -j ${jobs}`;
  expect(jingu(call)).toMatchObject({ status: 0, stderr: "" });
  expect(texts("out")).toEqual(textsIn(join(FIXTURE, "expected")));
});

test.each(Object.entries(SAVED_AS))("an inventory may be saved as %s", (_, save) => {
  const { jingu, texts } = scratch({
    "t.j2": "{{ site }} {{ rack }} {{ group_names }}",
    hosts: save("[edge]\na site=Zürich\n"),
    more: save("core:\n  hosts:\n    a:\n"),
    "group_vars/core.yml": save("rack: é\n"),
  });
  jingu(`batch t.j2 -i hosts -i more ${OUT}`);
  expect(texts("out")).toEqual({ "a.txt": "Zürich é ['core', 'edge']" });
});

test("--limit picks hosts and groups, and all stay in view", () => {
  const { jingu, texts } = scratch({ "t.j2": "{{ hostvars|length }}", hosts: "a\nb\n[edge]\nc\n" });
  jingu(`batch t.j2 -i hosts ${OUT} --limit a,edge`);
  expect(texts("out")).toEqual({ "a.txt": "3", "c.txt": "3" });
  const stderr = expect.stringContaining("Did you mean 'edge'?");
  expect(jingu(`batch t.j2 -i hosts ${OUT} --limit egde`)).toMatchObject({ status: 2, stderr });
});

test("a variable that cannot be resolved fails only the hosts that read it", () => {
  const { jingu, texts } = scratch({
    "t.j2": "{{ v }}",
    hosts: "circle\nmissing\nsecret\nsound v=1\n",
    "host_vars/circle.yml": 'v: "{{ w }}"\nw: "{{ v }}"',
    "host_vars/missing.yml": 'v: "{{ w }}"',
    "host_vars/secret.yml": "v: !vault |\n  $ANSIBLE_VAULT;1.1;AES256\n  00\n",
    "host_vars/sound.yml": 'unread: "{{ 1 / 0 }}"',
  });
  const { status, stderr } = jingu(`batch t.j2 -i hosts ${OUT}`);
  expect(stderr).toMatch(/^circle failed:\n.*in a circle: v → w → v/m);
  expect(stderr).toMatch(/^missing failed:\n.*'w' is undefined, in the value of 'v'/m);
  expect(stderr).toMatch(/^secret failed:\n.*encrypted with ansible-vault/m);
  expect([status, texts("out")]).toEqual([1, { "sound.txt": "1" }]);
});

test("a comment that Ansible takes for part of a value is noted", () => {
  const { jingu, texts } = scratch({ "t.j2": "{{ v }} {{ n }}", hosts: "a\n[all:vars]\nv=x # why\nn=1 # why\n" });
  const stderr = "note: hosts:3: the comment is part of the value, as in Ansible\n";
  expect(jingu(`batch t.j2 -i hosts ${OUT} -q -j 2`).stderr).toBe(stderr);
  expect(texts("out")).toEqual({ "a.txt": "x # why 1" });
});

test.each([
  ["", "hosts: the inventory has no hosts"],
  ["[a]\nb c\n", "hosts:2:1: expected name=value, found 'c'"],
  ["[a:children]\nb\n", "hosts:2:1: there is no group 'b'"],
  ["h\n[a:children]\nb\n[b:children]\na\n", "a circle of children among a, b"],
  ["h[0:9999][0:9999]\n", "more than a million hosts"],
  ["all:\n  host:\n    a:\n", "a group holds only hosts, vars and children"],
  ["all:\n  hosts:\n    a:\n      v:\u00a01\n", "no-break space"],
  ["plugin: netbox\n", "a dynamic inventory needs Ansible"],
])("%j is refused", (hosts, cause) => {
  const { jingu } = scratch({ "t.j2": "", hosts });
  expect(jingu(`batch t.j2 -i hosts ${OUT}`)).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
});
