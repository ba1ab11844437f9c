import type { Span } from "../../errors/source.ts";
import type { Expression, Lambda, Linked, Variable } from "../../ir/nodes.ts";
import { interned } from "../../values/interning.ts";
import { type Handler, Label, Opcode, type Operand, OUTPUT, type Register, type Routine } from "./bytecode.ts";

/** What all the functions of one procedure share. */
export interface Shared {
  /** The results of the stateful `linked` nodes. */
  readonly stateful: Map<Linked, unknown>;
  /** Handed in to avoid an import cycle: expressions hold statements too. */
  emitLambda(assembler: Assembler, node: Lambda, target: Register): void;
}

/** The captured variables of one scope. Each entry makes a new array for them, which the functions made there keep. */
export interface CaptureRecord {
  readonly register: Register;
  readonly indices: ReadonlyMap<Variable, number>;
}

/** A handler as it is known while the code that it covers is emitted. */
export interface OpenHandler extends Handler {
  /** What has to run however that code is left. */
  readonly cleanup: Expression | undefined;
  readonly outer: OpenHandler | undefined;
}

/** Where `break` and `continue` lead. */
export interface Loop {
  readonly break: Label;
  readonly continue: Label;
  /** Counts down the rounds of the outermost loop and of all inside it. */
  readonly total: Register;
  /** The one around the loop, which they do not leave. */
  readonly handler: OpenHandler | undefined;
}

/** A longer text is no name. */
const MAX_NAME_LENGTH = 100;

const CALLS = [Opcode.call1, Opcode.call2, Opcode.call3, Opcode.call4];

/** Adds instructions to a routine, and knows what surrounds the place in the template that they are for. */
export class Assembler {
  readonly shared: Shared;
  readonly routine: Routine;
  /** The first free register. They are taken and given back like a stack. */
  top: Register = OUTPUT + 1;
  output: Register = OUTPUT;
  /** `output` holds a sink, and not text. */
  hasSink = false;
  records: readonly CaptureRecord[] = [];
  loop: Loop | undefined = undefined;
  handler: OpenHandler | undefined = undefined;
  /** Where an error of the next instruction is reported. */
  span: Span | undefined = undefined;

  constructor(shared: Shared, routine: Routine) {
    this.shared = shared;
    this.routine = routine;
  }

  get resumable(): boolean {
    return this.routine.tiering.link.resumable;
  }

  /** One that starts from this one's place, and can change it without effect on this one. */
  fork(): Assembler {
    const fork = new Assembler(this.shared, this.routine);
    fork.top = this.top;
    fork.output = this.output;
    fork.hasSink = this.hasSink;
    fork.records = this.records;
    fork.loop = this.loop;
    fork.handler = this.handler;
    fork.span = this.span;
    return fork;
  }

  /** Starts an instruction, and gives the code to push its operands onto. */
  begin(opcode: Opcode, span: Span | undefined = this.span): unknown[] {
    const { code, spans, handlers } = this.routine;
    this.span = span;
    spans[code.length] = span;
    if (this.handler) handlers[code.length] = this.handler;
    code.push(opcode);
    return code;
  }

  /** Makes a label stand for the next instruction. */
  place(label: Label): Label {
    label.address = this.routine.code.length;
    return label;
  }

  /** The label of code that is emitted when it is first reached. The code has to end in a jump or a return. */
  lazily(emit: (assembler: Assembler) => void): Label {
    const saved = this.fork();
    return new Label(() => {
      const address = saved.routine.code.length;
      emit(saved.fork());
      return address;
    });
  }

  temporary(): Register {
    if (this.top >= this.routine.size) this.routine.size = this.top + 1;
    return this.top++;
  }

  constant(value: unknown): Operand {
    if (typeof value === "string") return value.length <= MAX_NAME_LENGTH ? interned(value) : value;
    if (typeof value !== "number") return value;
    const held = this.temporary();
    this.begin(Opcode.number).push(held, value);
    return held;
  }

  move(target: Register, value: Operand): void {
    if (value !== target) this.begin(Opcode.move).push(target, value);
  }

  jump(label: Label): void {
    this.begin(Opcode.jump).push(label);
  }

  branch(value: Operand, ifTrue: Label, ifFalse: Label, truth?: Operand, span?: Span): void {
    this.begin(Opcode.branch, span).push(value, truth, ifTrue, ifFalse);
  }

  /** In the resumable variant, puts the result of a promise in its place. */
  settle(register: Register): void {
    if (this.resumable) this.begin(Opcode.await).push(register, register);
  }

  list(target: Register, items: readonly Operand[]): void {
    const code = this.begin(Opcode.list);
    code.push(target, items.length);
    for (let index = 0; index < items.length; index++) code.push(items[index]);
  }

  call(target: Register, callee: Operand, args: readonly Operand[], span?: Span): void {
    if (args.length === 0) this.call(target, callAlone, [callee], span);
    else if (args.length > CALLS.length) {
      const all = this.temporary();
      this.list(all, args);
      this.call(target, Reflect.apply, [callee, undefined, all], span);
    } else this.begin(CALLS[args.length - 1] as Opcode, span).push(target, callee, ...args);
  }

  element(target: Register, list: Operand, index: number): void {
    this.begin(Opcode.load).push(target, list, index);
  }

  /** Gives the variables the next registers, whose values they start with. */
  declare(variables: readonly Variable[]): void {
    let captured: Variable[] | undefined;
    for (let index = 0; index < variables.length; index++) {
      const variable = variables[index] as Variable;
      this.routine.registers.set(variable, this.temporary());
      if (!variable.isCaptured) continue;
      captured ??= [];
      captured.push(variable);
    }
    if (!captured) return;
    const register = this.temporary();
    const values = captured.map((variable) => this.registerOf(variable));
    this.list(register, values);
    this.records = [...this.records, { register, indices: new Map(captured.map((one, index) => [one, index])) }];
  }

  /** Declares variables that start as `undefined`. */
  enter(variables: readonly Variable[]): void {
    if (variables.length > 0) this.begin(Opcode.clear).push(this.top, variables.length);
    this.declare(variables);
  }

  /** It holds the value only if the variable is not captured. */
  registerOf(variable: Variable): Register {
    return this.routine.registers.get(variable) as Register;
  }

  load(target: Register, variable: Variable): void {
    if (variable.isCaptured) {
      const { register, indices } = this.#recordOf(variable);
      this.element(target, register, indices.get(variable) as number);
    } else this.move(target, this.registerOf(variable));
  }

  store(variable: Variable, value: Operand): void {
    if (variable.isCaptured) {
      const { register, indices } = this.#recordOf(variable);
      this.begin(Opcode.store).push(register, indices.get(variable), value);
    } else this.move(this.registerOf(variable), value);
  }

  #recordOf(variable: Variable): CaptureRecord {
    return this.records.findLast(({ indices }) => indices.has(variable)) as CaptureRecord;
  }
}

function callAlone(callee: () => unknown): unknown {
  return callee();
}
