import { Environment, TemplateRuntimeError } from "jingu";
import { AnsibleExtension } from "jingu/ansible";
import { expect, test } from "vitest";

export const env = new Environment({ extensions: [AnsibleExtension] });

/** What an expression prints. */
export function show(expression: string, context: object = {}, environment: Environment = env): string {
  return environment.fromString(`{{ ${expression} }}`).render(context);
}

/** One test for each line of the form `expression => output`, or `expression !! part of the error's message`. */
export function examples(table: TemplateStringsArray): void {
  for (const line of table.raw.join("").trim().split("\n")) {
    const [, expression, sign, expected] = /^\s*(.*?) (=>|!!) ?(.*)$/.exec(line) ?? [];
    test(expression, () => {
      if (sign === "=>") expect(show(expression)).toBe(expected.replaceAll("⏎", "\n"));
      else {
        expect(() => show(expression)).toThrow(TemplateRuntimeError);
        expect(() => show(expression)).toThrow(expect.objectContaining({ reason: expect.stringContaining(expected) }));
      }
    });
  }
}
