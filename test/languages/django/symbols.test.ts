import { expect, test } from "vitest";
import { djangoExtractor } from "../../../src/languages/django/tooling/messages.ts";
import { django } from "./support.ts";

const inspect = (text) => django().frontEnd.inspect({ text });

test("binding finds names, blocks, partials, templates and filters", () => {
  const text =
    '{% extends "base" %}{% block b %}{% for x in xs|slice:n %}{{ x }}{{ forloop.first }}{% url "u" as link %}{{ link }}' +
    '{% endfor %}{{ x }}{% csrf_token %}{% include "row#p" %}{% include name %}{% endblock %}{% partialdef p %}{% endpartialdef %}';
  const { symbols } = inspect(text);
  const source = ({ start, end }) => text.slice(start, end);
  expect(
    symbols
      .references()
      .map(({ span, binding }) => `${source(span)} ${binding.kind} ${binding.definitions.map(source)}`),
  ).toEqual([
    "xs context ",
    "n context ",
    "x variable x",
    "forloop implicit ",
    "link variable link",
    "x context ",
    "name context ",
  ]);
  expect([...symbols.contextNames]).toEqual(["xs", "n", "x", "csrf_token", "name"]);
  expect([...symbols.blocks.values()].map(({ nameSpan }) => source(nameSpan))).toEqual(["b", "p"]);
  expect(symbols.dependencies.map(({ kind, choices }) => [kind, choices])).toEqual([
    ["extends", [["base"]]],
    ["include", [["row"]]],
    ["include", [[undefined]]],
  ]);
  expect(symbols.builtins.map(({ span }) => source(span))).toEqual(["slice:n"]);
});

test("the parser goes on after errors, and reads a half-typed tag", () => {
  const { diagnostics, symbols } = inspect(
    "{% for a %}{{ a|nope }}{% endfor %}{% if b == %}\n{{ user.\n{% endif %}{% with c=1 %}{{ c }}",
  );
  expect(diagnostics.map(({ code }) => code)).toEqual([
    "malformed-tag",
    "unknown-filter",
    "expected-expression",
    "unclosed-delimiter",
    "unclosed-tag",
  ]);
  expect(symbols.references().map(({ binding }) => binding.name)).toEqual(["a", "user", "c"]);
});

test("lists the messages to translate", () => {
  const { messages } = djangoExtractor({ functions: [], commentTags: [] })(
    {
      text:
        '{% load i18n %}{# Translators: a fabric #}{% translate "5% wool" context "label" %}{% translate name %}{{ x|default:_("None") }}' +
        "{% blocktranslate trimmed count n=1 %}\n One\n file {% plural %}{{ n }} files{% endblocktranslate %}",
    },
    django(),
  );
  expect(messages).toMatchObject([
    { context: "label", singular: "5%% wool", comments: ["Translators: a fabric"] },
    { singular: "None", comments: [] },
    { singular: "One file", plural: "%(n)s files" },
  ]);
});
