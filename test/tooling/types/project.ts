import { DjangoEnvironment } from "../../../src/languages/django/django-environment.ts";
import { Environment } from "../../../src/languages/jinja/environment.ts";
import { NunjucksEnvironment } from "../../../src/languages/nunjucks/nunjucks-environment.ts";
import { Project } from "../../../src/tooling/project.ts";

const ENVIRONMENTS = {
  jinja: () => new Environment({ extensions: ["do", "loopcontrols"] }),
  django: () => new DjangoEnvironment(),
  nunjucks: () => new NunjucksEnvironment(),
};

/** A project of these templates, and the first of them. */
export function projectOf(language, sources) {
  const fileOf = (name) => (name in sources ? { id: name, path: name } : undefined);
  const project = new Project(ENVIRONMENTS[language](), { read: ({ id }) => sources[id], resolve: fileOf });
  const document = project.open(fileOf(Object.keys(sources)[0]));
  if (document.error) throw document.error;
  return [project, document];
}
