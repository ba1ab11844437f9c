import type { PlainObject } from "../../../src/core/values/kinds.ts";
import { ChatTemplate } from "../../../src/features/chat/index.ts";
import { type State, textOf } from "../state.ts";
import { variablesOf } from "./data.ts";
import { backend, limitedEnvironmentOf } from "./environments.ts";
import { dataFailure, type Outcome, success, templateFailure } from "./outcome.ts";

export function render(state: State): Outcome {
  let variables: PlainObject;
  try {
    variables = variablesOf(state);
  } catch (error) {
    return dataFailure(error);
  }
  try {
    return success(renderWith(state, variables));
  } catch (error) {
    return templateFailure(error, state.entry);
  }
}

function renderWith(state: State, variables: PlainObject): string {
  if (state.language !== "chat") return limitedEnvironmentOf(state).getTemplate(state.entry).render(variables);
  const { messages, ...rest } = variables;
  return new ChatTemplate(textOf(state, state.entry), { backend }).apply(messages as unknown[], rest);
}
