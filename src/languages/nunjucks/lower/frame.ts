import type { Span } from "../../../core/errors/source.ts";
import * as ir from "../../../core/ir/build.ts";
import type { Expression, Scope as IrScope, Statement, Variable } from "../../../core/ir/nodes.ts";
import type { NunjucksSymbols } from "../bind/bind.ts";
import type { Binding, Scope } from "../bind/scope.ts";
import type { Patches } from "../runtime/patches.ts";
import type { AnyNode } from "../syntax/tree.ts";
import { OPERATIONS as op } from "./operations.ts";

export interface LoweringOptions {
  readonly autoescape: boolean;
  readonly patches: Patches;
  readonly throwOnUndefined: boolean;
  readonly jinjaCompat: boolean;
}

/** What the lowering of one template shares. The two functions are handed in to avoid an import cycle. */
export interface Lowering extends LoweringOptions {
  readonly symbols: NunjucksSymbols;
  variables: number;
  expression(frame: Frame, node: AnyNode): Expression;
  statements(frame: Frame, node: AnyNode | null): Statement[];
}

export const UNDEFINED: Expression = /* @__PURE__ */ ir.literal(undefined);

/** Where the names of one scope are kept: in variables, or in one array if another template or a block sees them. */
export class Frame {
  readonly lowering: Lowering;
  readonly scope: Scope;
  readonly outer: Frame | undefined;
  readonly #variables: Variable[] = [];
  readonly #slots: Variable[];
  readonly #values: Variable | undefined;
  /** What it keeps outside its frame: fixed names, an outermost scope's macros and imports, and a block's `super`. */
  readonly #declared = new Map<Binding, Variable>();
  /** Of a loop whose body uses `loop`. */
  position: { readonly index: Variable; readonly length: Variable } | undefined;
  /** Of the body of a `call` tag: the frames that its macro has handed it, if any, in place of those around it. */
  readonly calling: Variable | undefined;
  /** The temporaries of the body that is being lowered. */
  #temporaries: Variable[] = [];

  constructor(lowering: Lowering, scope: Scope, outer?: Frame) {
    this.lowering = lowering;
    this.scope = scope;
    this.outer = outer;
    this.calling = scope.kind === "caller" && lowering.symbols.passesFrames ? this.variable() : undefined;
    this.#values = scope.isShared ? this.variable() : undefined;
    this.#slots = scope.isShared ? [] : scope.slots.map(() => this.variable());
    for (const binding of scope.bindings.values()) {
      if (binding.isDeclared || binding.isFixed) this.#declared.set(binding, this.variable());
    }
  }

  /** The frame of the loop or function that this node opens. */
  child(node: AnyNode): Frame {
    const scope = this.scope.children.get(node) as Scope;
    return new Frame(this.lowering, scope, scope.outer && this);
  }

  /** A variable that the caller declares. */
  loose(isCaptured = false): Variable {
    return { id: this.lowering.variables++, isCaptured, changesWhileCaptured: isCaptured };
  }

  /** A variable that lives as long as the frame. It must be made before `close`. */
  variable(): Variable {
    const variable = this.loose(this.scope.isCaptured);
    this.#variables.push(variable);
    return variable;
  }

  /** A variable for the body that `withTemporaries` is lowering. */
  temporary(): Variable {
    const variable = this.loose();
    this.#temporaries.push(variable);
    return variable;
  }

  withTemporaries(lower: () => Statement[]): Statement[] {
    const around = this.#temporaries;
    const own: Variable[] = [];
    this.#temporaries = own;
    const statements = lower();
    this.#temporaries = around;
    return own.length > 0 ? [ir.scope(own, statements)] : statements;
  }

  expression(node: AnyNode): Expression {
    return this.lowering.expression(this, node);
  }

  /** A body, which is lowered when it is first reached. */
  body(node: AnyNode | null): Statement[] {
    return node ? [ir.deferred(() => this.withTemporaries(() => this.lowering.statements(this, node)))] : [];
  }

  /** A function that gives the text of a body, in this same frame. */
  textOf(node: AnyNode): Expression {
    return { kind: "lambda", params: [], body: ir.scope([], this.body(node)), result: undefined };
  }

