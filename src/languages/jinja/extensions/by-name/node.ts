/** What the names of the large extensions stand for in Node, which loads each on first use. */

export { ComponentsExtension as COMPONENTS } from "../../components/extension.ts";
export { BabelExtension as I18N } from "../i18n/babel.ts";
