import { TemplateNotFound } from "../../../../core/errors/errors.ts";
import type { RunnableTemplate, Runtime } from "../../../../core/runtime/program.ts";
import { firstTemplate, ifNotFound } from "../../../../core/runtime/selection.ts";
import { after, type MaybePromise } from "../../../../core/values/maybe-promise.ts";
import { filesOf, unknownComponent } from "../files.ts";

type Load = () => MaybePromise<RunnableTemplate>;

const loaders = /* @__PURE__ */ new WeakMap<Runtime, Map<string, Load>>();

/** All uses of a component share one, which searches for the file again only once that is gone. */
export function loaderOfComponent(runtime: Runtime, name: string): Load {
  const known = loaders.get(runtime) ?? new Map<string, Load>();
  const load = known.get(name) ?? searchingLoader(runtime, name, () => known.set(name, load));
  loaders.set(runtime, known);
  return load;
}

function searchingLoader(runtime: Runtime, name: string, onFound: () => void): Load {
  let loadFound: Load | undefined;
  const loadFile = (file: string): MaybePromise<RunnableTemplate> =>
    after(runtime.load(file), (template) => {
      loadFound = runtime.loaderOf(file);
      onFound();
      return template;
    });
  const search: Load = () =>
    ifNotFound(
      () => firstTemplate(filesOf(name), loadFile),
      ({ templates, tried }) => {
        throw new TemplateNotFound(templates, tried, unknownComponent(name));
      },
    );
  return () => (loadFound ? ifNotFound(loadFound, search) : search());
}
