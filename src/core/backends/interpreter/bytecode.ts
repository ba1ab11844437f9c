import type { Span } from "../../errors/source.ts";
import type { For, Variable } from "../../ir/nodes.ts";
import type { Link } from "../../runtime/program.ts";
import type { LoopRest, OuterVariables } from "../hand-over.ts";

/**
 * The interpreter's code is one flat array for each function: an opcode, its operands, the next opcode. A large
 * template is mostly tests that fail, and so is read from memory in order.
 */

/** Each with its operands. `target` is the register that gets the result. */
export const Opcode = {
  /** target, value */
  move: 0,
  /** target, the number itself */
  number: 1,
  /** first register, count */
  clear: 2,
  /** target, count, and as many values */
  list: 3,
  /** target, function, and one to four values */
  call1: 4,
  call2: 5,
  call3: 6,
  call4: 7,
  /** label */
  jump: 8,
  /** value, function for the truth of what is no boolean (without one it is JavaScript's), label if it is true, label if not */
  branch: 9,
  /** target, value to add to its text, function that gives the text of what is no string */
  append: 10,
  /** the cost itself, output */
  charge: 11,
  /** value */
  return: 12,
  /** text for the sink */
  write: 13,
  /** Pauses if the sink is full. */
  flush: 14,
  /** target, value. Pauses if that is a promise. */
  await: 15,
  /** task. Pauses while it runs. */
  delegate: 16,
  /**
   * The rounds that a loop may still run here, those of the outermost loop, label of the next round, label for when
   * there are none left. The first register then gets the array of all registers.
   */
  repeat: 17,
  /** value, value, label if they are the same, label if not */
  compare: 18,
  /** target, array, the index itself */
  load: 19,
  /** array, the index itself, value */
  store: 20,
} as const;

export type Opcodes = typeof Opcode;
export type Opcode = Opcodes[keyof Opcodes];

/** Holds a variable or a temporary, for one call of a function. */
export type Register = number;
/** A number names a register, and anything else is a constant. */
export type Operand = unknown;

export const CONTEXT: Register = 0;
/** Holds the text so far, or the sink of a resumable body. */
export const OUTPUT: Register = 1;

/** Where a jump leads. Its address takes its place in the code when the jump is first taken. */
export class Label {
  address = -1;
  /** Emits the code, if that waits until it is reached, and gives its address. */
  readonly #emit: (() => number) | undefined;

  constructor(emit?: () => number) {
    this.#emit = emit;
  }

  resolve(): number {
    if (this.address < 0 && this.#emit) this.address = this.#emit();
    return this.address;
  }
}

/** The code that an error leads to. */
export interface Handler {
  readonly label: Label;
  /** Gets the error. Without one, the code only cleans up and returns, and the error goes on to `outer`. */
  readonly error: Register | undefined;
  readonly outer: Handler | undefined;
}

/** How many more instructions a procedure is to run before it is compiled. */
export interface Counter {
  instructionsLeft: number;
}

/** What all the functions of one procedure are linked against, and how they move up a tier. */
export interface Tiering {
  readonly link: Link;
  readonly counter: Counter;
  /** Called when a function returns and the counter has run out. */
  onHot(): void;
  /** How many rounds one run of a loop takes here before the rest is compiled. */
  readonly rounds: number;
  /** Gives `undefined` where that cannot be done. */
  compileLoop(loop: For, outer: OuterVariables): LoopRest | undefined;
}

/** One function of a template. It grows as its branches are reached. */
export class Routine {
  readonly code: unknown[] = [];
  /** How many registers a call needs. */
  size = OUTPUT + 1;
  /** The register of each variable that it declares. */
  readonly registers = new Map<Variable, Register>();
  /** The address where a call starts, once the first call has emitted the code there. */
  entry = -1;
  /** That of `tiering`, a step nearer, since every return counts. */
  readonly counter: Counter;
  readonly tiering: Tiering;
  /** By the address of an instruction: where its error is reported, and what handles it. */
  readonly spans: (Span | undefined)[] = [];
  readonly handlers: (Handler | undefined)[] = [];

  constructor(tiering: Tiering) {
    this.counter = tiering.counter;
    this.tiering = tiering;
  }
}
