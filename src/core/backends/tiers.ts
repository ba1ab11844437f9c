import type { Operations, Procedure, Unit } from "../ir/nodes.ts";
import type { BaseContext, Body, Link, Program, ProgramFactory, ResumableBody, Sink } from "../runtime/program.ts";
import { type Emitted, emit, emitLoop, instantiate } from "./compiler/compile.ts";
import type { LoopRest } from "./hand-over.ts";
import type { Counter, Tiering } from "./interpreter/bytecode.ts";
import { interpret } from "./interpreter/interpret.ts";

/**
 * `"auto"` interprets each template and block at first, and compiles it to JavaScript once it has run long enough for
 * that to pay. Where the runtime refuses to generate code, it goes on interpreting.
 */
export type Backend = "auto" | "compiler" | "interpreter";

/**
 * What compiling a procedure costs, as a number of interpreted instructions. It is compiled once it has run as many.
 * Most of that cost is the JavaScript engine's: generated code is no faster than the interpreter until it has been
 * optimised, which for a large template takes as long as thousands of renders. Tests lower it, to force the switch.
 */
export const costs = {
  base: 8000,
  perCharacter: 512,
  /** What a round of a loop counts for, while the loop is running. */
  perRound: 32,
};
/** Still a small integer, which keeps counting quick. */
const MAX_COST = 2 ** 30 - 1;

/** Asking again would only fill a browser's console with reports. */
let refusesCode = false;

/** The compiled program, or `undefined` where the interpreter has to run it. */
export function tryCompiling<T = Program>(
  backend: Backend,
  emitted: () => Emitted,
  operations: Operations,
): ((link: Link) => T) | undefined {
  if (backend === "interpreter" || (backend === "auto" && refusesCode)) return undefined;
  try {
    return instantiate<T>(emitted(), operations);
  } catch (error) {
    // A function of JavaScript's has room for only so many arguments.
    if (error instanceof SyntaxError && /too many/i.test(error.message)) return undefined;
    // Some workers allow it as they start and refuse it during a request, so no probe can tell in advance.
    if (backend === "compiler" || !(error instanceof EvalError)) throw error;
    refusesCode = true;
    return undefined;
  }
}

/** What the procedures of one variant are compiled with. */
interface Target {
  readonly backend: Backend;
  readonly resumable: boolean;
  readonly operations: Operations;
}

/** One variant of a procedure, in the tier that it has reached. Every program of the template shares it. */
class TieredProcedure implements Counter {
  instructionsLeft: number;
  readonly #procedure: Procedure;
  readonly #target: Target;
  /** `null` once it has proved impossible. */
  #compiled: ProgramFactory | null | undefined;

  constructor(procedure: Procedure, target: Target) {
    this.instructionsLeft = costOf(procedure);
    this.#procedure = procedure;
    this.#target = target;
  }

  /** Gives `install` the body to run now, and later the faster one. */
  link(link: Link, install: (body: Body) => void): void {
    const { backend, resumable, operations } = this.#target;
    let isHot = false;
    const tiering: Tiering = {
      link,
      counter: this,
      onHot: () => {
        if (!isHot) install(compileAndRun);
        isHot = true;
        // It stays run out, for the template's other programs.
        this.instructionsLeft = -1;
      },
      rounds: Math.ceil(costOf(this.#procedure) / costs.perRound),
      compileLoop: (loop, outer) =>
        tryCompiling<LoopRest>(backend, () => emitLoop(loop, outer, resumable), operations)?.(link),
    };
    const interpreted = interpret(this.#procedure, tiering);
    const compileAndRun = ((context: BaseContext, sink: Sink) => {
      const body = this.#compile()?.(link).root ?? interpreted;
      install(body);
      return (body as ResumableBody)(context, sink);
    }) as Body;
    install(interpreted);
    if (this.instructionsLeft < 0) tiering.onHot();
  }

  #compile(): ProgramFactory | null {
    const { backend, resumable, operations } = this.#target;
    const emitted = (): Emitted => emit({ root: this.#procedure, blocks: new Map() }, resumable);
    if (this.#compiled === undefined) this.#compiled = tryCompiling(backend, emitted, operations) ?? null;
    return this.#compiled;
  }
}

function costOf({ sourceLength }: Procedure): number {
  return Math.min(costs.base + sourceLength * costs.perCharacter, MAX_COST);
}

/** Makes the programs of one variant. */
export function programFactory(
  unit: Unit,
  resumable: boolean,
  backend: Backend,
  operations: Operations,
): ProgramFactory {
  const chosen = unit.isOversized ? "interpreter" : backend;
  const whole = chosen === "auto" ? undefined : tryCompiling(chosen, () => emit(unit, resumable), operations);
  if (whole) return whole;

  const tiered = (procedure: Procedure): TieredProcedure =>
    new TieredProcedure(procedure, { backend: chosen, resumable, operations });
  const root = tiered(unit.root);
  const blocks = Array.from(unit.blocks, ([name, block]) => [name, tiered(block)] as const);

  return (link) => {
    const program = { root: undefined as Body | undefined, blocks: new Map<string, Body>() };
    root.link(link, (body) => {
      program.root = body;
    });
    for (const [name, block] of blocks) block.link(link, (body) => program.blocks.set(name, body));
    return program as Program;
  };
}
