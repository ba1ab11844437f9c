import type { ILoaderAny } from "../loaders.ts";
import type { ConfigureOptions } from "../settings.ts";
import { FileSystemLoader } from "./loaders.ts";

/** The loader of `configure`, and of an environment that is given none. */
export function defaultLoader(paths: string | string[], { watch, noCache }: ConfigureOptions): ILoaderAny {
  return new FileSystemLoader(paths, { watch, noCache });
}
