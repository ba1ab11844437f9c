import { expect, test } from "vitest";
import { REPORT } from "./without-eval/bundle.ts";
import { PAGE } from "./without-eval/site.mjs";
import { serve } from "./workerd.ts";

test("every way of rendering works during a request", async () => {
  const address = await serve(`
    import { report } from "./app.mjs";
    export default { fetch: async () => Response.json(await report()) };`);
  expect(await (await fetch(address)).json()).toEqual(REPORT);
  expect(await (await fetch(address)).json()).toEqual(REPORT);
});

test("a template that was compiled at start-up streams to many requests at once", async () => {
  const address = await serve(`
    import { DictLoader, Environment } from "jingu";
    import { CONTEXT, SITE } from "./site.mjs";
    const page = new Environment({ loader: new DictLoader(SITE) }).getTemplate("page.html");
    for (let round = 0; round < 3; round++) page.render(CONTEXT);
    export default {
      fetch() {
        const title = new Promise((resolve) => setTimeout(resolve, 20, CONTEXT.title));
        return new Response(page.stream({ ...CONTEXT, title }).toReadableStream());
      },
    };`);
  const pages = await Promise.all(Array.from({ length: 8 }, async () => (await fetch(address)).text()));
  expect(pages).toEqual(Array(8).fill(PAGE));
});
