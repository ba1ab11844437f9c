export * from "../../web/hono.ts";
