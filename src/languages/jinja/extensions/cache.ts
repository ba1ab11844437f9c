import { andThen } from "../../../engine/and-then.ts";
import { TemplateRuntimeError } from "../../../errors/errors.ts";
import { isStr, Markup } from "../../../values/markup.ts";
import { spend } from "../../../values/render.ts";
import type { Environment } from "../environment.ts";
import { passEvalContext } from "../passing.ts";
import type { Parser } from "../syntax/parser.ts";
import type { Statement } from "../syntax/tree.ts";
import { Extension } from "./extension.ts";
import { type FragmentSettings, Fragments } from "./fragments.ts";
import { nodes } from "./nodes.ts";

/** What the `cache` extension adds to its environment. */
export interface CacheMembers extends FragmentSettings {
  /** Needs the `cache` extension. Forgets the fragments in memory. */
  clearFragments(): void;
}

interface CacheCall {
  readonly key: unknown;
  readonly seconds: unknown;
  readonly tag: string;
  caller(): string | Markup | PromiseLike<string | Markup>;
}

/** `{% cache key, seconds %}…{% endcache %}` */
export class CacheExtension extends Extension {
  override identifier = "cache";
  override tags = ["cache"];
  readonly #fragments = new Fragments(this.environment);

  constructor(environment: Environment) {
    super(environment);
    environment.extend({
      fragmentCache: undefined,
      fragmentCachePrefix: "jingu:fragment:",
      fragmentCacheSize: 1000,
      clearFragments: () => this.#fragments.clear(),
    });
  }

  override inherit({ environment: { fragmentCache, fragmentCachePrefix, fragmentCacheSize } }: this): void {
    Object.assign(this.environment, { fragmentCache, fragmentCachePrefix, fragmentCacheSize });
  }

  override parse(parser: Parser): Statement {
    const { stream } = parser;
    const tag = nodes.constant(`${stream.source.name}:${stream.next().start}`);
    const key = parser.parseExpression();
    const seconds = stream.skipIf("operator", ",") ? parser.parseExpression() : nodes.constant(null);
    const call = this.callMethod("render", [], { keywords: { key, seconds, tag }, span: parser.span });
    return nodes.callBlock(call, parser.parseStatements(["endcache"], { dropNeedle: true }));
  }

  readonly render = passEvalContext(({ autoescape, locale, isAsync }, { key, seconds, tag, caller }: CacheCall) => {
    if (seconds !== null && typeof seconds !== "number") {
      throw new TemplateRuntimeError("the time of 'cache' must be a number of seconds, or none");
    }
    // Text that was made without escaping must never be served where escaping is on.
    const identity = JSON.stringify([plainKey(key), autoescape, locale]);
    const lifeMs = (seconds ?? Infinity) * 1000;
    const render = (): string | PromiseLike<string> => andThen(caller(), String);
    const text = lifeMs > 0 ? this.#fragments.get({ identity, tag, lifeMs, canWait: isAsync, render }) : render();
    return andThen(text, (ready) => (autoescape ? new Markup(ready) : ready));
  });
}

/** Refuses what would give different values one key, and so show one user the fragment of another. */
function plainKey(key: unknown): unknown {
  spend(isStr(key) ? key.length : 1);
  if (Array.isArray(key)) return key.map(plainKey);
  if (key === null || key instanceof Date) return key;
  if (key instanceof Markup || /string|number|bigint|boolean/.test(typeof key)) return String(key);
  throw new TemplateRuntimeError(
    "the key of 'cache' must be defined, and a string, number or date, or a list of these",
  );
}
