import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { project } from "./features/precompile/project.ts";

/** The built package as an application for a browser ships it: the files that count in it, and what it exports. */
async function bundled(contents) {
  const folder = project();
  const options = { bundle: true, format: "esm", metafile: true, write: false };
  const { metafile, outputFiles } = await build({ stdin: { contents, resolveDir: folder }, ...options });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  writeFileSync(join(folder, "bundle.mjs"), outputFiles[0].text);
  const files = inputs.flatMap(([file, { bytesInOutput }]) => (bytesInOutput > 0 ? file : []));
  return { files, ...(await import(join(folder, "bundle.mjs"))) };
}

describe("outside Node", () => {
  test.each([
    ["Environment", "jingu", /components\/|i18n\/filters|html\/|escaping\/index|sandbox\/|tooling\/|django\//],
    [
      "ChatTemplate",
      "jingu/chat",
      /components\/|i18n\/|extensions\/cache|template-cache|store|html\/|loaders\/|tooling\//,
    ],
    ["DjangoEnvironment", "jingu/django", /jinja\/|html\/|sandbox\/|tooling\//],
  ])("%s holds no feature that it does not use", async (name, entry, unused) => {
    const { files } = await bundled(`export { ${name} } from "${entry}";`);
    expect(files.some((file) => file.endsWith("interpreter/machine.js"))).toBe(true);
    expect(files.filter((file) => unused.test(file))).toEqual([]);
  });

  test("the large features come by an import, and not by name", async () => {
    const { Environment, BabelExtension } = await bundled(
      'export { Environment } from "jingu"; export { BabelExtension } from "jingu/web";',
    );
    const source = "{% trans %}Sum{% endtrans %}: {{ 1234.5|numberformat }}";
    const render = (extension) => new Environment({ extensions: [extension] }).fromString(source).render();
    expect(render(BabelExtension)).toBe("Sum: 1,234.5");
    expect(() => render("i18n")).toThrow("unknown filter 'numberformat'");
    expect(() => render("components")).toThrow('import { ComponentsExtension } from "jingu/web"');
    expect(() => new Environment({ contextualEscaping: true })).toThrow("import { contextualEscaping }");
  });
});
