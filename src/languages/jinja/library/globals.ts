import { fail } from "../../../core/errors/errors.ts";
import type { CallSite } from "../../../core/values/builtin.ts";
import { Callable, NativeFunction, NO_PARAMS } from "../../../core/values/callable.ts";
import { generated } from "../../../core/values/collections.ts";
import { Dict, dictEntries } from "../../../core/values/dict.ts";
import { EngineObject } from "../../../core/values/engine-object.ts";
import { itemsOf, unpack } from "../../../core/values/iteration.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { Markup } from "../../../core/values/markup.ts";
import { Namespace } from "../../../core/values/namespace.ts";
import { Range } from "../../../core/values/range.ts";
import { active } from "../../../core/values/render.ts";
import { bindArguments, type KeywordNames, type Keywords, signatureOf } from "../../../core/values/signature.ts";
import { joinPlain, joinText } from "../../../core/values/texts.ts";
import { tuple } from "../../../core/values/tuple.ts";
import { requireDefined } from "../../../core/values/undefined.ts";
import { intArgument } from "../../../python/arguments.ts";
import { fromKeys } from "../../../python/methods/dict.ts";
import { isTruthy } from "../../../python/truth.ts";
import { fillerParagraph, randomInt } from "./lipsum.ts";

function rangeBound(value: unknown): number {
  const bound = intArgument(value);
  return Number.isSafeInteger(bound) ? bound : fail("the bounds of a range must be less than 2 ** 53 in size");
}

export const global_range: NativeFunction = /* @__PURE__ */ new NativeFunction(
  "range",
  ["*"],
  (args: unknown[]) => {
    if (args.length < 1 || args.length > 3) fail(`'range' takes 1 to 3 arguments, got ${args.length}`);
    const first = rangeBound(args[0]);
    const stop = args.length > 1 ? rangeBound(args[1]) : undefined;
    const step = args.length > 2 ? rangeBound(args[2]) : 1;
    if (step === 0) fail("the step of a range cannot be zero");
    const result = stop === undefined ? new Range(0, first, 1) : new Range(first, stop, step);
    active.meter?.checkRange(result.length);
    return result;
  },
  {
    usage: ["stop", "start, stop, step=1"],
    type: "(first: Numeric, stop?: Numeric, step?: Numeric) => Range",
    help: "Ints from `start`, or 0, up to but not including `stop`. The bounds are below 2^53 in size",
  },
);

function makeDict(sources: unknown[], keywords: Keywords): Dict {
  if (sources.length > 1) fail(`expected at most one dict or list of pairs, got ${sources.length} arguments`);
  const result = new Dict();
  for (const source of sources) {
    requireDefined(source);
    const pairs = isMapping(source) ? dictEntries(source) : itemsOf(source).map((pair) => unpack(pair, 2));
    for (const [key, value] of pairs) result.set(key, value);
  }
  for (const [key, value] of keywords) result.set(key, value);
  return result;
}

class DictType extends NativeFunction {
  override getAttribute(name: string): unknown {
    return name === "fromkeys" ? new NativeFunction(name, ["iterable", "value?"], fromKeys) : undefined;
  }
}

export const global_dict: NativeFunction = /* @__PURE__ */ new DictType("dict", ["*", "**"], makeDict, {
  usage: "source, **kwargs",
  type: "Callable",
  help: "A new dict from an optional dict or list of pairs, and the keywords",
});

export const global_namespace: NativeFunction = /* @__PURE__ */ new NativeFunction(
  "namespace",
  ["*", "**"],
  (sources: unknown[], keywords: Keywords) =>
    new Namespace(sources.length === 0 ? keywords : makeDict(sources, keywords)),
  {
    usage: "source, **kwargs",
    type: "Callable",
    help: "An object whose attributes `{% set ns.name = … %}` can assign, also from inside a loop",
  },
);

export const global_lipsum: NativeFunction = /* @__PURE__ */ new NativeFunction(
  "lipsum",
  ["n?", "html?", "min?", "max?"],
  (n: unknown = 5, html: unknown = true, min: unknown = 20, max: unknown = 100) => {
    const [count, fewest, most] = [Math.max(0, intArgument(n)), intArgument(min), intArgument(max)];
    if (count > 0 && fewest >= most) fail("'lipsum' needs a 'min' that is less than 'max'");
    const paragraphs = generated(count, () => fillerParagraph(randomInt(fewest, most)), Math.max(1, most));
    return isTruthy(html)
      ? new Markup(joinText(paragraphs, "\n", (text) => `<p>${text}</p>`))
      : joinPlain(paragraphs, "\n\n");
  },
  {
    usage: "n=5, html=true, min=20, max=100",
    type: "(n?: Numeric, html?: unknown, min?: Numeric, max?: Numeric) => string",
    help: "`n` paragraphs of random filler, each of at least `min` and fewer than `max` words",
  },
);

class Cycler extends EngineObject {
  readonly #items: readonly unknown[];
  #position = 0;

  constructor(items: readonly unknown[]) {
    super();
    this.#items = tuple(items);
  }

  get typeName(): string {
    return "Cycler";
  }

  override getAttribute(name: string): unknown {
    switch (name) {
      case "current":
        return this.#items[this.#position];
      case "items":
        return this.#items;
      case "pos":
        return this.#position;
      case "next":
        return new NativeFunction(name, NO_PARAMS, () => this.#moveTo(this.#position + 1));
      case "reset":
        return new NativeFunction(name, NO_PARAMS, () => {
          this.#moveTo(0);
          return null;
        });
      default:
        return undefined;
    }
  }

  /** Gives the item that was current. */
  #moveTo(position: number): unknown {
    const item = this.#items[this.#position];
    this.#position = position % this.#items.length;
    return item;
  }
}

export const global_cycler: NativeFunction = /* @__PURE__ */ new NativeFunction(
  "cycler",
  ["*"],
  (items: unknown[]) => (items.length > 0 ? new Cycler(items) : fail("'cycler' needs at least one item")),
  {
    usage: "*items",
    type: "<T extends List>(...items: T) => Cycler<T[number]>",
    help: "An object with `current`, `next()` and `reset()` that goes round the items",
  },
);

class Joiner extends Callable {
  readonly #separator: unknown;
  #used = false;

  constructor(separator: unknown) {
    super();
    this.#separator = separator;
  }

  get typeName(): string {
    return "Joiner";
  }

  override getAttribute(name: string): unknown {
    if (name === "used") return this.#used;
    return name === "sep" ? this.#separator : undefined;
  }

  call(_site: CallSite, args: readonly unknown[], keywords: KeywordNames): unknown {
    bindArguments("joiner", signatureOf(NO_PARAMS), args, keywords);
    if (this.#used) return this.#separator;
    this.#used = true;
    return "";
  }
}

export const global_joiner: NativeFunction = /* @__PURE__ */ new NativeFunction(
  "joiner",
  ["sep?"],
  (sep: unknown = ", ") => new Joiner(sep),
  {
    usage: 'sep=", "',
    type: "(separator?: Text) => () => string",
    help: 'A function that gives `""` the first time and `sep` after that',
  },
);
