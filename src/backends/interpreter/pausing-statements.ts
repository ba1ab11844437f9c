import type { For, Step } from "../../ir/nodes.ts";
import type { Part } from "../../runtime/parts.ts";
import { newSink, type ResumableBody } from "../../runtime/program.ts";
import { isThenable } from "../../values/maybe-promise.ts";
import { type Builder, buildValue } from "./expressions.ts";
import { buildPausingValue, type Pausing } from "./pausing-expressions.ts";
import { buildLoopEnds, buildStep, type Exit } from "./statements.ts";

/** The generator that runs steps, and pauses for promises and wherever the sink is full. */
export function buildPausingSteps(builder: Builder, steps: readonly Step[]): Pausing<Exit> {
  const tasks = steps.map((step) => buildPausingStep(builder, step));
  return function* (activation) {
    for (const task of tasks) {
      const exit = yield* task(activation);
      if (exit) return exit;
    }
    return undefined;
  };
}

function buildPausingStep(builder: Builder, step: Step): Pausing<Exit> {
  const { layout } = builder;
  switch (step.kind) {
    case "write":
    case "evaluate": {
      const compute = buildPausingValue(builder, step.value);
      return function* (activation) {
        const text = yield* compute(activation);
        if (step.kind === "evaluate") return undefined;
        activation.sink.text += text;
        if (activation.sink.text.length >= activation.sink.limit) yield;
        return undefined;
      };
    }
    case "scope": {
      const [enter, run] = [layout.entry(step), buildPausingSteps(builder, step.steps)];
      return (activation) => {
        enter(activation);
        return run(activation);
      };
    }
    case "if": {
      const cases = step.cases.map(({ test, steps }) => ({
        test: buildPausingValue(builder, test),
        run: buildPausingSteps(builder, steps),
      }));
      const otherwise = buildPausingSteps(builder, step.otherwise);
      return function* (activation) {
        for (const { test, run } of cases) if (yield* test(activation)) return yield* run(activation);
        return yield* otherwise(activation);
      };
    }
    case "for":
      return buildPausingFor(builder, step);
    case "capture": {
      const [run, set] = [buildPausingSteps(builder, step.steps), layout.setter(step.into)];
      return function* (activation) {
        const outer = activation.sink;
        activation.sink = newSink();
        const exit = yield* run(activation);
        set(activation, activation.sink.text);
        activation.sink = outer;
        return exit;
      };
    }
    case "run": {
      const find = buildPausingValue(builder, step.part);
      return function* (activation) {
        const part = (yield* find(activation)) as Part | undefined;
        activation.place = step.span;
        if (part) yield* (part.body as ResumableBody)(part.context, activation.sink);
        return undefined;
      };
    }
    case "finally": {
      const [run, cleanUp] = [buildPausingSteps(builder, step.steps), buildValue(builder, step.cleanup)];
      return function* (activation) {
        try {
          return yield* run(activation);
        } finally {
          cleanUp(activation);
        }
      };
    }
    default: {
      const run = buildStep(builder, step);
      // biome-ignore lint/correctness/useYield: these steps never pause, but their callers expect a generator
      return function* (activation) {
        return run(activation);
      };
    }
  }
}

function buildPausingFor(builder: Builder, step: For): Pausing<Exit> {
  const source = buildPausingValue(builder, step.source);
  const { open, enter } = buildLoopEnds(builder, step);
  const run = buildPausingSteps(builder, step.body.steps);
  return function* (activation) {
    for (const loop = open(activation, yield* source(activation)); ; activation.place = step.span) {
      const hasItem = loop.advance();
      if (!(isThenable(hasItem) ? yield hasItem : hasItem)) return undefined;
      enter(activation, loop.item);
      if ((yield* run(activation)) === "break") return undefined;
    }
  };
}
