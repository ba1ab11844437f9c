export { ImmutableSandboxedEnvironment, SandboxedEnvironment, type SandboxOptions } from "./environment.ts";
export { DEFAULT_LIMITS, type LimitOptions, type Limits } from "./limits.ts";
export type { BinaryOperator, BinopTable, UnaryOperator, UnopTable } from "./operators.ts";
export { unsafe } from "./safety.ts";
