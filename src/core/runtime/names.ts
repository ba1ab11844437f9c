/** The name that `parent` means by `name`. One that starts with `./` or `../` is relative. */
export function joinNames(name: string, parent: string): string {
  if (name[0] !== "." || !/^\.\.?\//.test(name)) return name;
  const segments = parent.split("/").slice(0, -1);
  for (const segment of name.split("/")) {
    if (segment === ".." && (segments.at(-1) ?? "..") !== "..") segments.pop();
    else if (segment !== ".") segments.push(segment);
  }
  return segments.join("/");
}

/**
 * The names to try, in order, for one that `parent` mentions. Jinja2 has no relative names, so templates that were
 * written for it mean the loader's root by `./`.
 */
export function candidateNames(name: string, parent: string | undefined, join = joinNames): string[] {
  const joined = parent === undefined ? name : join(name, parent);
  return joined !== name && name.startsWith("./") ? [joined, name] : [joined];
}
