import { Extension } from "../extensions/extension.ts";
import type { Passes } from "../extensions/passes.ts";
import { isComponentFile } from "./files.ts";
import { lowerWithComponents } from "./lower.ts";
import { allOperations } from "./operations.ts";
import { parseWithComponents } from "./parse.ts";

interface Host {
  addExtension(name: string): unknown;
}

/**
 * The extension `components`: `<Card title="Orders">…</Card>`. Node also knows it by that name.
 *
 * @example
 * new Environment({ loader, extensions: [ComponentsExtension] });
 */
export class ComponentsExtension extends Extension<Host> {
  override identifier = "components";
  /** @internal */
  override readonly passes: Passes = {
    parse: parseWithComponents,
    lower: lowerWithComponents,
    operations: allOperations(),
    // A component is HTML, whichever of its two endings it has.
    escapedAs: (name) => (isComponentFile(name) ? name.replace(/\.jinja$/, ".html") : undefined),
  };

  constructor(environment: Host) {
    super(environment);
    // JinjaX always has it, and its components count on that.
    environment.addExtension("do");
  }
}
