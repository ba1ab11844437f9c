import { dictEntries, dictGet } from "../../../../core/values/dict.ts";
import { isMapping } from "../../../../core/values/kinds.ts";
import { repr, toText } from "../../../../python/text.ts";
import { unsafe } from "../../templating/tags.ts";
import { Unknown } from "../../templating/unknown.ts";
import { listOf } from "../reading/documents.ts";
import type { Module, TaskCall } from "../running/task-call.ts";
import { allHold, evaluate, orUnknown, snapshot } from "../running/values.ts";

function messageOf({ args }: TaskCall, usual: string, ...names: string[]): string {
  const text = orUnknown(() => args.text(...names));
  return typeof text === "string" ? text : usual;
}

export const failModule: Module = (call) => {
  const msg = messageOf(call, "Failed as requested from task", "msg");
  return { changed: false, failure: msg, result: {} };
};

export const assert: Module = (call) => {
  const { args, play } = call;
  const written = args.written("that");
  const given = typeof written === "string" && /^\{\{[^{}]*\}\}$/.test(written) ? args.get("that") : written;
  const conditions = listOf(given);
  const holds = (some: readonly unknown[]): boolean | Unknown => allHold(args.scope, some, "that", play.run.rules);
  const verdict = holds(conditions);
  if (verdict instanceof Unknown) return { changed: false, failure: verdict };
  if (verdict)
    return {
      changed: false,
      result: { changed: false, msg: unsafe(messageOf(call, "All assertions passed", "success_msg")) },
    };
  const assertion = conditions.find((_, index) => holds(conditions.slice(0, index + 1)) === false);
  const failure = messageOf(call, "Assertion failed", "fail_msg", "msg");
  return { changed: false, failure, result: { assertion: snapshot(() => assertion), evaluated_to: false } };
};

export const debug: Module = ({ args }) => {
  const isShown = Number(args.get("verbosity") ?? 0) === 0;
  const msg = snapshot(() => args.scope.expand(args.written("msg") ?? "Hello world!", "msg"));
  return { changed: false, result: isShown && args.written("var") === undefined ? { msg } : undefined };
};

/** Checks the `required` and the `choices` of the options that a role declares. */
export const validateArguments: Module = ({ task, args }) => {
  const options = task.fields.size === 0 ? task.heritage.roles.at(-1)?.options : undefined;
  const faults = (isMapping(options) ? dictEntries(options) : []).flatMap(([key, option]) => {
    const [name, rule] = [
      toText(key),
      (field: string): unknown => (isMapping(option) ? dictGet(option, field) : undefined),
    ];
    const stored = args.scope.variables.get(name);
    if (stored === undefined) return rule("required") === true ? `the role needs the variable ${name}` : [];
    const choices = rule("choices");
    const value = Array.isArray(choices) ? orUnknown(() => evaluate(args.scope, stored, name)) : undefined;
    const isWrong =
      typeof value === "string" &&
      !listOf(choices).some((choice) => toText(choice) === value || /^\{\{/.test(toText(choice)));
    return isWrong && rule("type") !== "list" && rule("type") !== "bool"
      ? `${name} must be one of ${repr(choices)}`
      : [];
  });
  return { changed: false, failure: faults[0] };
};
