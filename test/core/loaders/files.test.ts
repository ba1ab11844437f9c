import { rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Environment, FileSystemLoader, PackageLoader, TemplateNotFound } from "jingu";
import { describe, expect, test } from "vitest";
import { scratch } from "./scratch.ts";

const render = (loader, name) => new Environment({ loader }).getTemplate(name).render({ x: 1 });

describe("FileSystemLoader", () => {
  test("searches its folders in order", () => {
    const root = scratch({ "a/one": "a1", "b/one": "b1", "b/sub/two": "b2", "a/three/x": "", "b/three": "b3" });
    const loader = new FileSystemLoader([join(root, "a"), pathToFileURL(join(root, "b")), join(root, "absent")]);
    const names = ["one", "sub/two", "/sub//./two", "three"];
    expect(names.map((name) => render(loader, name))).toEqual(["a1", "b2", "b2", "b3"]);
    expect(loader.listTemplates()).toEqual(["one", "sub/two", "three", "three/x"]);
    const tried = ["a", "b", "absent"].map((folder) => ({
      loader: "FileSystemLoader",
      place: join(root, folder, "no"),
    }));
    expect(() => render(loader, "no")).toThrow(expect.objectContaining({ tried }));
  });

  test("finds nothing outside its folders", () => {
    const root = scratch({ secret: "no", "views/a": "A", "views-old/a": "no" });
    const loader = new FileSystemLoader(join(root, "views"));
    const names = ["../secret", "a/../../secret", "..\\secret", "../views-old/a", join(root, "secret")];
    for (const name of [...names, "a\0", "a/b", "", ".", "x".repeat(5000)]) {
      expect(() => render(loader, name), name).toThrow(TemplateNotFound);
    }
  });

  test("follows a link out of its folders only with followLinks", () => {
    const root = scratch({ "views-old/a": "outside", "real/a": "inside" });
    symlinkSync(join(root, "real"), join(root, "views"));
    for (const [name, target] of Object.entries({
      alias: "a",
      file: "../views-old/a",
      dir: "../views-old",
      loop: ".",
    })) {
      symlinkSync(target, join(root, "real", name));
    }
    symlinkSync("nothing", join(root, "real/broken"));
    const strict = new FileSystemLoader(join(root, "views"));
    expect(render(strict, "alias")).toBe("inside");
    expect(() => render(strict, "file")).toThrow("followLinks");
    expect(() => render(strict, "dir/a")).toThrow(TemplateNotFound);
    expect(strict.listTemplates()).toEqual(["a", "alias"]);

    const following = new FileSystemLoader(join(root, "views"), { followLinks: true });
    expect(render(following, "dir/a")).toBe("outside");
    expect(following.listTemplates()).toEqual(["a", "alias", "dir/a", "file"]);
  });

  test("notices a file that is changed, overridden or removed", () => {
    const root = scratch({ "theme/other": "", "base/a": "one" });
    const env = new Environment({ loader: new FileSystemLoader([join(root, "theme"), join(root, "base")]) });
    const file = join(root, "base/a");
    expect(env.getTemplate("a")).toBe(env.getTemplate("a"));
    const { atime, mtime } = statSync(file);
    writeFileSync(file, "changed");
    utimesSync(file, atime, mtime);
    expect(env.getTemplate("a").render()).toBe("changed");
    writeFileSync(join(root, "theme/a"), "themed");
    expect(env.getTemplate("a").render()).toBe("themed");
    for (const folder of ["theme", "base"]) rmSync(join(root, folder, "a"));
    expect(() => env.getTemplate("a")).toThrow(TemplateNotFound);
  });
});

describe("encodings", () => {
  const read = (bytes, encoding?) => render(new FileSystemLoader(scratch({ t: bytes }), { encoding }), "t");

  test.each(["é€😀", "Привет, как ваши дела сегодня", "这是一个用中文写成的模板文件没有空格".repeat(3)])(
    "reads %s, and refuses it as UTF-16 without a mark",
    (words) => {
      const text = `${words}{{ x }}`;
      const wide = (marked) => [Buffer.from(marked, "utf16le"), Buffer.from(marked, "utf16le").swap16()];
      for (const bytes of [Buffer.from(text), Buffer.from(`\ufeff${text}`), ...wide(`\ufeff${text}`)]) {
        expect(read(bytes)).toBe(`${words}1`);
      }
      for (const bytes of wide(text)) expect(() => read(bytes)).toThrow("name its encoding");
    },
  );

  test("keeps the NULs and control characters of UTF-8", () => {
    expect(read("{{ x }}\0{{ x }}\0")).toBe("1\x001\0");
    expect(read("\x01")).toBe("\x01");
    expect(read("")).toBe("");
  });

  test.each([
    ["windows-1252", [0x80, 0x93, 0xe9], "€“é"],
    ["latin-1", [0xe9], "é"],
    ["cp1251", [0xc4, 0xe0], "Да"],
    ["shift_jis", [0x93, 0xfa], "日"],
    ["utf_16_be", [0x65, 0xe5], "日"],
    ["utf-8-sig", [0xc3, 0xa9], "é"],
    ["latin1", [0xef, 0xbb, 0xbf, 0xc3, 0xa9], "é"],
  ])("reads %s", (encoding, bytes, text) => {
    expect(read(Uint8Array.from(bytes), encoding)).toBe(text);
  });

  test("names the file, the line and the option for bytes that it cannot read", () => {
    const bytes = Buffer.concat([Buffer.from("a\r\né\n"), Buffer.from("caf\xe9\nmore", "latin1")]);
    expect(() => read(bytes)).toThrow(/t:3: the file is not valid UTF-8.*'encoding' option/);
    expect(() => read(Buffer.from("a\né").subarray(0, 3))).toThrow("t:2: ");
    expect(() => read(Buffer.from("\xff\xfe\0\0a\0\0\0", "latin1"))).toThrow("UTF-32");
    expect(() => new FileSystemLoader(".", { encoding: "klingon" })).toThrow("unknown encoding 'klingon'");
  });
});

describe("PackageLoader", () => {
  const project = () =>
    scratch({
      "package.json": '\ufeff{ "name": "app" }',
      "templates/a": "own",
      "src/main.js": "",
      "node_modules/@acme/theme/package.json": '{ "name": "@acme/theme", "exports": {} }',
      "node_modules/@acme/theme/templates/a": "theme",
      "node_modules/@acme/theme/mail/a": "mail",
    });

  test("finds an installed package, even one that exports nothing, and the application's own", () => {
    const from = pathToFileURL(join(project(), "src/main.js")).href;
    expect(render(new PackageLoader("@acme/theme", { from }), "a")).toBe("theme");
    expect(render(new PackageLoader("@acme/theme", { from, packagePath: "mail" }), "a")).toBe("mail");
    expect(render(new PackageLoader("app", { from }), "a")).toBe("own");
    expect(() => render(new PackageLoader("app", { from }), "../package.json")).toThrow(TemplateNotFound);
  });

  test("starts from the working directory", () => {
    expect(new PackageLoader("gettext-parser", "lib").listTemplates()).toContain("poparser.js");
  });

  test("names the package or folder that is missing", () => {
    const from = project();
    expect(() => new PackageLoader("absent", { from })).toThrow("'absent' is not installed");
    expect(() => new PackageLoader("app", { from, packagePath: "views" })).toThrow("has no folder 'views'");
  });
});
