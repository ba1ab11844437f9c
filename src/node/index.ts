export * from "../index.ts";
export * from "./files.ts";
