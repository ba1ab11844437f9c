import type { BaseEnvironment } from "../../../src/core/engine/base-environment.ts";
import { ChatExtension } from "../../../src/features/chat/extension.ts";
import { DictLoader, Environment, StrictUndefined, Undefined } from "../../../src/index.ts";
import { DjangoEnvironment } from "../../../src/languages/django/django-environment.ts";
import { tooling as django } from "../../../src/languages/django/tooling/index.ts";
import { ComponentsExtension } from "../../../src/languages/jinja/components/extension.ts";
import { BabelExtension } from "../../../src/languages/jinja/extensions/i18n/babel.ts";
import { tooling as jinja } from "../../../src/languages/jinja/tooling/index.ts";
import { NunjucksEnvironment } from "../../../src/languages/nunjucks/nunjucks-environment.ts";
import { tooling as nunjucks } from "../../../src/languages/nunjucks/tooling/index.ts";
import type { LanguageTooling } from "../../../src/tooling/language-tooling.ts";
import type { OptionName, State } from "../state.ts";
import { addLimits, LimitedEnvironment } from "./limits.ts";

/** The page's policy lets nothing make code of text, so that no fault of the engine can run a stranger's script. */
export const backend = "interpreter";

export const TOOLING: Readonly<Record<State["language"], LanguageTooling>> = { jinja, django, nunjucks, chat: jinja };

export function textsOf({ files }: State): Record<string, string> {
  return Object.fromEntries(files.map(({ name, text }) => [name, text]));
}

export function environmentOf(state: State, Jinja: typeof Environment = Environment): BaseEnvironment {
  const has = (name: OptionName): boolean => state.options.includes(name);
  const shared = { backend, loader: new DictLoader(textsOf(state)), autoescape: has("autoescape") } as const;
  const whitespace = { trimBlocks: has("trimBlocks"), lstripBlocks: has("lstripBlocks") };
  switch (state.language) {
    case "jinja":
      return new Jinja({
        ...shared,
        ...whitespace,
        keepTrailingNewline: has("keepTrailingNewline"),
        undefined: has("strict") ? StrictUndefined : Undefined,
        extensions: [
          ...(has("extensions") ? ["do", "loopcontrols", BabelExtension] : []),
          ...(has("components") ? [ComponentsExtension] : []),
        ],
      });
    case "django":
      return new DjangoEnvironment({
        ...shared,
        stringIfInvalid: has("markInvalid") ? "[missing: %s]" : "",
        useThousandSeparator: has("useThousandSeparator"),
        urls: has("placeholderUrls") ? placeholderUrl : undefined,
      });
    case "nunjucks":
      return new NunjucksEnvironment({
        ...shared,
        ...whitespace,
        throwOnUndefined: has("strict"),
        jinjaCompat: has("jinjaCompat"),
      });
    case "chat":
      // Only for completion, since a `ChatTemplate` renders.
      return new Environment({ extensions: ["loopcontrols", ChatExtension], trimBlocks: true, lstripBlocks: true });
  }
}

/** The environment to render in, which refuses a value that would fill the memory. */
export function limitedEnvironmentOf(state: State): BaseEnvironment {
  const environment = environmentOf(state, LimitedEnvironment);
  if (!environment.runtime.sandbox) addLimits(environment);
  return environment;
}

function placeholderUrl(name: string, args: readonly unknown[], keywords: Readonly<Record<string, unknown>>): string {
  const parts = [...name.split(":"), ...args, ...Object.values(keywords)];
  return `/${parts.map((part) => encodeURIComponent(String(part))).join("/")}/`;
}
