import { TemplateNotFound, type TriedPlace } from "../../errors/errors.ts";
import { isThenable, type MaybePromise } from "../../values/maybe-promise.ts";
import type { BaseEnvironment } from "../base-environment.ts";
import type { BaseLoader, TemplateSource } from "./base.ts";

/** Asks an inner loader, and goes on with `otherwise` if it lacks the template. Gives a promise only if it does. */
export function delegate(
  loader: BaseLoader,
  environment: BaseEnvironment,
  name: string,
  otherwise: (tried: readonly TriedPlace[]) => MaybePromise<TemplateSource>,
): MaybePromise<TemplateSource> {
  const loaderName = loader.constructor.name;
  const credit = (found: TemplateSource): TemplateSource => ({
    ...found,
    source: found.source,
    isUpToDate: found.isUpToDate?.bind(found),
    loaderName: found.loaderName ?? loaderName,
  });
  const recover = (error: unknown): MaybePromise<TemplateSource> => {
    if (!(error instanceof TemplateNotFound)) throw error;
    return otherwise(error.tried.length > 0 ? error.tried : [{ loader: loaderName, place: name }]);
  };
  try {
    const found = loader.getSource(environment, name);
    return isThenable(found) ? found.then(credit, recover) : credit(found);
  } catch (error) {
    return recover(error);
  }
}
