import { locate } from "../../errors/trace.ts";
import { step } from "../../runtime/metering.ts";
import type { Sink } from "../../runtime/program.ts";
import { isThenable, type Task } from "../../values/maybe-promise.ts";
import { active } from "../../values/render.ts";
import { type Label, type Opcodes, type Operand, OUTPUT, type Register, type Routine } from "./bytecode.ts";

type Callee = (...args: unknown[]) => unknown;

/** What `execute` gives in place of a result when the code has to pause. */
export class Pause {
  /** How many instructions have run since the last pause. */
  readonly count: number;
  /** The address of the instruction that pauses, and that of the next. */
  readonly address: number;
  readonly next: number;
  readonly task: Task<unknown>;
  /** Gets the result of the task. */
  readonly target: Register | undefined;

  constructor(count: number, address: number, next: number, task: Task<unknown>, target?: Register) {
    this.count = count;
    this.address = address;
    this.next = next;
    this.task = task;
    this.target = target;
  }
}

function* yielding(value: unknown): Task<unknown> {
  return yield value;
}

function read(registers: unknown[], operand: Operand): unknown {
  return typeof operand === "number" ? registers[operand] : operand;
}

/** Runs code from this address until it returns or pauses. Engines make a jump table only of literal cases. */
export function execute(routine: Routine, registers: unknown[], address: number): unknown {
  const code = routine.code as number[];
  for (let pc = address, count = 1; ; count++) {
    try {
      const first = code[pc + 1] as number;
      switch (code[pc]) {
        case 0 satisfies Opcodes["move"]:
          registers[first] = read(registers, code[pc + 2]);
          pc += 3;
          break;
        case 1 satisfies Opcodes["number"]:
          registers[first] = code[pc + 2];
          pc += 3;
          break;
        case 2 satisfies Opcodes["clear"]:
          for (let left = code[pc + 2] as number; left > 0; ) registers[first + --left] = undefined;
          pc += 3;
          break;
        case 3 satisfies Opcodes["list"]:
          registers[first] = readList(registers, code, pc + 2);
          pc += 3 + (code[pc + 2] as number);
          break;
        case 4 satisfies Opcodes["call1"]:
          registers[first] = (read(registers, code[pc + 2]) as Callee)(read(registers, code[pc + 3]));
          pc += 4;
          break;
        case 5 satisfies Opcodes["call2"]:
          registers[first] = (read(registers, code[pc + 2]) as Callee)(
            read(registers, code[pc + 3]),
            read(registers, code[pc + 4]),
          );
          pc += 5;
          break;
        case 6 satisfies Opcodes["call3"]:
          registers[first] = (read(registers, code[pc + 2]) as Callee)(
            read(registers, code[pc + 3]),
            read(registers, code[pc + 4]),
            read(registers, code[pc + 5]),
          );
          pc += 6;
          break;
        case 7 satisfies Opcodes["call4"]:
          registers[first] = (read(registers, code[pc + 2]) as Callee)(
            read(registers, code[pc + 3]),
            read(registers, code[pc + 4]),
            read(registers, code[pc + 5]),
            read(registers, code[pc + 6]),
          );
          pc += 7;
          break;
        case 8 satisfies Opcodes["jump"]:
          pc = follow(routine, registers, pc + 1);
          break;
        case 9 satisfies Opcodes["branch"]: {
          const value = read(registers, first);
          const truth = routine.code[pc + 2] as Callee | undefined;
          const holds = value === true || (value !== false && (truth === undefined ? value : truth(value)));
          pc = follow(routine, registers, holds ? pc + 3 : pc + 4);
          break;
        }
        case 10 satisfies Opcodes["append"]: {
          const value = read(registers, code[pc + 2]);
          registers[first] += typeof value === "string" ? value : ((routine.code[pc + 3] as Callee)(value) as string);
          pc += 4;
          break;
        }
        case 11 satisfies Opcodes["charge"]: {
          const output = registers[code[pc + 2] as number] as string | Sink;
          step(first, (typeof output === "string" ? output : output.text).length);
          pc += 3;
          break;
        }
        case 12 satisfies Opcodes["return"]:
          tally(routine, count);
          return read(registers, first);
        case 13 satisfies Opcodes["write"]:
          (registers[OUTPUT] as Sink).text += read(registers, first);
          pc += 2;
          break;
        case 14 satisfies Opcodes["flush"]: {
          const { text, limit } = registers[OUTPUT] as Sink;
          if (text.length >= limit) return new Pause(count, pc, pc + 1, yielding(undefined));
          pc += 1;
          break;
        }
        case 15 satisfies Opcodes["await"]: {
          const value = read(registers, code[pc + 2]);
          if (isThenable(value)) return new Pause(count, pc, pc + 3, yielding(value), first);
          registers[first] = value;
          pc += 3;
          break;
        }
        case 16 satisfies Opcodes["delegate"]:
          return new Pause(count, pc, pc + 2, read(registers, first) as Task<void>);
        case 17 satisfies Opcodes["repeat"]:
          (registers[code[pc + 2] as number] as number)--;
          if (--(registers[first] as number) > 0) pc = follow(routine, registers, pc + 3);
          else {
            registers[first] = registers;
            pc = follow(routine, registers, pc + 4);
          }
          break;
        case 18 satisfies Opcodes["compare"]: {
          const isSame = read(registers, first) === read(registers, code[pc + 2]);
          pc = follow(routine, registers, isSame ? pc + 3 : pc + 4);
          break;
        }
        case 19 satisfies Opcodes["load"]:
          registers[first] = (read(registers, code[pc + 2]) as unknown[])[code[pc + 3] as number];
          pc += 4;
          break;
        case 20 satisfies Opcodes["store"]:
          (registers[first] as unknown[])[code[pc + 2] as number] = read(registers, code[pc + 3]);
          pc += 4;
          break;
      }
    } catch (error) {
      pc = unwind(routine, registers, pc, error);
    }
  }
}

