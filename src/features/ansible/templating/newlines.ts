/** Ansible's rule: an output ends in at least as many newlines as its template. */
export function withEndingOf(source: string, output: string, newline = "\n"): string {
  const missing = finalNewlines(source) - finalNewlines(output);
  return missing > 0 ? output + newline.repeat(missing) : output;
}

function finalNewlines(text: string): number {
  let count = 0;
  for (let end = text.length; /[\r\n]/.test(text.charAt(end - 1)); count++) end -= text.endsWith("\r\n", end) ? 2 : 1;
  return count;
}
