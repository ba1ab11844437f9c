export { Environment, Interpreter, parse, patchTransformers, Template, tokenize } from "./index.cjs";