  close(statements: readonly Statement[]): IrScope {
    if (!this.#values) return ir.scope(this.#variables, statements);
    const values = ir.assign(this.#values, ir.list(this.scope.slots.map(() => UNDEFINED)));
    return ir.scope(this.#variables, [ir.evaluate(values), ...statements]);
  }

  /** The frames from this one outwards, as another template or a block gets them. */
  shared(evenIfEmpty = false): Expression {
    const around =
      this.outer?.shared() ?? (this.scope.kind === "macro" ? UNDEFINED : ir.call(op.outerFrame, [ir.CONTEXT]));
    const outer = this.calling ? orElse(ir.local(this.calling), around) : around;
    if (this.scope.slots.length === 0 && !evenIfEmpty) return outer;
    return ir.call(op.makeFrame, [ir.data(this.scope.slots), ir.local(this.#values as Variable), outer]);
  }

  #get({ slot }: Binding): Expression {
    return this.#values ? ir.element(ir.local(this.#values), slot) : ir.local(this.#slots[slot] as Variable);
  }

  /** The value of a name in this very frame. */
  own(name: string): Expression {
    return this.#get(this.scope.bindings.get(name) as Binding);
  }

  /** Assigns a name in this very frame. */
  put(name: string, value: Expression): Expression {
    const { slot } = this.scope.bindings.get(name) as Binding;
    if (!this.#values) return ir.assign(this.#slots[slot] as Variable, value);
    return ir.call(op.store, [ir.local(this.#values), ir.literal(slot), value]);
  }

  /** The variable of a macro, an import or `super` in the outermost scope. */
  declared(name: string): Variable | undefined {
    return this.outer ? this.outer.declared(name) : this.#declared.get(this.scope.bindings.get(name) as Binding);
  }

  /** Gives a loop variable, a parameter or an inner scope's macro its value. */
  bind(name: string, value: Expression): Statement {
    const binding = this.scope.bindings.get(name) as Binding;
    if (!binding.isFixed) return ir.evaluate(this.put(name, value));
    const fixed = ir.assign(this.#declared.get(binding) as Variable, value);
    const needsSlot = this.scope.isShared || binding.definitions.length > 1;
    return ir.evaluate(needsSlot ? this.put(name, fixed) : fixed);
  }

  read(name: string, span: Span): Expression {
    const fixed = this.#fixed(name);
    if (fixed) return ir.local(fixed);
    const binding = this.scope.bindings.get(name);
    const lookUp = this.scope.kind === "macro" ? op.lookUpInContext : op.lookUp;
    let value = this.outer?.read(name, span) ?? ir.call(lookUp, [ir.CONTEXT, ir.literal(name)], span);
    const outerKind = this.calling && this.scope.outer?.find(name)?.kind;
    if (this.calling && outerKind !== "macro" && outerKind !== "import") {
      const calling = ir.local(this.calling);
      value = ir.choice(calling, ir.call(op.lookUpFrom, [ir.CONTEXT, ir.literal(name), calling], span), value);
    }
    if (!binding) return value;
    if (binding.slot >= 0) value = orElse(this.#get(binding), value);
    const declared = this.#declared.get(binding);
    return declared ? orElse(ir.local(declared), value) : value;
  }

  /** The `set` tag. `value` is a constant or a variable. */
  assign(name: string, value: Expression): Expression {
    const [fixed, declared] = [this.#fixed(name), this.declared(name)];
    const inFrame = this.#assignInFrame(name, value);
    if (fixed) return ir.sequence([ir.assign(fixed, value), inFrame]);
    if (!declared) return inFrame;
    return ir.sequence([ir.assign(declared, ir.choice(ir.isUnset(ir.local(declared)), UNDEFINED, value)), inFrame]);
  }

  #fixed(name: string): Variable | undefined {
    const binding = this.scope.bindings.get(name);
    if (binding?.isFixed) return this.#declared.get(binding);
    return binding?.kind === "parameter" || !this.outer ? undefined : this.outer.#fixed(name);
  }

  #assignInFrame(name: string, value: Expression): Expression {
    const here = this.put(name, value);
    if (this.scope.kind === "loop") return this.#assignNearest(name, value, here);
    if (this.scope.kind !== "template") return here;
    const isOwn = ir.binary("!==", this.own(name), UNDEFINED);
    return ir.choice(ir.call(op.assignTopLevel, [ir.CONTEXT, ir.literal(name), value, isOwn]), UNDEFINED, here);
  }

  /** Changes the nearest frame in which the name has a value. */
  #assignNearest(name: string, value: Expression, otherwise: Expression): Expression {
    let further = otherwise;
    if (this.outer) further = this.outer.#assignNearest(name, value, otherwise);
    else if (this.scope.kind !== "macro") {
      further = ir.choice(ir.call(op.assignOutside, [ir.CONTEXT, ir.literal(name), value]), UNDEFINED, otherwise);
    }
    if (this.calling) {
      const calling = ir.local(this.calling);
      const inMacro = ir.choice(ir.call(op.assignFrom, [calling, ir.literal(name), value]), UNDEFINED, otherwise);
      further = ir.choice(calling, inMacro, further);
    }
    const isHere = (this.scope.bindings.get(name)?.slot ?? -1) >= 0;
    return isHere ? ir.choice(ir.isUnset(this.own(name)), further, this.put(name, value)) : further;
  }

  /** A macro or an import. */
  declare(name: string, value: Expression, isExported: boolean): Statement {
    if (this.outer) return this.bind(name, value);
    const kept = ir.assign(this.declared(name) as Variable, value);
    return ir.evaluate(ir.call(op.declare, [ir.CONTEXT, ir.literal(name), kept, ir.literal(isExported)]));
  }
}

/** `first` is free of effects. */
export function orElse(first: Expression, second: Expression): Expression {
  return ir.choice(ir.isUnset(first), second, first);
}
