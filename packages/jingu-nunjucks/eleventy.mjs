// Eleventy 4 imports `@11ty/nunjucks/index.js`, from a fork that waits for what filters and functions promise.
import nunjucks from "./index.cjs";

export * from "jingu/nunjucks";

export class Environment extends nunjucks.Environment {
  constructor(loaders, options) {
    super(loaders, { awaitPromises: true, ...options });
  }
}

export default { ...nunjucks, Environment };
