export * from "jingu/nunjucks";
export { default } from "jingu/nunjucks";
