import type { Operations, Procedure, Unit } from "../ir/nodes.ts";
import type { BaseContext } from "../runtime/context.ts";
import type { Body, Link, Program, ProgramFactory, ResumableBody, Sink } from "../runtime/program.ts";
import { type Emitted, emit, instantiate } from "./compiler/compile.ts";
import type { Budget } from "./interpreter/bytecode.ts";
import { interpret } from "./interpreter/interpret.ts";

/**
 * `"auto"` interprets each template and block at first, and compiles it to JavaScript once it has run long enough for
 * that to pay. Where the runtime refuses to generate code, it goes on interpreting.
 */
export type Backend = "auto" | "compiler" | "interpreter";

/**
 * What compiling a procedure costs, as a number of interpreted instructions. It is compiled once it has run as many.
 * Most of that cost is the JavaScript engine's: generated code is no faster than the interpreter until it has been
 * optimised, which for a large template takes as long as thousands of renders.
 */
const BASE_COST = 8000;
const COST_PER_CHARACTER = 512;
/** Still a small integer, which keeps counting quick. */
const MAX_COST = 2 ** 30 - 1;
/** Asking again would only fill a browser's console with reports. */
let refusesCode = false;

/** The compiled program, or `undefined` where the interpreter has to run it. */
export function tryCompiling(
  backend: Backend,
  emitted: () => Emitted,
  operations: Operations,
): ProgramFactory | undefined {
  if (backend === "interpreter" || (backend === "auto" && refusesCode)) return undefined;
  try {
    return instantiate(emitted(), operations);
  } catch (error) {
    // A function of JavaScript's has room for only so many arguments.
    if (error instanceof SyntaxError && /too many/i.test(error.message)) return undefined;
    // Some workers allow it as they start and refuse it during a request, so no probe can tell in advance.
    if (backend === "compiler" || !(error instanceof EvalError)) throw error;
    refusesCode = true;
    return undefined;
  }
}

/** One variant of a procedure, in the tier that it has reached. Every program of the template shares it. */
class TieredProcedure implements Budget {
  instructions: number;
  readonly #procedure: Procedure;
  readonly #compile: () => ProgramFactory | undefined;
  /** `null` once it has proved impossible. */
  #compiled: ProgramFactory | null | undefined;

  constructor(procedure: Procedure, budget: number, compile: () => ProgramFactory | undefined) {
    this.instructions = budget;
    this.#procedure = procedure;
    this.#compile = compile;
  }

  /** Gives `install` the body to run now, and later the faster one. */
  link(link: Link, install: (body: Body) => void): void {
    let isHot = false;
    const onHot = (): void => {
      if (!isHot) install(compileAndRun);
      isHot = true;
      this.instructions = -1;
    };
    const interpreted = interpret(this.#procedure, { link, budget: this, onHot });
    const compileAndRun = ((context: BaseContext, sink: Sink) => {
      if (this.#compiled === undefined) this.#compiled = this.#compile() ?? null;
      const body = this.#compiled?.(link).root ?? interpreted;
      install(body);
      return (body as ResumableBody)(context, sink);
    }) as Body;
    install(interpreted);
    if (this.instructions < 0) onHot();
  }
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

  const tiered = (procedure: Procedure): TieredProcedure => {
    const budget = Math.min(BASE_COST + procedure.sourceLength * COST_PER_CHARACTER, MAX_COST);
    const emitted = (): Emitted => emit({ root: procedure, blocks: new Map() }, resumable);
    return new TieredProcedure(procedure, budget, () => tryCompiling(chosen, emitted, operations));
  };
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
