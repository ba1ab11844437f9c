import { BASE_RENDER_OPTIONS, TIME_ZONE_OPTION } from "../../core/engine/render-options.ts";
import { TemplateNotFound } from "../../core/errors/errors.ts";
import { suggestion } from "../../core/errors/suggest.ts";
import type { Outline } from "../../core/ir/nodes.ts";
import { placed } from "../../core/runtime/cut.ts";
import type { Body, ResumableBody, Sink } from "../../core/runtime/program.ts";
import { BaseTemplate, type TemplateParts } from "../../core/runtime/template.ts";
import type { TypedRenders } from "../../core/runtime/typed-renders.ts";
import { after, type MaybePromise } from "../../core/values/maybe-promise.ts";
import { Context, NO_NAMES, newRun, Session } from "./runtime/context.ts";
import { splitPartial } from "./runtime/names.ts";
import { RENDER_OPTIONS } from "./runtime/options.ts";
import { type Settings, settingsOf } from "./runtime/settings.ts";

/** @internal */
export interface DjangoOutline extends Outline {
  /** Each partial's name, and its key among the blocks of the program. */
  readonly partials: readonly (readonly [name: string, key: string])[];
}

/**
 * An environment that can reach a template which another of the same name hides.
 * @internal
 */
export interface HiddenTemplates {
  hiddenTemplate?(name: string, depth: number): MaybePromise<DjangoTemplate | undefined>;
}

/** A Django template that is ready to render. `Shape` is the type of its variables. */
export class DjangoTemplate<Shape extends object = object> extends BaseTemplate<Shape> {
  /** @internal */
  readonly settings: Settings;
  /** @internal */
  readonly partials: ReadonlyMap<string, string>;
  /**
   * Without the partials, which take no part in inheritance.
   * @internal
   */
  readonly blockNames: ReadonlySet<string>;
  #selected: Map<string, DjangoTemplate> | undefined;

  /** @internal */
  constructor(parts: TemplateParts) {
    super(parts);
    const { blocks, partials } = parts.code.outline as DjangoOutline;
    this.settings = settingsOf(parts.runtime.options);
    this.partials = new Map(partials);
    this.blockNames = new Set(blocks.filter((name) => this.partials.get(name) !== name));
  }

  /** @internal */
  createContext(resumable: boolean, variables: object | undefined): Context {
    return new Context(new Session(this, variables), newRun(this), resumable, undefined, NO_NAMES, [], variables);
  }

  /**
   * The partial of this name as a template of its own, or for the empty name this template.
   * @internal
   */
  select(partial: string): DjangoTemplate {
    if (partial === "") return this;
    this.#selected ??= new Map();
    const template = this.#selected.get(partial) ?? this.#templateOf(partial);
    this.#selected.set(partial, template);
    return template;
  }

  #templateOf(partial: string): DjangoTemplate {
    const key = this.partials.get(partial);
    if (key === undefined) {
      const reason = `'${this.name}' has no partial '${partial}'${suggestion(partial, this.partials.keys())}`;
      throw new TemplateNotFound(`${this.name}#${partial}`, [], reason);
    }
    const rootOf = (resumable: boolean): Body =>
      ((context: Context, sink: Sink) => {
        const { body } = placed({ body: this.program(resumable).blocks.get(key) as Body, context }, this, key);
        return (body as ResumableBody)(context, sink);
      }) as Body;
    const outline: DjangoOutline = { blocks: [], partials: [], exports: [], isStateless: false };
    const factory = (resumable: boolean) => () => ({ root: rootOf(resumable), blocks: new Map() });
    return new DjangoTemplate({ ...this.parts, code: { ...this.code, outline, factory } });
  }

  /**
   * The template of the same name that lies this far behind it in the loader.
   * @internal
   */
  hidden(depth: number): MaybePromise<DjangoTemplate> {
    const name = this.name ?? "";
    const found = (this.environment as HiddenTemplates).hiddenTemplate?.(name, depth);
    return after(found, (template) => {
      if (template) return template;
      throw new TemplateNotFound(
        name,
        [],
        `'${name}' extends itself, and the loader has no other template of that name`,
      );
    });
  }
}

/** The template of this name, whose variables and blocks are as `jingu types` has declared them. */
export interface NamedDjangoTemplate<Name> extends DjangoTemplate {
  render: TypedRenders<Name>["render"];
  generate: TypedRenders<Name>["generate"];
  renderAsync: TypedRenders<Name>["renderAsync"];
  generateAsync: TypedRenders<Name>["generateAsync"];
  renderBlock: TypedRenders<Name>["renderBlock"];
  generateBlock: TypedRenders<Name>["generateBlock"];
  renderBlockAsync: TypedRenders<Name>["renderBlockAsync"];
  generateBlockAsync: TypedRenders<Name>["generateBlockAsync"];
  stream: TypedRenders<Name>["stream"];
}

/** @internal */
export const language = {
  id: "django",
  Template: DjangoTemplate,
  options: { ...BASE_RENDER_OPTIONS, ...RENDER_OPTIONS, ...TIME_ZONE_OPTION },
  findTemplate(name: string, load: (name: string) => BaseTemplate): BaseTemplate {
    const [path, partial] = splitPartial(name);
    return (load(path) as DjangoTemplate).select(partial);
  },
};
