import { offerCompileTemplates } from "../engine/environment.ts";
import type { DjangoEnvironment } from "../languages/django/environment.ts";
import { offerSplitter } from "../languages/django/layers.ts";
import { djangoPrecompiler } from "../languages/django/precompiled/precompiler.ts";
import { ModuleWriter } from "../precompile/module-text.ts";
import { FileSystemLoader } from "./file-system-loader.ts";
import { compileTemplates } from "./precompile/compile-templates.ts";

export * from "../languages/django/index.ts";
export { FileSystemLoader };

offerSplitter((loader) => {
  if (!(loader instanceof FileSystemLoader)) return [loader];
  const { searchPath, encoding, followLinks } = loader;
  return searchPath.map((folder) => new FileSystemLoader(folder, { encoding, followLinks }));
});

offerCompileTemplates("django", (environment: DjangoEnvironment, target, options) =>
  compileTemplates(new ModuleWriter(environment, djangoPrecompiler), target, options),
);
