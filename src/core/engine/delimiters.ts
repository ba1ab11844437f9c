import type { ValuesOf } from "./option-schema.ts";
import { type Option, option } from "./option-schema.ts";

function delimiter(spec: { default: string; help: string }): Option<string> {
  const accepts = (text: unknown): boolean => typeof text === "string" && text !== "";
  return option.text({ ...spec, stage: "parse", expected: "a string that is not empty", accepts });
}

/** For the languages that let an application choose them. */
export const DELIMITER_OPTIONS = {
  blockStartString: delimiter({ default: "{%", help: "Opens a statement" }),
  blockEndString: delimiter({ default: "%}", help: "Closes a statement" }),
  variableStartString: delimiter({ default: "{{", help: "Opens an output" }),
  variableEndString: delimiter({ default: "}}", help: "Closes an output" }),
  commentStartString: delimiter({ default: "{#", help: "Opens a comment" }),
  commentEndString: delimiter({ default: "#}", help: "Closes a comment" }),
};

export type Delimiters = ValuesOf<typeof DELIMITER_OPTIONS>;
