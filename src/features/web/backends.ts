import { andThen } from "../../core/engine/and-then.ts";
import { BaseEnvironment } from "../../core/engine/base-environment.ts";
import type { BaseLoader } from "../../core/engine/loaders/base.ts";
import { viewRulesOf } from "../../core/engine/view-rules.ts";
import { TemplateNotFound, TemplatesNotFound, type TriedPlace } from "../../core/errors/errors.ts";
import { checkOptionNames, type OptionNames } from "../../core/errors/option-names.ts";
import { suggestion } from "../../core/errors/suggest.ts";
import { BaseTemplate, type Origin } from "../../core/runtime/template.ts";
import type { Task } from "../../core/values/maybe-promise.ts";
import { loadEagerly, waitFor } from "./eager.ts";
import { webEnvironment } from "./view-environment.ts";

/** A template of another engine. */
export interface BackendTemplate {
  /** `context` holds all that a Jingu template would get, with `config` and `url_for`. */
  render(context: Record<string, unknown>, request: unknown): string | PromiseLike<string>;
  /** Its file, for render events. */
  readonly filename?: string | undefined;
}

/** Another template engine. */
export interface ViewBackend {
  readonly name: string;
  /** Where there is no such template, gives nothing, or throws `TemplateNotFound` with the places that it tried. */
  getTemplate(name: string): BackendTemplate | null | undefined | PromiseLike<BackendTemplate | null | undefined>;
  fromString?(source: string): BackendTemplate | PromiseLike<BackendTemplate>;
}

/** A further environment of Jingu, such as a `DjangoEnvironment` beside Jinja's views. */
export interface EnvironmentBackend {
  readonly environment: BaseEnvironment;
  /** For `using`. By default that of its language: `django` or `jinja`. */
  readonly name?: string | undefined;
  /** By default that of the environment, or else that of the views. */
  readonly loader?: BaseLoader | undefined;
}

export type BackendEntry = ViewBackend | EnvironmentBackend | BaseEnvironment | typeof JINGU;

const ENVIRONMENT_BACKEND: OptionNames = {
  owner: "a backend",
  known: ["environment", "name", "loader"],
};

const ENVIRONMENT: unique symbol = /* @__PURE__ */ Symbol("environment");

interface Backend extends ViewBackend {
  readonly [ENVIRONMENT]?: BaseEnvironment;
}

/** A template, and who had it. */
export interface Found {
  readonly template: BaseTemplate | BackendTemplate;
  readonly name: string | undefined;
  readonly backend: string;
}

/** An entry of `TemplateNotFound.tried`. That of an `include` has no backend, and is Jingu's. */
export interface TriedByBackend extends TriedPlace {
  readonly backend?: string;
}

export const JINGU = "jingu";

/** A name may come from a request, and another engine may join it to a folder unchecked. */
const LEAVES_FOLDER = /(^|\/)\.\.(\/|$)|[\\\0]|^\/*[A-Za-z]:\//;

export function isEnvironmentBackend(entry: unknown): entry is EnvironmentBackend {
  return Object(entry) === entry && "environment" in (entry as object) && !("getTemplate" in (entry as object));
}

function environmentBackend(name: string, environment: BaseEnvironment): Backend {
  const rules = viewRulesOf(environment);
  const getTemplate = (view: string): unknown => {
    if (!rules) return loadEagerly(environment, view);
    const [path, part] = rules.splitName(view);
    return andThen(loadEagerly(environment, path), (template) => rules.selectPart(template, part));
  };
  return {
    name,
    [ENVIRONMENT]: environment,
    getTemplate: getTemplate as ViewBackend["getTemplate"],
    fromString: (source) => environment.fromString(source) as BackendTemplate,
  };
}

/** The engines of a `Views`, in order. */
export class Backends {
  readonly environments: readonly BaseEnvironment[];
  readonly #all: readonly Backend[];

