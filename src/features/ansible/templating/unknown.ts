import { TemplateRuntimeError } from "../../../core/errors/errors.ts";

/** A template has needed an unknown value. Unlike an undefined one, nothing in a template can catch this. */
export class UnknownError extends TemplateRuntimeError {}

/** Stands among variables for what only a real run could say. */
export class Unknown {
  /** Its cause, and how to supply the value. */
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }

  fail(): never {
    throw new UnknownError(this.reason);
  }
}
