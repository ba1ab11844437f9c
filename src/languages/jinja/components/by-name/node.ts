/** What the name `components` stands for in Node. */
export { ComponentsExtension as COMPONENTS } from "../extension.ts";
