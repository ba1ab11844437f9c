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
