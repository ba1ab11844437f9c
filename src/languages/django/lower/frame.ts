import type { Span } from "../../../core/errors/source.ts";
import * as ir from "../../../core/ir/build.ts";
import type { Cursor, Expression, Statement, Variable } from "../../../core/ir/nodes.ts";
import type { Level } from "../bind/level.ts";
import { CONSTANTS } from "../bind/special-names.ts";
import { OPERATIONS as op } from "./operations.ts";

/** Lowers the inside of a level. */
export type Inside = (frame: Frame) => readonly Statement[];

/**
 * Where the names of one level are. Those of a level that nothing else can see are variables. Those of a shared level
 * are the slots of an array, which its `Context` holds too, so that reading them needs no search either.
 */
export class Frame {
  readonly level: Level;
  /** The innermost level that exists at run time. */
  context: Expression;
  /** Free from one assignment to the next. */
  readonly scratch: Variable;
  /** Set in the level of a loop. */
  cursor: Cursor | undefined;
  readonly #outer: Frame | undefined;
  readonly #ids: { next: number };
  #params: readonly Variable[] = [];
  #slots: Variable | undefined;
  /** Where nothing can change the context, each name is searched for only once. */
  #found: ReadonlyMap<string, Variable> | undefined;

  private constructor(level: Level, outer: Frame | undefined, ids: { next: number }) {
    this.level = level;
    this.#outer = outer;
    this.#ids = ids;
    this.context = outer?.context ?? ir.CONTEXT;
    this.scratch = outer?.scratch ?? this.variable();
    if (outer) this.#found = outer.#found;
  }

  /** The statement that is a whole procedure. `ids` numbers the variables of its template. */
  static procedure(level: Level, ids: { next: number }, inside: Inside): Statement {
    const frame = new Frame(level, undefined, ids);
    return ir.scope([frame.scratch, ...frame.#remember()], inside(frame));
  }

  variable(): Variable {
    return { id: this.#ids.next++, isCaptured: false };
  }

  /** Opens the level of `key`, with a value for each of its parameters. */
  enter(key: unknown, values: readonly Expression[], inside: Inside): Statement {
    const level = this.level.child(key);
    const frame = new Frame(level, this, this.#ids);
    if (!level.isShared) {
      frame.#params = values.map(() => this.variable());
      const setup = frame.#params.map((param, index) => ir.evaluate(ir.assign(param, values[index] as Expression)));
      return ir.scope([...frame.#params, ...frame.#remember()], [...setup, ...inside(frame)]);
    }
    const [slots, context] = [this.variable(), this.variable()];
    frame.#slots = slots;
    frame.context = ir.local(context);
    const pushed = ir.call(op.pushLevel, [this.context, ir.data(level.params), ir.assign(slots, ir.list(values))]);
    return ir.scope([slots, context], [ir.evaluate(ir.assign(context, pushed)), ...inside(frame)]);
  }

  #remember(): Variable[] {
    if (this.#found || this.level.isShared) return [];
    const names = [...this.level.reads].filter((name) => !this.level.slots.has(name));
    this.#found = new Map(names.map((name) => [name, this.variable()]));
    return [...this.#found.values()];
  }

  /** The frame that is sure to give a name its value. */
  holderOf(name: string): Frame | undefined {
    const level = this.level.holderOf(name);
    let frame: Frame | undefined = level && this;
    while (frame && frame.level !== level) frame = frame.#outer;
    return frame;
  }

  /** What a name holds, or `undefined`. */
  read(name: string, span: Span): Expression {
    const holder = this.holderOf(name);
    if (holder) return holder.#param(holder.level.slots.get(name) as number);
    if (CONSTANTS.has(name)) return ir.literal(CONSTANTS.get(name));
    const search = ir.call(op.find, [this.context, ir.literal(name)], span);
    const found = this.#found?.get(name);
    return found ? ir.choice(ir.isUnset(ir.local(found)), ir.assign(found, search), ir.local(found)) : search;
  }

  #param(index: number): Expression {
    return this.#slots ? ir.element(ir.local(this.#slots), index) : ir.local(this.#params[index] as Variable);
  }

  /** Gives one of this level's parameters a new value. */
  setParam(name: string, value: Expression): Statement {
    const index = this.level.slots.get(name) ?? -1;
    if (!this.#slots) return ir.evaluate(ir.assign(this.#params[index] as Variable, value));
    return ir.evaluate(ir.call(op.setSlot, [ir.local(this.#slots), ir.literal(index), value]));
  }

  /** `… as name` */
  assign(name: string, value: Expression): Statement {
    return ir.evaluate(ir.call(op.setName, [this.context, ir.literal(name), value]));
  }

  /** Statements that need a variable of their own. */
  holding(use: (variable: Variable) => readonly Statement[]): Statement {
    const variable = this.variable();
    return ir.scope([variable], use(variable));
  }
}
