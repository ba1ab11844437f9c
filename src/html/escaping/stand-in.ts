// What compiling knows of a spot, while the values before it are not known.
import { mayEndScheme } from "../content/address.ts";
import { modeOf } from "../content/script.ts";
import { TEXT } from "../place.ts";
import { HOLE } from "../tags.ts";
import { advanceSpot, type Spot } from "./spot.ts";

/** Any spot at all. */
export const LOST: Spot = { place: TEXT, content: { kind: "unknown" } };

/** Where a value that keeps to its place may leave the page. */
export function afterValue(spot: Spot): Spot[] {
  const { place, content } = spot;
  switch (place.state) {
    case "tagOpen":
      return [advanceSpot(spot, " "), { place: { ...place, state: "tagName", element: HOLE } }];
    // In `<script{{ attributes }}>` the name is whole. That it is not in `<h{{ level }}>` makes no difference.
    case "tagName":
    case "tag":
    case "afterAttributeName":
      return [advanceSpot(spot, ` ${HOLE}`)];
    case "attributeName":
      return [{ ...spot, place: { ...place, attribute: HOLE } }];
    case "beforeValue":
    case "value":
      if (!place.quote) return [{ ...advanceSpot(spot, HOLE), content: LOST.content }];
  }
  if (content?.kind === "address") return [{ ...spot, content: { ...content, scheme: null } }];
  if (content?.kind === "document") {
    return afterValue(content.spot).map((inner) => ({ ...spot, content: { ...content, spot: inner } }));
  }
  const after = { ...advanceSpot(spot, content ? "0" : HOLE), inEntity: spot.inEntity };
  return place.pending ? [spot, after] : [after];
}

/** Whether the spot is all that the run time needs to know of the output so far. */
export function isExact({ place, content }: Spot): boolean {
  if (place.element.includes(HOLE) || place.attribute.includes(HOLE)) return false;
  if (content?.kind === "document") return isExact(content.spot);
  return content?.kind === "address" ? content.scheme === "" : content?.kind !== "unknown";
}

/** Whether autoescaping is enough here. */
export function isInText({ place, content }: Spot): boolean {
  return !content && /^(?:text|rawText|declaration)$/.test(place.state) && !place.pending;
}

/** Whether a value can be escaped here without a look at what follows it. */
export function standsAlone({ place, content }: Spot): boolean {
  if (content?.kind === "document" && !standsAlone(content.spot)) return false;
  return place.quote !== "" || /^(?:text|rawText|declaration|comment)$/.test(place.state);
}

/** Whether the template's text may make a scheme of the value before it, as in `{{ scheme }}://`. */
export function mayCompleteValue({ content }: Spot, text: string): boolean {
  if (content?.kind === "document") return mayCompleteValue(content.spot, text);
  return content?.kind === "address" && content.scheme === null && mayEndScheme(text);
}

export function isInCode({ content }: Spot): boolean {
  const script = content?.kind === "scriptAddress" ? content.script : content;
  return script?.kind === "script" && modeOf(script) === "code";
}
