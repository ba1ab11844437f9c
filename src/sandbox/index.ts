import "../environment/markup-methods.ts";

export { ImmutableSandboxedEnvironment, SandboxedEnvironment, type SandboxOptions } from "./environment.ts";
export type { LimitOptions, Limits } from "./limits.ts";
