import { Views } from "jingu/web";
import { describe, expect, onTestFinished, test } from "vitest";
import { pages, posts, routes } from "./fixtures/flask-blog/pages.json";
import { FRAMEWORKS } from "./frameworks.mjs";

/** fixtures/flask-blog/record.py has asked Flask for the same pages. */

describe.each(Object.entries(FRAMEWORKS))("%s", (_framework, start) => {
  let [current] = pages;
  const views = new Views({
    dirs: new URL("fixtures/flask-blog/templates", import.meta.url),
    routes,
    baseUrl: "http://blog.test",
    timeZone: "UTC",
    flashes: () => ({ message: current.flash ?? [] }),
  });
  function route({ local }) {
    local("user", current.user ?? null);
    return [current.view, { posts: posts.map((post) => ({ ...post, created: new Date(post.created) })) }];
  }

  test.each(pages)("$method $path is Flask's page", async (page) => {
    current = page;
    const site = await start({ views, route, sessions: false });
    onTestFinished(site.close);
    const { method, headers, body } = page;
    expect(await (await fetch(site.origin + page.path, { method, headers, body })).text()).toBe(page.text);
  });
});
