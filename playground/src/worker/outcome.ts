import { describeError } from "../../../src/core/errors/describe.ts";
import type { TemplateError } from "../../../src/core/errors/errors.ts";
import { LIMITS } from "./limits.ts";

const MAX_MESSAGE_LENGTH = 5000;

export interface Place {
  /** A template's name, or `undefined` for the data. */
  readonly file: string | undefined;
  readonly line: number;
  readonly column: number;
}

export interface Failure {
  readonly title: string;
  readonly message: string;
  readonly place?: Place | undefined;
}

export interface Success {
  readonly text: string;
}

export type Outcome = Success | Failure;

export function success(text: string): Outcome {
  if (text.length <= LIMITS.outputLength) return { text };
  return {
    title: "No output",
    message: `The output is longer than ${LIMITS.outputLength.toLocaleString("en")} characters.`,
  };
}

/** A chat template has no name of its own, so its errors are placed in `entry`. */
export function templateFailure(error: unknown, entry: string): Failure {
  const {
    name = "Error",
    templateName: file = entry,
    lineno: line,
    column = 1,
  }: Partial<TemplateError> = Object(error);
  return { title: name, message: messageOf(error), place: line ? { file, line, column } : undefined };
}

export function dataFailure(error: unknown): Failure {
  const message = messageOf(error);
  const [, line, column] = /^data\.\w+:(\d+):(\d+):/.exec(message) ?? [];
  const place = line ? { file: undefined, line: Number(line), column: Number(column) } : undefined;
  return { title: "The data cannot be read", message, place };
}

function messageOf(error: unknown): string {
  return describeError(error).slice(0, MAX_MESSAGE_LENGTH);
}
