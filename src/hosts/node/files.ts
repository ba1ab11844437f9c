export { FileSystemBytecodeCache } from "./bytecode-folder.ts";
export { type LoadCatalogueOptions, type LoadCataloguesOptions, loadCatalogue, loadCatalogues } from "./catalogues.ts";
export { FileSystemLoader, type FileSystemLoaderOptions } from "./file-system-loader.ts";
export { PackageLoader, type PackageLoaderOptions } from "./package-loader.ts";
