import { COMPONENTS, I18N } from "#extensions";
import { CacheExtension } from "./cache.ts";
import type { AnyExtensionClass } from "./extension.ts";
import { ArrowExtension, ComprehensionExtension, DebugExtension, DoExtension, LoopControlExtension } from "./small.ts";

/** The extensions that an environment takes by name. In Node, a large one is loaded only when its function is called. */
export const BUNDLED_EXTENSIONS: ReadonlyMap<string, () => AnyExtensionClass> = /* @__PURE__ */ new Map<
  string,
  () => AnyExtensionClass
>([
  ["do", () => DoExtension],
  ["loopcontrols", () => LoopControlExtension],
  ["debug", () => DebugExtension],
  ["i18n", () => I18N],
  ["cache", () => CacheExtension],
  ["arrows", () => ArrowExtension],
  ["comprehensions", () => ComprehensionExtension],
  ["components", () => COMPONENTS],
]);
