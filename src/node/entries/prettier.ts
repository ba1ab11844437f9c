export * from "../../format/index.ts";
export { default } from "../../format/index.ts";
