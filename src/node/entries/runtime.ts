export * from "../../precompiled/index.ts";
