import type { LanguageHelp } from "../../../tooling/editor/language-help.ts";

export const HELP: LanguageHelp = {
  // Those of the `i18n` extension.
  globals: {
    _: { usage: "message, **variables", help: "Short for `gettext`" },
    gettext: { usage: "message, **variables", help: "The translation of a message" },
    ngettext: { usage: "singular, plural, n, **variables", help: "The translation in the form that fits `n`" },
    pgettext: { usage: "context, message, **variables", help: "The translation of a message in a context" },
    npgettext: {
      usage: "context, singular, plural, n, **variables",
      help: "The translation in a context, in the form that fits `n`",
    },
  },
  tags: {
    "if test … elif test … else … endif": "Renders the first branch whose test is true",
    "for item in items … else … endfor": "Renders the body for each item, or the `else` if there is none",
    "set name = value": "Assigns a variable, until the end of the loop, block or macro around it",
    "set name … endset": "Assigns the output of the body to a variable",
    "with name = value … endwith": "Opens a scope with these variables",
    "print value": "Writes a value, as `{{ value }}` does",
    "macro name(parameters) … endmacro": "Defines a function that gives the output of its body",
    "call(parameters) macro(arguments) … endcall": "Calls a macro, which gets the body as `caller`",
    "filter name … endfilter": "Passes the output of the body through filters",
    "autoescape true … endautoescape": "Turns the escaping of HTML on or off for the body",
    "block name … endblock":
      "A part that a child template can replace. `scoped` lets it see the loops around it, and `required` makes a child fill it",
    'extends "name"': "Renders that template, with this one's blocks in place of its own",
    'include "name"': "Renders another template here. It takes `ignore missing` and `without context`",
    'import "name" as module': "Makes a template's macros and top-level variables the attributes of `module`",
    'from "name" import macro as alias': "Takes single macros or variables from a template",
    "raw … endraw": "Writes the body as it stands, tags and all",
    "do expression": "Evaluates an expression and writes nothing",
    break: "Leaves the loop",
    continue: "Goes on to the loop's next item",
    "trans name=value … pluralize … endtrans": "Translates the body, in the singular or the plural",
    debug: "Writes the context, and the names of the filters and tests",
    "cache key, seconds … endcache": "Keeps the output of the body, and uses it again for the same key",
  },
  locals: {
    for: {
      loop: "The state of the innermost loop",
      "loop.index": "The number of this iteration, from 1",
      "loop.index0": "The number of this iteration, from 0",
      "loop.revindex": "The iterations that are left, with this one",
      "loop.revindex0": "The iterations that are left after this one",
      "loop.first": "Whether this is the first iteration",
      "loop.last": "Whether this is the last iteration",
      "loop.length": "The number of items",
      "loop.previtem": "The item before this one, or undefined",
      "loop.nextitem": "The item after this one, or undefined",
      "loop.depth": "The level of a recursive loop, from 1",
      "loop.depth0": "The level of a recursive loop, from 0",
      "loop.cycle(*items)": "The next of these items in each iteration",
      "loop.changed(*values)": "Whether the values differ from those of the last call",
    },
    macro: {
      "caller(*args)": "The output of the body of the `call` tag",
      varargs: "The positional arguments that no parameter took",
      kwargs: "The keyword arguments that no parameter took",
    },
    block: {
      "super()": "The output of this block in the parent template",
      self: "The template, with each block as a function",
    },
  },
};
