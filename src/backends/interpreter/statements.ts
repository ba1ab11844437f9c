import { force } from "../../ir/build.ts";
import type { Branch, Deferred, For, If, Statement } from "../../ir/nodes.ts";
import { step } from "../../runtime/metering.ts";
import { type Part, partText } from "../../runtime/parts.ts";
import { newSink } from "../../runtime/program.ts";
import type { Code } from "./activation.ts";
import type { Builder, Profile } from "./builder.ts";
import { buildExpression } from "./expressions.ts";
import { buildLoopParts } from "./loops.ts";

/** How a statement ended, if it was not by coming to its end. */
export type Exit = "break" | "continue" | undefined;

/** The closure that runs statements, without pausing. Branches and bodies are built when they are first reached. */
export function buildStatements(builder: Builder, statements: readonly Statement[]): Code<Exit> {
  const codes: Code<Exit>[] = [];
  buildInto(codes, builder, statements);
  return codes.length > 1 ? inSequence(codes, builder.shared.profile) : (codes[0] ?? doNothing);
}

function buildInto(codes: Code<Exit>[], builder: Builder, statements: readonly Statement[]): void {
  for (let index = 0; index < statements.length; index++) {
    const node = statements[index] as Statement;
    if (node.kind === "deferred") buildInto(codes, builder, force(node));
    else codes.push(buildStatement(builder, node));
  }
}

const doNothing: Code<Exit> = () => undefined;

function inSequence(codes: readonly Code<Exit>[], profile: Profile): Code<Exit> {
  return (activation) => {
    profile.statements += codes.length;
    for (let index = 0; index < codes.length; index++) {
      const exit = (codes[index] as Code<Exit>)(activation);
      if (exit !== undefined) return exit;
    }
    return undefined;
  };
}

export function buildStatement(builder: Builder, node: Exclude<Statement, Deferred>): Code<Exit> {
  switch (node.kind) {
    case "write":
      if (node.value.kind === "literal") return writeText(node.value.value as string);
      return writeValue(buildExpression(builder, node.value));
    case "if":
      return node.branches.length === 1 && node.otherwise.length === 0
        ? buildWhen(builder, node.branches[0] as Branch)
        : buildIf(builder, node);
    case "evaluate":
      return discard(buildExpression(builder, node.value));
    case "for":
      return buildFor(builder, node);
    default:
      return buildControl(builder, node);
  }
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

function discard(compute: Code): Code<Exit> {
  return (activation) => void compute(activation);
}

function buildWhen(builder: Builder, { test, statements }: Branch): Code<Exit> {
  const holds = buildExpression(builder, test);
  let run: Code<Exit> | undefined;
  return (activation) => {
    if (!holds(activation)) return undefined;
    run ??= buildStatements(builder, statements);
    return run(activation);
  };
}

function buildIf(builder: Builder, { branches, otherwise }: If): Code<Exit> {
  const tests = new Array<Code | undefined>(branches.length);
  const bodies = new Array<Code<Exit> | undefined>(branches.length + 1);
  return (activation) => {
    let taken = 0;
    for (; taken < tests.length; taken++) {
      tests[taken] ??= buildExpression(builder, (branches[taken] as Branch).test);
      if ((tests[taken] as Code)(activation)) break;
    }
    bodies[taken] ??= buildStatements(builder, branches[taken]?.statements ?? otherwise);
    return (bodies[taken] as Code<Exit>)(activation);
  };
}

function buildFor(builder: Builder, node: For): Code<Exit> {
  const source = buildExpression(builder, node.source);
  const { inner, open, enter } = buildLoopParts(builder, node);
  const { span } = node;
  let run: Code<Exit> | undefined;
  return (activation) => {
    for (const loop = open(activation, source(activation)); loop.advance(); activation.location = span) {
      run ??= buildStatements(inner, node.body.statements);
      enter(activation, loop.item);
      if (run(activation) === "break") break;
    }
    return undefined;
  };
}

type Control = Exclude<Statement, { kind: "write" | "if" | "deferred" | "evaluate" | "for" }>;

function buildControl(builder: Builder, node: Control): Code<Exit> {
  switch (node.kind) {
    case "scope": {
      const { inner, enter } = builder.scope(node.variables);
      const run = buildStatements(inner, node.statements);
      return (activation) => {
        enter(activation);
        return run(activation);
      };
    }
    case "capture": {
      const [run, set] = [buildStatements(builder, node.statements), builder.setter(node.into)];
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
      const find = buildExpression(builder, node.part);
      return (activation) => {
        const part = find(activation) as Part | undefined;
        activation.location = node.span;
        if (part) activation.sink.text += partText(part);
      };
    }
    case "catch": {
      const [run, handle] = [buildStatements(builder, node.statements), buildStatements(builder, node.handler)];
      const set = builder.setter(node.error);
      return (activation) => {
        const { sink } = activation;
        try {
          return run(activation);
        } catch (error) {
          activation.sink = sink;
          set(activation, error);
          return handle(activation);
        }
      };
    }
    case "finally": {
      const [run, cleanUp] = [buildStatements(builder, node.statements), buildExpression(builder, node.cleanup)];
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
        activation.location = node.span;
        step(node.cost, activation.sink.text.length);
      };
    case "break":
    case "continue":
      return () => node.kind;
  }
}
