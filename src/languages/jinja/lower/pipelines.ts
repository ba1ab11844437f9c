import { apply, assign, choice, local, not, scope, sequence } from "../../../core/ir/build.ts";
import type * as ir from "../../../core/ir/nodes.ts";
import { isSpread } from "../syntax/children.ts";
import { literalText } from "../syntax/constants.ts";
import type { BuiltinCall, Expression, Filter } from "../syntax/tree.ts";
import { lowerBuiltinCall, lowerFilter } from "./calls.ts";
import type { Frame } from "./frame.ts";
import { link, lowerRead, operation, truthOf } from "./operations.ts";

/**
 * Fuses a chain such as `users|selectattr("active")|map(attribute="name")` into one function of an item. The filters
 * themselves share their code with every other chain, so the JavaScript engine cannot specialise their reads and calls.
 */

/** Gives the code of one filter for `item`, given the code of those after it. */
type Stage = (frame: Frame, item: ir.Variable, rest: ir.Expression) => ir.Expression;

/** Dotted paths and indexes are left to the filters. */
function attributeOf(node: Expression | undefined): string | undefined {
  const name = literalText(node);
  return name !== undefined && /^[a-z]\w*$/i.test(name) ? name : undefined;
}

/** The call of the filter or test that the argument at `index` names, with the arguments after it. */
function namedCall(filter: BuiltinCall, index: number): BuiltinCall | undefined {
  const name = literalText(filter.args.positional[index]);
  if (name === undefined) return undefined;
  return { ...filter, name, args: { ...filter.args, positional: filter.args.positional.slice(index + 1) } };
}

function selection(filter: BuiltinCall): Stage | undefined {
  const { positional, keywords } = filter.args;
  const [attribute, test] = [attributeOf(positional[0]), namedCall(filter, 1)];
  if (!attribute || keywords.length > 0 || (positional.length > 1 && !test)) return undefined;
  return (frame, item, rest) => {
    const part = lowerRead(local(item), attribute, filter);
    const passes = truthOf(test ? lowerBuiltinCall(frame, "test", part, test) : part, filter);
    return choice(filter.name === "selectattr" ? passes : not(passes), rest, operation("skip", []));
  };
}

function mapping(filter: BuiltinCall): Stage | undefined {
  const { positional, keywords } = filter.args;
  const [keyword] = keywords;
  const named = keyword ? undefined : namedCall(filter, 0);
  if (named) return (frame, item, rest) => sequence([assign(item, lowerFilter(frame, local(item), named)), rest]);
  const isByAttribute = positional.length === 0 && keywords.length === 1 && keyword?.name === "attribute";
  const attribute = isByAttribute && attributeOf(keyword.value);
  if (!attribute) return undefined;
  return (_, item, rest) => sequence([assign(item, lowerRead(local(item), attribute, filter)), rest]);
}

/** Only constant arguments mean the same when they are evaluated for each item. */
function stageOf(filter: BuiltinCall): Stage | undefined {
  const { name, args } = filter;
  if (name !== "map" && name !== "selectattr" && name !== "rejectattr") return undefined;
  if (isSpread(args) || args.positional.some(({ type }) => type !== "Constant")) return undefined;
  return name === "map" ? mapping(filter) : selection(filter);
}

/** The chain of two or more such filters that ends at `last`, if there is one. A sandbox has to see each filter. */
export function lowerPipeline(frame: Frame, last: Filter): ir.Expression | undefined {
  if (frame.options.isGuarded) return undefined;
  const chain: { readonly filter: BuiltinCall; readonly stage: Stage }[] = [];
  let source: Expression = last;
  for (; source.type === "Filter"; source = source.value) {
    const stage = stageOf(source.filter);
    if (!stage) break;
    chain.unshift({ filter: source.filter, stage });
  }
  if (chain.length < 2) return undefined;

  const [items, item] = [frame.temporary(), frame.parameter()];
  const result = chain.reduceRight((rest, { stage }) => stage(frame, item, rest), local(item));
  const fused = operation("pipeline", [local(items), { kind: "lambda", params: [item], body: scope([], []), result }]);
  const separate = chain.reduce((value, { filter }) => lowerFilter(frame, value, filter), local(items));
  const names = chain.map(({ filter }) => filter.name);
  const canFuse = apply(link("linkCanFuse", names), [local(items)], last);
  return sequence([assign(items, frame.expression(source)), choice(canFuse, fused, separate)]);
}
