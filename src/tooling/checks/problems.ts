import { describeError } from "../../core/errors/describe.ts";
import { byStart } from "../../core/errors/diagnostics.ts";
import type { TemplateError } from "../../core/errors/errors.ts";
import { debugAt, formatExcerpt } from "../../core/errors/excerpt.ts";
import { Lines } from "../../core/errors/lines.ts";
import type { Position, Span } from "../../core/errors/source.ts";
import type { Document } from "../project.ts";

/** More than an excerpt shows on either side. */
const SURROUNDINGS = 200;
const WARNINGS = [
  "unused-block",
  "set-in-loop",
  "javascript",
  "cache-key",
  "unclosed-element",
  "stray-end-tag",
  "duplicate-attribute",
  "unsafe-place",
  "unknown-rule",
  "undeclared",
  "component-argument",
  "unset-variable",
] as const;

export const RULES = [
  "syntax",
  "unreadable",
  "unknown-filter",
  "unknown-test",
  "arguments",
  "missing-template",
  "missing-name",
  "inheritance-cycle",
  "required-block",
  "types",
  ...WARNINGS,
] as const;

export type Rule = (typeof RULES)[number];

export type Report = (rule: Rule, message: string, span: Span, code?: string) => void;

/** What a check has found, at offsets into its template's text. */
export interface Finding extends Span {
  readonly severity: "error" | "warning";
  readonly rule: Rule;
  /** The kind of a syntax error, such as `unknown-tag`, and otherwise the rule. */
  readonly code: string;
  readonly message: string;
}

/** One entry of `--format json`. */
export interface Problem extends Omit<Finding, keyof Span> {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** Just past the last character. */
  readonly endLine: number;
  readonly endColumn: number;
  readonly excerpt: string;
}

/** The problems of one template. */
export class Problems {
  readonly #template: Document;
  readonly #found = new Map<string, Finding>();
  #lines: Lines | undefined;

  constructor(template: Document) {
    this.#template = template;
  }

  positionOf(offset: number): Position {
    this.#lines ??= new Lines(this.#template.text);
    return this.#lines.at(offset);
  }

  /** Where two checks find the same, the first counts. */
  readonly report: Report = (rule, message, { start, end }, code = rule) => {
    const key = `${start} ${message}`;
    const severity = WARNINGS.some((warning) => warning === rule) ? "warning" : "error";
    if (!this.#found.has(key)) this.#found.set(key, { severity, rule, code, message, start, end });
  };

  silence({ start, message }: Finding): void {
    this.#found.delete(`${start} ${message}`);
  }

  /** In the order of the text. */
  get findings(): Finding[] {
    return [...this.#found.values()].sort(byStart);
  }

  list(): Problem[] {
    return this.findings.map(({ start, end, ...finding }) => {
      const { lineno: line, column } = this.positionOf(start);
      const { lineno: endLine, column: endColumn } = this.positionOf(end);
      const from = Math.max(0, start - SURROUNDINGS);
      const text = this.#template.text.slice(from, start + SURROUNDINGS);
      const debug = debugAt({ text }, { start: start - from, end: end - from }, finding.message);
      const excerpt = formatExcerpt({ ...debug, line });
      return { file: this.#template.path, line, column, endLine, endColumn, ...finding, excerpt };
    });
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
