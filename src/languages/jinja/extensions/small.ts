import { prettyText } from "../../../python/pretty.ts";
import { ARROW_FILTERS } from "../library/registry.ts";
import type { Feature } from "../syntax/grammar.ts";
import type { Parser } from "../syntax/parser.ts";
import type { Statement } from "../syntax/tree.ts";
import type { ExtensionHost } from "./extension.ts";
import { Extension } from "./extension.ts";
import { nodes } from "./nodes.ts";

/** The small extensions, most of which switch on what the parser and the back ends already know. */

export class DoExtension extends Extension {
  override identifier = "do";
  override tags = ["do"];

  override parse(parser: Parser): Statement {
    parser.stream.next();
    return { type: "Do", value: parser.parseTuple(), ...parser.span };
  }
}

export class LoopControlExtension extends Extension<object> {
  override identifier = "loopcontrols";
  override tags = ["break", "continue"];

  override parse(parser: Parser): Statement {
    return { type: parser.stream.next().value === "break" ? "Break" : "Continue", ...parser.span };
  }
}

export class DebugExtension extends Extension {
  override identifier = "debug";
  override tags = ["debug"];

  override parse(parser: Parser): Statement {
    return nodes.output(this.callMethod("describe", [nodes.context(parser.stream.next())]));
  }

  describe(context: { getAll(): unknown }): string {
    const { filters, tests } = this.environment.runtime;
    return prettyText({
      context: context.getAll(),
      filters: [...filters.keys()].sort(),
      tests: [...tests.keys()].sort(),
    });
  }
}

export class ArrowExtension extends Extension {
  override identifier = "arrows";
  /** @internal */
  override features: readonly Feature[] = ["arrows"];

  constructor(environment: ExtensionHost) {
    super(environment);
    environment.addBuiltins("filter", ARROW_FILTERS);
  }
}

export class ComprehensionExtension extends Extension {
  override identifier = "comprehensions";
  /** @internal */
  override features: readonly Feature[] = ["comprehensions"];
}