  /** Those of `entries` that are environments get the defaults for the web, and `main`'s loader if they have none. */
  constructor(main: BaseEnvironment, entries: readonly BackendEntry[], debug: boolean) {
    const backendOf = (entry: BackendEntry): Backend => {
      if (entry === JINGU) return environmentBackend(JINGU, main);
      const given = entry instanceof BaseEnvironment ? { environment: entry } : entry;
      if (!isEnvironmentBackend(given)) return given;
      checkOptionNames(given, ENVIRONMENT_BACKEND);
      const loader = given.loader ?? given.environment?.loader ?? main.loader;
      const contextualEscaping = given.environment?.options?.contextualEscaping ?? main.options.contextualEscaping;
      const environment = webEnvironment({ loader, contextualEscaping }, debug, given.environment);
      return environmentBackend(given.name ?? environment.frontEnd.language.id, environment);
    };
    this.#all = (entries.includes(JINGU) ? entries : ([JINGU, ...entries] as const)).map(backendOf);
    this.environments = this.#all.flatMap((backend) => backend?.[ENVIRONMENT] ?? []);
    const names = new Set<string>();
    for (const backend of this.#all) {
      if (typeof backend?.name !== "string" || typeof backend.getTemplate !== "function") {
        throw new TypeError("a backend needs a 'name' and the method 'getTemplate'");
      }
      if (names.has(backend.name)) throw new TypeError(`two backends have the name '${backend.name}'`);
      names.add(backend.name);
    }
  }

  /** The first name that any backend has. */
  *find(names: readonly string[], using: string | undefined): Task<Found> {
    const tried: TriedByBackend[] = [];
    const reasons: (string | undefined)[] = [];
    for (const name of names) {
      if (LEAVES_FOLDER.test(name)) {
        reasons.push(`template '${name}' not found: a name cannot leave the template folders`);
        continue;
      }
      for (const backend of this.#chosen(using)) {
        const answer = yield* ask(backend, name.replace(/^\/+/, ""));
        if (answer && !(answer instanceof TemplateNotFound)) return { template: answer, name, backend: backend.name };
        const places = answer?.tried.length ? answer.tried : [{ loader: backend.name, place: name }];
        tried.push(...places.map((place) => ({ ...place, backend: backend.name })));
        reasons.push(answer?.reason);
      }
    }
    const Missing = names.length === 1 ? TemplateNotFound : TemplatesNotFound;
    throw new Missing(names, tried, reasons.length === 1 ? reasons[0] : undefined);
  }

  *fromString(source: string, using: string | undefined): Task<Found> {
    const backend = this.#chosen(using).find(({ fromString }) => fromString);
    if (!backend?.fromString) throw new TypeError(`the backend '${using}' has no fromString`);
    return { template: yield* waitFor(backend.fromString(source)), name: undefined, backend: backend.name };
  }

  #chosen(using: string | undefined): readonly ViewBackend[] {
    if (using === undefined) return this.#all;
    // Once Jinja is not the only language, each can be asked for by its own name.
    const byLanguage = this.environments.some(viewRulesOf) ? this.#all : [];
    const backend =
      this.#all.find(({ name }) => name === using) ??
      byLanguage.find((backend) => backend[ENVIRONMENT]?.frontEnd.language.id === using);
    if (backend) return [backend];
    const names = this.#all.map(({ name }) => name);
    throw new TypeError(`there is no backend '${using}'${suggestion(using, names)}`);
  }
}

function* ask(backend: ViewBackend, name: string): Task<BackendTemplate | TemplateNotFound | null | undefined> {
  try {
    return yield* waitFor(backend.getTemplate(name));
  } catch (error) {
    if (error instanceof TemplateNotFound) return error;
    throw error;
  }
}

export function originOf({ template, name, backend }: Found): Origin {
  if (template instanceof BaseTemplate) return template.origin;
  return { name: template.filename ?? name ?? "<template>", templateName: name, loaderName: backend };
}

/** The name that a view was found by, without that of a part. */
export function templateNameOf({ template, name }: Found): string | undefined {
  const rules = template instanceof BaseTemplate ? viewRulesOf(template.environment) : undefined;
  return rules && name !== undefined ? rules.splitName(name)[0] : name;
}
