import type { PlaybookNotice } from "../../../features/ansible/playbook/results.ts";

/** One paragraph for each task and reason, which lists the files or hosts that it concerns. */
export function describeNotices(label: string, notices: readonly PlaybookNotice[]): string {
  const groups = new Map<string, string[]>();
  for (const { host, dest, task, reason } of notices) {
    const heading = `${label}: ${task}: ${reason.replaceAll("\n", "\n    ")}`;
    const group = groups.get(heading) ?? [];
    group.push(dest === undefined ? `  on ${host}\n` : `  ${host}${dest}\n`);
    groups.set(heading, group);
  }
  return [...groups].map(([heading, lines]) => `${heading}\n${lines.join("")}`).join("");
}
