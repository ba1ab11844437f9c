import { DjangoEnvironment, type DjangoTemplate } from "jingu/django";
import nunjucks from "jingu/nunjucks";
import imported from "./django/posts.django?django";
import plainImport from "./nunjucks/posts.njk";

const django = new DjangoEnvironment().getTemplate("posts.django");
const post = { title: "Hello", author: { name: "Ada" } };
export const plain: DjangoTemplate = django;
django.render({ posts: [post], totals: { a: 1 }, name: "text has upper" });
django.render({ posts: () => [{ ...post, author: () => post.author }], totals: new Map(), name: { upper: 1 } });
django.renderBlock("row", { post });
new DjangoEnvironment().getTemplate("posts.django#row").render({ post });
// @ts-expect-error: the partial reads `author.name`
django.render({ posts: [{ title: "", author: {} }], totals: {}, name: "" });
// @ts-expect-error: no such template
new DjangoEnvironment().getTemplate("post.django");

const env = new nunjucks.Environment();
env.render("posts.njk", { posts: [post], name: "" });
env.render("posts.njk", { posts: [post], name: [] }, (_error, text) => text?.length);
nunjucks.render("posts.njk", { posts: null, name: "" });
// @ts-expect-error: the macro reads `author.name`
env.render("posts.njk", { posts: [{ title: "" }], name: "" });
// @ts-expect-error: no such template
nunjucks.render("post.njk", {});

imported.renderBlock("row", { post });
// @ts-expect-error: `post` is missing
imported.renderBlock("row", {});
// @ts-expect-error: `posts` is missing
plainImport.render({ name: "" });
