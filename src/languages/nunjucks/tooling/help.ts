import { recordsIn } from "../../../core/values/builtin.ts";
import type { LanguageHelp } from "../../../tooling/editor/language-help.ts";
import * as all from "../library/index.ts";

export const HELP: LanguageHelp = {
  globals: recordsIn(all, "global"),
  tags: {
    "if test … elif test … elseif test … else … endif": "Renders the first branch whose test is true",
    "ifAsync test … elif test … else … endif": "Another name for `if`",
    "for item in items … else … endfor": "Renders the body for each item, or the `else` if there is none",
    "asyncEach item in items … else … endeach": "A loop whose rounds wait for each other",
    "asyncAll item in items … else … endall": "A loop whose rounds may run side by side, with their output in order",
    "switch value … case value … default … endswitch": "Renders the case that equals the value",
    "set name = value": "Assigns a variable",
    "set name … endset": "Assigns the output of the body to a variable",
    "macro name(parameters) … endmacro": "Defines a function that gives the output of its body",
    "call macro(arguments) … endcall": "Calls a macro, which gets the body as `caller`",
    "filter name … endfilter": "Passes the output of the body through a filter",
    "block name … endblock": "A part that a child template can replace",
    'extends "name"': "Renders that template, with this one's blocks in place of its own",
    'include "name"': "Renders another template here. It takes `ignore missing`",
    'import "name" as module': "Makes a template's macros and top-level variables the properties of `module`",
    'from "name" import macro as alias': "Takes single macros or variables from a template",
    "raw … endraw": "Writes the body as it stands, tags and all",
    "verbatim … endverbatim": "Another name for `raw`",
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
    },
    macro: {
      "caller(*args)": "The output of the body of the `call` tag",
    },
    block: {
      "super()": "The output of this block in the parent template",
    },
  },
};
