export * from "../members.ts";
export {
  FileSystemLoader,
  type FileSystemLoaderOptions,
  type LoaderOptions,
  NodeResolveLoader,
  type NodeResolveLoaderOptions,
} from "./loaders.ts";
