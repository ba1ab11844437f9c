import type { Task } from "../values/maybe-promise.ts";
import { active, type Render, renderState, within } from "../values/render.ts";
import type { RuntimeSettings } from "../values/settings.ts";
import type { BaseContext, Body, DirectBody, ResumableBody, Runtime, Sink } from "./program.ts";

/** A template or macro from another environment keeps the rules of its own, within the render that has reached it. */

/** `body`, made to run under the rules of `runtime`. */
export function underRulesOf(runtime: Runtime, body: Body, resumable: boolean): Body {
  if (active.environment === runtime) return body;
  if (!resumable) return (context: BaseContext) => visit(runtime, () => (body as DirectBody)(context));
  return function* (context: BaseContext, sink: Sink): Task<void> {
    const task = (body as ResumableBody)(context, sink);
    for (let step = visit(runtime, () => task.next()); !step.done; ) {
      let resume: () => IteratorResult<unknown, void>;
      try {
        const value = yield step.value;
        resume = () => task.next(value);
      } catch (error) {
        resume = () => task.throw(error);
      }
      step = visit(runtime, resume);
    }
  };
}

export function visit<T>(runtime: Runtime, work: () => T): T {
  const outer = active;
  if (outer.environment === runtime) return work();
  const renders = renderState();
  if (!renders.has(outer.environment)) renders.set(outer.environment, outer);
  if (!renders.has(runtime)) renders.set(runtime, derivedRender(outer, runtime));
  const inner = renders.get(runtime) as Render;
  // Either side may change a list that the other has found plain.
  inner.plainLists = outer.plainLists = undefined;
  return within(inner, work);
}

function derivedRender(outer: Render, runtime: Runtime): Render {
  outer.openIterators ??= new Set();
  outer.censuses ??= new WeakMap();
  const meter = outer.meter ?? runtime.sandbox?.createMeter();
  return {
    ...outer,
    environment: runtime,
    runtime: outer.runtime.guard ? stillGuarded(outer.runtime, runtime) : runtime,
    meter,
  };
}

/** A sandboxed template can hand on work that is not yet done, such as a `map`, so its guard and filters must stay. */
function stillGuarded(
  sandbox: RuntimeSettings,
  { undefined: kind, timeZone, options, policies }: Runtime,
): RuntimeSettings {
  const { guard, filters, tests, markupMethods } = sandbox;
  const findMember = sandbox.findMember.bind(sandbox);
  return { undefined: kind, timeZone, options, policies, guard, filters, tests, findMember, markupMethods };
}
