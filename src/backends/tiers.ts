import type { Source } from "../errors/source.ts";
import type { Unit } from "../ir/nodes.ts";
import type { Backend } from "../languages/jinja/options.ts";
import type { Draft, Outline, ProgramFactory, TemplateCode } from "../runtime/program.ts";
import { type Emitted, emit, evaluate } from "./compiler/compile.ts";
import { Drafts } from "./drafts.ts";
import { interpret } from "./interpreter/interpret.ts";

/** A template's generated code, as plain data. */
export interface StoredCode {
  readonly outline: Outline;
  readonly direct: Emitted;
  readonly resumable: Emitted;
}

export function storedCode(unit: Unit): StoredCode {
  return { outline: unit.outline, direct: emit(unit, false), resumable: emit(unit, true) };
}

/** Asking again would only fill a browser's console with reports. */
let refusesCode = false;

/** The compiled variant, or `undefined` where the interpreter is to run the template. */
function compiled(backend: Backend, emitted: () => Emitted): ProgramFactory | undefined {
  if (backend === "interpreter" || (backend === "auto" && refusesCode)) return undefined;
  try {
    return evaluate(emitted());
  } catch (error) {
    // A function of JavaScript's has room for only so many arguments.
    if (error instanceof SyntaxError && /too many/i.test(error.message)) return undefined;
    // Some workers allow it as they start and refuse it during a request, so no probe can tell in advance.
    if (backend === "compiler" || !(error instanceof EvalError)) throw error;
    refusesCode = true;
    return undefined;
  }
}

export interface CodeParts {
  readonly source: Source;
  readonly autoescape: boolean;
  readonly backend: Backend;
  /** With `stored`, this is called only if the code cannot be run. */
  unit(): Unit;
  readonly stored?: StoredCode | undefined;
}

function draftOf(unit: Unit): Draft {
  const begin = (variables: object): Drafts => new Drafts(variables);
  return { begin, factory: interpret(unit), contextNames: unit.contextNames, isSpent: false };
}

/** Makes each variant when it is first needed. */
export function templateCode({ source, autoescape, backend, unit, stored }: CodeParts): TemplateCode {
  const factories = new Map<boolean, ProgramFactory>();
  const hasDraft = backend === "auto" && !refusesCode && !stored;
  return {
    source,
    autoescape,
    outline: (stored ?? unit()).outline,
    draft: hasDraft ? draftOf(unit()) : undefined,
    factory(resumable) {
      const emitted = (): Emitted => stored?.[resumable ? "resumable" : "direct"] ?? emit(unit(), resumable);
      const factory = factories.get(resumable) ?? compiled(backend, emitted) ?? interpret(unit());
      factories.set(resumable, factory);
      return factory;
    },
  };
}
