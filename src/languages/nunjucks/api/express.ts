import type { TemplateCallback } from "./errors.ts";

interface Renderer {
  render(name: string, context: object, callback: TemplateCallback<string>): void;
}

/** Replaces the application's class of views, so that the environment's loaders find them. */
export function serveViews(environment: Renderer, app: object): void {
  class NunjucksView {
    name: string;
    readonly path: string;
    readonly ext: string;

    constructor(name: string, { defaultEngine }: { readonly defaultEngine?: string }) {
      const given = /(?<=[^/])\.[^./]*$/.exec(name)?.[0];
      if (!given && !defaultEngine) throw new Error("No default engine was specified and no extension was provided.");
      this.ext = given ?? `.${defaultEngine?.replace(/^\./, "")}`;
      this.name = given ? name : name + this.ext;
      this.path = name;
    }

    render(context: object, callback: TemplateCallback<string>): void {
      environment.render(this.name, context, callback);
    }
  }
  const settings = app as { set(name: string, value: unknown): void };
  settings.set("view", NunjucksView);
  settings.set("nunjucksEnv", environment);
}
