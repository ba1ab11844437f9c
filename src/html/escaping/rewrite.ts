import type { Span } from "../../core/errors/source.ts";
import * as ir from "../../core/ir/build.ts";
import type {
  Call,
  Data,
  Expression,
  Lambda,
  Operation,
  Scope,
  Statement,
  Unit,
  Variable,
} from "../../core/ir/nodes.ts";
import { typeOf } from "../../core/ir/types.ts";
import { Captures } from "./captures.ts";
import { asCondition, Flow, type Spots } from "./flow.ts";
import { type EscapingRules, operationOf, type Print } from "./rules.ts";
import type { Spot } from "./spot.ts";
import { isExact, isInText, LOST, mayCompleteValue, standsAlone } from "./stand-in.ts";
import { OPERATIONS as op, originOf, type Surroundings, tracked, whileMarking } from "./values.ts";

export interface Settings {
  readonly rules: EscapingRules;
  /** Where the template, and each of its blocks and macros, is taken to start. */
  readonly start: Spot;
  isBuiltin(filter: string): boolean;
  spellOut(value: Expression): Expression;
  /** Told of each value that is escaped, with each spot that it may have. */
  onPrint?(call: Call, print: Print, spots: Spots): void;
}

/** What the functions of one template share. */
interface Template extends Settings {
  readonly flow: Flow;
  readonly captures: Captures;
  variables: number;
}

/** Above the number of any variable that a lowering makes. */
const FIRST_VARIABLE = 2 ** 29;

/** The same template, with each value escaped for its place in the page. */
export function escapeByPlace(unit: Unit, settings: Settings): Unit {
  const captures = new Captures(settings.rules);
  const template = { ...settings, captures, flow: new Flow(captures), variables: FIRST_VARIABLE };
  const rewritten = ({ scope, sourceLength }: Unit["root"]): Unit["root"] => ({
    scope: new Rewriter(template).procedure(scope),
    sourceLength,
  });
  const blocks = new Map(Array.from(unit.blocks, ([name, block]) => [name, rewritten(block)]));
  return { ...unit, root: rewritten(unit.root), blocks };
}

function exactSpot([spot, other]: Spots): Spot | undefined {
  return spot && !other && isExact(spot) ? spot : undefined;
}

function asData(spot: Spot): Expression {
  return ir.data(spot as unknown as Data);
}

/** While output is marked, no statement needs to know its spot. */
const MARKED: Spots = [];

/**
 * Rewrites one function. A statement whose spot is not known well enough gives `undefined`. The shortest run of
 * statements around it that starts and ends at a known spot is then written with marks, and escaped at run time.
 */
class Rewriter implements Surroundings {
  readonly rules: EscapingRules;
  readonly isBuiltin: Settings["isBuiltin"];
  readonly #template: Template;
  readonly #temporaries: Variable[] = [];
  #inUse = 0;
  /** Holds the render's `escaping`, for the fast paths. */
  #state: Variable | undefined;
  /** Where the functions that the current statement makes will write. */
  #lambdaSpot: Spot;
  /** Of the last value, for the errors of a marked run. */
  #span: Span | undefined;

  constructor(template: Template) {
    this.rules = template.rules;
    this.isBuiltin = template.isBuiltin;
    this.#template = template;
    this.#lambdaSpot = template.start;
  }

  #variable(): Variable {
    return { id: this.#template.variables++, isCaptured: false };
  }

  temporary(): Variable {
    this.#temporaries[this.#inUse] ??= this.#variable();
    return this.#temporaries[this.#inUse++] as Variable;
  }

