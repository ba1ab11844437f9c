import type { Span } from "../../../errors/source.ts";
import { type BuiltinKind, unknownBuiltin } from "../../../values/callable.ts";
import { childrenOf } from "../syntax/children.ts";
import type { BuiltinCall, CallBlock, Logical, Macro, Node, Root } from "../syntax/tree.ts";
import { mentions } from "./mentions.ts";

/** Why a template that parses still cannot be compiled. */
export interface Fault {
  readonly reason: string;
  readonly span: Span;
}

export interface KnownNames {
  readonly filters: ReadonlyMap<string, unknown>;
  readonly tests: ReadonlyMap<string, unknown>;
}

interface Place {
  /** Under nothing but `if`. */
  readonly isTopLevel: boolean;
  /** Directly under a condition, which may be there to check that a filter exists. */
  readonly isConditional: boolean;
  /** Where `break` and `continue` have a loop to leave. */
  readonly canLeaveLoop: boolean;
  readonly isWithinFor: boolean;
  /** Output here goes to the page, and so is dropped after an `extends`. */
  readonly writesPage: boolean;
}

/** Finding the nearest name takes long, and nobody reads this far. */
const MOST_SUGGESTIONS = 100;

/** All the faults of a template, in the order of its text. */
export function findFaults(tree: Root, known: KnownNames): Fault[] {
  const faults: Fault[] = [];
  const blocks = new Set<string>();
  let hasCertainParent = false;
  const report = (reason: string, span: Span): void => void faults.push({ reason, span });

  function checkName(kind: BuiltinKind, application: BuiltinCall, place: Place): void {
    const names = kind === "filter" ? known.filters : known.tests;
    if (place.isConditional || names.has(application.name)) return;
    report(unknownBuiltin(kind, application.name, faults.length < MOST_SUGGESTIONS ? names.keys() : []), application);
  }

  function checkCaller({ params, body }: Macro | CallBlock): void {
    const caller = params.find(({ name, default: value }) => name === "caller" && !value);
    if (caller && mentions(body, "caller")) report("a parameter named 'caller' needs a default", caller);
  }

  function visitAll(nodes: readonly Node[], place: Place): void {
    for (const node of nodes) visit(node, place);
  }

  function visit(node: Node, place: Place): void {
    let inner = place;
    switch (node.type) {
      case "Filter":
        checkName("filter", node.filter, place);
        break;
      case "Test":
        checkName("test", node.test, place);
        break;
      case "If":
      case "Conditional":
        inner = { ...place, isConditional: true };
        break;
      case "Logical":
        visit(node.left, place);
        if (!isDecidedByLeft(node)) visit(node.right, place);
        return;
      case "Output":
        if (hasCertainParent && place.writesPage) return;
        break;
      case "For":
        inner = { ...nested(place), isWithinFor: true, canLeaveLoop: place.canLeaveLoop && !node.recursive };
        visit(node.iterable, place);
        visitAll([node.target, ...(node.test ? [node.test] : []), ...node.otherwise], inner);
        visitAll(node.body, { ...inner, canLeaveLoop: true });
        return;
      case "AssignBlock":
      case "FilterBlock":
        inner = { ...nested(place), writesPage: place.writesPage && node.type === "FilterBlock" };
        for (const filter of node.filters) checkName("filter", filter, inner);
        break;
      case "With":
        for (const { value } of node.bindings) visit(value, place);
        visitAll(node.body, nested(place));
        return;
      case "Autoescape":
        inner = nested(place);
        break;
      case "CallBlock":
      case "Macro":
        checkCaller(node);
        for (const child of childrenOf(node)) {
          visit(child, node.type === "CallBlock" && child === node.call ? place : inFunction(place));
        }
        return;
      case "Block":
        if (blocks.has(node.name)) report(`the block '${node.name}' is defined twice`, node);
        blocks.add(node.name);
        inner = inFunction(place);
        break;
      case "Extends":
        if (!place.isTopLevel) report("'extends' can stand only at the top level, or under an 'if' there", node);
        hasCertainParent ||= !place.isConditional;
        break;
      case "Break":
      case "Continue":
        if (!place.canLeaveLoop) report(`'${node.type.toLowerCase()}' is outside a loop`, node);
        break;
      case "NameTarget":
        if (node.name === "loop" && place.isWithinFor) report("'loop' cannot be assigned inside a 'for'", node);
        break;
    }
    visitAll(childrenOf(node), inner);
  }

  visitAll(tree.body, {
    isTopLevel: true,
    isConditional: false,
    canLeaveLoop: false,
    isWithinFor: false,
    writesPage: true,
  });
  return faults.sort((a, b) => a.span.start - b.span.start);
}

/** As in `false and x|unknown`, whose right side Jinja never compiles. */
function isDecidedByLeft({ operator, left }: Logical): boolean {
  return left.type === "Constant" && Boolean(left.value) === (operator === "or");
}

function inFunction(place: Place): Place {
  return { ...nested(place), canLeaveLoop: false, writesPage: false };
}

function nested(place: Place): Place {
  return { ...place, isTopLevel: false, isConditional: false };
}
