export * from "../../languages/nunjucks/precompiled.ts";
