import { checkOptionNames } from "../../core/errors/option-names.ts";
import { Undefined, type UndefinedClass } from "../../core/values/undefined.ts";

/** The options of `makeLoggingUndefined`. */
export interface LoggingOptions {
  /** `console` by default. */
  readonly logger?: { warn(message: string): unknown; error(message: string): unknown } | undefined;
  /** The kind to behave as: `Undefined` by default. */
  readonly base?: UndefinedClass | undefined;
}

/** A class for the `undefined` option that logs each missing value which is printed, tested or walked, or that fails. */
export function makeLoggingUndefined(options: LoggingOptions = {}): UndefinedClass {
  checkOptionNames(options, { owner: "makeLoggingUndefined", known: ["logger", "base"] });
  const { logger = console, base = Undefined } = options;
  const warn = ({ message }: Undefined): unknown => logger.warn(`undefined value in a template: ${message}`);
  return class LoggingUndefined extends base {
    override fail(): never {
      logger.error(`undefined value in a template: ${this.message}`);
      return super.fail();
    }

    override toString(): string {
      warn(this);
      return super.toString();
    }

    override isTruthy(): boolean {
      warn(this);
      return super.isTruthy();
    }

    override [Symbol.iterator](): Iterator<unknown> {
      warn(this);
      return super[Symbol.iterator]();
    }
  };
}
