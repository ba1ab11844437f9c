import * as portable from "../../features/sandbox/sandboxed-environment.ts";
import { jinjaPrecompiler } from "../../languages/jinja/precompiled/precompiler.ts";
import { withCompileTemplates } from "./precompile/compile-templates.ts";

export * from "../../features/sandbox/index.ts";

/**
 * An environment for templates that are not trusted: it guards attributes and calls, and limits each render.
 *
 * @example
 * new SandboxedEnvironment({ limits: { timeoutMs: 100 } }).fromString(untrusted).render({ name: "Ada" });
 */
export const SandboxedEnvironment: typeof portable.SandboxedEnvironment = /* @__PURE__ */ withCompileTemplates(
  portable.SandboxedEnvironment,
  jinjaPrecompiler,
);
export type SandboxedEnvironment = portable.SandboxedEnvironment;

/** A sandbox whose templates cannot change a list, dict or set: the methods that would are unsafe attributes. */
export const ImmutableSandboxedEnvironment: typeof portable.ImmutableSandboxedEnvironment =
  /* @__PURE__ */ withCompileTemplates(portable.ImmutableSandboxedEnvironment, jinjaPrecompiler);
export type ImmutableSandboxedEnvironment = portable.ImmutableSandboxedEnvironment;
