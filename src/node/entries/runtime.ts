export * from "../../precompile/index.ts";
