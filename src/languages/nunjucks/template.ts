import { isMap } from "../../core/errors/realms.ts";
import { BaseTemplate, type RuntimeLanguage } from "../../core/runtime/template.ts";
import { Context } from "./runtime/context.ts";
import { Run } from "./runtime/frames.ts";

export class NunjucksTemplate<Shape extends object = object> extends BaseTemplate<Shape> {
  /** @internal */
  createContext(resumable: boolean, variables: object | undefined): Run {
    const given = isMap(variables) ? Object.fromEntries(variables) : variables;
    // The caller may change its object while the render waits.
    return new Run(this, resumable, new Context(this, resumable ? { ...given } : given));
  }
}

/** @internal */
export const language: RuntimeLanguage = { id: "nunjucks", Template: NunjucksTemplate };
