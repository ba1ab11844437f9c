import { locate } from "../../errors/trace.ts";
import type { Lambda, Scope, Unit } from "../../ir/nodes.ts";
import type { Context } from "../../languages/jinja/runtime/context.ts";
import { type Body, type Link, newSink, type ProgramFactory, type Sink } from "../../runtime/program.ts";
import { drive, type Task } from "../../values/maybe-promise.ts";
import { Activation, type Code, Layout } from "./activation.ts";
import { type Builder, buildValue } from "./expressions.ts";
import { buildPausingSteps } from "./pausing-statements.ts";
import { buildSteps } from "./statements.ts";

/** The back end that generates no code: it turns each node of the intermediate form into a closure, once. */
export function interpret(unit: Unit): ProgramFactory {
  return (link) => ({
    root: buildBody(link, unit.root),
    blocks: new Map([...unit.blocks].map(([name, scope]) => [name, buildBody(link, scope)])),
  });
}

function newBuilder(link: Link, outer?: Layout): Builder {
  const layout = new Layout(link, outer);
  return { layout, lambda: (node) => buildLambda(layout, node) };
}

/** Runs a function's scope and then computes its result. In the resumable variant it gives a `Task` that does so. */
function buildFunction(builder: Builder, scope: Scope, result: Lambda["result"]): Code {
  const { resumable, template } = builder.layout.link;
  const run = resumable ? buildPausingSteps(builder, [scope]) : buildSteps(builder, [scope]);
  const finish: Code = result ? buildValue(builder, result) : ({ sink }) => sink.text;
  const blame = (error: unknown, { place }: Activation): unknown =>
    place ? locate(error, template.code.source, place) : error;

  function direct(activation: Activation): unknown {
    try {
      run(activation);
      return finish(activation);
    } catch (error) {
      throw blame(error, activation);
    }
  }
  function* pausing(activation: Activation): Task<unknown> {
    try {
      yield* run(activation) as Task<unknown>;
      return finish(activation);
    } catch (error) {
      throw blame(error, activation);
    }
  }
  return resumable ? pausing : direct;
}

function buildBody(link: Link, scope: Scope): Body {
  const builder = newBuilder(link);
  const run = buildFunction(builder, scope, undefined);
  const { size } = builder.layout;
  return ((context: Context, sink: Sink = newSink()) => run(new Activation(context, size, sink))) as Body;
}

function buildLambda(outer: Layout, { params, body, result }: Lambda): Code {
  const builder = newBuilder(outer.link, outer);
  const { layout } = builder;
  const enter = layout.entry({ variables: params });
  const setters = params.map((param) => layout.setter(param));
  const run = buildFunction(builder, body, result);
  const { size, captures } = layout;
  return ({ context, slots }) => {
    // The cells are taken now, since the next round of a loop puts new ones in their slots.
    const cells = captures.map(([slot]) => slots[slot]);
    return (...args: unknown[]): unknown => {
      const activation = new Activation(context, size, newSink());
      captures.forEach(([, slot], index) => {
        activation.slots[slot] = cells[index];
      });
      enter(activation);
      setters.forEach((set, index) => {
        set(activation, args[index]);
      });
      return outer.link.resumable ? drive(run(activation) as Task<unknown>) : run(activation);
    };
  };
}
