export * from "jingu/nunjucks";
export { default } from "./index.cjs";
