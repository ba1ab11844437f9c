/**
 * JavaScript's own string methods, for the hottest paths. V8 lays strings out in many ways, and a shared function that
 * has met more than four of them looks up `text.slice`, and even `text.length`, in a hash table each time. These forms
 * need no look-up.
 */

export function unitCount(text: string): number {
  return `${text}`.length;
}

export function unitAt(text: string, offset: number): number {
  return String.prototype.charCodeAt.call(text, offset);
}

export function cut(text: string, start: number, end?: number): string {
  return String.prototype.slice.call(text, start, end);
}

export function indexIn(text: string, part: string, from = 0): number {
  return String.prototype.indexOf.call(text, part, from);
}

export function trimmed(text: string): string {
  return String.prototype.trim.call(text);
}

export function uppercased(text: string): string {
  return String.prototype.toUpperCase.call(text);
}

export function lowercased(text: string): string {
  return String.prototype.toLowerCase.call(text);
}
