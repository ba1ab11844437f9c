export * from "./collections.ts";
export * from "./globals.ts";
export * from "./numbers.ts";
export * from "./tests.ts";
export * from "./text.ts";
