import { TEXT } from "../place.ts";
import { DATA, escapeAt } from "./escape.ts";
import { valueSpot } from "./spot.ts";

/**
 * Escapes the value of an attribute whose name is known only at run time, as `name="{{ value }}"` would. `html` is what
 * autoescaping has made of the value. Without an `element`, it may be any.
 */
export function escapeAttribute(name: string, html: string, element = ""): string {
  const place = { ...TEXT, state: "value", element, attribute: name.toLowerCase(), quote: '"' } as const;
  return escapeAt(valueSpot(place), html, DATA);
}
