import type { FrontEnd } from "../../core/engine/front-end.ts";
import { Layer } from "../../core/engine/layer.ts";
import type { OptionSchema } from "../../core/engine/option-schema.ts";
import { BASE_OPTIONS, type BaseOptions } from "../../core/engine/options.ts";
import type { ViewRules } from "../../core/engine/view-rules.ts";
import { refuse } from "../../core/runtime/precompiled.ts";
import { VIEW_RULES } from "../../languages/django/view-rules.ts";
import { ComponentsExtension } from "../../languages/jinja/components/extension.ts";
import { isComponentFile } from "../../languages/jinja/components/files.ts";
import { Environment } from "../../languages/jinja/environment.ts";
import { RuntimeEnvironment, schemaFor } from "../precompile/runtime-environment.ts";
import { isMarkup } from "./media-types.ts";

/** Those that change how a template parses. */
const SYNTAX_EXTENSIONS = ["do", "loopcontrols", "i18n", "debug", "arrows", "comprehensions"];

export function precompiledSchemaOf({ precompiled }: RuntimeEnvironment): OptionSchema {
  return {
    ...schemaFor([...precompiled.values()]),
    autoescape: BASE_OPTIONS.autoescape,
    contextualEscaping: BASE_OPTIONS.contextualEscaping,
  };
}

/** Gives a `RuntimeEnvironment` all that the views ask of an environment, and leaves that one as it is. */
export class PrecompiledOverlay extends RuntimeEnvironment {
  readonly languageId: string;
  readonly viewRules: ViewRules | undefined;
  /** Jinja's modules hold their source, from which a stream foresees what it needs of the session. */
  readonly frontEnd: FrontEnd | undefined;
  readonly options: BaseOptions;

  constructor(ready: RuntimeEnvironment, given: BaseOptions) {
    const { autoescape = isMarkup, contextualEscaping = true, ...options } = given;
    const templates = [...ready.precompiled.values()];
    super(templates, { ...ready.runtime.options, ...options });
    this.options = given;
    const [id = "jinja", ...others] = new Set(templates.map(({ language }) => language.id));
    if (others.length > 0 || id === "nunjucks") {
      throw new TypeError("a RuntimeEnvironment for Views must hold Jinja's templates, or else Django's");
    }
    for (const { name, autoescape: escapes, contextualEscaping: knowsPlaces } of templates) {
      const must = typeof autoescape === "function" ? autoescape(name) : autoescape;
      if (must && !escapes) refuse(name, "without autoescaping, and the views would send it as HTML");
      if (contextualEscaping && !knowsPlaces) refuse(name, "without 'contextualEscaping', and the views ask for it");
    }
    this.languageId = id;
    this.viewRules = id === "django" ? VIEW_RULES : undefined;
    const components = templates.some(({ name }) => isComponentFile(name)) ? [ComponentsExtension] : [];
    const extensions = [...SYNTAX_EXTENSIONS, ...components];
    this.frontEnd = this.viewRules ? undefined : new Environment({ extensions }).frontEnd;
    this.#lieOver(ready, options);
  }

  get globals(): ReadonlyMap<string, unknown> {
    return this.runtime.globals;
  }

  fromString(): never {
    throw new TypeError("a RuntimeEnvironment has only its precompiled templates, and cannot render a string");
  }

  clearCache(): void {}

  /** What is added to `ready` later is seen too. Only the globals that these options change hide its own. */
  #lieOver({ runtime: below }: RuntimeEnvironment, options: BaseOptions): void {
    const { runtime } = this;
    const translates = "translations" in options || "defaultLocale" in options;
    const changed = [...runtime.globals].filter(
      ([name]) => Object.hasOwn(options.globals ?? {}, name) || (translates && /^(_|n?p?gettext)$/.test(name)),
    );
    for (const table of ["filters", "tests", "globals"] as const) {
      const layer = new Layer<unknown>(below[table]);
      Object.assign(runtime, { [table]: Object.assign(layer, { set: layer.own.set.bind(layer.own) }) });
    }
    for (const [name, value] of changed) runtime.globals.set(name, value);
    let changes = 0;
    Object.defineProperty(runtime, "revision", { get: () => changes + below.revision, set: () => changes++ });
  }
}
