import { locate } from "../../errors/trace.ts";
import type { Lambda, Procedure, Scope } from "../../ir/nodes.ts";
import type { BaseContext } from "../../runtime/context.ts";
import { type Body, type Link, newSink, type Sink } from "../../runtime/program.ts";
import { drive, type Task } from "../../values/maybe-promise.ts";
import { Activation, type Code, type Setter } from "./activation.ts";
import { Builder, type Profile } from "./builder.ts";
import { buildExpression } from "./expressions.ts";
import { buildPausingExpression } from "./pausing-expressions.ts";
import { buildPausingStatements } from "./pausing-statements.ts";
import { buildStatements } from "./statements.ts";

/** The back end that generates no code: it turns each node into a closure, once, when the node is first needed. */
export function interpret({ scope }: Procedure, link: Link, profile: Profile): Body {
  const builder = new Builder({ link, profile, stateful: new Map(), lambda: buildLambda });
  const { layout } = builder;
  let run: Code | undefined;
  return ((context: BaseContext, sink: Sink = newSink()) => {
    run ??= buildFunction(builder, scope, undefined);
    return run(new Activation(context, layout.size, sink));
  }) as Body;
}

const outputOf: Code = ({ sink }) => sink.text;

/** Runs a function's scope and then computes its result. In the resumable variant it gives a `Task` that does so. */
function buildFunction(builder: Builder, { variables, statements }: Scope, result: Lambda["result"]): Code {
  const { link, profile } = builder.shared;
  const { inner, enter } = builder.scope(variables);
  const located = (error: unknown, { location }: Activation): unknown =>
    location ? locate(error, link.template.code.source, location) : error;

  if (link.resumable) {
    const run = buildPausingStatements(inner, statements);
    const finish = result && buildPausingExpression(inner, result);
    return function* (activation): Task<unknown> {
      try {
        enter(activation);
        yield* run(activation);
        return finish ? yield* finish(activation) : activation.sink.text;
      } catch (error) {
        throw located(error, activation);
      }
    };
  }

  const run = buildStatements(inner, statements);
  const finish = result ? buildExpression(inner, result) : outputOf;
  return (activation) => {
    profile.onCall();
    try {
      enter(activation);
      run(activation);
      return finish(activation);
    } catch (error) {
      throw located(error, activation);
    }
  };
}

function buildLambda(outer: Builder, { params, body, result }: Lambda): Code {
  const { inner, enter } = outer.function().scope(params);
  const { layout } = inner;
  const setters = params.map((param) => inner.setter(param));
  const { resumable } = outer.shared.link;
  let run: Code | undefined;

  return ({ context, slots }) => {
    // The records are taken now, since the next iteration of a loop puts new ones in their slots.
    const records = outer.records.map(({ slot }) => slots[slot]);
    return (...args: unknown[]): unknown => {
      run ??= buildFunction(inner, body, result);
      const activation = new Activation(context, layout.size, newSink());
      for (let slot = 0; slot < records.length; slot++) activation.slots[slot] = records[slot];
      enter(activation);
      for (let index = 0; index < setters.length; index++) (setters[index] as Setter)(activation, args[index]);
      return resumable ? drive(run(activation) as Task<unknown>) : run(activation);
    };
  };
}
