import type { OptionsOf } from "../../core/engine/option-schema.ts";
import { option } from "../../core/engine/option-schema.ts";
import type { BaseOptions } from "../../core/engine/options.ts";
import { BASE_OPTIONS } from "../../core/engine/options.ts";
import type { Tags } from "./syntax/lexer.ts";

const OWN_OPTIONS = {
  trimBlocks: option.boolean({ stage: "parse", default: false, help: "Drops the first newline after a block tag" }),
  lstripBlocks: option.boolean({ stage: "parse", default: false, help: "Drops the indentation before a block tag" }),
  tags: option.code<Tags>({
    stage: "parse",
    help: "The delimiters: `blockStart`, `blockEnd`, `variableStart`, `variableEnd`, `commentStart` and `commentEnd`",
  }),
  throwOnUndefined: option.boolean({
    stage: "compile",
    default: false,
    help: "Makes it an error to print `undefined` or `null`",
  }),
  jinjaCompat: option.boolean({ stage: "parse", default: false, help: "Turns on what `installJinjaCompat` does" }),
};

export const NUNJUCKS_OPTIONS = { ...BASE_OPTIONS, ...OWN_OPTIONS };

export interface NunjucksOptions extends BaseOptions, OptionsOf<typeof OWN_OPTIONS> {}
