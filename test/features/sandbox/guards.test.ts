import { DictLoader, Environment, passContext, SecurityError, TemplateRuntimeError } from "jingu";
import { AnsibleExtension } from "jingu/ansible";
import { ImmutableSandboxedEnvironment, SandboxedEnvironment, unsafe } from "jingu/sandbox";
import { describe, expect, test, vi } from "vitest";
import { METHODS } from "../../../scripts/properties/calls.mjs";
import { ROADS } from "../../../scripts/properties/hidden.mjs";
import { BACKENDS } from "../../support/cases.ts";

class User {
  name = "Ada";
  token = "t0ken";
  _hash = "h4sh";
  erased = false;
  erase = unsafe(() => {
    this.erased = true;
  });
  greet() {
    return `hello ${this.name}`;
  }
}

class Discreet extends SandboxedEnvironment {
  isSafeAttribute(obj, attr, value) {
    return attr !== "token" && attr !== "upper" && super.isSafeAttribute(obj, attr, value);
  }
}

describe.each(BACKENDS)("the %s", (backend) => {
  const options = { backend, extensions: ["do", "arrows", AnsibleExtension] };
  const [sandbox, immutable] = [new SandboxedEnvironment(options), new ImmutableSandboxedEnvironment(options)];
  const render = (env, source, data = {}) => env.fromString(source).render({ user: new User(), ...data });

  describe("attributes", () => {
    test.each(Object.keys(ROADS))("%s passes the guard", (name) => {
      const finds = (env, attr) => render(env, `{{ ${ROADS[name]("user", attr)} is defined }}`);
      expect([finds(sandbox, "token"), finds(new Environment(options), "_hash")]).toEqual(["True", "True"]);
      expect([finds(new Discreet(options), "token"), finds(sandbox, "_hash")]).toEqual(["False", "False"]);
    });

    test.each(["sort", "unique", "min", "max", "sum"])("the attribute of %s passes the guard", (filter) => {
      const asked = [];
      const env = new SandboxedEnvironment({ backend });
      env.isSafeAttribute = (obj, attr, value) => asked.push([obj.constructor, attr, value]) > 0;
      render(env, `{% set result = [user]|${filter}(attribute='erased') %}{{ result|list if result is iterable }}`);
      expect(asked).toEqual([[User, "erased", false]]);
    });

    test("an unsafe one prints as nothing, and any other use is a SecurityError", () => {
      expect(render(sandbox, "[{{ user._hash }}]")).toBe("[]");
      for (const use of ["user._hash.upper()", "user._hash + 1", "user.constructor.name", "''.__class__.__name__"]) {
        expect(() => render(sandbox, `{{ ${use} }}`)).toThrow(SecurityError);
      }
    });

    test("the keys of a dict are data", () => {
      const data = { object: { _id: 1, constructor: 2 }, map: new Map([["_id", 3]]) };
      expect(render(sandbox, "{{ object._id }}{{ object.constructor }}{{ map._id }}", data)).toBe("123");
    });

    test("a subclass is asked about Python's methods too", () => {
      expect(render(new Discreet(options), "{{ 'A'.lower() }}")).toBe("a");
      expect(() => render(new Discreet(options), "{{ 'a'.upper() }}")).toThrow(SecurityError);
    });

    test("a rule that comes after the first render holds for fields", () => {
      const env = new SandboxedEnvironment({ backend });
      expect(render(env, "[{{ user.token }}]")).toBe("[t0ken]");
      env.isSafeAttribute = () => false;
      expect(render(env, "[{{ user.token }}]")).toBe("[]");
    });

    test("so does one that is patched into the class", ({ onTestFinished }) => {
      const patch = vi.spyOn(SandboxedEnvironment.prototype, "isSafeAttribute").mockReturnValue(false);
      onTestFinished(() => patch.mockRestore());
      for (const env of [sandbox, immutable]) expect(render(env, "[{{ user.token }}]")).toBe("[]");
    });

    test("includes and imports are guarded too", () => {
      const loader = new DictLoader({ part: "{% macro peek(u) %}{{ u._hash }}{% endmacro %}{{ user._hash }}" });
      const source = "{% include 'part' %}{% from 'part' import peek with context %}{{ peek(user) }}{{ user.name }}";
      expect(render(sandbox.overlay({ loader }), source)).toBe("Ada");
    });

    test("a context that a function hands back leads nowhere", () => {
      const source = "{{ context().environment is defined }} {{ context().evalContext is defined }}";
      expect(render(sandbox, source, { context: passContext((context) => context) })).toBe("False False");
    });
  });

  describe("calls", () => {
    test.each([
      "{{ user.erase() }}",
      "{% do user['erase'](*[]) %}",
      "{% set f = user.erase %}{{ f() }}",
      "{% call user.erase() %}{% endcall %}",
      "{{ {'get': user.erase}.get('get')() }}",
      "{{ [1]|map(user.erase) }}",
      "{{ [1, 2]|sort(user.erase) }}",
      "{{ [1, 2]|reduce(user.erase) }}",
      "{{ [1].sort(key=user.erase) }}",
      "{{ pass(user.erase)() }}",
      "{{ pass({'toJSON': user.erase})|tojson }}",
    ])("%s cannot call an unsafe function", (source) => {
      const user = new User();
      expect(() => render(sandbox, source, { user, pass: (value) => value })).toThrow(SecurityError);
      expect(user.erased).toBe(false);
    });

    test("altersData marks a function too", () => {
      const save = Object.assign(() => "saved", { altersData: true });
      expect(() => render(sandbox, "{{ save() }}", { save })).toThrow("is not safely callable");
      expect(render(new Environment(options), "{{ save() }}", { save })).toBe("saved");
    });

    test("isSafeCallable gets the application's own function, and an overlay keeps the rule", () => {
      const env = new SandboxedEnvironment({ backend });
      env.isSafeCallable = (callee) => callee === User.prototype.greet;
      expect(render(env.overlay(), "{{ user.greet() }}")).toBe("hello Ada");
      for (const call of ["range(1)", "'a'.upper()", "m()"]) {
        expect(() => render(env.overlay(), `{% macro m() %}{% endmacro %}{{ ${call} }}`)).toThrow(SecurityError);
      }
    });
  });

  describe("operators", () => {
    test("only those that are intercepted go through the tables", () => {
      const env = new SandboxedEnvironment({ backend });
      Object.assign(env.binopTable, { "+": (a, b) => a - b, "*": () => 0 });
      env.unopTable["-"] = (operand) => operand;
      env.interceptedBinops = ["+"];
      env.interceptedUnops = new Set(["-"]);
      expect(render(env, "{{ 5 + 2 }} {{ 5 * 2 }} {{ -3 }}")).toBe("3 10 3");
    });

    test("callBinop sees the context, and may refuse", () => {
      class NoPowers extends SandboxedEnvironment {
        interceptedBinops = new Set(["**"]);
        callBinop(context, operator, left, right) {
          if (!context.get("trusted")) throw new TemplateRuntimeError(`no ${operator}`);
          return super.callBinop(context, operator, left, right);
        }
      }
      expect(render(new NoPowers({ backend }), "{{ 2 ** 3 }}", { trusted: true })).toBe("8");
      expect(() => render(new NoPowers({ backend }), "{{ 2 ** 3 }}")).toThrow("no **");
    });
  });

  describe("the immutable sandbox", () => {
    const collections = () => ({
      list: [2, 1, 3],
      object: { a: 1, 1: 2 },
      map: new Map([[1, 2]]),
      set: new Set([1, 2]),
      bytes: new Uint8Array([2, 1]),
      date: new Date(0),
    });
    const names = [...METHODS, "__setitem__", "__delitem__", "push", "splice", "set", "delete", "fill", "setTime"];
    const calls = Object.keys(collections()).flatMap((owner) =>
      names
        .filter((name) => render(sandbox, `{{ ${owner}.${name} is defined }}`, collections()) === "True")
        .flatMap((name) => ["", "1", "7", "0, 7", "[7]", "[1]", "a=7"].map((args) => [owner, name, args])),
    );

    function attempt(env, source) {
      const data = collections();
      try {
        return { data, output: render(env, source, data) };
      } catch (error) {
        return { data, error };
      }
    }

    test("refuses, by any road, each call that changes something in the other sandbox", () => {
      const text = (data) => JSON.stringify([data, [...data.map], [...data.set]]);
      const changing = calls.filter(
        ([owner, name, args]) =>
          text(attempt(sandbox, `{% do ${owner}.${name}(${args}) %}`).data) !== text(collections()),
      );
      expect(new Set(changing.map(([owner, name]) => `${owner}.${name}`)).size).toBe(8 + 5 + 5 + 9);
      for (const [owner, name, args] of changing) {
        for (const road of ["a dot", "a computed subscript", "attr", "map"]) {
          const { data, error } = attempt(immutable, `{% do ${ROADS[road](owner, name)}(${args}) %}`);
          expect(error).toBeInstanceOf(SecurityError);
          expect(data).toEqual(collections());
        }
      }
    });

    test("refuses them on a template's own lists, as Jinja2 does", () => {
      expect(() => render(immutable, "{% set l = [] %}{% do l.append(1) %}")).toThrow(SecurityError);
    });

    test("lets a namespace change, which is a copy of its source", () => {
      const data = collections();
      expect(render(immutable, "{% set ns = namespace(object) %}{% set ns.a = 5 %}{{ ns.a }}", data)).toBe("5");
      expect(() => render(immutable, "{% set object.a = 5 %}", data)).toThrow("only of a namespace");
      expect(data).toEqual(collections());
    });

    test("no filter changes its operands", () => {
      for (const name of [...immutable.filters.keys()].filter((name) => /^(?!password|type5)\w+$/.test(name))) {
        for (const use of [`list|${name}`, `list|${name}(list)`, `object|${name}(map)`, `set|${name}`]) {
          expect(attempt(immutable, `{{ ${use} }}`).data, use).toEqual(collections());
        }
      }
    });
  });
});