/** Takes a call on from where `execute` left it, to its end. */
export function* resume(routine: Routine, registers: unknown[], left: unknown): Task<unknown> {
  let outcome = left;
  while (outcome instanceof Pause) {
    let { next } = outcome;
    tally(routine, outcome.count);
    try {
      const result = yield* outcome.task;
      if (outcome.target !== undefined) registers[outcome.target] = result;
    } catch (error) {
      next = unwind(routine, registers, outcome.address, error);
    }
    outcome = execute(routine, registers, next);
  }
  return outcome;
}

function tally(routine: Routine, instructions: number): void {
  routine.counter.instructionsLeft -= instructions;
  if (routine.counter.instructionsLeft < 0) routine.tiering.onHot();
}

function readList(registers: unknown[], code: readonly unknown[], at: number): unknown[] {
  const items = code.slice(at + 1, at + 1 + (code[at] as number));
  for (let index = 0; index < items.length; index++) items[index] = read(registers, items[index]);
  return items;
}

/** The address that the label at this place in the code stands for. */
function follow(routine: Routine, registers: unknown[], at: number): number {
  const label = routine.code[at] as Label | number;
  return typeof label === "number" ? label : patch(routine, registers, at, label);
}

function patch(routine: Routine, registers: unknown[], at: number, label: Label): number {
  const address = label.resolve();
  routine.code[at] = address;
  if (registers.length < routine.size) registers.length = routine.size;
  return address;
}

/** Cleans up after an error at this address. Gives the address of the code that catches it, or else throws it on. */
function unwind(routine: Routine, registers: unknown[], address: number, error: unknown): number {
  for (let handler = routine.handlers[address]; handler; handler = handler.outer) {
    if (handler.error !== undefined) {
      registers[handler.error] = error;
      return handler.label.resolve();
    }
    execute(routine, registers, handler.label.resolve());
  }
  const span = routine.spans[address];
  throw span ? locate(error, routine.tiering.link.template.code.source, span, active.serial) : error;
}
