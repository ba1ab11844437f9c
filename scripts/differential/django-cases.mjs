import { DictLoader, DjangoEnvironment } from "jingu/django";
import { answerIn } from "./cases.mjs";

/**
 * Jingu's answer to a case in Django's language. A case is as in cases.mjs, and its `options` may be `autoescape`,
 * `stringIfInvalid`, `timeZone`, `useThousandSeparator` and `urls`. Django has no class for an undefined value's error.
 */
export async function djangoAnswerOf(testCase, backend, mode) {
  const environment = () =>
    new DjangoEnvironment({ ...testCase.options, loader: new DictLoader(testCase.templates ?? {}), backend });
  const answer = await answerIn(environment, testCase, mode);
  return answer.error === "UndefinedError" ? { error: "TemplateRuntimeError" } : answer;
}
