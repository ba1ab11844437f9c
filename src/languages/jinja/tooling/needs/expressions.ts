import { NO_PARAMS } from "../../../../core/values/callable.ts";
import { signatureOf } from "../../../../core/values/signature.ts";
import { ChainableUndefined, StrictChainableUndefined } from "../../../../core/values/undefined.ts";
import {
  callAll,
  itemsOf,
  listOf,
  type Meaning,
  type Meanings,
  memberOf,
  use,
} from "../../../../tooling/needs/meanings.ts";
import type { Rendering } from "../../../../tooling/needs/rendering.ts";
import type { Tracker } from "../../../../tooling/needs/tracker.ts";
import type { Document } from "../../../../tooling/project.ts";
import { union } from "../../../../tooling/slots.ts";
import { argumentNodes, childrenOf } from "../../syntax/children.ts";
import { isDefault, literalText } from "../../syntax/constants.ts";
import type * as Tree from "../../syntax/tree.ts";
import { Flow, type State } from "../flow.ts";
import { filterResult, KIND_TESTS, methodResult, sifts } from "./library.ts";

type Level = State<Meaning>;

/** Follows data through expressions, so that `port.name` in a loop over `ports` is known as `ports[].name`. */
export abstract class JinjaExpressions extends Flow<Meaning> {
  protected readonly rendering: Rendering<Level>;
  protected readonly document: Document;
  protected readonly tracker: Tracker;
  /** `a.b` is no error where `a` is missing. */
  readonly #isChainable: boolean;

  constructor(rendering: Rendering<Level>, document: Document) {
    super();
    this.rendering = rendering;
    this.document = document;
    this.tracker = rendering.needs.tracker;
    const Undefined = rendering.needs.project.environment.runtime.undefined;
    this.#isChainable = Undefined === ChainableUndefined || Undefined === StrictChainableUndefined;
  }

  protected override itemsOf(collections: Meanings, position?: number): Meanings {
    return itemsOf(position === undefined ? use(collections, "loop") : collections, position);
  }

  protected override runMacro(
    node: Tree.Macro | Tree.CallBlock,
    outer: Level,
    args?: ReadonlyMap<string, Meanings>,
  ): void {
    const state = outer.inside(node);
    if (args?.has("caller")) state.set("caller", args.get("caller"));
    for (const { name, default: fallback } of node.params) {
      state.set(name, args?.get(name) ?? (fallback ? this.evaluate(fallback, state) : []));
    }
    this.run(node.body, state);
  }

