// Written against the first release. It must compile with the declarations and without them.
import Fastify from "fastify";
import { Hono } from "hono";
import {
  type BlockNames,
  Environment,
  type LoadOptions,
  type RenderOptions,
  Template,
  type TemplateChoice,
  type Variables,
} from "jingu";
import "jingu/fastify";
import "jingu/hono";
import { RuntimeEnvironment, type Template as RuntimeTemplate } from "jingu/runtime";
import { SandboxedEnvironment } from "jingu/sandbox";
import { type ViewNames, type ViewOptions, Views } from "jingu/web";

interface Page {
  title: string;
}
declare const name: string;
declare const names: ViewNames;
declare const choice: TemplateChoice;
declare const data: object;
// biome-ignore lint/suspicious/noExplicitAny: programs have them
declare const loose: any;
const env = new Environment();

env.getTemplate<Page>("order.html").render({ title: "" });
env.getTemplate<Page>("elsewhere.html").renderBlock("any", { title: "" });
// @ts-expect-error: an explicit shape is still checked
env.getTemplate<Page>(name).render({});
env.getTemplate(name).render(data);
env.getTemplate(name).render();
env.getTemplate(choice).render({ a: 1 });
env.getTemplate(loose).renderBlock("any", { a: 1 });
env.getTemplate(`pages/${name}.html`).render({ a: 1 });
env.getTemplate("./row.html", { parent: name }).render();
env.getTemplate("order.html", { globals: { site: {}, order: {} } }).render();
env.selectTemplate(["absent.html", "order.html"]).render();
(await env.getTemplateAsync<Page>("order.html")).render({ title: "" });
export const plain: Template = env.getTemplate("order.html");
export const kept: ReturnType<Environment["getTemplate"]>[] = [plain, env.getTemplate("order.html")];
export const base: Environment = new SandboxedEnvironment();

export function load<Shape extends object>(wanted: string, variables: Shape): string {
  return env.getTemplate<Shape>(wanted).render(variables);
}

export function loadAny<Name extends string>(wanted: Name): string {
  return env.getTemplate(wanted).render({ a: 1 });
}

export class Logged extends Environment {
  override getTemplate<Shape extends object = object>(wanted: TemplateChoice, options?: LoadOptions): Template<Shape> {
    return super.getTemplate<Shape>(wanted, options);
  }

  override getTemplateAsync<Shape extends object = object>(wanted: TemplateChoice): Promise<Template<Shape>> {
    return super.getTemplateAsync(wanted);
  }
}

export class Timed<Shape extends object> extends Template<Shape> {
  override render(variables?: Variables<Shape>, options?: RenderOptions): string {
    return super.render(variables, options);
  }

  override renderBlock(blocks: BlockNames, variables?: Variables<Shape>): string {
    return super.renderBlock(blocks, variables);
  }
}

export class Precompiled extends RuntimeEnvironment {
  override getTemplate<Shape extends object = object>(wanted: string): RuntimeTemplate<Shape> {
    return super.getTemplate<Shape>(wanted);
  }
}

export class Themed extends Views {
  override render(wanted: ViewNames, context?: object, options?: ViewOptions): Promise<string> {
    return super.render(wanted, { ...context, theme: "dark" }, options);
  }
}

const views: Views = new Themed();
await views.render(name);
await views.render(names, data, { blocks: [name, "any"] });
await views.render(loose, loose, loose);
await views.render(["absent.html", "order.html"], { a: 1 });
export const render: (wanted: string, context: object) => Promise<string> = views.render.bind(views);
export const forward = (...args: Parameters<Views["render"]>) => views.render(...args);
export const show = <Name extends string>(wanted: Name) => views.render(wanted, { a: 1 });
new Hono().get("/", (c) => c.render(name, data, { stream: true }));
Fastify().get("/", (_, reply) => reply.view(names, data));
