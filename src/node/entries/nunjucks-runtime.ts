export * from "../../languages/nunjucks/precompiled/index.ts";
