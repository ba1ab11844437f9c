#!/usr/bin/env node
// Most of a short run goes to compiling Jingu itself. From 22.1 on, Node can keep the result for the next run.
const modules = process.getBuiltinModule("node:module") as { enableCompileCache?(): unknown };
modules.enableCompileCache?.();

await import("./program.ts");
