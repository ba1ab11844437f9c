export type { ContextualEscaping } from "../../core/engine/language.ts";
export { contextualEscaping } from "../escaping/index.ts";
export type { BackendTemplate, EnvironmentBackend, ViewBackend } from "./backends.ts";
export { type HtmxOffer, htmxBlocks } from "./htmx.ts";
export type { ContextProcessor, RenderEvent, ViewOptions, ViewStream, ViewsOptions } from "./options.ts";
export type { FlashMessages, RequestHook, RequestScope } from "./request-state.ts";
export { type ResponseOptions, ViewError } from "./respond.ts";
export type { Routes, UrlValues } from "./urls.ts";
export { type ViewNames, Views } from "./views.ts";
