import { UsageError } from "../../../core/errors/describe.ts";
import { readText } from "../../files/input.ts";
import { statsOf } from "../../files/paths.ts";

/** Whether Ansible would run the file to get the password. */
export function isProgram(file: string, encoding?: string): boolean {
  const stats = statsOf(file);
  return stats?.isFile() === true && (stats.mode & 0o111) !== 0 && readText(file, encoding).startsWith("#!");
}

export function readPassword(file: string, encoding?: string): string {
  if (isProgram(file, encoding))
    throw new UsageError(`${file} is a program, which Jingu does not run; give its output as <(${file})`);
  const text = readText(file, encoding).trim();
  if (text === "") throw new UsageError(`${file} holds no password`);
  return text;
}
