import { option } from "./option-schema.ts";

function isTimeZone(timeZone: unknown): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat("en", { timeZone: timeZone as string }));
  } catch {
    return false;
  }
}

/** What any language takes even where its templates are precompiled. */
export const BASE_RENDER_OPTIONS = {
  globals: option.code<Readonly<Record<string, unknown>>>({
    stage: "render",
    help: "Variables that every template sees",
  }),
};

/** For the languages that print dates. */
export const TIME_ZONE_OPTION = {
  timeZone: option.text({
    stage: "render",
    help: "The IANA time zone in which templates see a `Date`. UTC by default",
    expected: "a time zone, such as Europe/Berlin",
    accepts: isTimeZone,
  }),
};
