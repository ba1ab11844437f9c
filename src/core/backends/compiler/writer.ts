import type { Span } from "../../errors/source.ts";
import type { Cursor, Data, Linked, Operation, Scope, Variable } from "../../ir/nodes.ts";
import { quote } from "../../ir/operations.ts";
import type * as shared from "../../runtime/operations.ts";
import type { OuterVariables } from "../hand-over.ts";

/**
 * Names in generated code: `c` is the context, `o` the output so far, `s` the sink, `p` the location for an error;
 * `v…` are variables, `t…` temporaries, `k…` constants, `a…` and `i…` a loop's items and counter, and `h…` the
 * arrays that hold the variables around a loop that was handed over.
 */

/** What all the functions of one variant share. */
export class ProgramWriter {
  readonly resumable: boolean;
  readonly operations = new Set<string>();
  /** Those of the loops that have been written, which have a counter. */
  readonly cursors = new Set<Cursor>();
  readonly #outer: OuterVariables | undefined;
  readonly #constants = new Map<unknown, string>();
  readonly #declarations: string[] = [];
  readonly #offsets: number[] = [];
  #labels = 0;

  constructor(resumable: boolean, outer?: OuterVariables) {
    this.resumable = resumable;
    this.#outer = outer;
  }

  isOuter(variable: Variable): boolean {
    return this.#outer?.places.has(variable) ?? false;
  }

  nameOf(variable: Variable): string {
    const place = this.#outer?.places.get(variable);
    return place ? `h${place[0]}[${place[1]}]` : `v${variable.id}`;
  }

  namesOf(variables: readonly Variable[]): string[] {
    return variables.map((variable) => this.nameOf(variable));
  }

  use(operation: Operation | keyof typeof shared): string {
    const name = typeof operation === "string" ? operation : operation.name;
    this.operations.add(name);
    return name;
  }

  data(value: Data): string {
    const code = quote(value);
    return this.#constant(code, code);
  }

  linked(node: Linked): string {
    const code = `${this.use(node.operation)}(${["link", ...node.args.map(quote)]})`;
    return this.#constant(node.operation.isStateful ? node : code, code);
  }

  /** Makes a function once, when the template is linked. */
  hoisted(code: string): string {
    return this.#constant(Symbol(), code);
  }

  #constant(key: unknown, code: string): string {
    let name = this.#constants.get(key);
    if (name === undefined) {
      name = `k${this.#constants.size}`;
      this.#constants.set(key, name);
      this.#declarations.push(`const ${name}=${code};\n`);
    }
    return name;
  }

  label(): string {
    return `l${this.#labels++}`;
  }

  location({ start, end }: Span): number {
    const offsets = this.#offsets;
    if (offsets.at(-2) !== start || offsets.at(-1) !== end) offsets.push(start, end);
    return offsets.length / 2 - 1;
  }

  preamble(): string {
    const locator =
      this.#offsets.length > 0 ? `const locate=${this.use("linkLocator")}(link,[${this.#offsets}]);\n` : "";
    return this.#declarations.join("") + locator;
  }
}

/** The variable that collects output, or `SINK`. */
export const SINK = "s.text";

/** Writes the body of a function. It is handed in to avoid an import cycle: expressions hold statements too. */
export type ScopeEmitter = (writer: FunctionWriter, scope: Scope) => string;

/** The state of writing one function. */
export class FunctionWriter {
  readonly program: ProgramWriter;
  readonly emitScope: ScopeEmitter;
  output: string;
  /** It has a `yield`. */
  pauses = false;
  /** It holds another function. */
  hasLambda = false;
  /** The variables of outer functions that it uses. */
  readonly captured = new Set<Variable>();
  /** The captured variables that it assigns. */
  readonly assigned = new Set<Variable>();
  #locates = false;
  #held = 0;
  #temporaries = 0;

  constructor(program: ProgramWriter, output: string, emitScope: ScopeEmitter) {
    this.program = program;
    this.output = output;
    this.emitScope = emitScope;
  }

  read(variable: Variable): string {
    if (variable.isCaptured) this.captured.add(variable);
    return this.program.nameOf(variable);
  }

  assign(variable: Variable): string {
    if (variable.isCaptured) this.assigned.add(variable);
    return this.read(variable);
  }

  /** To be called once the code that can see these variables has been written. */
  release(variables: readonly Variable[]): void {
    for (const variable of variables) if (variable.isCaptured) this.captured.delete(variable);
  }

  /** A temporary that is free until the next operand is evaluated. `nth` picks among several. */
  temporary(nth = 0): string {
    this.#temporaries = Math.max(this.#temporaries, this.#held + nth + 1);
    return `t${this.#held + nth}`;
  }

  /** Writes an operand that leaves the first `count` temporaries alone. */
  holding(count: number, emit: () => string): string {
    this.#held += count;
    const code = emit();
    this.#held -= count;
    return code;
  }

  /** The assignment that makes errors from here on point at this span. Optimised code pays nothing for it. */
  locate(span: Span): string {
    this.#locates = true;
    return `p=${this.program.location(span)}`;
  }

  /** The names of the temporaries that have been used so far. */
  temporaries(): string[] {
    return Array.from({ length: this.#temporaries }, (_, index) => `t${index}`);
  }

  /** The braces of the function, around its finished code. */
  enclose(code: string, result: string | undefined): string {
    const locals = this.temporaries();
    if (this.#locates) locals.push("p");
    if (this.output !== SINK) locals.push(`${this.output}=""`);
    const declaration = locals.length > 0 ? `let ${locals};\n` : "";
    const work = result === undefined ? code : `${code}return ${result};\n`;
    return this.#locates ? `{${declaration}try{\n${work}}catch(e){throw locate(e,p)}}` : `{${declaration}${work}}`;
  }
}
