import type { BaseEnvironment } from "../engine/environment.ts";
import { TemplateNotFound, TemplatesNotFound, type TriedPlace } from "../errors/errors.ts";
import { suggestion } from "../errors/suggest.ts";
import type { BaseTemplate, Origin } from "../runtime/template.ts";
import type { Task } from "../values/maybe-promise.ts";
import { loadEagerly, waitFor } from "./eager.ts";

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

/** The engines of a `Views`, in order. */
export class Backends {
  readonly #all: readonly ViewBackend[];

  constructor(environment: BaseEnvironment, others: readonly (ViewBackend | typeof JINGU)[]) {
    const jingu: ViewBackend = {
      name: JINGU,
      getTemplate: (name) => loadEagerly(environment, name) as BackendTemplate,
      fromString: (source) => environment.fromString(source) as BackendTemplate,
    };
    this.#all = (others.includes(JINGU) ? others : [jingu, ...others]).map((entry) =>
      entry === JINGU ? jingu : entry,
    );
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
    const backend = this.#all.find(({ name }) => name === using);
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
  if (backend === JINGU) return (template as BaseTemplate).origin;
  return { name: template.filename ?? name ?? "<template>", templateName: name, loaderName: backend };
}
