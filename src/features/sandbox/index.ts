export { DEFAULT_LIMITS, type LimitOptions, type Limits } from "./limits.ts";
export type { BinaryOperator, BinopTable, UnaryOperator, UnopTable } from "./operators.ts";
export { unsafe } from "./safety.ts";
export { ImmutableSandboxedEnvironment, SandboxedEnvironment, type SandboxOptions } from "./sandboxed-environment.ts";
