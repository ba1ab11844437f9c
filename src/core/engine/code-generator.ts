import { type Emitted, emit } from "../backends/compiler/compile.ts";
import { type Backend, programFactory, tryCompiling } from "../backends/tiers.ts";
import type { Source } from "../errors/source.ts";
import type { Outline, Unit } from "../ir/nodes.ts";
import type { TemplateCode } from "../runtime/program.ts";
import { isThenable, type MaybePromise } from "../values/maybe-promise.ts";
import { andThen } from "./and-then.ts";
import type { FrontEnd } from "./front-end.ts";
import type { Lowered, Parsed } from "./language.ts";
import type { BaseOptions } from "./options.ts";
import { onDemand, runnableCode } from "./runnable-code.ts";
import { GuardedStore } from "./store.ts";
import { VERSION } from "./version.ts";

const KEY_PREFIX = "jingu:code:";
/** Goes up when the same template would be stored as other code. */
const CODE_VERSION = 2;

/** A template's generated code, as the bytecode cache holds it. */
interface StoredCode {
  readonly outline: Outline;
  readonly direct: Emitted;
  readonly resumable: Emitted;
}

/** Gives an environment's templates their code: from the back ends, or from the bytecode cache. */
export class CodeGenerator {
  readonly #frontEnd: FrontEnd;
  readonly #backend: Backend;
  readonly #store: GuardedStore | undefined;

  constructor(frontEnd: FrontEnd, { backend = "auto", bytecodeCache }: BaseOptions) {
    this.#frontEnd = frontEnd;
    this.#backend = backend;
    this.#store = bytecodeCache && backend !== "interpreter" ? new GuardedStore(bytecodeCache) : undefined;
  }

  fromParsed(parsed: Parsed): TemplateCode {
    return runnableCode(this.#frontEnd.lower(parsed), this.#backend, this.#frontEnd.operations);
  }

  /** Gives a promise if `canWait` and the bytecode cache does. */
  fromSource(written: Source, canWait: boolean): MaybePromise<TemplateCode> {
    const [frontEnd, store] = [this.#frontEnd, this.#store];
    if (!store) return this.fromParsed(frontEnd.parse(written));

    const source = frontEnd.preprocess(written);
    const autoescape = frontEnd.escapes(source.name);
    const identity = JSON.stringify([
      VERSION,
      CODE_VERSION,
      frontEnd.fingerprint(),
      autoescape,
      source.name,
      source.text,
    ]);
    const lower = (): Lowered => frontEnd.lower(frontEnd.parse(written));
    const use = (entry: string | undefined): TemplateCode => {
      const unit = (): Unit => lower().unit;
      if (entry !== undefined) return this.#fromStored(JSON.parse(entry), source, autoescape, unit);
      const lowered = lower();
      if (lowered.unit.isOversized) return runnableCode(lowered, this.#backend, frontEnd.operations);
      const { outline } = lowered.unit;
      const stored = { outline, direct: emit(lowered.unit, false), resumable: emit(lowered.unit, true) };
      store.write(KEY_PREFIX, identity, JSON.stringify(stored));
      return this.#fromStored(stored, source, autoescape, unit);
    };
    // A caller who cannot wait need not ask a store that is known to give promises.
    const entry = canWait || !store.isAsync ? store.read(KEY_PREFIX, identity) : undefined;
    return canWait ? andThen(entry, use) : use(isThenable(entry) ? undefined : entry);
  }

  /** `unit` is called only where the stored code cannot be run. */
  #fromStored(stored: StoredCode, source: Source, autoescape: boolean, unit: () => Unit): TemplateCode {
    const { operations } = this.#frontEnd;
    const factory = onDemand(
      (resumable) =>
        tryCompiling(this.#backend, () => (resumable ? stored.resumable : stored.direct), operations) ??
        programFactory(unit(), resumable, "interpreter", operations),
    );
    return { source, autoescape, outline: stored.outline, factory };
  }
}
