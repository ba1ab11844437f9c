import { Composer, CST, isAlias, isMap, isScalar, Lexer, Parser } from "yaml";
import type * as engine from "../../../src/features/data/yaml-library.ts";

const library = { Composer, CST, isAlias, isMap, isScalar, Lexer, Parser };

/** The build puts this in place of the engine's own, which loads the package through Node. */
export const yamlLibrary: typeof engine.yamlLibrary = () => library;
