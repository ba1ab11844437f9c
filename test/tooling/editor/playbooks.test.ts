import { expect, test } from "vitest";
import { connect } from "./client.ts";

test("a role's variable leads to each place in the repository that sets it", async () => {
  const template = "roles/app/templates/app.j2";
  const editor = await connect({
    "site.yml": "- hosts: all\n  roles: [{role: app, vars: {port: 82}}]\n",
    "group_vars/web.yml": "other: 1\nport: 81\n",
    "roles/app/defaults/main.yml": "port: 80\n",
    "roles/app/tasks/main.yml": "- template: {src: app.j2, dest: /app}\n",
    "roles/db/defaults/main.yml": "port: 5432\n",
    [template]: "{{ port }} {{ prot }} {{ other|json_query('a') }}",
  });
  await editor.open(template);
  await editor.settles(template, "unset-variable");
  const places = await editor.ask("definition", template, [0, 4]);
  expect(places.map(({ uri, range: { start } }) => [uri, start.line, start.character])).toEqual([
    [editor.uriOf("roles/app/defaults/main.yml"), 0, 0],
    [editor.uriOf("group_vars/web.yml"), 1, 0],
    [editor.uriOf("site.yml"), 1, 29],
  ]);
  expect((await editor.ask("hover", template, [0, 4])).contents.value).toContain("group_vars/web.yml:2");
});