  /** A call of an operation whose fast path is for output that is not marked. */
  #quick(operation: Operation, args: readonly Expression[], span?: Span): Expression {
    this.#state ??= this.#variable();
    return ir.call(operation, [...args, ir.local(this.#state)], span);
  }

  /** The scope of the function, with the variables that rewriting has added. */
  #close(variables: readonly Variable[], statements: readonly Statement[]): Scope {
    if (!this.#state) return ir.scope([...variables, ...this.#temporaries], statements);
    const setup = ir.evaluate(ir.assign(this.#state, ir.call(op.escapingState, [])));
    return ir.scope([...variables, ...this.#temporaries, this.#state], [setup, ...statements]);
  }

  procedure(body: Scope): Scope {
    return this.#close(body.variables, this.#body(body, this.#template.start));
  }

  lambda(node: Lambda): Expression {
    const inner = new Rewriter(this.#template);
    const { variables } = node.body;
    const statements = inner.#body(node.body, this.#lambdaSpot, node.result);
    if (node.result || "streams" in node) return { ...node, body: inner.#close(variables, statements) };
    const into = this.#variable();
    const result = inner.#quick(op.takeOutput, [ir.local(into)], inner.#span);
    return { ...node, body: inner.#close([...variables, into], [{ kind: "capture", into, statements }]), result };
  }

  #body(body: Scope, spot: Spot, result?: Expression): Statement[] {
    const { flow, captures } = this.#template;
    captures.survey(body, result);
    const statements = this.#whole(body.statements, spot) as Statement[];
    const { next } = flow.after(body.statements, [flow.intern(spot)]);
    const staysOpen = isInText(spot) && next.every((end) => end.content && end !== LOST);
    return staysOpen ? [...statements, ir.evaluate(ir.call(op.losePlace, []))] : statements;
  }

  /** Statements whose output becomes one text. Outside HTML text, that is escaped for `spot` whoever asks for it. */
  #whole(statements: readonly Statement[], spot: Spot): Statement[] | undefined {
    const rewritten = this.#list(statements, [this.#template.flow.intern(spot)], true);
    return rewritten && !isInText(spot) ? [this.#withMarking(false, rewritten)] : rewritten;
  }

  #withMarking(marks: boolean, statements: readonly Statement[]): Statement {
    const before = this.#variable();
    const start = ir.evaluate(ir.assign(before, ir.call(op.startMarking, [ir.literal(marks)])));
    const cleanup = ir.call(op.endMarking, [ir.local(before), ir.literal(null)]);
    return ir.scope([before], [start, { kind: "finally", statements, cleanup }]);
  }

  #marked(statements: readonly Statement[]): Statement[] {
    return statements.map((node) => this.#statement(node, MARKED) as Statement);
  }

  #list(given: readonly Statement[], start: Spots, isWhole = false): Statement[] | undefined {
    if (start === MARKED) return this.#marked(given);
    const { flow } = this.#template;
    const [statements, done] = [[...given], [] as Statement[]];
    let anchor: { index: number; done: number; spot: Spot } | undefined;
    for (let [index, spots] = [0, start]; index < statements.length && spots.length > 0; ) {
      const spot = exactSpot(spots);
      if (spot) anchor = { index, done: done.length, spot };
      const rewritten = this.#statement(statements[index] as Statement, spots);
      do {
        if (!rewritten) statements.splice(index, 1, ...cutAfterTag(statements[index] as Statement));
        spots = flow.after([statements[index++] as Statement], spots).next;
      } while (!rewritten && index < statements.length && !exactSpot(spots));
      if (rewritten) {
        done.push(rewritten);
        continue;
      }
      if (!anchor || !(isWhole || exactSpot(spots))) return undefined;
      const run = statements.slice(anchor.index, index);
      const { breaks, continues } = flow.after(run, [anchor.spot]);
      if (breaks.length + continues.length > 0) return undefined;
      done.length = anchor.done;
      done.push(this.#atRunTime(run, anchor.spot));
    }
    return done;
  }

  #atRunTime(run: readonly Statement[], spot: Spot): Statement {
    const into = this.#variable();
    const capture = this.#withMarking(true, [{ kind: "capture", into, statements: this.#marked(run) }]);
    return ir.scope([into], [capture, ir.write(ir.call(op.resolveAt, [ir.local(into), asData(spot)], this.#span))]);
  }

  #statement(given: Statement, spots: Spots): Statement | undefined {
    const node = asCondition(given);
    [this.#inUse, this.#lambdaSpot] = [0, this.#template.start];
    switch (node.kind) {
      case "write":
        return this.#write(node, spots);
      case "run":
        this.#span = node.span;
        return spots.every(isInText) ? { ...node, part: tracked(node.part, this, true) } : undefined;
      case "evaluate":
        return ir.evaluate(tracked(node.value, this, true));
      case "if": {
        const branches = node.branches.map(({ test, statements }) => ({
          test,
          statements: this.#list(statements, spots),
        }));
        const otherwise = this.#list(node.otherwise, spots);
        const isDone = otherwise && branches.every(({ statements }) => statements);
        return isDone ? ({ ...node, branches, otherwise } as Statement) : undefined;
      }
      case "for": {
        const source = tracked(node.source, this, true);
        const body = this.#statement(node.body, this.#template.flow.rounds(node.body, spots));
        return body && { ...node, source, body: body as Scope };
      }
      case "capture":
        return this.#capture(node, spots);
      case "scope":
      case "finally": {
        const statements = this.#list(node.statements, spots);
        return statements && { ...node, statements };
      }
      case "deferred": {
        const statements = this.#list(ir.force(node), spots);
        return statements && { ...node, statements };
      }
      default:
        return node;
    }
  }

  #capture(node: Statement & { kind: "capture" }, spots: Spots): Statement | undefined {
    const { captures, start } = this.#template;
    const isInPlace = captures.isInPlace(node.into);
    const isKept = !isInPlace && this.rules.capturesAreSafe;
    const spot = isInPlace ? exactSpot(spots) : start;
    const statements =
      isKept || spots === MARKED ? this.#marked(node.statements) : spot && this.#whole(node.statements, spot);
    if (!statements) return undefined;
    const take = ir.assign(node.into, this.#quick(op.takeOutput, [ir.local(node.into)], this.#span));
    const steps = [{ ...node, statements }, ir.evaluate(take)];
    return isKept ? this.#withMarking(true, steps) : ir.scope([], steps);
  }

  #write(node: Statement & { kind: "write" }, spots: Spots): Statement | undefined {
    const value = this.#template.spellOut(node.value);
    if (value.kind === "literal")
      return spots.some((spot) => mayCompleteValue(spot, `${value.value}`)) ? undefined : node;
    const body = this.#template.captures.writtenBy(node);
    if (body) return ir.write(this.#quick(op.restoreMarks, [tracked(value, this, false), ir.local(body)]));

    if ("span" in value) this.#span = value.span;
    const print = value.kind === "call" ? this.rules.printOf(value) : undefined;
    if (print) this.#template.onPrint?.(value as Call, print, spots);
    const inText = spots.every(isInText);
    const spot = inText ? undefined : exactSpot(spots);
    if (!inText && !(spot && standsAlone(spot))) return undefined;
    if (spot && this.rules.writesBodies?.(value)) this.#lambdaSpot = spot;
    if (print) return ir.write(this.#print(value as Call, print, spot));
    if (value.kind === "call" && operationOf(value) === "toText" && typeOf(value.args[0] as Expression) === "count")
      return node;
    const text = this.#quick(op.restoreMarks, [tracked(value, this, false), ir.literal(null)]);
    return ir.write(spot ? ir.call(op.resolveAt, [whileMarking(text), asData(spot)], this.#span) : text);
  }

  /** Without a spot, it is in HTML text. */
  #print(call: Call, { at, escapes }: Print, spot: Spot | undefined): Expression {
    const given = call.args[at] as Expression;
    const origin = originOf(given, this.rules);
    if (origin === undefined) return { ...call, args: call.args.with(at, tracked(given, this, false)) };
    const held = this.temporary();
    const args = [
      ir.assign(held, tracked(given, this, spot !== undefined)),
      { ...call, args: call.args.with(at, ir.local(held)) },
      escapes.kind === "literal"
        ? ir.literal(escapes.value ? origin : null)
        : ir.choice(escapes, ir.literal(origin), ir.literal(null)),
    ];
    if (!spot) return this.#quick(op.printInText, args);
    args.push(asData(spot));
    return spot.place.quote && !spot.content
      ? this.#quick(op.printInQuotes, args, call.span)
      : ir.call(op.printAt, args, call.span);
  }
}

/** A marked run need not take in the text after its tag. */
function cutAfterTag(node: Statement): Statement[] {
  const text = node.kind === "write" && node.value.kind === "literal" ? `${node.value.value}` : "";
  const end = text.indexOf(">") + 1;
  return end > 0 && end < text.length
    ? [text.slice(0, end), text.slice(end)].map((part) => ir.write(ir.literal(part)))
    : [node];
}
