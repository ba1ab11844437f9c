import { mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { Environment, SecurityError, StrictUndefined, TemplateLimitError, UndefinedError } from "jingu";
import { AnsibleExtension } from "jingu/ansible";
import { SandboxedEnvironment } from "jingu/sandbox";
import { afterAll, describe, expect, test, vi } from "vitest";
import { MACHINE_FILTERS, MACHINE_TESTS } from "../../../src/features/ansible/filters/machine.ts";
import { QUERIES } from "../../../src/features/ansible/network/queries.ts";
import { env, show } from "./show.ts";

const extensions = [AnsibleExtension];

describe("names", () => {
  const plain = new Environment();
  const page = readFileSync(new URL("../../../docs/files/ansible-filters.md", import.meta.url), "utf8");

  /** The names in the first column of the tables under a heading. */
  function documented(heading: string) {
    const section = page.split(/^## /m).find((part) => part.startsWith(`${heading}\n`)) ?? "";
    const cells = section.match(/^\| `.*? \|/gm) ?? [];
    return cells.flatMap((cell) => [...cell.matchAll(/`([\w/-]+)[^`]*`/g)].map(([, name]) => name)).sort();
  }

  test.each([
    ["Filters", env.filters, plain.filters],
    ["Tests", env.tests, plain.tests],
  ])("the manual lists all the %s and no others, and each has a full name", (heading, all, jinja) => {
    const added = [...all.keys()].filter((name) => !name.includes(".") && all.get(name) !== jinja.get(name));
    expect(documented(heading)).toEqual(added.sort());
    for (const name of added) {
      const namesakes = ["builtin", "utils", "netcommon"].map((collection) => all.get(`ansible.${collection}.${name}`));
      expect(namesakes, name).toContain(all.get(name));
    }
  });

  test("the manual lists the queries of ipaddr", () => {
    expect(documented("Address queries")).toEqual(Object.keys(QUERIES).sort());
  });

  test("full names work in templates", () => {
    expect(show("['::1']|map('ansible.netcommon.ipwrap')|ansible.builtin.first|ansible.builtin.quote")).toBe("'[::1]'");
    expect(show("'::1'|ansible.utils.ipv6 is ansible.utils.loopback")).toBe("True");
  });
});

describe("host data", () => {
  test("is left as it was", () => {
    const context = { base: { list: [1], inner: { a: 1 } }, items: [3, 1, 2] };
    const before = structuredClone(context);
    show(
      "[base|combine({'list': [2], 'inner': {'b': 2}}, recursive=true, list_merge='append'), items|shuffle]",
      context,
    );
    expect(context).toEqual(before);
  });

  test("shows nothing of JavaScript", () => {
    expect(show("['constructor'|extract({}) is defined, {}|get_path('__proto__') is defined]")).toBe("[False, False]");
    expect(show("{}|combine(x, recursive=true)", { x: JSON.parse('{"__proto__": 1}') })).toBe("{'__proto__': 1}");
  });

  test.each(["x|flatten", "x|to_paths", "x|remove_keys(['a'])"])(
    "%s ends on a list that holds itself",
    (expression) => {
      const x: unknown[] = [];
      x.push(x);
      expect(() => show(expression, { x })).toThrow(TemplateLimitError);
    },
  );

  test("may be async", async () => {
    async function* hosts() {
      yield* ["192.0.2.1/24", "gw"];
    }
    const template = env.fromString("{{ a|ipaddr('address') }} {{ b|map('upper')|last }} {{ ['gw']|intersect(c) }}");
    expect(await template.renderAsync({ a: hosts(), b: hosts(), c: Promise.resolve(["gw"]) })).toBe(
      "['192.0.2.1'] GW ['gw']",
    );
  });

  test("is escaped after a filter", () => {
    const html = new Environment({ extensions, autoescape: true });
    expect(show("'a'|safe|regex_replace('a', x)", { x: "<" }, html)).toBe("&lt;");
  });

  test.each(["ipaddr", "bool", "to_json", "regex_replace('a')", "b64encode", "flatten", "dict2items", "basename"])(
    "%s names a variable that is strictly undefined",
    (filter) => {
      const strict = new Environment({ extensions, undefined: StrictUndefined });
      expect(() => show(`missing|${filter}`, {}, strict)).toThrow(UndefinedError);
    },
  );
});

describe("the machine", () => {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "jingu-ansible-")));
  const [file, link, broken, absent] = ["file", "link", "broken", "absent"].map((name) => join(folder, name));
  writeFileSync(file, "");
  symlinkSync(file, link);
  symlinkSync(absent, broken);
  const paths = [folder, file, link, broken, absent];
  afterAll(() => rmSync(folder, { recursive: true }));

  test.each([
    ["'exists'", [folder, file, link]],
    ["'link_exists'", [folder, file, link, broken]],
    ["'file'", [file, link]],
    ["'directory'", [folder]],
    ["'link'", [link, broken]],
    ["'same_file', file", [file, link]],
  ])("select(%s)", (args, expected) => {
    expect(show(`paths|select(${args})|join(' ')`, { paths, file })).toBe(expected.join(" "));
  });

  test("mounts, links and the environment", () => {
    vi.stubEnv("JINGU_SITE", "ams");
    expect(show("['/' is mount, folder is mount]", { folder })).toBe("[True, False]");
    expect(show("[link, absent ~ '/a/../b']|map('realpath')|join(' ')", { link, absent })).toBe(`${file} ${absent}/b`);
    expect(show("'$JINGU_SITE $JINGU_UNSET $toString'|expandvars")).toBe("ams $JINGU_UNSET $toString");
    expect(show("'~/a'|expanduser")).toBe(join(homedir(), "a"));
    expect(show("x|relpath", { x: join(process.cwd(), "a") })).toBe("a");
    vi.unstubAllEnvs();
  });

  test.each([
    ...Object.keys(MACHINE_FILTERS).map((name) => `file|${name}`),
    ...Object.entries(MACHINE_TESTS).map(([name, { params }]) => `file is ${name}${params ? "(file)" : ""}`),
  ])("a sandbox refuses %s", (expression) => {
    expect(() => show(expression, { file }, new SandboxedEnvironment({ extensions }))).toThrow(SecurityError);
  });
});

describe("a sandbox's limits", () => {
  const sandbox = new SandboxedEnvironment({
    extensions,
    limits: { steps: 200_000, stringLength: 100_000, timeoutMs: Infinity },
  });

  test("leave ordinary work alone", () => {
    expect(show("'/a/b'|relpath('/a')|regex_replace('b', '::1')|ipwrap|to_yaml", {}, sandbox)).toBe("'[::1]'\n");
  });

  test.each([
    "range(1000)|product(range(1000))|length",
    "range(9)|permutations|length",
    "range(22)|combinations(11)|length",
    "'10.0.0.0/12'|usable_range|length",
    "'1-999999'|vlan_expander|length",
    "([[0] * 1000] * 1000)|flatten|length",
    "([{'a': [0] * 1000}] * 1000)|subelements('a')|length",
    "([[0] * 1000] * 1000)|to_paths|length",
    "('a' * 1000)|regex_replace('', 'b' * 1000)|length",
    "(['a' * 1000] * 1000)|to_yaml|length",
    "(['a' * 1000] * 1000)|path_join|length",
    "('- a\\n' * 20000)|from_yaml|length",
    "('1.' * 45000) is version('1.' * 45000)",
    "'a'|comment(prefix_count=999999)|length",
    "'a'|password_hash(rounds=999999)",
  ])("stop %s", (expression) => {
    expect(() => show(expression, {}, sandbox)).toThrow(TemplateLimitError);
  });
});
