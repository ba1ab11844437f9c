import { expect, test } from "vitest";
import { djangoAnswerOf } from "../../../scripts/differential/django-cases.mjs";
import { expectedOf, readCases, WAYS } from "../../support/cases.ts";

/** scripts/differential/django-oracle.py writes Django's answers into the fixture. */
const cases = readCases(new URL("fixtures/recorded.jsonl", import.meta.url));

test.each(WAYS)("gives Django's answers: %s, %s", async (backend, mode) => {
  for (const recorded of cases) {
    expect(await djangoAnswerOf(recorded, backend, mode), recorded.template).toEqual(expectedOf(recorded));
  }
});
