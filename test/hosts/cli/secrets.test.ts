import { AnsibleEnvironment } from "jingu/ansible";
import { expect, test } from "vitest";
import { scratch } from "../../tooling/commands/scratch.ts";

const encrypted = (text) =>
  new AnsibleEnvironment().fromString("{{ text|vault('word') }}").render({ text: { __ansible_unsafe: text } });
const inline = (name, text) => `${name}: !vault |\n${encrypted(text).replace(/^(?=.)/gm, "  ")}`;
const FLAGS = "--as-ansible --vault-password-file word";

/** The lines of the diff below its first `@@`. */
function diffOf(files, line = "render t.j2 vars.yml -o out") {
  const { status, stdout, stderr } = scratch({ word: "word", ...files }).jingu(`${line} --check ${FLAGS}`);
  expect([status, stderr]).toEqual([1, ""]);
  return stdout.trimEnd().split("\n").slice(3);
}

test("a secret is hidden in new, old and unchanged lines, and the rest shows", () => {
  const diff = diffOf({
    "t.j2": "port={{ port }}\nurl=pg://app:{{ db }}@db/app\nuser=app\npin {{ pin }};\n",
    "vars.yml": `port: 8080\n${inline("db", "n3w pass!")}${inline("pin", "7")}`,
    out: "port=80\nurl=pg://app:0ld one?@db/app\ndebug=true\nuser=app\npin 7;\n",
  });
  expect(diff).toEqual([
    ...["-port=80", "-url=pg://app:(hidden)@db/app", "-debug=true", "+port=8080", "+url=pg://app:(hidden)@db/app"],
    ...[" user=app", " pin (hidden)"],
  ]);
});

test.each([
  "x|b64encode",
  "x|upper",
  "x|hash('sha1')",
  "x|password_hash('md5', 'salt')",
  "x[:3]",
  "x|urlencode",
  "('user:' ~ x)|b64encode",
  "(json|from_json).a",
  "(yaml|from_yaml).a",
  "coded|b64decode",
  "address|ansible.utils.ipaddr('network')",
  "derived",
  "number + 1",
  "raw[0]|b64encode",
  "lookup('file', 'secret.txt')|b64encode",
  "hostvars.h.derived",
])("a secret is hidden after %s", (expression) => {
  const secrets = `x: s3c/ret!\njson: '{"a": "inner", "b": true}'\nyaml: "a: inner\\nb: 1\\n"\ncoded: aHVudGVyMg==
address: 192.0.2.77/24\nnumber: 41\nraw: !unsafe ['{{ pw']`;
  const files = {
    "t.j2": `port={{ port }}\nvalue={{ ${expression} }}\n`,
    hosts: "h port=8080",
    "group_vars/all/vault.yml": encrypted(secrets),
    "group_vars/all/vars.yml": "derived: '{{ x|reverse }}'",
    "secret.txt": encrypted("from a file"),
    out: "port=80\nvalue=former\n",
  };
  const diff = ["-port=80", "-value=(hidden)", "+port=8080", "+value=(hidden)"];
  expect(diffOf(files, "render t.j2 -i hosts -o out")).toEqual(diff);
});

test("a secret of several lines is hidden, though the old one was longer", () => {
  const diff = diffOf({
    "t.j2": "a=2\ncert: |\n  {{ key|indent(2) }}\nb=1\n",
    "vars.yml": inline("key", "BEGIN\nnew one\nxy"),
    out: "a=1\ncert: |\n  BEGIN\n  old one\n  old two\n  xy\n  old tail\nb=1\n",
  });
  expect(diff.join("\n")).not.toMatch(/BEGIN|old|new|xy/);
  expect(diff.filter((line) => !line.includes("(hidden)"))).toEqual(["-a=1", "+a=2", " cert: |", " b=1"]);
});

test.each([
  ["its name has changed", "dbauth {{ x }}\n", "login former\n", ["-(hidden)", "+dbauth (hidden)"]],
  ["its line is gone", "a=1\n", "a=1\nb=2\napi_token = former\n", [" a=1", "-b=2", "-api_token = (hidden)"]],
  ["its user is gone", "al md5 {{ x }}\n", "al md5 s3cret\nbo md5 former\n", [" al md5 (hidden)", "-bo md5 (hidden)"]],
  ["it is alone", "{{ x }}\n", "former\n", ["-(hidden)", "+(hidden)"]],
])("an old secret is hidden where %s", (_, template, out, diff) => {
  expect(diffOf({ "t.j2": template, "vars.yml": encrypted("x: s3cret"), out })).toEqual(diff);
});

test("a secret that the template no longer reads is hidden in the old file", () => {
  const files = { "t.j2": "a=1\n", "vars.yml": inline("x", "s3cret"), out: "a=1\nlogin s3cret now\n" };
  expect(diffOf(files)).toEqual([" a=1", "-login (hidden) now"]);
});

test("the escapes in a secret hide no other line", () => {
  const files = { "t.j2": "hostname b\nkey {{ x|to_json }}\n", "vars.yml": inline("x", "line one\nline two") };
  const diff = diffOf({ ...files, out: 'hostname a\nkey "former\\nlines"\n' });
  expect(diff).toEqual(["-hostname a", '-key "(hidden)"', "+hostname b", '+key "(hidden)\\n(hidden)"']);
});

test("where no decoy will do, only the template's own words show", () => {
  const template = "{{ x if x == 's3cret' else undef() }} is it\nvalue={{ x|b64encode }}\n";
  const diff = diffOf({ "t.j2": template, "vars.yml": inline("x", "s3cret"), out: "" });
  expect(diff).toEqual(["+(hidden) is it", "+value=(hidden)"]);
});

test("an encrypted template, inventory or argument of unvault is a secret too", () => {
  const template = encrypted("dsn former{{ 1 }}\n");
  expect(diffOf({ "t.j2": template }, "render t.j2 -o out")).toEqual(["+(hidden)"]);
  const files = { "t.j2": "{{ x|b64encode }}\n", hosts: encrypted("h x=s3cret") };
  expect(diffOf(files, "render t.j2 -i hosts -o out")).toEqual(["+(hidden)"]);
  const data = { "t.j2": "{{ x|unvault('word')|upper }}\n", "vars.yml": JSON.stringify({ x: encrypted("s3cret") }) };
  expect(diffOf(data)).toEqual(["+(hidden)"]);
});

test("a batch hides the secrets of its records and data, on every thread", () => {
  const records = Array.from({ length: 8 }, (_, id) => ({ id: `record${id}`, own: `own${id}` }));
  const files = { "t.j2": "a={{ own|upper }}\nb={{ x|upper }}\n", "vars.yml": encrypted("x: s3cret") };
  const line = "batch t.j2 vars.yml --each r.yml --out out/{{id}} -j 2 -q";
  const diff = diffOf({ ...files, "r.yml": encrypted(JSON.stringify(records)) }, line);
  expect(diff.filter((line) => /^\+\w/.test(line))).toEqual(records.flatMap(() => ["+a=(hidden)", "+b=(hidden)"]));
});
