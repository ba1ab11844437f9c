import { DictLoader, Environment } from "jingu";
import { AnsibleEnvironment } from "jingu/ansible";
import { ChatTemplate } from "jingu/chat";
import { DjangoEnvironment } from "jingu/django";
import nunjucks from "jingu/nunjucks";
import { SandboxedEnvironment } from "jingu/sandbox";

function engine(Kind) {
  return (templates, options) => new Kind({ loader: new DictLoader(templates), ...options });
}

/** Makes an environment of each language that has the four modes, from its templates and options. */
export const ENGINES = {
  Jinja: engine(Environment),
  sandbox: engine(SandboxedEnvironment),
  Django: engine(DjangoEnvironment),
};

/** Renders a text at once, in each language and dialect. */
export const RENDERERS = {
  Jinja: (source, data) => new Environment().fromString(source).render(data),
  sandbox: (source, data) => new SandboxedEnvironment().fromString(source).render(data),
  Ansible: (source, data) => new AnsibleEnvironment().fromString(source).render(data),
  chat: (source, data) => new ChatTemplate(source).render({ messages: [], ...data }),
  Django: (source, data) => new DjangoEnvironment().fromString(source).render(data),
  Nunjucks: (source, data) => new nunjucks.Environment().renderString(source, data),
};
