import type { Span } from "../../../core/errors/source.ts";
import { call, linked } from "../../../core/ir/build.ts";
import type * as ir from "../../../core/ir/nodes.ts";
import { defineOperations } from "../../../core/ir/operations.ts";
import { OPERATIONS } from "../lower/operations.ts";
import * as functions from "./runtime/operations.ts";

const OWN = /* @__PURE__ */ defineOperations(functions, {
  isComponentUse: { type: "boolean" },
  lacksArgument: { type: "boolean" },
});

export function allOperations(): ir.Operations {
  return { ...OPERATIONS, ...OWN };
}

export function operation(name: keyof typeof OWN, args: readonly ir.Expression[], span?: Span): ir.Expression {
  return call(OWN[name], args, span);
}

export function link(name: keyof typeof OWN, ...args: ir.Data[]): ir.Expression {
  return linked(OWN[name], ...args);
}
