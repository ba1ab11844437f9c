import { argumentNodes } from "../languages/jinja/syntax/children.ts";
import { isDefault, literalText } from "../languages/jinja/syntax/constants.ts";
import type * as Tree from "../languages/jinja/syntax/tree.ts";
import { NO_PARAMS } from "../values/callable.ts";
import { signatureOf } from "../values/signature.ts";
import { filterResult, itemsOf, listOf, type Meaning, type Meanings, memberOf, methodResult } from "./data-paths.ts";
import { Flow, type State, union } from "./flow.ts";

/** Follows data through expressions, so that `port.name` in a loop over `ports` is known as `ports[].name`. */
export abstract class DataFlow extends Flow<Meaning> {
  protected abstract readFromContext(name: string): Meanings;
  protected abstract paramsOfFilter(name: string): readonly string[] | undefined;

  protected override itemsOf(collections: Meanings, position?: number): Meanings {
    return itemsOf(collections, position);
  }

  protected override evaluate(node: Tree.Expression, state: State<Meaning>): Meanings {
    const meaningsOf = (part: Tree.Expression | null): Meanings => (part ? this.evaluate(part, state) : []);
    switch (node.type) {
      case "Name": {
        const { meanings, isSet } = state.get(node.name);
        return isSet ? meanings : union([meanings, this.readFromContext(node.name)]);
      }
      case "Constant":
        return typeof node.value === "string" ? [{ text: node.value }] : [];
      case "Attribute":
        return memberOf(meaningsOf(node.object), node.name);
      case "Item": {
        const [object, key] = [meaningsOf(node.object), literalText(node.key)];
        meaningsOf(node.key);
        const position = node.key.type === "Constant" ? Number(node.key.value) : undefined;
        return key === undefined ? itemsOf(object, position) : memberOf(object, key);
      }
      case "Slice":
        return [node.object, node.from, node.to, node.step].map(meaningsOf)[0] as Meanings;
      case "List":
      case "Tuple": {
        const items = node.items.map(meaningsOf);
        return [{ items: (position) => (position === undefined ? union(items) : (items[position] ?? [])) }];
      }
      case "Dict": {
        const pairs = node.pairs.map(({ key, value }) => [meaningsOf(key)[0]?.text, meaningsOf(value)] as const);
        const members = new Map(pairs);
        return [{ items: () => union(pairs.map(([, value]) => value)), member: (name) => members.get(name) ?? [] }];
      }
      case "Logical":
        return union([node.left, node.right].map(meaningsOf));
      case "Conditional":
        return union([node.test, node.consequent, node.alternate].map(meaningsOf).slice(1));
      case "Binary": {
        const items = union([node.left, node.right].map((operand) => itemsOf(meaningsOf(operand))));
        return node.operator === "+" ? listOf(items) : [];
      }
      case "Call":
        return this.#call(node, state);
      case "Filter":
        return this.#filter(node, state);
      default:
        return super.evaluate(node, state);
    }
  }

  #call({ callee, args }: Tree.Call, state: State<Meaning>): Meanings {
    const positional = args.positional.map((value) => this.#argument(value, state));
    const keywords = new Map(args.keywords.map(({ name, value }) => [name, this.#argument(value, state)]));
    for (const spread of [args.spread, args.spreadKeywords]) if (spread) this.evaluate(spread, state);
    let targets: Meanings;
    if (callee.type === "Attribute") {
      const owners = this.evaluate(callee.object, state);
      const result = methodResult(owners, callee.name, args);
      if (result) return result;
      targets = memberOf(owners, callee.name);
    } else targets = this.evaluate(callee, state);
    for (const target of targets) target.call?.(positional, keywords);
    return [];
  }

  /** Whatever is handed a macro may call it. */
  #argument(node: Tree.Expression, state: State<Meaning>): Meanings {
    const meanings = this.evaluate(node, state);
    for (const meaning of meanings) meaning.call?.([], new Map());
    return meanings;
  }

  #filter({ value, filter: { name, args } }: Tree.Filter, state: State<Meaning>): Meanings {
    const input = this.evaluate(value, state);
    const [first = []] = (argumentNodes(args) as Tree.Expression[]).map((argument) => {
      if (argument.type !== "Arrow" || name === "reduce") return this.#argument(argument, state);
      this.runArrow(argument, state, itemsOf(input));
      return [];
    });
    if (isDefault(name)) return union([input, first]);
    return filterResult(input, name, args, signatureOf(this.paramsOfFilter(name) ?? NO_PARAMS).names);
  }
}
