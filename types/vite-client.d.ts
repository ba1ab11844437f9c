// The types of the templates that `jingu/vite` lets an application import.

declare module "*.jinja" {
  const template: import("jingu/runtime").Template;
  export default template;
}

declare module "*.jinja2" {
  export { default } from "*.jinja";
}

declare module "*.j2" {
  export { default } from "*.jinja";
}

declare module "*?jinja" {
  export { default } from "*.jinja";
}

declare module "*?django" {
  export { default } from "*.jinja";
}

declare module "*?nunjucks" {
  export { default } from "*.jinja";
}

declare module "*.njk" {
  export { default } from "*.jinja";
}
