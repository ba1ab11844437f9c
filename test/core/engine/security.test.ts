import { SecurityError, TemplateLimitError } from "jingu";
import { AnsibleEnvironment } from "jingu/ansible";
import { ChatTemplate } from "jingu/chat";
import nunjucks from "jingu/nunjucks";
import { SandboxedEnvironment, unsafe } from "jingu/sandbox";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { calledBack } from "../../languages/nunjucks/support.ts";
import { RENDERERS } from "../../support/languages.ts";

/** The promises of SECURITY.md, in each language. */

class User {
  _token = "secret";
  greet() {}
}

const owners = () => ({
  fn: Object.assign(function named() {}, { doNotCallInTemplates: true }),
  type: Object.assign(class extends User {}, { doNotCallInTemplates: true }),
  user: new User(),
  list: [1],
  text: "a",
  number: 1,
  dict: {},
  map: new Map(),
  date: new Date(0),
  error: new Error("e"),
  pattern: /a/,
  generator: (function* () {})(),
  bytes: new Uint8Array(1),
});

const TO_A_PROTOTYPE = ["constructor", "prototype", "__proto__", "__lookupGetter__", "__defineSetter__"];
const ON_A_PROTOTYPE = ["call", "apply", "bind", "valueOf", "toString", "hasOwnProperty", "push", "exec", "getTime"];

/** Each prints "found" if it gets the part `KEY` of `x`. */
const JINJA_ROADS = [
  "x.KEY is defined",
  "x['KEY'] is defined",
  "x['KEY'|safe] is defined",
  "x|attr('KEY') is defined",
  "[x]|selectattr('KEY', 'defined')|list",
  "'{0.KEY}'.format(x)",
  "'{0[KEY]}'.format(x)",
].map((road) => `{% if ${road} %}found{% endif %}`);

const ROADS = {
  Jinja: JINJA_ROADS,
  sandbox: JINJA_ROADS,
  Ansible: JINJA_ROADS,
  chat: JINJA_ROADS,
  Django: [
    "{% if x.KEY is not None %}found{% endif %}",
    "{% regroup xs by KEY as groups %}{% if groups.0.grouper is not None %}found{% endif %}",
    "{% if xs|dictsort:'KEY' %}found{% endif %}",
    "{% if KEY is not None %}found{% endif %}",
  ],
  Nunjucks: ["x.KEY", "x[['KEY']]", "[x]|join('', 'KEY')", "[x]|selectattr('KEY')|length", "KEY"].map(
    (road) => `{% if ${road} %}found{% endif %}`,
  ),
};

/** A refusal is as good as nothing. */
function textOrNothing(render) {
  try {
    return render();
  } catch {
    return "";
  }
}

const describeBuiltins = () =>
  [Object, Function, Array, String, Map].flatMap(({ prototype }) =>
    Reflect.ownKeys(prototype).map((key) => [key, Object.getOwnPropertyDescriptor(prototype, key)]),
  );
const builtins = describeBuiltins();
afterAll(() => expect(describeBuiltins()).toEqual(builtins));

describe.each(Object.entries(RENDERERS))("%s", (language, render) => {
  const hidden = language === "Nunjucks" ? TO_A_PROTOTYPE : [...TO_A_PROTOTYPE, ...ON_A_PROTOTYPE];

  test.each(ROADS[language])("%s finds data, and nothing of JavaScript's", (road) => {
    const data = { name: "a" };
    const rendering = (key, x) => () => render(road.replaceAll("KEY", key), { ...data, x, xs: [x, x] });
    expect(rendering("name", Object.assign(new User(), data))()).toBe("found");
    for (const key of hidden) {
      for (const [name, x] of Object.entries(owners())) {
        expect(textOrNothing(rendering(key, x)), `${name}.${key}`).toBe("");
      }
    }
  });

  test("a dict's own key of such a name is data", () => {
    expect(
      render("{{ d.constructor }}{{ d.prototype }}{{ d.call }}", { d: { constructor: 1, prototype: 2, call: 3 } }),
    ).toBe("123");
  });

  test("no assignment gives an object another prototype", () => {
    const d = {};
    const evil = JSON.parse('{"__proto__": {"polluted": 1}, "constructor": {"prototype": {"polluted": 1}}}');
    for (const source of [
      "{{ d.update(evil) }}",
      "{{ d.setdefault('__proto__', evil) }}",
      "{% set d.__proto__ = evil %}",
      "{% set __proto__ = evil %}",
      "{{ d|combine(evil, recursive=true) }}",
    ]) {
      textOrNothing(() => render(source, { d, evil }));
      expect(Object.getPrototypeOf(d)).toBe(Object.prototype);
      expect(d.polluted).toBeUndefined();
    }
  });

  test("data is a template only in Ansible", () => {
    expect(render("{{ a }}", { a: "{{ 7 }}" })).toBe(language === "Ansible" ? "7" : "{{ 7 }}");
  });
});

describe("Nunjucks keeps its context, and so its environment, to itself", () => {
  const render = RENDERERS.Nunjucks;

  test.each([
    "{% macro grab(read) %}{% set f = read({}) %}{{ f().env is defined }}{% endmacro %}{{ {filter: grab}|selectattr('valueOf') }}",
    "{% set f = {}.valueOf %}{{ f().env is defined }}",
    "{% set f = {}.get('valueOf') %}{{ f().env is defined }}",
    "{% set f = {}.pop('valueOf') %}{{ f().env is defined }}",
    "{% set f = {}.setdefault('valueOf') %}{{ f().env is defined }}",
    "{% macro m() %}{% endmacro %}{{ m.$body is defined }}{% for key, part in m %}true{% endfor %}",
    "{{ Object.getPrototypeOf({}) is defined }}",
  ])("%s", (source) => {
    onTestFinished(nunjucks.installJinjaCompat());
    expect(textOrNothing(() => render(source, { Object }))).not.toContain("true");
  });

  test("also from a template whose exports are asked for", async () => {
    const template = new nunjucks.Template("{% set found = $template.env is defined %}");
    expect(await calledBack((done) => template.getExported(done))).toEqual({ found: false });
  });
});

describe.each([
  ["Jinja's", (source, data) => new SandboxedEnvironment().fromString(source).render(data)],
  ["Ansible's", (source, data) => new AnsibleEnvironment({ sandbox: true }).fromString(source).render(data)],
  ["chat's", (source, data) => new ChatTemplate(source).render(data)],
])("%s sandbox", (_, render) => {
  test("guards attributes and calls, and ends a runaway", () => {
    expect(textOrNothing(() => render("{{ user._token }}", { user: new User() }))).toBe("");
    expect(() => render("{{ save() }}", { save: unsafe(() => 1) })).toThrow(SecurityError);
    expect(() => render("{{ 'a' * 10 ** 9 }}", {})).toThrow(TemplateLimitError);
  });
});
