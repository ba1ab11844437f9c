export * from "../../tooling/format/index.ts";
export { default } from "../../tooling/format/index.ts";
