import { describeError } from "../errors/describe.ts";
import type { TemplateError } from "../errors/errors.ts";
import { debugAt, formatExcerpt } from "../errors/excerpt.ts";
import { Lines } from "../errors/lines.ts";
import type { Position, Span } from "../errors/source.ts";
import type { Document } from "./project.ts";

/** More than an excerpt shows on either side. */
const SURROUNDINGS = 200;
const WARNINGS = ["unused-block", "set-in-loop", "javascript", "cache-key"] as const;

export type Rule =
  | "syntax"
  | "unreadable"
  | "unknown-filter"
  | "unknown-test"
  | "arguments"
  | "missing-template"
  | "missing-name"
  | "inheritance-cycle"
  | "required-block"
  | (typeof WARNINGS)[number];

export type Report = (rule: Rule, message: string, span: Span, code?: string) => void;

/** One entry of `--format json`. */
export interface Problem {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** Just past the last character. */
  readonly endLine: number;
  readonly endColumn: number;
  readonly severity: "error" | "warning";
  readonly rule: Rule;
  /** The kind of a syntax error, such as `unknown-tag`, and otherwise the rule. */
  readonly code: string;
  readonly message: string;
  readonly excerpt: string;
}

/** The problems of one template. */
export class Problems {
  readonly #template: Document;
  readonly #found = new Map<string, Problem>();
  #lines: Lines | undefined;

  constructor(template: Document) {
    this.#template = template;
  }

  positionOf(offset: number): Position {
    this.#lines ??= new Lines(this.#template.text);
    return this.#lines.at(offset);
  }

  /** Where two checks find the same, the first counts. */
  readonly report: Report = (rule, message, span, code = rule) => {
    const key = `${span.start} ${message}`;
    if (this.#found.has(key)) return;
    const { lineno: line, column } = this.positionOf(span.start);
    const { lineno: endLine, column: endColumn } = this.positionOf(span.end);
    const from = Math.max(0, span.start - SURROUNDINGS);
    const text = this.#template.text.slice(from, span.start + SURROUNDINGS);
    const debug = debugAt({ text }, { start: span.start - from, end: span.end - from }, message);
    const severity = WARNINGS.some((warning) => warning === rule) ? "warning" : "error";
    const excerpt = formatExcerpt({ ...debug, line });
    this.#found.set(key, {
      file: this.#template.path,
      line,
      column,
      endLine,
      endColumn,
      severity,
      rule,
      code,
      message,
      excerpt,
    });
  };

  /** In the order of the text. */
  list(): Problem[] {
    return [...this.#found.values()].sort((a, b) => a.line - b.line || a.column - b.column);
  }
}

/** Why a template could not be read, or not even be parsed in part. */
export function failureOf({ path: file, error }: Document): Problem {
  const { lineno: line = 1, column = 1, templateDebug: debug } = error as Partial<TemplateError>;
  const place = { file, line, column, endLine: line, endColumn: column, severity: "error" } as const;
  if (debug?.line)
    return { ...place, rule: "syntax", code: "syntax", message: debug.message, excerpt: formatExcerpt(debug) };
  const message = describeError(error).replace(`${file}:${line}: `, "").replace(`${file}: `, "");
  return { ...place, rule: "unreadable", code: "unreadable", message, excerpt: "" };
}

export function describeProblem({ file, line, column, severity, message, excerpt }: Problem): string {
  return `${file}:${line}:${column}: ${severity}: ${message}\n${excerpt && `${excerpt}\n`}`;
}
