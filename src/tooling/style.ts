import { type OptionsOf, option } from "../core/engine/option-schema.ts";

export interface Style {
  readonly printWidth: number;
  readonly tabWidth: number;
  readonly useTabs: boolean;
  readonly singleQuote: boolean;
}

/** As the template is rendered, where that is known. */
export interface Whitespace {
  readonly trimBlocks?: boolean | undefined;
  readonly lstripBlocks?: boolean | undefined;
}

export const FORMAT_OPTIONS = {
  indentHtml: option.boolean({ stage: "load", help: "In formatting, also indents elements and tags by how they nest" }),
};

export interface FormatOptions extends Partial<Style>, Whitespace, OptionsOf<typeof FORMAT_OPTIONS> {}
