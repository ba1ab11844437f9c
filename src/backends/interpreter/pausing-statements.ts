import { force } from "../../ir/build.ts";
import type { For, Statement } from "../../ir/nodes.ts";
import type { Part } from "../../runtime/parts.ts";
import { newSink, type ResumableBody } from "../../runtime/program.ts";
import { isThenable } from "../../values/maybe-promise.ts";
import type { Builder } from "./builder.ts";
import { buildExpression } from "./expressions.ts";
import { buildLoopParts } from "./loops.ts";
import { buildPausingExpression, type Pausing } from "./pausing-expressions.ts";
import { buildStatement, type Exit } from "./statements.ts";

/** The generator that runs statements, and pauses for promises and wherever the sink is full. */
export function buildPausingStatements(builder: Builder, statements: readonly Statement[]): Pausing<Exit> {
  const tasks = statements.map((node) => buildPausingStatement(builder, node));
  return function* (activation) {
    for (const task of tasks) {
      const exit = yield* task(activation);
      if (exit) return exit;
    }
    return undefined;
  };
}

function buildPausingStatement(builder: Builder, node: Statement): Pausing<Exit> {
  switch (node.kind) {
    case "write":
    case "evaluate": {
      const compute = buildPausingExpression(builder, node.value);
      return function* (activation) {
        const text = yield* compute(activation);
        if (node.kind === "evaluate") return undefined;
        activation.sink.text += text;
        if (activation.sink.text.length >= activation.sink.limit) yield;
        return undefined;
      };
    }
    case "scope": {
      const { inner, enter } = builder.scope(node.variables);
      const run = buildPausingStatements(inner, node.statements);
      return (activation) => {
        enter(activation);
        return run(activation);
      };
    }
    case "deferred": {
      let run: Pausing<Exit> | undefined;
      return (activation) => {
        run ??= buildPausingStatements(builder, force(node));
        return run(activation);
      };
    }
    case "if": {
      const branches = node.branches.map(({ test, statements }) => ({
        test: buildPausingExpression(builder, test),
        run: buildPausingStatements(builder, statements),
      }));
      const otherwise = buildPausingStatements(builder, node.otherwise);
      return function* (activation) {
        for (const { test, run } of branches) if (yield* test(activation)) return yield* run(activation);
        return yield* otherwise(activation);
      };
    }
    case "for":
      return buildPausingFor(builder, node);
    case "capture": {
      const [run, set] = [buildPausingStatements(builder, node.statements), builder.setter(node.into)];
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
      const find = buildPausingExpression(builder, node.part);
      return function* (activation) {
        const part = (yield* find(activation)) as Part | undefined;
        activation.location = node.span;
        if (part) yield* (part.body as ResumableBody)(part.context, activation.sink);
        return undefined;
      };
    }
    case "catch": {
      const run = buildPausingStatements(builder, node.statements);
      const [handle, set] = [buildPausingStatements(builder, node.handler), builder.setter(node.error)];
      return function* (activation) {
        const { sink } = activation;
        try {
          return yield* run(activation);
        } catch (error) {
          activation.sink = sink;
          set(activation, error);
          return yield* handle(activation);
        }
      };
    }
    case "finally": {
      const [run, cleanUp] = [buildPausingStatements(builder, node.statements), buildExpression(builder, node.cleanup)];
      return function* (activation) {
        try {
          return yield* run(activation);
        } finally {
          cleanUp(activation);
        }
      };
    }
    default: {
      const run = buildStatement(builder, node);
      // biome-ignore lint/correctness/useYield: these statements never pause, but their callers expect a generator
      return function* (activation) {
        return run(activation);
      };
    }
  }
}

function buildPausingFor(builder: Builder, node: For): Pausing<Exit> {
  const source = buildPausingExpression(builder, node.source);
  const { inner, open, enter } = buildLoopParts(builder, node);
  const run = buildPausingStatements(inner, node.body.statements);
  return function* (activation) {
    for (const loop = open(activation, yield* source(activation)); ; activation.location = node.span) {
      const hasItem = loop.advance();
      if (!(isThenable(hasItem) ? yield hasItem : hasItem)) return undefined;
      enter(activation, loop.item);
      if ((yield* run(activation)) === "break") return undefined;
    }
  };
}
