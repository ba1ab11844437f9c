export * from "../../hosts/prettier.ts";
export { default } from "../../hosts/prettier.ts";