  protected override evaluate(node: Tree.Expression, state: Level): Meanings {
    const { tracker, rendering } = this;
    const meaningsOf = (part: Tree.Expression | null): Meanings => (part ? this.evaluate(part, state) : []);
    switch (node.type) {
      case "Name":
        this.#moveTo(node.start);
        return rendering.needs.lookUp(node.name, state, rendering.source);
      case "Constant":
        return typeof node.value === "string" ? [{ text: node.value }] : [];
      case "Attribute":
        return this.#member(this.#owner(node.object, state), node.name, node.end);
      case "Item": {
        const [object, key] = [this.#owner(node.object, state), literalText(node.key)];
        use(meaningsOf(node.key));
        if (key !== undefined) return this.#member(object, key, node.end);
        return tracker.doubtful(itemsOf(object, node.key.type === "Constant" ? Number(node.key.value) : undefined));
      }
      case "Slice": {
        const whole = use(meaningsOf(node.object), "loop");
        for (const bound of [node.from, node.to, node.step]) use(meaningsOf(bound));
        return tracker.doubtful(whole);
      }
      case "List":
      case "Tuple":
        return tracker.list(node.items.map(meaningsOf));
      case "Dict":
        return tracker.dict(node.pairs.map(({ key, value }) => [use(meaningsOf(key))[0]?.text, meaningsOf(value)]));
      case "Logical": {
        const [left, right] = [() => meaningsOf(node.left), () => meaningsOf(node.right)];
        if (node.operator === "or") return tracker.orElse(left, right);
        return tracker.scoped(() => tracker.doubtful(union([tracker.assume(left), use(right(), "presence")])));
      }
      case "Conditional":
        return tracker.choice(
          () => meaningsOf(node.test),
          () => union([node.consequent, node.alternate].map(meaningsOf)),
        );
      case "Binary": {
        const items = union([node.left, node.right].map((operand) => itemsOf(use(meaningsOf(operand)))));
        return node.operator === "+" ? listOf(items) : [];
      }
      case "Call":
        return this.call(node, state);
      case "Filter":
        return this.#filter(node, state);
      case "Test":
        return this.#test(node, state);
      case "Arrow":
      case "Comprehension":
        return tracker.maybe(() => super.evaluate(node, state));
      default:
        if (node.type === "Unary" && node.operator === "not") this.#doubt(() => meaningsOf(node.operand));
        else for (const child of childrenOf(node)) use(meaningsOf(child as Tree.Expression));
        return [];
    }
  }

  /** `caller` is the body of a call block. */
  protected call({ callee, args }: Tree.Call, state: Level, caller?: Meanings): Meanings {
    const positional = args.positional.map((value) => this.#argument(value, state));
    const keywords = new Map(args.keywords.map(({ name, value }) => [name, this.#argument(value, state)]));
    for (const spread of [args.spread, args.spreadKeywords]) if (spread) use(this.evaluate(spread, state));
    let [targets, result]: [Meanings, Meanings | undefined] = [[], undefined];
    if (callee.type === "Attribute") {
      const owners = this.#owner(callee.object, state);
      this.#moveTo(callee.end);
      result = methodResult(this.tracker, owners, callee.name, args);
      if (!result) targets = memberOf(owners, callee.name);
    } else targets = this.evaluate(callee, state);

    // A macro shows what it does with its arguments, and `namespace` and `dict` only keep theirs.
    const keeps = callee.type === "Name" && (callee.name === "namespace" || callee.name === "dict");
    const isKnown = keeps || targets.some(({ call }) => call);
    if (!isKnown) for (const argument of [...positional, ...keywords.values()]) use(argument);
    if (caller) keywords.set("caller", caller);
    for (const target of use(targets, "call")) target.call?.(positional, keywords);
    return result ?? [];
  }

  #moveTo(offset: number): void {
    this.tracker.location = { document: this.document, offset };
  }

  #owner(node: Tree.Expression, state: Level): Meanings {
    const owners = this.evaluate(node, state);
    return this.#isChainable ? owners : use(owners, "owner");
  }

  #member(owners: Meanings, name: string, offset: number): Meanings {
    this.#moveTo(offset);
    return memberOf(owners, name);
  }

  #doubt(test: () => Meanings): Meanings {
    return this.tracker.scoped(() => this.tracker.assume(test));
  }

  /** Whatever is handed a macro may call it. */
  #argument(node: Tree.Expression, state: Level): Meanings {
    const meanings = this.evaluate(node, state);
    this.tracker.maybe(() => callAll(meanings));
    return meanings;
  }

  #test({ value, test: { name, args } }: Tree.Test, state: Level): Meanings {
    const subject = this.#doubt(() => this.evaluate(value, state));
    if (KIND_TESTS.has(name)) use(subject, "probe");
    else if (name !== "defined" && name !== "undefined" && name !== "none") use(subject);
    for (const argument of argumentNodes(args)) use(this.evaluate(argument as Tree.Expression, state));
    return [];
  }

  #filter({ value, filter }: Tree.Filter, state: Level, isSifted = false): Meanings {
    const { tracker } = this;
    const { name, args } = filter;
    const argumentsFor = (input: Meanings): Meanings[] =>
      (argumentNodes(args) as Tree.Expression[]).map((argument) => {
        if (argument.type !== "Arrow" || name === "reduce") return this.#argument(argument, state);
        tracker.maybe(() => this.runArrow(argument, state, itemsOf(input)));
        return [];
      });
    if (isDefault(name)) {
      return tracker.orElse(
        () => this.evaluate(value, state),
        () => argumentsFor([])[0] ?? [],
      );
    }
    const input = value.type === "Filter" ? this.#filter(value, state, sifts(filter)) : this.evaluate(value, state);
    for (const argument of argumentsFor(input)) use(argument);
    this.#moveTo(filter.start);
    const { params = NO_PARAMS } = this.rendering.needs.project.environment.runtime.filters.get(name) ?? {};
    return filterResult(tracker, input, filter, signatureOf(params).names, isSifted);
  }
}
