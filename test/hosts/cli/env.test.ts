import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { scratch } from "../../tooling/commands/scratch.ts";

beforeAll(() => void vi.stubEnv("TOKEN", "hunter2"));
afterAll(() => void vi.unstubAllEnvs());

/** Renders each source in one batch with a worker. Gives its text, or else its error. */
function renderAll(sources, flags) {
  const { jingu, texts } = scratch({
    ...Object.fromEntries(sources.map((source, index) => [`t/${index}`, source])),
    "r.json": JSON.stringify(sources.map((_, index) => ({ id: `${index}` }))),
    "out/none": "",
  });
  const { stderr } = jingu(`batch t/{{id}} --each r.json --out out/{{id}} --env -j 2 ${flags}`);
  const outputs = texts("out");
  const errorOf = (index) => new RegExp(`^${index} .* failed:\n(.*)`, "m").exec(stderr)?.[1];
  return Object.fromEntries(sources.map((source, index) => [source, outputs[index] ?? errorOf(index)]));
}

const printing = (...expressions) => expressions.map((expression) => `{{ ${expression} }}`);
const JINJA = [
  ...printing("env", "environ", "[env]", "env ~ ''", "env|string", "env|upper", "env|pprint", "env|list", "env|join"),
  ...printing("env.items()", "env.values()", "env|items|list", "env|dictsort", "env|tojson", "env|to_json"),
  ...printing("env|to_nice_yaml", "env|dict2items", "{}|combine(env)", "dict(env)", "dict(**env)", "env|urlencode"),
  ...printing("'%s' % env", "'{}'.format(env)", "env|xmlattr", "env|default('dev')", "env == 'prod'", "'a' != env"),
  "{% for name in env %}{{ name }}{% endfor %}",
];

test.each([
  ["", [...JINJA, "{% debug %}"]],
  ["--sandbox", JINJA],
  ["--as-ansible", JINJA],
  [
    "--language django",
    [
      ...printing("env", "env|pprint", "env.items", "env|join:','", "env|json_script"),
      "{% for a in env %}{% endfor %}",
    ],
  ],
  [
    "--language nunjucks",
    [
      ...printing("env", "env|dump", "[env]|dump", "env ~ ''", "env|string", "env|dictsort", "env == 'prod'"),
      "{% for name, value in env %}{{ value }}{% endfor %}",
    ],
  ],
])("with %j, the whole environment is an error that names --env", (flags, sources) => {
  const refusals = sources.map((source) => [source, expect.stringMatching(/:1:\d+: .*--env/)]);
  expect(renderAll(sources, flags)).toEqual(Object.fromEntries(refusals));
});

test.each([
  ["", " {{ env.get('TOKEN') }} {{ env.get('NOPE', 1) }} {{ environ('NOPE') }}", " hunter2 1 None"],
  ["--sandbox", "", ""],
  ["--as-ansible", " {{ 'TOKEN' in vars }}", " False"],
  ["--language nunjucks", "", ""],
])("with %j, variables are read one by one", (flags, more, moreText) => {
  const one = printing("TOKEN", "env.TOKEN", "env['TOKEN']", "env('TOKEN')", "environ('TOKEN')");
  const unset = printing("env('NOPE', 1)", "env('NOPE')|default(2)", "env.NOPE|default(3)", "4 if 'TOKEN' in env");
  const source = [...one, ...unset].join(" ") + more;
  expect(renderAll([source], flags)[source]).toBe(`${"hunter2 ".repeat(5)}1 2 3 4${moreText}`);
});

test("Django reads them by name, and the data's own env takes the name over", () => {
  const { jingu } = scratch({ "t.j2": "{{ env }}", "d.html": "{{ env.TOKEN }} {{ TOKEN }} {{ env.NOPE|default:1 }}" });
  expect(jingu("render d.html --env --language django").stdout).toBe("hunter2 hunter2 1");
  expect(jingu("render t.j2 --env -D env=prod").stdout).toBe("prod");
  expect(jingu("render t.j2 --env -D env.a=1").stdout).toBe("{'a': '1'}");
  expect(jingu("render - --env", "{{ env('NOPE') }}").stderr).toContain("the environment variable 'NOPE' is not set");
});
