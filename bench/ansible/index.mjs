import assert from "node:assert";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROLES = fileURLToPath(new URL("roles", import.meta.url));
const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** Runs `work` in a playbook's folder with the role and this many hosts. */
function withPlay(count, work) {
  const cwd = mkdtempSync(join(tmpdir(), "jingu-bench-"));
  const line = (n) => `web${n}.example.com rack=${n % 7} address=10.1.${n >> 8}.${n & 255}/8\n`;
  const hosts = Array.from({ length: count }, (_, n) => line(n)).join("");
  writeFileSync(join(cwd, "hosts"), `[web]\n${hosts}[db]\ndb1 address=10.0.0.1/8\n`);
  writeFileSync(join(cwd, "play.yml"), "- {hosts: web, connection: local, gather_facts: false, roles: [web]}\n");
  cpSync(ROLES, join(cwd, "roles"), { recursive: true });
  try {
    work(cwd);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

function seconds(cwd, command, args) {
  const start = performance.now();
  execFileSync(command, args, { cwd, stdio: ["ignore", "ignore", "inherit"] });
  return (performance.now() - start) / 1000;
}

/** One call of the command for each of the role's templates, start-up included. */
function jingu(cwd) {
  const play = ["--as-ansible", "--role", "roles/web", "-i", "hosts", "--limit", "web", "--quiet"];
  const times = readdirSync(join(ROLES, "web/templates")).map((name) => {
    const out = `jingu/{{ inventory_hostname }}-${name.replace(".j2", "")}`;
    return seconds(cwd, process.execPath, [MAIN, "batch", name, ...play, "--out", out]);
  });
  return times.reduce((sum, time) => sum + time);
}

function texts(folder) {
  return readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]);
}

/** The files that `jingu play` has written for all hosts, which the role puts in one folder, by name. */
function playedTexts(cwd) {
  const paths = readdirSync(join(cwd, "play"), { recursive: true, withFileTypes: true }).filter((each) =>
    each.isFile(),
  );
  const pairs = paths.map(({ name, parentPath }) => [name, readFileSync(join(parentPath, name), "utf8")]);
  return pairs.sort(([a], [b]) => (a < b ? -1 : 1));
}

const play = (cwd) => seconds(cwd, process.execPath, [MAIN, "play", "play.yml", "-i", "hosts", "--out", "play", "-q"]);

export function ansiblePlaybook() {
  console.log("\nA playbook with a role of three templates, with jingu play");
  const [few, many] = [100, 1000].map((count) => {
    let time;
    withPlay(count, (cwd) => {
      time = play(cwd);
    });
    return time;
  });
  console.log(
    `  100 hosts: ${few.toFixed(2)} s; 1,000 hosts: ${many.toFixed(2)} s, ${(many / few).toFixed(1)} times as long`,
  );
  compareWithAnsible(play, playedTexts);
}

export function ansibleRole() {
  console.log("\nA role's three templates, with jingu batch --as-ansible");
  for (const count of [250, 1000, 4000]) {
    withPlay(count, (cwd) => {
      const time = jingu(cwd);
      console.log(`  ${count} hosts: ${time.toFixed(2)} s, ${((time / count) * 1000).toFixed(2)} ms a host`);
    });
  }
  compareWithAnsible(jingu, (cwd) => texts(join(cwd, "jingu")));
}

function compareWithAnsible(run, textsOfRun) {
  if (spawnSync("ansible-playbook", ["--version"], { stdio: "ignore" }).error) {
    console.log("  ansible-playbook is not on the PATH, so there is no comparison");
    return;
  }
  withPlay(20, (cwd) => {
    mkdirSync(join(cwd, "ansible"));
    const python = "ansible_python_interpreter={{ansible_playbook_python}}";
    const [ours, theirs] = [run(cwd), seconds(cwd, "ansible-playbook", ["-i", "hosts", "-e", python, "play.yml"])];
    assert.deepStrictEqual(textsOfRun(cwd), texts(join(cwd, "ansible")));
    const ratio = (theirs / ours).toFixed(0);
    console.log(
      `  20 hosts: ${ours.toFixed(2)} s, and ansible-playbook ${theirs.toFixed(2)} s, ${ratio} times as long`,
    );
  });
}
