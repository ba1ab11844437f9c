import type { ILoaderAny } from "../loaders.ts";
import { WebLoader } from "../loaders.ts";
import type { ConfigureOptions } from "../settings.ts";

/** The loader of `configure`, and of an environment that is given none. */
export function defaultLoader(paths: string | string[], { web }: ConfigureOptions): ILoaderAny {
  return new WebLoader(String(paths), web);
}
