export { type DataText, errorAt, failAt, hintFor } from "../../core/errors/data-text.ts";
