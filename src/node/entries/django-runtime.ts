export * from "../../languages/django/precompiled/index.ts";
