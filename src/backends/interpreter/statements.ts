import type { For, Step } from "../../ir/nodes.ts";
import { type Loop, openLoop, type Recursion } from "../../languages/jinja/runtime/loop.ts";
import { step as charge } from "../../runtime/metering.ts";
import { type Part, textOf } from "../../runtime/parts.ts";
import { newSink } from "../../runtime/program.ts";
import type { Activation, Code, Layout } from "./activation.ts";
import { type Builder, buildValue } from "./expressions.ts";

/** How a step ended, if it was not by coming to its end. */
export type Exit = "break" | "continue" | undefined;

/** The closure that runs steps, without pausing. */
export function buildSteps(builder: Builder, steps: readonly Step[]): Code<Exit> {
  if (steps.length === 0) return doNothing;
  if (steps.length === 1) return buildStep(builder, steps[0] as Step);
  return inSequence(steps.map((step) => buildStep(builder, step)));
}

const doNothing: Code<Exit> = () => undefined;

function inSequence(codes: readonly Code<Exit>[]): Code<Exit> {
  return (activation) => {
    for (let index = 0; index < codes.length; index++) {
      const exit = (codes[index] as Code<Exit>)(activation);
      if (exit) return exit;
    }
    return undefined;
  };
}

export function buildStep(builder: Builder, step: Step): Code<Exit> {
  if (step.kind !== "write") return buildControl(builder, step);
  const { value } = step;
  return value.kind === "literal" ? writeText(value.value as string) : writeValue(buildValue(builder, value));
}

function writeText(text: string): Code<Exit> {
  return ({ sink }) => {
    sink.text += text;
  };
}

function writeValue(compute: Code): Code<Exit> {
  return (activation) => {
    activation.sink.text += compute(activation);
  };
}

function buildControl(builder: Builder, step: Exclude<Step, { kind: "write" }>): Code<Exit> {
  const { layout } = builder;
  switch (step.kind) {
    case "evaluate": {
      const compute = buildValue(builder, step.value);
      return (activation) => void compute(activation);
    }
    case "scope": {
      const [enter, run] = [layout.entry(step), buildSteps(builder, step.steps)];
      return (activation) => {
        enter(activation);
        return run(activation);
      };
    }
    case "if": {
      const cases = step.cases.map(({ test, steps }) => ({
        test: buildValue(builder, test),
        run: buildSteps(builder, steps),
      }));
      const otherwise = buildSteps(builder, step.otherwise);
      return (activation) => {
        for (const { test, run } of cases) if (test(activation)) return run(activation);
        return otherwise(activation);
      };
    }
    case "for":
      return buildFor(builder, step);
    case "capture": {
      const [run, set] = [buildSteps(builder, step.steps), layout.setter(step.into)];
      return (activation) => {
        const outer = activation.sink;
        activation.sink = newSink();
        const exit = run(activation);
        set(activation, activation.sink.text);
        activation.sink = outer;
        return exit;
      };
    }
    case "run": {
      const find = buildValue(builder, step.part);
      return (activation) => {
        const part = find(activation) as Part | undefined;
        activation.place = step.span;
        if (part) activation.sink.text += textOf(part);
      };
    }
    case "finally": {
      const [run, cleanUp] = [buildSteps(builder, step.steps), buildValue(builder, step.cleanup)];
      return (activation) => {
        try {
          return run(activation);
        } finally {
          cleanUp(activation);
        }
      };
    }
    case "charge":
      return (activation) => {
        activation.place = step.span;
        charge(step.cost, activation.sink.text.length);
      };
    case "break":
    case "continue":
      return () => step.kind;
  }
}

/** The two ends of a loop, which are the same whether or not it pauses between them. */
interface LoopEnds {
  open(activation: Activation, source: unknown): Loop;
  /** Makes the variables of one round, and assigns the item. */
  enter(activation: Activation, item: unknown): void;
}

export function buildLoopEnds(builder: Builder, { recursion, cursor, item, body, span }: For): LoopEnds {
  const layout: Layout = builder.layout;
  const [depth, recurse] = recursion.map((arg) => buildValue(builder, arg));
  const [enterScope, setLoop, setItem] = [layout.entry(body), layout.setter(cursor.variable), layout.setter(item)];
  return {
    open(activation, source) {
      activation.place = span;
      const loop = openLoop(source, depth?.(activation) as number, recurse?.(activation) as Recursion);
      setLoop(activation, loop);
      return loop;
    },
    enter(activation, next) {
      enterScope(activation);
      setItem(activation, next);
    },
  };
}

function buildFor(builder: Builder, step: For): Code<Exit> {
  const source = buildValue(builder, step.source);
  const { open, enter } = buildLoopEnds(builder, step);
  const run = buildSteps(builder, step.body.steps);
  const isCursorRead = step.cursor.needsObject || step.cursor.hasFields;
  return (activation) => {
    const items = source(activation);
    // Moving a cursor costs as much as a short body does.
    if (Array.isArray(items) && !isCursorRead) {
      for (let index = 0; index < items.length; index++) {
        enter(activation, items[index]);
        if (run(activation) === "break") break;
      }
      return undefined;
    }
    for (const loop = open(activation, items); loop.advance(); activation.place = step.span) {
      enter(activation, loop.item);
      if (run(activation) === "break") break;
    }
    return undefined;
  };
}
