import { fail } from "../../../../core/errors/errors.ts";
import type { Part } from "../../../../core/runtime/parts.ts";
import type { Link, Program, RunnableTemplate } from "../../../../core/runtime/program.ts";
import { after, type MaybePromise } from "../../../../core/values/maybe-promise.ts";
import { active } from "../../../../core/values/render.ts";
import { Context } from "../../runtime/context.ts";
import { plain, Written } from "./attribute-values.ts";
import { Attrs, entriesToSpread } from "./attrs.ts";
import { bodyText, Content, type ContentBody, emptyContent } from "./content.ts";
import { Globals, isComponentUse } from "./context.ts";
import { loaderOfComponent } from "./lookup.ts";
import { type ComponentOutline, GIVEN, missingArgument, type Signature, SPREAD } from "./signature.ts";
import { trimmed } from "./trimming.ts";

type Use = (context: Context, args: readonly unknown[], content: ContentBody | undefined) => MaybePromise<Part>;

/** Puts arguments into the slots of a signature. */
type Binder = (args: readonly unknown[]) => unknown[];

/** A component, as one tag uses it. */
interface Target {
  readonly template: RunnableTemplate;
  readonly program: Program;
  readonly signature: Signature;
  readonly bind: Binder;
}

const [CONTENT, ATTRS] = [0, 1];

/** One tag. `texts` has, for each of the arguments that `names` lists, its value if that is written out as text. */
export function linkComponent(
  { runtime, template: from, resumable }: Link,
  name: string,
  names: readonly string[],
  texts: readonly (string | null)[],
  hasEffects: boolean,
): Use {
  const load = loaderOfComponent(runtime, name);
  const shared = new Globals(from, resumable, undefined);
  const empty = emptyContent();
  const written = texts.map((text) => (text === null ? undefined : new Written(text)));
  const makeBinder = names.some((each) => SPREAD.test(each)) ? spreadingBinder : fixedBinder;
  let target: Target | undefined;
  /** One render sees one version of a template. */
  let loadedIn = -1;

  function aim(template: RunnableTemplate): Target {
    const signature = signatureOf(template);
    const bind = template === target?.template ? target.bind : makeBinder(name, signature, names, written);
    loadedIn = active.serial || -1;
    target = { template, program: template.program(resumable), signature, bind };
    return target;
  }

  function enter(
    { template, program, signature, bind }: Target,
    outer: Context,
    args: readonly unknown[],
    content: ContentBody | undefined,
  ): MaybePromise<Part> {
    const values = bind(args);
    const context = new Context(template, resumable, undefined, globalsFor(outer), signature.names, values);
    const part = { body: signature.needsTrimming ? trimmed(program.root, resumable) : program.root, context };
    if (!content) values[CONTENT] = empty;
    else if (signature.streamsContent && !hasEffects) values[CONTENT] = new Content(undefined, content, resumable);
    else return withContent(part, values, content);
    return part;
  }

  function withContent(part: Part, values: unknown[], body: ContentBody): MaybePromise<Part> {
    return after(bodyText(body, "", resumable), (text) => {
      values[CONTENT] = new Content(text, body, resumable);
      return part;
    });
  }

  /** The page's own globals reach its components too. */
  function globalsFor(context: Context): Globals {
    if (isComponentUse(context)) return context.outer as Globals;
    return context.template.globals ? new Globals(context.template, resumable, undefined) : shared;
  }

  const loadAndEnter: Use = (...use) => after(load(), (template) => enter(aim(template), ...use));
  return (context, args, content) =>
    loadedIn === active.serial ? enter(target as Target, context, args, content) : loadAndEnter(context, args, content);
}

function signatureOf({ code, name }: RunnableTemplate): Signature {
  return (code.outline as ComponentOutline).component ?? fail(`${name} was not compiled as a component`);
}

function fixedBinder(
  component: string,
  signature: Signature,
  names: readonly string[],
  written: readonly (Written | undefined)[],
): Binder {
  const missing = signature.required.find((name) => !names.includes(name));
  if (missing !== undefined) fail(missingArgument(component, missing, names));
  const sources = signature.names.map((name, slot) => (slot < GIVEN.length ? -1 : names.lastIndexOf(name)));
  // Of two arguments with one name, the later counts.
  const extras = [...new Map(names.map((name, index) => [name, index]))].filter(([, at]) => !sources.includes(at));
  return (args) => {
    const values = new Array<unknown>(sources.length);
    for (let slot = GIVEN.length; slot < sources.length; slot++) {
      const source = sources[slot] as number;
      if (source >= 0) values[slot] = args[source];
    }
    if (!signature.readsAttrs) return values;
    const attrs = new Attrs();
    for (const [name, index] of extras) attrs.take(name, written[index] ?? args[index]);
    values[ATTRS] = attrs;
    return values;
  };
}

/** With `_attrs`, the names are known only now. */
function spreadingBinder(...[component, signature, names, written]: Parameters<typeof fixedBinder>): Binder {
  return (args) => {
    const given = new Map(names.flatMap((name, index) => (SPREAD.test(name) ? entriesToSpread(args[index]) : [])));
    for (const [index, name] of names.entries()) if (!SPREAD.test(name)) given.set(name, written[index] ?? args[index]);
    const values = [...given.values()];
    const texts = values.map((value) => (value instanceof Written ? value : undefined));
    return fixedBinder(component, signature, [...given.keys()], texts)(values.map(plain));
  };
}
