import { TemplateError } from "../../core/errors/errors.ts";

/** What a template that was written for Ansible runs into without `--as-ansible`. */

const SWITCH = "if the template was written for Ansible, give --as-ansible";
const ANSIBLE_NAME = /^'(?:lookup|query|q|omit|undef|now|hostvars|role_path|ansible_managed)' is undefined/;
const ANSIBLE_BUILTIN =
  /^unknown (?:filter|test) '(?:community\.general\.|(?:ansible\.\w+\.)?(?:json_query|fileglob|(?:un)?vault|ipcut|changed|failed|skipped|succeeded)')/;

export function withAnsibleHint(error: unknown): unknown {
  const isAnsibles =
    error instanceof TemplateError && [ANSIBLE_NAME, ANSIBLE_BUILTIN].some((kind) => kind.test(error.reason));
  if (isAnsibles) error.message += `\nnote: ${SWITCH}`;
  return error;
}

export function hintForSource(source: string, filename: string): string | undefined {
  if (source.startsWith("#jinja2:")) return `${filename}: the #jinja2: line is printed, and not obeyed; ${SWITCH}`;
  return undefined;
}
