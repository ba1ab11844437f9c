export { type DataText, errorAt, failAt, hintFor } from "../errors/data-text.ts";
