import type { ApplicationFunction } from "../../core/values/application.ts";
import type { Builtin } from "../../core/values/builtin.ts";
import { isStr, Markup } from "../../core/values/markup.ts";
import { active } from "../../core/values/render.ts";
import { SHORT_TEXT, scanned } from "../../core/values/texts.ts";
import { FILTERS, TESTS } from "../../languages/jinja/library/registry.ts";

/**
 * Filters, tests and methods charge for their own loops. What they leave to JavaScript, such as searching a string or
 * changing its case, is charged here, by the length of the text that goes in and comes out.
 */

/** These do the same work however long their text is, and are too common to be slowed. */
const CONSTANT_TESTS = "boolean callable defined escaped false float integer mapping none number string true undefined";

function isFree(builtin: Builtin, name: string): boolean {
  if (builtin.property || builtin === FILTERS.default || builtin === FILTERS.safe) return true;
  return builtin === TESTS[name] && CONSTANT_TESTS.split(" ").includes(name);
}

function chargeForReading(value: unknown): void {
  if (typeof value === "string") scanned(value);
  else if (value instanceof Markup) scanned(value.toString());
}

function charging(builtin: Builtin): Builtin {
  const { run } = builtin;
  return {
    ...builtin,
    run(value, ...args) {
      chargeForReading(value);
      for (let index = 0; index < args.length; index++) chargeForReading(args[index]);
      const result = run.call(this, value, ...args);
      if (isStr(result) && result.length > SHORT_TEXT && !(isStr(value) && result.length <= value.length)) {
        active.meter?.checkText(result.length, 0);
      }
      return result;
    },
  };
}

/** The application's own filter or test, whose time is all that can be counted. */
function timing(builtin: Builtin): Builtin {
  const { run, plain } = builtin;
  const timed = <F extends ApplicationFunction>(fn: F): F =>
    function (this: unknown, ...args: never[]) {
      active.meter?.expectDelay();
      return fn.apply(this, args);
    } as F;
  return { ...builtin, run: timed(run), plain: plain && timed(plain) };
}

const standIns = new WeakMap<Builtin, Builtin>();

/** What a sandboxed template gets in place of a filter, test or method. */
export function metered(builtin: Builtin, name: string): Builtin {
  let standIn = standIns.get(builtin);
  if (!standIn) {
    standIn = isFree(builtin, name) ? builtin : "plain" in builtin ? timing(builtin) : charging(builtin);
    standIns.set(builtin, standIn);
  }
  return standIn;
}
