/** The classes as applications get them: old-style subclasses can call them. */
import { callable } from "../subclassing.ts";
import * as loaders from "./loaders.ts";

/** Finds a template in the first of its folders that has it, and never outside them. */
export const FileSystemLoader: typeof loaders.FileSystemLoader = /* @__PURE__ */ callable(loaders.FileSystemLoader);
/** An instance of `FileSystemLoader`. */
export type FileSystemLoader = loaders.FileSystemLoader;

/** Finds a template in an installed package, as `require.resolve` does. */
export const NodeResolveLoader: typeof loaders.NodeResolveLoader = /* @__PURE__ */ callable(loaders.NodeResolveLoader);
/** An instance of `NodeResolveLoader`. */
export type NodeResolveLoader = loaders.NodeResolveLoader;
