const SPECIAL = /["&'<>]/;
const ENTITIES = { 34: "&#34;", 38: "&amp;", 39: "&#39;", 60: "&lt;", 62: "&gt;" };

/** The usual fast escape function: one search, and a copy only from the first special character on. */
export function escapeHtml(text) {
  const match = SPECIAL.exec(text);
  if (match === null) return text;
  let escaped = "";
  let copied = 0;
  for (let offset = match.index; offset < text.length; offset++) {
    const code = text.charCodeAt(offset);
    if (code !== 34 && code !== 38 && code !== 39 && code !== 60 && code !== 62) continue;
    escaped += text.slice(copied, offset) + ENTITIES[code];
    copied = offset + 1;
  }
  return escaped + text.slice(copied);
}
