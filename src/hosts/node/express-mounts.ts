import { resolve } from "node:path";
import type { Application } from "express";

/** What the adapter has to know of the applications that are mounted on the one that has the views. */

/** The members of an application that Express's types leave out. */
interface Mounted {
  readonly parent?: Application;
  readonly engines: object;
}

/** The applications that have been given to `expressViews`. */
export const withViews: WeakSet<Application> = /* @__PURE__ */ new WeakSet();

/** Express's own test. */
export function isApplication(value: unknown): value is Application {
  return typeof value === "function" && "handle" in value && "set" in value;
}

/** Calls `listener` with each application that is mounted from now on, at any depth. Express tells only that one. */
export function onMount(app: Application, listener: (inner: Application) => void): void {
  const { use } = app;
  app.use = ((...args: unknown[]): unknown => {
    const result: unknown = Reflect.apply(use, app, args);
    for (const inner of args.flat(Infinity).filter(isApplication)) {
      listener(inner);
      onMount(inner, listener);
    }
    return result;
  }) as Application["use"];
}

/** Whether `inner`, or an application between it and `outer`, has been set up to render in its own way. */
export function hasOwnViews(inner: Application | undefined, outer: Application): boolean {
  if (!inner || inner === outer) return false;
  const { parent, engines } = inner as Application & Mounted;
  return (
    withViews.has(inner) ||
    Object.keys(engines).length > 0 ||
    inner.get("views") !== resolve("views") ||
    inner.get("view").name !== "View" ||
    namesInstalledEngine(inner) ||
    hasOwnViews(parent, outer)
  );
}

/** By the value of `view engine`. A failed `require` is too slow to repeat for each page. */
const installed = /* @__PURE__ */ new Map<unknown, boolean>();

/** `view engine` is either the name of a package, which Express loads itself, or only an ending such as `njk`. */
function namesInstalledEngine(app: Application): boolean {
  if (!Object.hasOwn(app.settings, "view engine")) return false;
  const defaultEngine: unknown = app.get("view engine");
  if (!installed.has(defaultEngine)) {
    const engines = {};
    try {
      Reflect.construct(app.get("view"), ["index", { defaultEngine, engines, root: [] }]);
    } catch {
      // There is no such package, and `engines` stays empty.
    }
    installed.set(defaultEngine, Object.keys(engines).length > 0);
  }
  return installed.get(defaultEngine) === true;
}
