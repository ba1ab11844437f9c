/** What generated code calls in any language. A name or signature here never changes: precompiled templates use it. */
export { drive } from "../values/maybe-promise.ts";
export { linkLocator } from "./locations.ts";
export { step } from "./metering.ts";
export { partText } from "./parts.ts";
