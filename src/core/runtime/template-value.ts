import { EngineObject } from "../values/engine-object.ts";

/** A template as other templates see it when the application passes one in: good for `extends` and `include`, and little else. */
export abstract class TemplateValue extends EngineObject {
  /** The name that the template was loaded by, if any. */
  abstract readonly name: string | undefined;

  get typeName(): string {
    return "Template";
  }

  /** @internal */
  override getAttribute(name: string): unknown {
    return name === "name" ? (this.name ?? null) : undefined;
  }

  /** @internal */
  override repr(show: (part: unknown) => string): string {
    return `<Template ${show(this.name ?? null)}>`;
  }
}
