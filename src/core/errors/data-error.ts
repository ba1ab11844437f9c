import { TemplateRuntimeError } from "./errors.ts";

/** An error in data. It is a runtime error, since filters such as `from_yaml` read data in mid-render. */
export class DataError extends TemplateRuntimeError {
  override name = "DataError";
}
