import {
  assign,
  awaited,
  CONTEXT,
  choice,
  data,
  deferred,
  evaluate,
  list,
  literal,
  local,
  scope,
} from "../../../core/ir/build.ts";
import type * as ir from "../../../core/ir/nodes.ts";
import type { JinjaSymbols } from "../bind/bind.ts";
import type { Binding, Extended, Locals, Scope } from "../bind/scope.ts";
import type { Body, Expression, Name, Statement } from "../syntax/tree.ts";
import { operation } from "./operations.ts";

export interface LoweringOptions {
  readonly autoescape: boolean;
  /** The environment has a `finalize` function. */
  readonly finalizes: boolean;
  /** The environment is a sandbox. */
  readonly isGuarded: boolean;
  readonly methodsFirst: boolean;
  /** Asked first for each node. It gives nothing for those that it leaves alone. */
  readonly overrides?: {
    statement(frame: Frame, node: Statement): ir.Statement | undefined;
    expression(frame: Frame, node: Expression): ir.Expression | undefined;
    /** The value of a name that comes from the context. */
    lookUp?(frame: Frame, name: string): ir.Expression | undefined;
  };
}

/** The state of lowering one template. */
export interface Lowering {
  readonly options: LoweringOptions;
  readonly symbols: JinjaSymbols;
  /** Holds the parent's part from the moment an `extends` has run. */
  readonly parent: ir.Variable;
  /** For the scope of each recursive loop, the function and the depth that a call of `loop` takes. */
  readonly recursions: Map<Scope, { readonly run: ir.Variable; readonly depth: ir.Variable }>;
  /** The nodes of the body being lowered, apart from those of bodies inside it. */
  cost: number;
  // Handed in, so that the files for each kind of node need not import one another.
  expression(frame: Frame, node: Expression): ir.Expression;
  body(frame: Frame, nodes: Body): ir.Statement[];
}

const NOTHING = /* @__PURE__ */ data([]);

/** The place in a template that is being lowered. */
export class Frame {
  readonly lowering: Lowering;
  readonly options: LoweringOptions;
  readonly scope: Scope;
  escaping: boolean | "dynamic";
  extended: Extended;
  /** At the top level, among statements that declare nothing. */
  isPage = false;
  readonly #temporaries: ir.Variable[] = [];

  constructor(lowering: Lowering, scope: Scope) {
    this.lowering = lowering;
    this.options = lowering.options;
    this.scope = scope;
    this.escaping = scope.escaping ?? lowering.options.autoescape;
    this.extended = scope.kind === "root" ? "no" : scope.extended;
  }

  /** The frame for the scope that this node opens. */
  inner(node: object): Frame {
    return new Frame(this.lowering, this.scope.child(node));
  }

  expression(node: Expression): ir.Expression {
    // Comparing with a string constant may take as long as the constant is.
    this.lowering.cost += node.type === "Constant" ? 1 + ((node.end - node.start) >> 6) : 1;
    return this.options.overrides?.expression(this, node) ?? this.lowering.expression(this, node);
  }

  body(nodes: Body): ir.Statement[] {
    return this.lowering.body(this, nodes);
  }

  /** Like `body`, for statements that may never run: they are lowered when a back end gets to them. */
  deferredBody(nodes: Body): ir.Statement[] {
    const { extended, isPage } = this;
    const lower = (): ir.Statement[] => {
      const frame = new Frame(this.lowering, this.scope);
      frame.extended = extended;
      frame.isPage = isPage;
      const statements = frame.body(nodes);
      return frame.#temporaries.length > 0 ? [scope(frame.#temporaries, statements)] : statements;
    };
    return [deferred(lower)];
  }

  /** A variable that no scope declares: a function's parameter. */
  parameter(): ir.Variable {
    return { id: this.scope.template.variables++, isCaptured: false };
  }

  /** A variable without a name. */
  temporary(isCaptured = false): ir.Variable {
    const variable = { id: this.scope.template.variables++, isCaptured, changesWhileCaptured: isCaptured };
    this.#temporaries.push(variable);
    return variable;
  }

  /** Gives `escaped` or `plain`, whichever applies here. */
  byEscaping(escaped: ir.Expression, plain: ir.Expression): ir.Expression {
    if (this.escaping === "dynamic") return choice(operation("autoescapes", [CONTEXT]), escaped, plain);
    return this.escaping ? escaped : plain;
  }

  read(node: Name): ir.Expression {
    const binding = this.scope.find(node.name) as Binding;
    const value = this.scope.isSet(binding)
      ? local(binding)
      : operation("orUndefined", [local(binding), literal(node.name)]);
    return binding.mayBePromise ? awaited(value, node) : value;
  }

  /** Assigns one of this scope's names, and shows it to other templates where they would not see it otherwise. */
  store(name: string, value: ir.Expression): ir.Expression {
    const { bindings, kind, sharedContext } = this.scope;
    const stored = assign(bindings.get(name) as Binding, value);
    if (kind === "root") return operation("publish", [CONTEXT, literal(name), stored]);
    return sharedContext ? operation("publish", [local(sharedContext), literal(name), stored]) : stored;
  }

  /** The context, names and values by which another template, or a scoped block, sees the variables from here. */
  handOver({ base, bindings }: Locals = this.scope.locals()): [ir.Expression, ir.Expression, ir.Expression] {
    this.lowering.cost += bindings.length >> 3;
    const context = base?.sharedContext ? local(base.sharedContext) : CONTEXT;
    if (bindings.length === 0) return [context, NOTHING, NOTHING];
    return [context, data(bindings.map(({ name }) => name)), list(bindings.map(local))];
  }

  /** The whole scope. `entry` gives the bound names their values, and `params` are those that a function declares. */
  close(
    statements: readonly ir.Statement[],
    entry: readonly ir.Statement[] = [],
    params?: ReadonlySet<ir.Variable>,
  ): ir.Scope {
    const { bindings, lookups, owner, sharedContext } = this.scope;
    const variables: ir.Variable[] = this.#temporaries;
    const setup: ir.Statement[] = [];
    if (owner === this.scope) {
      for (const [name, binding] of lookups) {
        if (!binding.isNeeded) continue;
        variables.push(binding);
        const span = binding.firstRead ?? bindings.get(name)?.definitions[0];
        const value =
          this.options.overrides?.lookUp?.(this, name) ?? operation("resolve", [CONTEXT, literal(name)], span);
        setup.push(evaluate(assign(binding, value)));
      }
    }
    for (const statement of entry) setup.push(statement);
    for (const binding of bindings.values()) {
      if (binding.kind === "context" || binding.cursor || params?.has(binding)) continue;
      variables.push(binding);
      const { initial } = binding;
      const isInherited = initial && (initial.kind !== "context" || initial.isNeeded);
      if (isInherited) setup.push(evaluate(assign(binding, local(initial))));
    }
    if (sharedContext) {
      variables.push(sharedContext);
      setup.push(evaluate(assign(sharedContext, operation("withLocals", this.handOver(this.scope.initialLocals())))));
    }
    return scope(variables, setup.concat(statements));
  }
}
